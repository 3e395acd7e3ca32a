"""Whether a column of durations agrees with the starts and ends beside it."""

import numpy as np

from fjscore.formats.errors import NeedsOption
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.whole_times import (
    AS_CLOCKS,
)
from fjscore.formats.table.choices import in_roles
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.faults import row_ranges
from fjscore.formats.table.names import unit_in
from fjscore.formats.table.roles.interval_columns import Layout
from fjscore.model import InputError
from fjscore.model.arrays import FloatArray
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.limits import LARGEST_TIME


def check_units(start: Column, other: Column, confirmed: bool) -> None:
    ours, theirs = unit_in(start.words), unit_in(other.words)
    if ours and theirs and ours != theirs:
        raise InputError(f"{start} and {other} hold plain numbers in different units. Use one.")
    if theirs and not ours and not confirmed:
        raise NeedsOption(
            f"{other} states a unit, but {start} holds plain numbers with none. Write the starts "
            "as clock times or dates, or confirm the duration column if both share that unit.",
            ["duration"],
            "Naming it with --duration confirms it.",
            [in_roles("Both are in that unit", duration=[other]), AS_CLOCKS],
        )


def compare_duration(layout: Layout, lengths: FloatArray, cells: Cells, real_time: bool) -> None:
    """A duration that mostly disagrees with the end is a second possible interval."""
    if not (layout.end and (column := layout.duration)):
        return
    aside, unit = Cells(cells.grid, None, []), unit_in(column.words)
    if not real_time and unit != unit_in(layout.start.time.words):
        return
    if real_time and unit is None and column.kind == "number":
        return
    stated = aside.lengths(column, unit) if real_time else aside.numbers(column, LARGEST_TIME)
    slack = np.maximum(0.05 * lengths, (unit or 60) / 2 if real_time else 0)
    differing = np.abs(stated - lengths) > slack
    is_window = layout.start.time.is_called(frozenset({"release", "ready"}))
    choices = (
        in_roles(f"Go by {layout.end}", end=layout.end.parts),
        in_roles(f"Go by {column}", duration=[column]),
    )
    if differing.mean() > (0 if is_window else 0.5):
        raise NeedsOption(
            f"The table has two possible intervals: {layout.end} and {column} disagree.",
            ["end", "duration", "problem"],
            "Name one of them, with --end or --duration. If the jobs may move between the start "
            "and a deadline, add --problem one-machine.",
            [*choices, *[Choice("They may move", {"problem": "one-machine"})] * is_window],
        )
    if differing.any():
        rows = row_ranges(cells.grid.row_numbers[differing])
        doubt = f"{layout.end} was used, though {column} disagrees in {rows}."
        cells.notes.append(Caveat(doubt, choices=choices))
