"""The parts of a Gantt chart that show rules: windows, empty running, breaks and turnarounds."""

from collections.abc import Iterator
from itertools import pairwise

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.sketch import BarStyle, PointStyle, Sketch
from fjscore.charts.schedules.activities import NAMES, Duty, activity_hover
from fjscore.charts.schedules.arrangement import GanttRow
from fjscore.model import FixedInstance

# Jobs lie at the depths from 1 to 2.
_CLOSED = BarStyle(0.9, palette.GREY, "hatched", name="Not available", depth=-4)
_WINDOW = BarStyle(0.9, palette.SKY, "wash", name="Spread window", depth=-3)
_TURNAROUND = BarStyle(0.16, palette.GREY, name="Turnaround", depth=-1)
_LATE = BarStyle(0.3, palette.RED, name="Arrives too late", depth=2.5)
_MISSING = PointStyle(palette.RED, "cross", 10, NAMES["missing"])
_BETWEEN_JOBS = {
    "leg": BarStyle(0.4, palette.PURPLE, name=NAMES["leg"]),
    "break": BarStyle(0.4, palette.GREEN, "outline", name=NAMES["break"], depth=-2),
    "rest": BarStyle(0.4, palette.GREY, "outline", ".", NAMES["rest"], depth=-2),
}

Span = tuple[BarStyle, float, float, list[str]]  # with left, right and hover


def draw_rules(
    sketch: Sketch, instance: FixedInstance, row: GanttRow, y: float, detail: bool
) -> None:
    """For a machine's row. Without ``detail``, nothing is drawn between one job and the next."""
    assert row.duty
    low, high = sketch.x_axis.first + row.shift, sketch.x_axis.last + row.shift
    spans = list(_backgrounds(instance, row.duty, low, high))
    if detail:
        spans += _between_jobs(instance, row, row.duty, low, high)
    for style, left, right, hover in spans:
        if max(left, low) < min(right, high):
            sketch.bar(style, left - row.shift, right - row.shift, y, hover)
    for own in row.duty.activities if instance.has_places else ():
        if own.kind == "missing":
            hover = activity_hover(instance, row.duty.lane, own)
            sketch.point(_MISSING, own.begin - row.shift, y, hover)


def _backgrounds(instance: FixedInstance, duty: Duty, low: float, high: float) -> Iterator[Span]:
    machine, label = duty.machine, duty.lane.label
    instant, length = instance.time_scale.instant, instance.time_scale.length
    if machine.available:
        yield _CLOSED, low, machine.available[0], [label, "Not available"]
        yield _CLOSED, machine.available[1], high, [label, "Not available"]
    for begin, end in machine.unavailable:
        yield _CLOSED, begin, end, [label, f"Unavailable from {instant(begin)} to {instant(end)}"]
    for begin, end, limit in duty.spreads:
        if begin < high and low < begin + limit:
            works = f"Works from {instant(begin)} to {instant(end)}"
            spread = f"Spread {length(end - begin)} of {length(limit)}"
            yield _WINDOW, begin, begin + limit, [label, works, spread]


def _between_jobs(
    instance: FixedInstance, row: GanttRow, duty: Duty, low: float, high: float
) -> Iterator[Span]:
    free_at = instance.jobs.end[row.jobs].tolist()
    if instance.has_places or duty.machine.breaks:
        for own in duty.activities:
            if own.kind in _BETWEEN_JOBS and max(own.begin, low) < min(own.end, high):
                hover = activity_hover(instance, duty.lane, own)
                yield _BETWEEN_JOBS[own.kind], own.begin, own.end, hover
    if instance.has_places:
        # A machine travels first, and turns round where it waits.
        free_at = [own.begin for own in duty.activities if own.kind == "wait"]
        for leg, following in pairwise(duty.activities):
            if leg.kind == "leg" and (late := max(leg.begin, following.begin)) < leg.end:
                hover = [_LATE.name, *activity_hover(instance, duty.lane, leg)[1:]]
                yield _LATE, late, leg.end, hover
    hover = ["Turnaround", instance.time_scale.length(instance.turnaround)]
    for time in free_at if instance.turnaround else ():
        yield _TURNAROUND, time, time + instance.turnaround, hover
