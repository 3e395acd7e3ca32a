"""The parts of a Gantt chart that show rules: windows, turnarounds and load against the limit."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Bars, Finish, Layer, Line, Panel
from fjscore.charts.drawing.lanes import Lane
from fjscore.model import FixedInstance

Placed = list[tuple[float, Lane]]  # lanes with their places on the vertical axis
Span = tuple[float, float, float, list[str]]  # left, right, y, hover


def rule_layers(
    instance: FixedInstance, placed: Placed, time: Axis, turnarounds: bool
) -> Iterator[Bars]:
    """What goes behind the jobs."""
    jobs, instant, length = instance.jobs, instance.time_scale.instant, instance.time_scale.length
    closed: list[Span] = []
    windows: list[Span] = []
    pauses: list[Span] = []
    for y, lane in placed:
        assert lane.machine
        if lane.machine.available:
            opens, closes = lane.machine.available
            hover = [lane.label, "Not available"]
            closed += [(time.first, opens, y, hover), (closes, time.last, y, hover)]
        for begin, end in lane.machine.unavailable:
            hover = [lane.label, f"Unavailable from {instant(begin)} to {instant(end)}"]
            closed.append((begin, end, y, hover))
        if lane.machine.spread_time is not None and len(lane.jobs):
            first, last = int(jobs.start[lane.jobs[0]]), int(jobs.end[lane.jobs[-1]])
            hover = [
                lane.label,
                f"Works from {instant(first)} to {instant(last)}",
                f"Spread {length(last - first)} of {length(lane.machine.spread_time)}",
            ]
            windows.append((first, first + lane.machine.spread_time, y, hover))
        if instance.turnaround and turnarounds:
            hover = ["Turnaround", length(instance.turnaround)]
            pauses += [(end, end + instance.turnaround, y, hover) for end in jobs.end[lane.jobs]]
    yield from _bars(closed, time, 0.9, palette.GREY, "hatched", "Not available")
    yield from _bars(windows, time, 0.9, palette.SKY, "wash", "Spread window")
    yield from _bars(pauses, time, 0.16, palette.GREY, "solid", "Turnaround")


def load_panel(
    instance: FixedInstance, placed: Placed, named: Placed, y_axis: Axis, share: float
) -> Panel:
    """Each machine's working time as a bar, with a stroke at its limit."""
    length, duration = instance.time_scale.length, instance.jobs.end - instance.jobs.start
    loads: list[Span] = []
    limits: list[Span] = []
    for y, lane in placed:
        assert lane.machine
        load, limit = int(duration[lane.jobs].sum()), lane.machine.working_time
        text = length(load) if limit is None else f"{length(load)} of {length(limit)}"
        hover = [lane.label, f"Works {text}", f"Jobs: {len(lane.jobs):,}"]
        loads.append((0, load, y, hover))
        if limit is not None:
            limits.append((0, limit, y, hover))
    most = max(1, *(right for _, right, _, _ in loads + limits))
    # Beside dates, which take two lines and much room, the heading must be narrow.
    heading = "Working\ntime" if instance.time_scale.kind == "datetime" else "Working time"
    x_axis = Axis(0, 1.04 * most, ticks={most / 2: heading}, grid=False, opposite=True)
    layers: list[Layer] = [
        *_bars(limits, x_axis, 0.36, palette.GREY, "wash"),
        *_bars(loads, x_axis, 0.36, palette.GREY, "solid"),
    ]
    if limits:
        x = np.repeat([float(limit) for _, limit, _, _ in limits], 3)
        strokes = np.array([(y - 0.36, y + 0.36, np.nan) for _, _, y, _ in limits]).ravel()
        layers.append(Line(x, strokes, palette.RED, width=2, name="Working-time limit"))
    text_at = {y: hover[1].removeprefix("Works ") for _, _, y, hover in loads}
    ticks = {y: text_at[y] for y, _ in named}
    return Panel(x_axis, replace(y_axis, ticks=ticks, opposite=True), layers, share)


def _bars(
    spans: list[Span], axis: Axis, thickness: float, colour: str, finish: Finish, name: str = ""
) -> Iterator[Bars]:
    """A layer of what lies within the axis, unless nothing does."""
    spans = [span for span in spans if max(span[0], axis.first) < min(span[1], axis.last)]
    if spans:
        left, right, y = np.array([span[:3] for span in spans], dtype=np.float64).T
        left, right = np.maximum(left, axis.first), np.minimum(right, axis.last)
        hover = [span[3] for span in spans]
        yield Bars(left, right, y, thickness, colour, finish, name=name, hover=hover)
