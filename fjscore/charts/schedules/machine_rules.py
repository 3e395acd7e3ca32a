"""The parts of a Gantt chart that show rules: windows, empty running, breaks and turnarounds."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.lanes import Lane
from fjscore.charts.drawing.sketch import BarStyle, PointStyle, Sketch
from fjscore.charts.schedules.activities import (
    NAMES,
    Activity,
    Totals,
    activities_of,
    activity_hover,
    itinerary_of,
    totals_of,
)
from fjscore.model import FixedInstance

JOB_DEPTH = 1  # layers of greater depth lie over the jobs

_CLOSED = BarStyle(0.9, palette.GREY, "hatched", name="Not available", depth=-4)
_WINDOW = BarStyle(0.9, palette.SKY, "wash", name="Spread window", depth=-3)
_TURNAROUND = BarStyle(0.16, palette.GREY, name="Turnaround", depth=-1)
_LATE = BarStyle(0.3, palette.RED, name="Arrives too late", depth=2)
_MISSING = PointStyle(palette.RED, "cross", 10, NAMES["missing"])
_BETWEEN_JOBS = {
    "leg": BarStyle(0.4, palette.PURPLE, name=NAMES["leg"]),
    "break": BarStyle(0.4, palette.GREEN, "outline", name=NAMES["break"], depth=-2),
    "rest": BarStyle(0.4, palette.GREY, "outline", ".", NAMES["rest"], depth=-2),
}


class Duty(NamedTuple):
    """A machine's lane, with all its jobs, at its place on the vertical axis."""

    y: float
    lane: Lane
    totals: Totals

    @classmethod
    def of(cls, instance: FixedInstance, y: float, lane: Lane) -> "Duty":
        return cls(y, lane, totals_of(instance, lane))


def draw_rules(
    sketch: Sketch, instance: FixedInstance, duties: Sequence[Duty], detail: bool
) -> None:
    """Without ``detail``, nothing is drawn between one job and the next."""
    for duty in duties:
        lane, machine = duty.lane, duty.lane.machine
        assert machine
        for style, left, right, hover in _backgrounds(instance, duty, sketch):
            _bar(sketch, style, left, right, duty.y, [lane.label, *hover])
        if not detail:
            continue
        free_at = instance.jobs.end[lane.jobs].tolist()
        if instance.has_places or machine.breaks:
            activities = activities_of(instance, lane)
            _draw_between_jobs(sketch, instance, duty, activities)
            if instance.has_places:  # a machine travels first, and turns round where it waits
                free_at = [own.begin for own in activities if own.kind == "wait"]
        hover = ["Turnaround", instance.time_scale.length(instance.turnaround)]
        for time in free_at if instance.turnaround else ():
            _bar(sketch, _TURNAROUND, time, time + instance.turnaround, duty.y, hover)


def _bar(
    sketch: Sketch, style: BarStyle, left: float, right: float, y: float, hover: list[str]
) -> None:
    if max(left, sketch.x_axis.first) < min(right, sketch.x_axis.last):
        sketch.bar(style, left, right, y, hover)


def _backgrounds(
    instance: FixedInstance, duty: Duty, sketch: Sketch
) -> Iterator[tuple[BarStyle, float, float, list[str]]]:
    machine, instant = duty.lane.machine, instance.time_scale.instant
    assert machine
    if machine.available:
        yield _CLOSED, sketch.x_axis.first, machine.available[0], ["Not available"]
        yield _CLOSED, machine.available[1], sketch.x_axis.last, ["Not available"]
    for begin, end in machine.unavailable:
        yield _CLOSED, begin, end, [f"Unavailable from {instant(begin)} to {instant(end)}"]
    length = instance.time_scale.length
    for begin, end, limit in _spreads(instance, duty):
        hover = [
            f"Works from {instant(begin)} to {instant(end)}",
            f"Spread {length(end - begin)} of {length(limit)}",
        ]
        yield _WINDOW, begin, begin + limit, hover


def _spreads(instance: FixedInstance, duty: Duty) -> Iterator[tuple[int, int, int]]:
    """The begin, end and limit of the duty, or else of each shift between its longest breaks."""
    machine = duty.lane.machine
    if not (machine and len(duty.lane.jobs)):
        return
    limits = [(own.length, own.spread_time) for own in machine.breaks if own.spread_time]
    if machine.spread_time is not None:
        yield duty.totals.begin, duty.totals.end, machine.spread_time
    elif limits:
        length, limit = max(limits)
        for stretch in itinerary_of(instance, duty.lane).stretches(length):
            yield stretch.begin, stretch.end, limit


def _draw_between_jobs(
    sketch: Sketch, instance: FixedInstance, duty: Duty, activities: list[Activity]
) -> None:
    for own in activities:
        if own.kind == "missing":
            sketch.point(_MISSING, own.begin, duty.y, activity_hover(instance, duty.lane, own))
        elif own.kind in _BETWEEN_JOBS and own.begin < own.end:
            hover = activity_hover(instance, duty.lane, own)
            _bar(sketch, _BETWEEN_JOBS[own.kind], own.begin, own.end, duty.y, hover)
    for leg, following in pairwise(activities):
        if leg.kind == "leg" and (late := max(leg.begin, following.begin)) < leg.end:
            hover = [_LATE.name, *activity_hover(instance, duty.lane, leg)[1:]]
            _bar(sketch, _LATE, late, leg.end, duty.y, hover)
