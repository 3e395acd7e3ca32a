"""Times that need a reading: none set yet, an end left open, a last day that counts."""

from collections.abc import Callable

import numpy as np

from fjscore.formats.errors import Caution, NeedsOption, listed, quoted
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.faults import row_ranges
from fjscore.formats.table.roles.interval_columns import Layout
from fjscore.formats.text.placeholders import is_open_end, is_untimed
from fjscore.formats.text.times import parse_instant
from fjscore.model import InputError, TimeScale
from fjscore.model.arrays import BoolArray, FloatArray, IntArray
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.limits import DATETIME_RANGE
from fjscore.model.time_scale import DAY

_INCLUSIVE = names.vocabulary(
    "last through thru inclusive incl including letzter einschliesslich inkl inklusive dernier "
    "inclus ultimo incluido incluso"
)
_LEAVING = names.DEPARTURE | names.ARRIVAL | {"checkout", "abreise", "saida", "exclusive", "excl"}


def _holding(column: Column, test: Callable[[str], bool]) -> BoolArray:
    texts, codes = column.distinct
    return np.array([test(text) for text in texts], dtype=bool)[codes]


def leave_out_untimed(
    layout: Layout, weekdays: IntArray | None, no_length: BoolArray, cells: Cells, options: Options
) -> None:
    """Rows marked as arranged or to be announced, and recurring ones with no ``weekdays``."""
    no_days = None if weekdays is None else weekdays == 0
    if not cells.faults.bad.any() and (no_days is None or not no_days.any()):
        return
    # A mark under one weekday speaks of that day alone.
    weekly = layout.weekly.days if layout.weekly and len(layout.weekly.days) == 1 else {}
    marks = {column: _holding(column, is_untimed) for column in (*layout.start.parts, *weekly)}
    rows = np.logical_or.reduce(list(marks.values()))
    if no_days is not None:
        rows |= no_days & (layout.start.time.blank | no_length | ~cells.faults.bad)
    if not rows.any():
        return
    words = {c.cells[at].strip() for c, own in marks.items() for at in np.flatnonzero(own)[:50]}
    marked = f", marked {listed(map(quoted, sorted(words)), 3)}" if words else ""
    if rows.all():
        raise InputError(f"No row has a time yet{marked}.")
    cells.faults.leave_out(rows)
    where = row_ranges(cells.grid.row_numbers[rows])
    told = (
        f"The answer leaves out {rows.sum():,} of {len(rows):,} rows with no time{marked}: {where}."
    )
    choice = Choice("Leave them out", {"skip_bad_rows": True})
    cells.notes.append(Caution(told) if options.skip_bad_rows else Caveat(told, choices=[choice]))


def open_rows(layout: Layout, start: FloatArray, end: FloatArray) -> BoolArray:
    """Those with a start, whose end is empty or says that there is none yet."""
    rows = np.isnan(end) & ~np.isnan(start)
    if not layout.end or not rows.any():
        return np.zeros(len(rows), dtype=bool)
    return np.logical_and.reduce([rows, *(_holding(c, is_open_end) for c in layout.end.parts)])


def with_open_ends(
    layout: Layout,
    start: FloatArray,
    end: FloatArray,
    scale: TimeScale,
    cells: Cells,
    options: Options,
) -> FloatArray:
    """Among dates they run past the table's last time. An empty clock time is more often a slip."""
    rows = open_rows(layout, start, end)
    is_assumed = scale.kind == "datetime" and not options.skip_bad_rows and not layout.weekly
    if not (layout.end and rows.any() and (options.open_until or is_assumed)):
        return end
    which = f"{layout.end} is open in {row_ranges(cells.grid.row_numbers[rows])}"
    if options.open_until:
        try:
            until = parse_instant(options.open_until, scale)
        except InputError as error:
            raise NeedsOption(f"The end of open jobs {error}", ["open_until"]) from None
        cells.notes.append(f"{which}: taken as {scale.instant(until)}.")
    else:
        last = max(np.nanmax(start) // DAY * DAY + DAY, np.fmax.reduce(end, initial=-np.inf))
        until = int(min(last, DATETIME_RANGE[1]))
        choices = [
            Choice("Let them run on", {"open_until": scale.instant(until)}),
            Choice("Leave them out", {"skip_bad_rows": True}),
        ]
        doubt = f"{which}, so those jobs were taken to run on to {scale.instant(until)}."
        cells.notes.append(Caveat(doubt, choices=choices))
    cells.faults.excuse(rows, layout.end.parts)
    return np.where(rows, until, end)


def with_last_days(
    layout: Layout, start: FloatArray, end: FloatArray, cells: Cells, options: Options
) -> FloatArray:
    """Whether a job has the day that its end names. A hotel guest has not; someone on leave has."""
    assert layout.end is not None
    column = layout.end.time
    if options.last_day == "included" or (
        not options.last_day
        and (_says_inclusive(column) or _counts_both(layout, end - start, cells))
    ):
        cells.notes.append(f"The last day counts: a job ends as its date in {column} ends.")
        return end + DAY
    cells.notes.append(f"A job ends as its date in {column} begins, at 00:00.")
    if column.is_called(_LEAVING) or not (same := end == start).any():
        return end
    rows = row_ranges(cells.grid.row_numbers[same])
    told = f"Jobs that end on the day they start were given that one day: {rows}."
    choices = [
        Choice("The last day counts", {"last_day": "included"}),
        Choice("It does not", {"last_day": "excluded"}),
    ]
    doubt = Caveat(f"{told} For the others, the last day in {column} does not count.", "", choices)
    cells.notes.append(told if options.last_day else doubt)
    return np.where(same, end + DAY, end)


def _says_inclusive(column: Column) -> bool:
    is_of_a_change = column.is_called(names.RECORD_KEEPING | _LEAVING)
    return column.is_called(_INCLUSIVE) and not is_of_a_change


def _counts_both(layout: Layout, lengths: FloatArray, cells: Cells) -> bool:
    """Whether a column of days is one more than the end less the start."""
    column = layout.duration
    if not column or column.kind != "number" or names.unit_in(column.words) != DAY:
        return False
    excess = Cells(cells.grid, None, []).lengths(column, DAY) - lengths
    return bool((excess == DAY).sum() > 0.9 * (~np.isnan(excess)).sum())
