"""The Gantt chart of a fixed-job schedule: machines above, the jobs left out below."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Bars, Chart, Layer, Line, Panel, shortened
from fjscore.charts.drawing.lanes import (
    Lane,
    joining_gap,
    machine_lanes,
    packed_lanes,
    runs_of_jobs,
)
from fjscore.charts.drawing.sketch import Sketch
from fjscore.charts.drawing.view import FRAME_HEIGHT, SCREEN_HEIGHT, View, time_axis
from fjscore.charts.schedules.activities import (
    needs_in_words,
    span_of,
    times_in_words,
    totals_of,
    way_in_words,
)
from fjscore.charts.schedules.loads import load_panel
from fjscore.charts.schedules.machine_rules import JOB_DEPTH, Duty, draw_rules
from fjscore.model import FixedInstance, Schedule
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.model.numbers import plain

MOST_MACHINE_LANES = 750
MOST_OTHER_LANES = 100
MOST_BARS = 5000
SUMMARY_BARS = 1500  # what is left of more than that; it must exceed the most lanes

TALLEST = 1500

Placed = list[tuple[float, Lane]]  # lanes with their places on the vertical axis


def fixed_gantt(instance: FixedInstance, schedule: Schedule, view: View) -> Chart:
    """An empty schedule shows the jobs alone."""
    machines, others, notes = _lanes(instance, schedule, view.alongside)
    jobs = instance.jobs
    duties = [Duty.of(instance, float(row), lane) for row, lane in enumerate(machines)]
    compared = [lane for other in view.alongside for lane in machine_lanes(instance, other)]
    whole = span_of(
        instance,
        [duty.totals for duty in duties] + [totals_of(instance, lane) for lane in compared],
    )
    time = time_axis(instance.time_scale, *(view.time_range or whole))
    seen = (jobs.end > time.first) & (jobs.start < time.last)
    in_view, others = _only(machines, seen), _only(others, seen)
    alone = _among(instance, view.marked)
    crowded = sum(len(lane.jobs) for lane in in_view + others) > MOST_BARS
    gap = joining_gap(instance, in_view + others, SUMMARY_BARS) if crowded else None
    if gap is not None:
        apart = f"at most {instance.time_scale.length(gap)} apart" if gap else "that touch"
        notes.append(f"Jobs {apart} are drawn as one bar.")
        if instance.has_places or any(machine.breaks for machine in instance.machines):
            notes.append("Empty running and breaks appear when less time is shown.")

    # A machine's lane is 1 high. The other lanes are thinner when they would crowd the machines.
    thin = min(1.0, max(0.3, 1.2 * len(machines) / len(others))) if machines and others else 1.0
    divide = len(machines) - 0.5 + (0.2 if machines and others else 0)
    first_other = divide + thin / 2 + (0.2 if machines else 0)
    left_out = [(first_other + row * thin, lane) for row, lane in enumerate(others)]
    bottom = (left_out[-1][0] + thin / 2 if others else max(divide, 0.5)) + 0.1
    rows = bottom + 0.6
    wanted = 3.5 if crowded else 9  # a summary is for seeing the whole
    pixels = min(52, max((SCREEN_HEIGHT - FRAME_HEIGHT) / rows, min(wanted, TALLEST / rows)))

    rules = Sketch(time)
    draw_rules(rules, instance, duties, detail=gap is None)
    layers: list[Layer] = rules.layers(high=JOB_DEPTH)
    for colour, name, lanes in _by_colour(instance, list(enumerate(in_view))):
        for nth, (thickness, strips) in enumerate(_strips(instance, lanes, 0.7).items()):
            bars = _job_bars(instance, strips, gap, alone, thickness)
            layers.append(replace(bars, colour=colour, name="" if nth else name))
    layers += rules.layers(low=JOB_DEPTH)
    ticks = {y: shortened(lane.label, 28) for y, lane, _ in duties[:: math.ceil(12 / pixels)]}
    if others:
        word = (
            "Rejected" if instance.maximise and machines and not view.partial else "Not scheduled"
        )
        bars = _job_bars(instance, left_out, gap, alone, 0.8 * thin)
        layers.append(replace(bars, finish="outline", name=word))
        ticks[(left_out[0][0] + left_out[-1][0]) / 2] = word
    if machines and others:
        across = np.array([time.first, time.last])
        layers.append(Line(across, np.full(2, divide), palette.GREY, width=1, dashed=True))

    y_axis = Axis(bottom, -0.6, ticks=ticks, grid=False)
    panels = [Panel(time, y_axis, layers, share=0.9)]
    if machines:
        panels.append(load_panel(instance, duties, y_axis, share=0.1))
    return Chart(panels, max(160, round(FRAME_HEIGHT + rows * pixels)), note=" ".join(notes))


def _lanes(
    instance: FixedInstance, schedule: Schedule, alongside: Sequence[Schedule]
) -> tuple[list[Lane], list[Lane], list[str]]:
    machines = machine_lanes(instance, schedule, alongside)
    unplaced = ~_among(instance, schedule.job)
    ever_unplaced = unplaced.copy()
    for other in alongside:
        ever_unplaced |= ~_among(instance, other.job)
    others = _only(packed_lanes(instance, np.flatnonzero(ever_unplaced)), unplaced)
    notes = []
    if len(machines) > MOST_MACHINE_LANES:
        notes.append(
            f"Only the first {MOST_MACHINE_LANES:,} of {len(machines):,} machines are drawn."
        )
    if hidden := sum(len(lane.jobs) for lane in others[MOST_OTHER_LANES:]):
        notes.append(f"{hidden:,} of the {unplaced.sum():,} jobs with no machine are not drawn.")
    return machines[:MOST_MACHINE_LANES], others[:MOST_OTHER_LANES], notes


def _among(instance: FixedInstance, names: Iterable[str]) -> BoolArray:
    chosen = set(names)
    return np.array([name in chosen for name in instance.jobs.id.tolist()], dtype=bool)


def _only(lanes: list[Lane], wanted: BoolArray) -> list[Lane]:
    return [lane._replace(jobs=lane.jobs[wanted[lane.jobs]]) for lane in lanes]


def _by_colour(instance: FixedInstance, placed: Placed) -> Iterator[tuple[str, str, Placed]]:
    """A colour for each type of machine, if there are few. The lanes' labels say the same."""
    word = "Accepted" if instance.maximise else ""
    if 1 < len(instance.machines) <= len(palette.SERIES):
        for machine, colour in zip(instance.machines, palette.SERIES, strict=False):
            if own := [(y, lane) for y, lane in placed if lane.machine is machine]:
                yield colour, shortened(machine.id, 24), own
    elif placed:
        yield palette.BLUE, word, placed


