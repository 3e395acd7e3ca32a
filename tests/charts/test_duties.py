"""Legs, breaks and jobs with several rows, in the Gantt chart and in the charts of places."""

import math
from dataclasses import replace
from itertools import combinations, pairwise

import numpy as np
import pytest

from fjscore.charts.drawing.chart import Bars, Points
from fjscore.charts.drawing.files import export
from fjscore.charts.drawing.with_plotly import plotly_figure
from fjscore.charts.places.duty_map import duty_map
from fjscore.charts.places.overview import place_charts
from fjscore.charts.places.positions import positions_of
from fjscore.charts.places.routes import routes_of, working_lanes
from fjscore.charts.places.time_distance import time_distance_chart
from fjscore.charts.planning.explanations import answer_chart
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.formats.source_table import SourceTable
from fjscore.model import (
    Break,
    FixedInstance,
    Job,
    Jobs,
    Leg,
    Machine,
    Place,
    Result,
    Row,
    Schedule,
    TimeScale,
)
from fjscore.rules.itinerary import kilometres
from tests.charts.test_gantt import spans

JOBS = Jobs.of(
    [
        Job("a", 10, 20, origin="P", destination="Q", size=3),
        Job("b", 30, 40, origin="P", destination="Q", needs=2),
        Job("c", 80, 90, origin="Q", destination="P"),
    ]
)
LEGS = tuple(Leg(*leg) for leg in (("D", "P", 6), ("P", "D", 7), ("Q", "P", 4), ("Q", "D", 9)))
BUS = Machine("Bus", base="D", capacity=5, spread_time=95, breaks=(Break(5, 30), Break(35, 60)))
TOWN = FixedInstance("tactical", JOBS, (BUS,), turnaround=2, travel=LEGS)
PLAN = Schedule.of(
    [*(Row(job.id, "Bus", 1, job.start, job.end) for job in JOBS), Row("b", "Bus", 2, 30, 40)]
)


def layer(chart, name):
    return next(layer for layer in chart.panels[0].layers if layer.name == name)


def strokes(line):
    corners = np.column_stack([line.x, line.y])
    return [
        part[~np.isnan(part[:, 0])]
        for part in np.split(corners, np.flatnonzero(np.isnan(line.x))[:-1])
    ]


def test_a_duty_is_drawn_from_its_base_and_back():
    chart = schedule_chart(TOWN, PLAN)
    assert spans(chart, "Empty running") == [(4, 10), (20, 24), (90, 97), (24, 30), (40, 49)]
    assert (spans(chart, "Break"), spans(chart, "Rest")) == ([(24, 30)], [(40, 80)])
    assert [left for left, _ in spans(chart, "Spread window")] == [4, 24]
    assert chart.panels[0].x.first < 4 < 97 < chart.panels[0].x.last
    assert chart.panels[1].y.ticks == {0: "47 · 17 · 46", 1: "25 · 15 · 0"}


def test_the_turnaround_follows_the_leg():
    chart = schedule_chart(replace(TOWN, machines=(Machine("Bus"),)), PLAN)
    assert spans(chart, "Turnaround") == [(24, 26), (40, 42)]


def test_each_shift_has_its_own_window():
    nurse = Machine("Bus", breaks=(Break(35, spread_time=32),))
    assert spans(schedule_chart(replace(TOWN, machines=(nurse,)), PLAN), "Spread window")[0] == (
        10,
        42,
    )


def test_a_job_has_a_bar_on_each_of_its_machines():
    result = Result("feasible", "cost", 2, None, "", 0, PLAN)
    chart = answer_chart(TOWN, result)
    (bars,) = (own for own in chart.panels[0].layers if isinstance(own, Bars) and own.ids)
    assert list(zip(bars.ids, bars.y, strict=True)) == [("a", 0), ("b", 0), ("c", 0), ("b", 1)]
    assert {"P → Q", "Size 3 (capacity 5)"} <= set(bars.hover[0])
    assert "Needs 2 machines at once" in bars.hover[3]


