"""The Gantt chart of a fixed-job schedule: machines above, the jobs left out below."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Bars, Chart, Layer, Panel, shortened
from fjscore.charts.drawing.lanes import Lane, joining_gap
from fjscore.charts.drawing.sketch import LineStyle, Sketch
from fjscore.charts.drawing.view import FRAME_HEIGHT, LABEL_HEIGHT, SCREEN_HEIGHT, time_axis
from fjscore.charts.schedules.arrangement import (
    Arrangement,
    GanttRow,
    among,
    day_in_words,
    within,
)
from fjscore.charts.schedules.job_bars import JobBars
from fjscore.charts.schedules.loads import load_panel
from fjscore.charts.schedules.machine_rules import draw_rules
from fjscore.model import FixedInstance, TimeScale
from fjscore.model.time_scale import DAY

MOST_MACHINE_LANES = 750
MOST_OTHER_LANES = 100
MOST_BARS = 5000
SUMMARY_BARS = 1500  # what is left of more than that; it must exceed the most lanes

KEEP_APART = -1  # a gap that joins no jobs

TALLEST = 1500
HEADING_HEIGHT = 16
DIVIDE = 0.4  # of a lane, between the machines and the jobs left out

_DIVIDE = LineStyle(palette.GREY, 1, dashed=True, depth=2)


class Sheet(NamedTuple):
    """One page of several. It has so many ``lanes`` of one height, and a bar for every job."""

    lanes: float
    pixels: float


class _Layout(NamedTuple):
    """Places on the vertical axis."""

    rows: list[float]
    headings: dict[float, str]
    divides: list[float]
    ticks: dict[float, str]
    bottom: float


def fixed_gantt(
    instance: FixedInstance,
    arranged: Arrangement,
    marked: Collection[str] = (),
    partial: bool = False,
    sheet: Sheet | None = None,
) -> Chart:
    """With no machine at work, it shows the jobs alone."""
    time = axis_of(instance, arranged)
    rows, notes = (arranged.rows, []) if sheet else _first_rows(arranged)
    rows = [
        row._replace(jobs=within(instance, row.jobs, time.first + row.shift, time.last + row.shift))
        for row in rows
    ]
    gap = None if sheet else _joining_gap(instance, arranged, rows, notes)

    # A machine's lane is 1 high. The other lanes are thinner when they would crowd the machines.
    machines = sum(row.duty is not None for row in rows)
    others = len(rows) - machines
    thin = min(1.0, max(0.3, 1.2 * machines / others)) if machines and others and not sheet else 1
    is_final = instance.maximise and arranged.has_machines and not partial
    word = "Rejected" if is_final else "Not scheduled"
    lanes = _layout(rows, thin, math.inf, word).bottom + 0.6
    wanted = 9 if gap is None else 3.5  # a summary is for seeing the whole
    if gap is None and any(row.heading for row in rows):
        wanted = LABEL_HEIGHT + 1  # the machines are out of order, so each needs its name
    pixels = min(52, max((SCREEN_HEIGHT - FRAME_HEIGHT) / lanes, min(wanted, TALLEST / lanes)))
    pixels = sheet.pixels if sheet else pixels
    layout = _layout(rows, thin, pixels, word)

    in_legend = "" if arranged.colouring and not machines else word
    sketch, bars = (
        Sketch(time),
        JobBars(instance, arranged, gap, among(instance, marked), in_legend),
    )
    for y, row in zip(layout.rows, rows, strict=True):
        if row.duty:
            draw_rules(sketch, instance, row, y, detail=gap is None)
        bars.draw(sketch, row, y, 0.7 if row.duty else 0.8 * thin)
    for y in layout.divides:
        sketch.line(_DIVIDE, (time.first, y), (time.last, y))
    bottom = max(layout.bottom, sheet.lanes - 0.4 if sheet else 0)
    y_axis = Axis(bottom, -0.6, ticks=layout.ticks, grid=False)
    layers = [*sketch.layers(), *_headings(layout, time, pixels)]
    if arranged.labels:  # the beginning of a name tells something; that of an id seldom does
        layers = [
            replace(own, cuts_labels=True) if isinstance(own, Bars) else own for own in layers
        ]
    panels = [Panel(time, y_axis, layers, share=0.9)]
    if machines and not arranged.period:  # a folded row has only a part of its machine's work
        duties = {y: row.duty for y, row in zip(layout.rows, rows, strict=True) if row.duty}
        panels.append(load_panel(instance, duties, y_axis, share=0.1))
    height = max(160, round(FRAME_HEIGHT + (bottom + 0.6) * pixels))
    return Chart(panels, height, note=" ".join([arranged.note, *notes]).strip())


def axis_of(instance: FixedInstance, arranged: Arrangement) -> Axis:
    """Folded by day, it leaves out the hours at which nothing ever happens."""
    scale, jobs = instance.time_scale, instance.jobs
    if not arranged.period:
        return time_axis(scale, *arranged.span)
    if arranged.period > DAY:
        zero = arranged.rows[0].shift if arranged.rows and scale.kind == "datetime" else 0
        days = {float(at): day_in_words(scale, zero + at) for at in range(0, arranged.period, DAY)}
        if scale.kind == "datetime":
            days = {at: name.split()[0] for at, name in days.items()}
        return Axis(0, arranged.period, ticks=days, opposite=True)
    starts = jobs.start % DAY
    low, high = starts.min(initial=DAY - 1), (starts + jobs.end - jobs.start).max(initial=DAY // 24)
    if high > DAY or low > high or any(own.base is not None for own in instance.machines):
        low, high = 0, DAY
    low, high = int(low) // 3600 * 3600, math.ceil(high / 3600) * 3600
    return Axis(low, high, time_scale=TimeScale("clock"), opposite=True)


def _first_rows(arranged: Arrangement) -> tuple[list[GanttRow], list[str]]:
    """As many as one picture can hold, and what to say of the others."""
    rows, notes = arranged.rows, []
    machines = [at for at, row in enumerate(rows) if row.duty]
    others = [at for at, row in enumerate(rows) if not row.duty]
    if arranged.period:
        if len(rows) > MOST_MACHINE_LANES:
            notes.append(f"Only the first {MOST_MACHINE_LANES:,} of {len(rows):,} rows are drawn.")
        return list(rows[:MOST_MACHINE_LANES]), notes
    if len(machines) > MOST_MACHINE_LANES:
        notes.append(
            f"Only the first {MOST_MACHINE_LANES:,} of {len(machines):,} machines are drawn."
        )
    if hidden := sum(len(rows[at].jobs) for at in others[MOST_OTHER_LANES:]):
        unplaced = sum(len(rows[at].jobs) for at in others)
        notes.append(f"{hidden:,} of the {unplaced:,} jobs with no machine are not drawn.")
    return [rows[at] for at in machines[:MOST_MACHINE_LANES] + others[:MOST_OTHER_LANES]], notes


def _joining_gap(
    instance: FixedInstance, arranged: Arrangement, rows: Sequence[GanttRow], notes: list[str]
) -> int | None:
    """None if every job can have a bar of its own."""
    if sum(len(row.jobs) for row in rows) <= MOST_BARS:
        return None
    lanes = [Lane("", row.jobs[arranged.kept[row.jobs]]) for row in rows]
    if sum(len(lane.jobs) for lane in lanes) <= MOST_BARS:
        notes.append("The jobs that are filtered out are not drawn.")
        return KEEP_APART
    gap = joining_gap(instance, lanes, SUMMARY_BARS)
    apart = f"at most {instance.time_scale.length(gap)} apart" if gap else "that touch"
    colour = ", in the colour that fills most of it" * bool(arranged.colouring)
    notes.append(f"Jobs {apart} are drawn as one bar{colour}.")
    if instance.has_places or any(machine.breaks for machine in instance.machines):
        notes.append("Empty running and breaks appear when less time is shown.")
    return gap


def _layout(rows: Sequence[GanttRow], thin: float, pixels: float, left_out: str) -> _Layout:
    """Where lanes are too thin for a label each, every so many have one."""
    layout, top, heading, named = _Layout([], {}, [], {}, 0), -0.5, "", -math.inf
    for (title, is_machine), group in groupby(rows, lambda row: (row.heading, bool(row.duty))):
        if title and title != heading:
            height = max(1, HEADING_HEIGHT / pixels)
            layout.headings[top + height / 2] = heading = title
            top += height
        elif not is_machine and layout.rows:
            layout.divides.append(top + DIVIDE / 2)
            top += DIVIDE
        first = top
        for row in group:
            layout.rows.append(y := top + (0.5 if row.duty else thin / 2))
            top += 1 if row.duty else thin
            if row.duty and (y - named) * pixels >= LABEL_HEIGHT:
                layout.ticks[named := y] = shortened(row.duty.lane.label, 28)
        if not is_machine:
            layout.ticks[(first + top) / 2] = left_out
    return layout._replace(bottom=max(top, 0.5) + 0.1)


def _headings(layout: _Layout, time: Axis, pixels: float) -> list[Layer]:
    if not layout.headings:
        return []
    y = np.array(list(layout.headings))
    left, right = np.full(len(y), time.first), np.full(len(y), time.last)
    labels = [shortened(heading, 70) for heading in layout.headings.values()]
    thickness = 0.9 * max(1, HEADING_HEIGHT / pixels)
    return [Bars(left, right, y, min(thickness, 22 / pixels), palette.GREY, "wash", labels=labels)]
