from itertools import pairwise

import numpy as np
import pytest

import fjscore
from fjscore.charts.drawing.chart import Bars, fitting_labels
from fjscore.charts.drawing.ticks import time_ticks
from fjscore.charts.schedules.gantt import MOST_BARS, TALLEST
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.model import FixedInstance, Job, Jobs, Machine, Row, Schedule, TimeScale
from tests.support.instances import random_instance

JOBS = Jobs.of([Job("a", 2, 5), Job("b", 6, 8), Job("c", 0, 7), Job("d", 3, 12), Job("e", 7, 9)])
A_AND_B = Schedule.of([Row("a", "M", 1, 2, 5), Row("b", "M", 1, 6, 8)])


def spans(chart, name):
    layer = next(layer for layer in chart.panels[0].layers if layer.name == name)
    return list(zip(layer.left.tolist(), layer.right.tolist(), strict=True))


def job_bars(chart):
    return [bars for bars in chart.panels[0].layers if isinstance(bars, Bars) and bars.labels]


def one_job_each(instance):
    return Schedule.of(Row(j.id, "M", n, j.start, j.end) for n, j in enumerate(instance.jobs, 1))


@pytest.mark.parametrize("seed", range(30))
def test_every_job_is_drawn_once_at_its_time_and_none_overlap(seed):
    instance = fjscore.from_dict(random_instance(seed))
    schedule = fjscore.solve(instance).schedule
    drawn = [
        (y, left, right, label, bars.finish)
        for bars in job_bars(schedule_chart(instance, schedule))
        for y, left, right, label in zip(bars.y, bars.left, bars.right, bars.labels, strict=True)
    ]
    assert sorted((label, left, right) for _, left, right, label, _ in drawn) == sorted(
        (job.id, job.start, job.end) for job in instance.jobs
    )
    assert {label for *_, label, finish in drawn if finish == "solid"} == set(schedule.job)
    for before, after in pairwise(sorted(drawn)):
        assert before[0] != after[0] or before[2] <= after[1]


def test_rules_and_load_are_shown():
    machine = Machine("M", working_time=6, spread_time=7, available=(1, 10))
    chart = schedule_chart(FixedInstance("operational", JOBS, (machine,), turnaround=1), A_AND_B)
    time = chart.panels[0].x
    assert spans(chart, "Spread window") == [(2, 9)]
    assert spans(chart, "Not available") == [(time.first, 1), (10, time.last)]
    assert spans(chart, "Turnaround") == [(5, 6), (8, 9)]
    assert chart.panels[1].y.ticks == {0: "5 of 6"}
    assert len(set(job_bars(chart)[-1].y)) == 2  # c and e share a lane


@pytest.mark.parametrize(
    ("count", "labels"),
    [(1, ["M"]), (3, ["M 1", "M 2", "M 3"]), (5_000_000, ["M 1", "M: 4,999,999 idle"])],
)
def test_idle_machines_get_a_lane_each_or_one_for_all(count, labels):
    chart = schedule_chart(FixedInstance("operational", JOBS, (Machine("M", count),)), A_AND_B)
    assert list(chart.panels[0].y.ticks.values()) == [*labels, "Rejected"]


def test_many_jobs_are_joined_into_fewer_bars_and_the_chart_says_so():
    start = np.cumsum(np.random.default_rng(0).integers(2, 50, 28_000))
    jobs = Jobs.of(Job(str(n), at, at + 2) for n, at in enumerate(start.tolist()))
    chart = schedule_chart(FixedInstance("tactical", jobs, (Machine("M"),)), Schedule.of())
    (bars,) = job_bars(chart)
    assert len(bars.left) <= MOST_BARS
    assert (bars.right[np.searchsorted(bars.left, start, side="right") - 1] >= start + 2).all()
    assert "drawn as one bar" in chart.note


def test_too_many_lanes_are_cut_and_the_chart_says_so():
    jobs = Jobs.of(Job(str(n), 0, 1) for n in range(3000))
    instance = FixedInstance("tactical", jobs, (Machine("M"),))
    chart = schedule_chart(instance, one_job_each(instance))
    assert "of 3,000 machines" in chart.note
    assert chart.height < TALLEST + 100
    assert "2,900 of the 3,000 jobs" in schedule_chart(instance, Schedule.of()).note


def test_only_labels_that_fit_are_kept():
    bars = Bars(np.zeros(2), np.array([1.0, 9.0]), np.zeros(2), 1, "#000000", labels=["abc"] * 2)
    assert fitting_labels(bars, 10, 20)[1] == ["", "abc"]
    assert fitting_labels(bars, 10, 4)[1] == ["", ""]


def test_ticks_are_in_peoples_times():
    assert time_ticks(TimeScale("clock"), 20 * 3600, 27 * 3600)[25 * 3600] == "25:00"
    assert time_ticks(TimeScale("number", 1), 0, 50)[25] == "2.5"
    assert time_ticks(TimeScale("datetime"), 0, 6 * 86_400)[86_400] == "2 Jan 1970"


def test_jobs_that_overlap_in_a_faulty_schedule_do_not_hide_each_other():
    faulty = Schedule.of([*A_AND_B, Row("c", "M", 1, 0, 7)])
    bars = job_bars(schedule_chart(FixedInstance("operational", JOBS, (Machine("M"),)), faulty))[0]
    y = dict(zip(bars.ids, bars.y, strict=True))
    assert y["a"] == y["b"] == pytest.approx(y["c"] + bars.thickness)