def test_a_faulty_duty_is_drawn_with_its_faults():
    broken = replace(TOWN, travel=(Leg("Q", "P", 15),))
    chart, lanes = schedule_chart(broken, PLAN), working_lanes(broken, PLAN)
    assert layer(chart, "No way to travel").x.tolist() == [10, 90, 30, 40]
    assert spans(chart, "Arrives too late") == [(30, 35)]
    assert len(strokes(layer(duty_map(broken, lanes[0]), "No way to travel"))) == 2
    assert len(strokes(layer(time_distance_chart(broken, lanes), "No way to travel"))) == 4


@pytest.mark.parametrize("centre", [(47.6, -122.3), (-17, 179.99), (89.9, 0), (0, 0)])
def test_the_map_is_to_scale(centre):
    random = np.random.default_rng(0)
    places = tuple(
        Place(
            name,
            centre[0] + random.uniform(-0.1, 0.1),
            (centre[1] + random.uniform(-0.1, 0.1) + 180) % 360 - 180,
        )
        for name in "DPQ"
    )
    instance = replace(TOWN, places=places)
    at = positions_of(instance).of
    for one, other in combinations(places, 2):
        assert math.dist(at[one.id], at[other.id]) == pytest.approx(kilometres(one, other), 1e-4)
    chart = duty_map(instance, working_lanes(instance, PLAN)[0])
    assert plotly_figure(chart).layout.yaxis.scaleanchor == "x"
    assert not chart.note
    bar = next(own for own in chart.panels[0].layers if len(own.x) == 5 and not own.name)
    texts = [
        text for own in chart.panels[0].layers if isinstance(own, Points) for text in own.labels
    ]
    assert f"{bar.x[2] - bar.x[1]:.0f} km" in texts


def test_without_positions_the_layout_follows_travel_time_and_says_so():
    names = "ABCDE"
    jobs = Jobs.of(Job(a, 0, 10, origin=a, destination=b) for a, b in pairwise(names))
    instance = FixedInstance("tactical", jobs, (Machine("M"),))
    at = positions_of(instance).of
    assert sorted(at, key=at.get) in (list(names), list(names[::-1]))
    assert "laid out by travel time" in duty_map(instance).note


def test_a_duty_is_one_unbroken_path_in_time_and_distance():
    chart = time_distance_chart(TOWN, working_lanes(TOWN, PLAN)[:1])
    parts = [
        s for own in chart.panels[0].layers if not isinstance(own, Points) for s in strokes(own)
    ]
    parts.sort(key=lambda part: part[0, 0])
    assert all((before[1] == after[0]).all() for before, after in pairwise(parts))
    places = [chart.panels[0].y.ticks[part[1, 1]] for part in parts]
    assert places == list("PQPPQQPD")


def test_a_route_is_the_tables_own_or_else_a_pair_of_places():
    assert routes_of(TOWN) == {"P – Q": {"a", "b", "c"}}
    table = SourceTable(("route_id", "Route"), ("xyy", "122"), [2, 3, 4], "abc", {})
    assert list(routes_of(TOWN, table).items()) == [("2", {"b", "c"}), ("1", {"a"})]
    chart = time_distance_chart(TOWN, working_lanes(TOWN, PLAN), {"b", "c"})
    assert [part[:, 0].tolist() for part in strokes(layer(chart, "Bus 1"))] == [[30, 40], [80, 90]]
    assert set(chart.panels[0].y.ticks.values()) == {"P", "Q"}


def test_both_renderers_draw_them_and_names_stay_text():
    places = (Place("P", 1, 1, "<b>$x$</b>"), Place("Q", 1, 1.0001), Place("D", 1, 1))
    instance = replace(TOWN, places=places, time_scale=TimeScale("clock"))
    charts = place_charts(instance, PLAN)
    assert list(charts) == ["Map of Bus 1", "Time and distance, all duties"]
    for draw in charts.values():
        assert export(draw(), "pdf").startswith(b"%PDF")
        assert "$x$" not in plotly_figure(draw()).to_json()
    assert not place_charts(instance, Schedule.of())