def _strips(instance: FixedInstance, lanes: Placed, room: float) -> dict[float, Placed]:
    """The lanes by thickness. One whose jobs overlap, in a faulty schedule, is cut into strips."""
    found: dict[float, Placed] = {}
    for y, lane in lanes:
        strips = packed_lanes(instance, lane.jobs) or [lane]
        thickness = room / len(strips)
        for level, strip in enumerate(strips):
            middle = y + (level - (len(strips) - 1) / 2) * thickness
            found.setdefault(thickness, []).append((middle, lane._replace(jobs=strip.jobs)))
    return found


def _job_bars(
    instance: FixedInstance,
    lanes: Placed,
    gap: int | None,
    alone: BoolArray,
    thickness: float,
) -> Bars:
    runs = [(y, lane, run) for y, lane in lanes for run in runs_of_jobs(instance, lane, gap, alone)]
    jobs = instance.jobs
    left = np.array([jobs.start[run[0]] for _, _, run in runs], dtype=np.float64)
    right = np.array([jobs.end[run[-1]] for _, _, run in runs], dtype=np.float64)
    ids = [jobs.id[run[0]] if len(run) == 1 else "" for _, _, run in runs]
    return Bars(
        left,
        right,
        np.array([y for y, _, _ in runs], dtype=np.float64),
        thickness,
        palette.GREY,
        labels=[shortened(name, 30) for name in ids],
        hover=[_hover(instance, lane, run) for _, lane, run in runs],
        ids=ids,
    )


def _hover(instance: FixedInstance, lane: Lane, run: IntArray) -> list[str]:
    job = instance.jobs[run[0]]
    end = int(instance.jobs.end[run[-1]])
    lines = [
        job.id if len(run) == 1 else f"{len(run):,} jobs",
        times_in_words(instance, job.start, end),
        f"On {lane.label}" if lane.machine else "On no machine",
    ]
    if len(run) > 1:
        return lines
    if instance.has_places:
        lines.insert(2, way_in_words(instance, job.origin, job.destination))
    if job.size is not None:
        capacity = lane.machine.capacity if lane.machine else None
        within = "" if capacity is None else f" (capacity {plain(capacity):,})"
        lines.append(f"Size {plain(job.size):,}{within}")
    if job.needs > 1:
        lines.append(needs_in_words(job))
    if instance.maximise and job.weights is None:
        lines.append(f"Weight {plain(job.weight):,}")
    elif instance.maximise and job.weights:
        here = job.weights.get(lane.machine.id) if lane.machine else None
        best = f"at best {plain(max(job.weights.values())):,}"
        lines.append(f"Weight {best}" if here is None else f"Weight {plain(here):,} ({best})")
    if job.group is not None:
        lines.append(f"Group {job.group}")
    if job.eligible is not None:
        lines.append(f"May run on {', '.join(job.eligible) or 'no machine'}")
    return lines
