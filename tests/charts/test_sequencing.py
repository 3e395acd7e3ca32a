"""The charts of the early/tardy, one-machine and job-shop problems."""

from dataclasses import replace

import numpy as np
import pytest

import fjscore
from fjscore.charts.drawing.chart import Bars, Line, Points
from fjscore.charts.drawing.files import export
from fjscore.charts.drawing.with_plotly import plotly_figure
from fjscore.charts.methods.bottlenecks import bottlenecks_chart
from fjscore.charts.methods.tau import tau_chart
from fjscore.charts.schedules.days import days_chart, worked_chart
from fjscore.charts.schedules.disjunctive import disjunctive_chart
from fjscore.charts.schedules.job_lanes import MOST_JOB_LANES
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.explain import describe
from fjscore.formats.real_time import in_real_time
from fjscore.formats.source_table import Calendar, SourceTable
from fjscore.job_shop.day_by_day import plan_days
from fjscore.model import EarlyTardyInstance, JobShopInstance, OneMachineInstance, Row, Schedule
from fjscore.model.early_tardy import DueJob
from fjscore.model.shop import Operation, Precedence, ShopJob, ShopMachine, TailJob
from fjscore.model.trace import Candidate, Stage


def schedule_of(*rows):
    return Schedule.of(Row(job, machine, 0, start, end) for job, machine, start, end in rows)


SHOP = JobShopInstance(
    (
        ShopJob("a", (Operation("X", 3), Operation("Y", 2)), deadline=7),
        ShopJob("b", (Operation("X", 2), Operation("Y", 1)), release=1, deadline=20),
    ),
    (ShopMachine("X"), ShopMachine("Y", ((4, 6),))),
)
PLAN = schedule_of(("a", "X", 0, 3), ("b", "X", 3, 5), ("a", "Y", 6, 8), ("b", "Y", 8, 9))


def layer(chart, name):
    return next(layer for layer in chart.panels[0].layers if layer.name == name)


def spans(chart, name):
    """(lane, left, right) for each bar of the layer."""
    bars, lanes = layer(chart, name), chart.panels[0].y.ticks
    return sorted(zip((lanes[round(y)] for y in bars.y), bars.left, bars.right, strict=True))


def test_early_tardy_shows_due_dates_and_costs_that_add_up():
    jobs = DueJob("a", 2, 5, 1.5, 9), DueJob("b", 3, 5, 9, 9), DueJob("c", 1, 2, 9, 2)
    instance = EarlyTardyInstance(jobs)
    schedule = schedule_of(("a", "M", 0, 2), ("b", "M", 2, 5), ("c", "M", 5, 6))
    chart = schedule_chart(instance, schedule)
    assert layer(chart, "Due date").x.tolist() == [5, 5, 2]
    assert spans(chart, "Early") == [("Machine", 0, 2), ("a", 0, 2)]
    assert spans(chart, "Tardy") == [("Machine", 5, 6), ("c", 5, 6)]
    assert list(chart.panels[1].y.ticks.values()) == ["4.5", "0", "8"]
    drawn = sum(bars.right.sum() for bars in chart.panels[1].layers)
    assert drawn == fjscore.check(instance, schedule).objective


def test_one_machine_shows_tails_delays_and_downtime():
    jobs = TailJob("a", 2, tail=1), TailJob("b", 3, release=1, tail=5)
    instance = OneMachineInstance(jobs, (Precedence("a", "b", 2),), ((2, 3),))
    chart = schedule_chart(instance, schedule_of(("a", "M", 0, 2), ("b", "M", 4, 7)))
    assert spans(chart, "Tail") == [("a", 2, 3), ("b", 7, 12)]
    assert spans(chart, "Downtime") == [("Machine", 2, 3)]
    assert spans(chart, "Critical path") == [("a", 0, 2), ("b", 4, 7)]
    assert layer(chart, "Precedence").x[:2].tolist() == [2, 4]


def test_the_shop_by_machine_and_by_job():
    chart, by_job = schedule_chart(SHOP, PLAN), schedule_chart(SHOP, PLAN, by_job=True)
    assert spans(chart, "b") == [("X", 3, 5), ("Y", 8, 9)]
    assert spans(chart, "Downtime") == [("Y", 4, 6)]
    assert spans(chart, "Critical path") == [("X", 0, 3), ("Y", 6, 8)]  # it ends at the late job
    assert spans(chart, "Past its deadline") == [("Y", 7, 8)]
    assert spans(by_job, "Y") == [("a", 6, 8), ("b", 8, 9)]
    assert spans(by_job, "Past its deadline") == [("a", 7, 8)]
    for view in (chart, by_job):
        assert layer(view, "Deadline missed").x.tolist() == [7]
        assert view.panels[0].x.last < 20  # the far deadline does not squeeze the work


