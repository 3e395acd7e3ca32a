"""What the chart of a schedule does for every problem, and the chart of a relaxation."""

from functools import cache

import pytest

import fjscore
from fjscore.charts.drawing.chart import Bars
from fjscore.charts.drawing.with_plotly import plotly_figure
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.charts.search.relaxation import relaxation_chart
from fjscore.model import Estimate, FixedInstance, Job, Jobs, Machine, Piece, Row, Schedule
from sample_data import SAMPLES

every_problem = pytest.mark.parametrize(
    "key", ["tour-guides", "classrooms", "bakery", "kiln", "print-shop"]
)


@cache
def solved(key):
    instance = SAMPLES[key].load()
    return instance, fjscore.solve(instance).schedule


def bars_of(chart, finish):
    return [b for b in chart.panels[0].layers if isinstance(b, Bars) and b.finish == finish]


def work(chart):
    solid = (bars for bars in bars_of(chart, "solid") if bars.ids)
    return {item for b in solid for item in zip(b.ids, b.left, b.right, b.y, strict=True)}


@every_problem
def test_steps_share_their_axes_and_show_exactly_their_rows(key):
    instance, schedule = solved(key)
    rows = sorted(schedule, key=lambda row: row.start)
    steps = [Schedule.of(rows[:count]) for count in (0, 3, len(rows))]
    charts = [schedule_chart(instance, step, alongside=steps, partial=True) for step in steps]
    for step, chart in zip(steps, charts, strict=True):
        assert {item[:3] for item in work(chart)} == {(r.job, r.start, r.end) for r in step}
        assert work(chart) <= work(charts[-1])
        assert (chart.panels[0].x, chart.panels[0].y) == (
            charts[0].panels[0].x,
            charts[0].panels[0].y,
        )


@every_problem
def test_marks_and_clicks(key):
    instance, schedule = solved(key)
    job, start = schedule.job[0], int(schedule.start[0])
    chart = schedule_chart(instance, schedule, marked={job: "<b>why</b>"}, instants={start: "Now"})
    framed = {item for b in bars_of(chart, "frame") for item in zip(b.left, b.right, strict=True)}
    assert framed == {(row.start, row.end) for row in schedule if row.job == job}
    traces = plotly_figure(chart).data
    assert any(trace.text == ("Now",) for trace in traces)
    told = {
        data[0]
        for trace in traces
        for data, hover in zip(trace.customdata or (), trace.hovertext or (), strict=False)
        if "&lt;b&gt;why" in hover
    }
    assert told == {job}


@every_problem
def test_a_faulty_schedule_is_drawn_as_far_as_it_can_be(key):
    instance, schedule = solved(key)
    rows = list(schedule)
    chart = schedule_chart(instance, Schedule.of([*rows, rows[0], rows[1]._replace(job="nobody")]))
    assert {item[0] for item in work(chart)} == set(schedule.job)
    assert "unknown job" in chart.note


def test_a_window_or_a_mark_parts_joined_jobs():
    jobs = Jobs.of(Job(str(n), 2 * n, 2 * n + 1) for n in range(6000))
    instance = FixedInstance("tactical", jobs, (Machine("M"),))
    schedule = Schedule.of(Row(job.id, "M", 1, job.start, job.end) for job in jobs)
    assert {item[0] for item in work(schedule_chart(instance, schedule, marked={"7": ""}))} == {
        "",
        "7",
    }
    window = schedule_chart(instance, schedule, time_range=(100, 105))
    assert ({item[0] for item in work(window)}, window.note) == ({"50", "51", "52"}, "")


def test_a_relaxation_tells_parts_from_whole_jobs():
    jobs = Jobs.of([Job("a", 0, 4), Job("b", 4, 8), Job("c", 5, 9)])
    pieces = Piece("a", "M", 1, 0, 4), Piece("b", "M", 1, 4, 6), Piece("c", "M", 1, 5, 9, 0.5)
    instance = FixedInstance("operational", jobs, (Machine("M"),))
    chart = relaxation_chart(instance, Estimate("Preemptive bound", 2.5, True, pieces))
    whole, parts = chart.panels[0].layers
    assert (whole.labels, parts.labels) == (("a",), ("b", "c (50%)"))
    assert parts.y[0] != parts.y[1]
    assert "not a schedule" in chart.note
