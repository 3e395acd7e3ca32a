"""Rows that recur: each meeting of a row, on its weekdays and within its term, is a job."""

from dataclasses import fields, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjscore.formats.errors import NeedsOption, listed
from fjscore.formats.source_table import SourceTable
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.choices import leaving_out
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.roles.rota import hours_in
from fjscore.formats.table.roles.weekly import Parse, Weekly
from fjscore.formats.text.weekdays import SHORT_NAMES
from fjscore.model import Jobs
from fjscore.model.arrays import BoolArray, FloatArray, IntArray, TextArray
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.time_scale import DAY

MOST_MEETINGS = 1_000_000
WEEK = 7 * DAY


class Meetings(NamedTuple):
    """In the order of the rows. ``day`` counts from ``monday``, or is a date if that is None."""

    row: IntArray
    day: IntArray
    monday: int | None
    hours: tuple[IntArray, IntArray] | None = None  # if each has its own, in place of its row's

    def spans(self, start: NDArray[Any], end: NDArray[Any]) -> tuple[NDArray[Any], NDArray[Any]]:
        """Each one's start and end, from the times of day of the rows."""
        first, last = self.hours or (start[self.row], end[self.row])
        return first + self.day * DAY, last + self.day * DAY

    def ids(self, row_ids: TextArray) -> TextArray:
        """A row that meets once keeps its id, unless another row meets more often."""
        if not (np.diff(self.row) == 0).any():
            return row_ids[self.row]
        if self.monday is None:
            days = self.day.astype("datetime64[D]").astype(str)
        else:
            days = np.array(SHORT_NAMES)[self.day - self.monday]
        return row_ids[self.row] + " " + days.astype(object)


def weekdays_of(weekly: Weekly, cells: Cells) -> IntArray:
    """A bit for each of a row's weekdays, from Monday's; none for a bad row."""

    def bits(column: Column, parse: Parse) -> FloatArray:
        return cells.parsed(column, lambda text: sum(1 << day for day in parse(text)))

    return np.nan_to_num(sum(bits(*own) for own in weekly.days.items())).astype(np.int64)


def read_meetings(weekly: Weekly, weekdays: IntArray, cells: Cells) -> Meetings:
    first, last = np.full(len(weekdays), -3.0), np.full(len(weekdays), 3.0)  # a week from Monday
    if weekly.term:
        first, last = (cells.days(column) // DAY for column in weekly.term.columns)
        cells.faults.add(last < first, weekly.term.end[0], "is before the term's first day")
    sound = cells.faults.sound
    begins = np.nan_to_num(first).astype(np.int64)[:, None]
    begins = begins + (np.arange(7) - 3 - begins) % 7  # each weekday's first date
    counts = np.maximum((np.nan_to_num(last).astype(np.int64)[:, None] - begins) // 7 + 1, 0)
    counts *= (weekdays[:, None] >> np.arange(7) & 1) * sound[:, None]
    if weekly.term:
        cause = "ends a term in which none of the row's weekdays falls"
        cells.faults.add(sound & ~counts.any(axis=1), weekly.term.end[0], cause)
    _check_size(int(counts.sum()), weekly)
    counts = counts.ravel()
    place = np.repeat(np.arange(len(counts)), counts)
    week = np.arange(len(place)) - (np.cumsum(counts) - counts)[place]
    row, day = place // 7, begins.ravel()[place] + 7 * week
    order = np.lexsort((day, row))
    if weekly.term:
        return Meetings(row[order], day[order], None)
    earliest = int(day.min(initial=3))
    row, day = row[order], day[order]
    hours = _hours(weekly, row, day + 3, cells) if weekly.hours else None
    return Meetings(row, day - earliest, -3 - earliest, hours)


def _hours(
    weekly: Weekly, row: IntArray, weekday: IntArray, cells: Cells
) -> tuple[IntArray, IntArray]:
    hours = np.zeros((2, 7, len(cells.grid)))
    for column, day in weekly.hours.items():
        hours[0, day] = cells.parsed(column, lambda text: hours_in(text)[0])
        hours[1, day] = cells.parsed(column, lambda text: hours_in(text)[1])
    first, last = hours[:, weekday, row].astype(np.int64)
    return first, last


def _check_size(count: int, weekly: Weekly) -> None:
    if count > MOST_MEETINGS:
        term = weekly.roles["term"]
        raise NeedsOption(
            f"The rows recur {count:,} times, and at most {MOST_MEETINGS:,} can be read.",
            ["ignore"],
            "Shorten the terms, or plan fewer rows at a time.",
            [leaving_out(*term)._replace(label="Plan one week of all rows")] if term else [],
        )


def with_meetings(
    by_row: Jobs,
    meetings: Meetings,
    kept: BoolArray,
    ids: TextArray,
    weighs: bool,
    notes: list[str],
) -> Jobs:
    """From a job for each row that is ``kept``, at its time of day."""
    own = kept[meetings.row]
    job_of_row = np.maximum(np.cumsum(kept) - 1, 0)
    job = job_of_row[meetings.row[own]]
    if not len(job):
        return by_row
    columns: dict[str, Any] = {
        field.name: column[job] if isinstance(column, np.ndarray) else [column[at] for at in job]
        for field in fields(Jobs)
        if (column := getattr(by_row, field.name)) is not None
    }
    times = meetings.spans(by_row.start[job_of_row], by_row.end[job_of_row])
    start, end = (time[own] for time in times)
    columns |= {"id": meetings.ids(ids)[own], "start": start, "end": end}
    jobs = Jobs(**columns)
    if len(jobs) > len(by_row):
        notes.append(
            f"The {len(by_row):,} rows recur as {len(jobs):,} jobs. Those of one row may "
            "go to different machines."
        )
        if weighs and (jobs.weight != 1).any():
            doubt = "A row's whole weight is earned by each of its meetings, taken one by one."
            notes.append(Caveat(doubt, choices=[Choice("Count each as 1", {"weight": ""})]))
    if meetings.monday is not None and len(late := jobs.id[end - WEEK > start.min(initial=WEEK)]):
        which = listed(map(repr, late))
        notes.append(Caveat(f"One week is planned, though {which} would run into the next one's."))
    return jobs


def with_a_row_for_each(table: SourceTable, meetings: Meetings, ids: TextArray) -> SourceTable:
    """Each row once for each of its meetings, and once if it has none."""
    kept = np.array([job is not None for job in table.jobs])
    own = kept[meetings.row]
    rows = np.concatenate([meetings.row[own], np.flatnonzero(~kept)])
    jobs = [*meetings.ids(ids)[own].tolist(), *[None] * int((~kept).sum())]
    order = np.argsort(rows, kind="stable").tolist()
    places = rows[order].tolist()
    return replace(
        table,
        columns=tuple([cells[at] for at in places] for cells in map(list, table.columns)),
        row_numbers=[table.row_numbers[at] for at in places],
        jobs=[jobs[at] for at in order],
    )