def test_overlapping_work_is_stacked_and_has_no_critical_path():
    chart = schedule_chart(SHOP, schedule_of(("a", "X", 0, 3), ("b", "X", 1, 3)))
    first, second = layer(chart, "a"), layer(chart, "b")
    assert abs(first.y[0] - second.y[0]) == pytest.approx(first.thickness)
    assert "Critical path" not in [layer.name for layer in chart.panels[0].layers]


@pytest.mark.parametrize(
    "empty", [EarlyTardyInstance(()), OneMachineInstance(()), JobShopInstance((), ())]
)
def test_an_instance_with_no_jobs_is_drawn(empty):
    assert plotly_figure(schedule_chart(empty, Schedule.of())).data == ()


def test_too_many_jobs_are_cut_and_a_window_reaches_the_rest():
    instance = EarlyTardyInstance(tuple(DueJob(str(n), 1, n, 1, 1) for n in range(3000)))
    schedule = schedule_of(*((str(n), "M", n, n + 1) for n in range(3000)))
    assert f"{MOST_JOB_LANES:,} of the 3,000" in schedule_chart(instance, schedule).note
    window = schedule_chart(instance, schedule, time_range=(2998, 3000))
    assert set(layer(window, "Tardy").ids) == {"2998", "2999"}


def test_the_graph_has_every_operation_and_arc():
    def arcs(chart, dashed):
        lines = (line for line in chart.panels[0].layers if isinstance(line, Line))
        return sum(np.isnan(line.x).sum() for line in lines if line.dashed == dashed)

    chart, stage = disjunctive_chart(SHOP, PLAN), disjunctive_chart(SHOP, PLAN, sequenced=["X"])
    assert [layer(chart, machine).labels for machine in "XY"] == [("3", "2"), ("2", "1")]
    assert (arcs(chart, False), arcs(chart, True)) == (4, 0)
    assert (arcs(stage, False), arcs(stage, True)) == (3, 1)
    assert export(chart, "svg").startswith(b"<?xml")


def test_bottlenecks_are_listed_in_the_order_chosen():
    both = Candidate("X", 0, 8, True), Candidate("Y", 1, 7, True)
    stages = [
        Stage("bottleneck", "max_tardiness", 1, sequenced=("Y",), candidates=both),
        Stage("bottleneck", "max_tardiness", 2, sequenced=("Y", "X"), candidates=both[:1]),
        Stage("improve", "makespan", 9, sequenced=("Y", "X")),
    ]
    (panel,) = bottlenecks_chart(SHOP, stages).panels
    assert list(panel.y.ticks.values()) == ["Y", "X", "Whole shop"]
    labels = [bars.labels for bars in panel.layers if isinstance(bars, Bars)]
    assert labels == [("8",), ("1 late", "8"), ("1 late", "9")]


def test_guesses_are_drawn_where_they_fell_or_else_named():
    guesses = [("monotone", 0, 80), ("monotone", 80, 83), ("binary", 90, 88)]
    stages = [Stage(kind, "makespan", value, value, tau) for kind, tau, value in guesses]
    unsettled = Stage("curve", "makespan", 99, 85, 95)
    chart = tau_chart(stages, [Stage("curve", "makespan", 83, 83, 80), unsettled])
    points = [p for p in chart.panels[0].layers if isinstance(p, Points) and p.labels]
    assert [(p.labels, *p.x, *p.y) for p in points] == [(("2",), 80, 83), (("3",), 90, 88)]
    assert "m(0) = 80" in chart.note
    assert 99 not in layer(chart, "m(τ)").y


def test_days_are_drawn_as_planned():
    orders = [replace(SHOP, machines=(ShopMachine("X"), ShopMachine("Y")))] * 3
    days = list(plan_days(orders, 5, lambda shop: fjscore.solve(shop, "dispatch")))
    makespans = layer(days_chart(days, 5), "Makespan from that morning")
    assert makespans.y.tolist() == [day.makespan for day in days]
    assert set(layer(worked_chart(orders, 5, days), "Day 2").ids) == {"a (day 2)", "b (day 2)"}


def test_a_shop_read_from_dates_is_shown_in_real_time():
    table = SourceTable((), (), (), (), {}, calendar=Calendar("clock", 8 * 3600, 1800))
    shown = in_real_time(SHOP, table)
    axis = plotly_figure(schedule_chart(shown, PLAN)).layout.xaxis
    assert dict(zip(axis.tickvals, axis.ticktext, strict=True))[4] == "10:00"
    assert describe.amount(shown, "makespan", 9) == "12:30"
    assert in_real_time(SHOP, None) is SHOP
