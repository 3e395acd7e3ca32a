"""The rows of a fixed-job Gantt chart, as a display orders, groups, filters and folds them."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import timedelta
from itertools import groupby, islice
from typing import Any, NamedTuple

import numpy as np

from fjscore.charts.drawing.lanes import Lane, machine_lanes, packed_lanes
from fjscore.charts.schedules.activities import Duty, span_of
from fjscore.charts.schedules.columns import (
    EMPTY,
    Colouring,
    JobColumns,
    colouring,
    filters_in_words,
    naturally,
)
from fjscore.charts.schedules.display import AS_PLANNED, Display
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, InputError, Schedule, TimeScale
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.model.time_scale import DAY, EPOCH

PERIODS = {"day": DAY, "week": 7 * DAY}
MONDAY = 4 * DAY  # the first after 1 January 1970
MOST_FOLDED = 2_000_000  # pieces of jobs

_KEYS: dict[str, Callable[[Duty], Any]] = {
    "plan": lambda duty: 0,
    "start": lambda duty: (not len(duty.lane.jobs), duty.totals.begin),
    "load": lambda duty: -duty.totals.work,
    "name": lambda duty: naturally(duty.lane.label),
}


class GanttRow(NamedTuple):
    """Jobs by start; those of a machine unless ``duty`` is None. ``shift`` is a folded row's zero.

    Rows that follow each other with one ``heading`` stand under it.
    """

    duty: Duty | None
    jobs: IntArray
    heading: str = ""
    shift: int = 0


@dataclass(frozen=True)
class Arrangement:
    """``span`` is the time shown. ``kept`` and ``labels`` have an entry for each job.

    ``period`` is the length of a folded row, or 0. With no ``labels``, jobs go by their ids.
    """

    rows: Sequence[GanttRow]
    span: tuple[float, float]
    period: int
    kept: BoolArray
    labels: Sequence[str] | None
    colouring: Colouring | None
    has_machines: bool
    note: str


def arrange(
    instance: FixedInstance,
    schedule: Schedule,
    display: Display = AS_PLANNED,
    table: SourceTable | None = None,
    alongside: Sequence[Schedule] = (),
) -> Arrangement:
    """Every row, however many. Colours are shared out before filtering, so that they stay put."""
    columns = JobColumns(instance, table)
    display.require_fit(instance)
    kept = columns.kept(display.filters)
    duties = [Duty(instance, lane) for lane in machine_lanes(instance, schedule, alongside)]
    others = [Duty(instance, lane) for own in alongside for lane in machine_lanes(instance, own)]
    span = display.time_range or span_of(instance, (duty.totals for duty in duties + others))
    shown = [duty for duty in duties if not display.filters or kept[duty.lane.jobs].any()]
    rows = [GanttRow(duty, duty.lane.jobs) for duty in sorted(shown, key=_KEYS[display.sort])]
    notes = [filters_in_words(display.filters)]
    if display.group_by:
        rows = _grouped(instance, rows, columns[display.group_by], kept)
        notes.append(f"Machines stand under their main {columns.named(display.group_by)}.")
    if display.colour_by:
        notes.append(f"Coloured by {columns.named(display.colour_by)}.")
    rows += [GanttRow(None, lane.jobs) for lane in _left_out(instance, schedule, alongside, kept)]
    period = PERIODS.get(display.fold or "", 0)
    if period:
        rows = list(_folded(instance, rows, period, span, kept))
    return Arrangement(
        list(islice(rows, *display.row_range or [None])),
        span,
        period,
        kept,
        columns[display.label_by] if display.label_by else None,
        colouring(columns[display.colour_by]) if display.colour_by else None,
        bool(duties),
        " ".join(filter(None, notes)),
    )


def among(instance: FixedInstance, names: Iterable[str]) -> BoolArray:
    chosen = set(names)
    return np.array([name in chosen for name in instance.jobs.id.tolist()], dtype=bool)


def within(instance: FixedInstance, jobs: IntArray, low: float, high: float) -> IntArray:
    return jobs[(instance.jobs.end[jobs] > low) & (instance.jobs.start[jobs] < high)]


def first_period(scale: TimeScale, time: float, period: int) -> int:
    """When the period that holds the time begins. Periods of whole weeks begin on a Monday."""
    zero = MONDAY if scale.kind == "datetime" and period % PERIODS["week"] == 0 else 0
    return int((time - zero) // period) * period + zero


def day_in_words(scale: TimeScale, time: float) -> str:
    if scale.kind != "datetime":
        return f"Day {int(time // DAY) + 1:,}"
    day = EPOCH + timedelta(days=time // DAY)
    return f"{day:%a} {day.day} {day:%b} {day.year}"


def _left_out(
    instance: FixedInstance, schedule: Schedule, alongside: Sequence[Schedule], kept: BoolArray
) -> list[Lane]:
    """A job has the same lane in all the schedules that leave it out."""
    unplaced = ~among(instance, schedule.job) & kept
    ever_unplaced = unplaced.copy()
    for other in alongside:
        ever_unplaced |= ~among(instance, other.job) & kept
    lanes = packed_lanes(instance, np.flatnonzero(ever_unplaced))
    return [lane._replace(jobs=lane.jobs[unplaced[lane.jobs]]) for lane in lanes]


def _grouped(
    instance: FixedInstance, rows: list[GanttRow], cells: Sequence[str], kept: BoolArray
) -> list[GanttRow]:
    durations = (instance.jobs.end - instance.jobs.start).tolist()

    def headed(row: GanttRow) -> GanttRow:
        work = Counter[str]()
        for job in row.jobs[kept[row.jobs]].tolist():
            work[cells[job] or EMPTY] += durations[job]
        return row._replace(heading=work.most_common(1)[0][0] if work else "Idle")

    return sorted(map(headed, rows), key=lambda row: (not len(row.jobs), naturally(row.heading)))


def _folded(
    instance: FixedInstance, rows: list[GanttRow], period: int, span: tuple[float, float],
    kept: BoolArray,
) -> Iterator[GanttRow]:  # fmt: skip
    """In each period, the rows that have a job then."""
    scale, jobs = instance.time_scale, instance.jobs
    starts, ends = jobs.start.clip(*span), jobs.end.clip(*span)
    if ((ends - starts) / period).sum() > MOST_FOLDED:
        raise InputError("The jobs are too long to be folded. Show less time, or do not fold.")
    pieces: dict[tuple[int, int], list[int]] = defaultdict(list)
    for at, row in enumerate(rows):
        for job in within(instance, row.jobs, *span).tolist():
            first = first_period(scale, starts[job], period)
            for begin in range(first, int(np.ceil(ends[job])), period):
                pieces[begin, at].append(job)
    for begin, keys in groupby(sorted(pieces), key=lambda key: key[0]):
        name = day_in_words(scale, begin)
        name = name if period == DAY else f"Week from {name}"
        for _, at in keys:
            if kept[own := np.array(pieces[begin, at])].any():
                heading = ": ".join(filter(None, (name, rows[at].heading)))
                yield GanttRow(rows[at].duty, own, heading, begin)
