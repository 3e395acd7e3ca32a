"""The bad rows of a table, gathered so that all are reported at once."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator
from typing import NamedTuple

import numpy as np

from fjscore.formats.errors import listed, quoted
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.text.placeholders import ERROR_CELLS
from fjscore.model.arrays import BoolArray, IntArray

MOST_EXPLAINED = 50
MOST_RANGES = 5000
MOST_ALIKE = 5  # more rows than this with one fault share a line
MOST_COMPARED = 200
_PARTICULARS = re.compile(r"'.*'|\".*\"|[\d:.,-]+")


class _Finding(NamedTuple):
    rows: BoolArray
    column: Column | None
    cause: Callable[[int], str]  # worded only for the rows that are shown


class Faults:
    """An empty cell is no fault in the columns that have been added to ``optional``."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.bad = np.zeros(len(grid), dtype=bool)
        self.left_out = self.bad.copy()  # rows that are no jobs, whatever their cells hold
        self.optional: set[Column] = set()
        self._overfull = self.bad.copy()
        self._overfull[list(grid.overfull)] = True
        cause = f"it has more cells than the header's {len(grid.columns)}"
        if not grid.from_workbook:
            cause += f"; a cell that holds {grid.separator!r} needs quotation marks"
        self.bad |= self._overfull
        self._findings = [_Finding(self._overfull, None, lambda _: cause)]

    def add(self, rows: BoolArray, column: Column, cause: str | Callable[[int], str]) -> None:
        """Mark rows as bad. The cause completes a sentence that begins with the cell's text."""

        def worded(row: int) -> str:
            if not (cell := column.cells[row].strip()):
                return "the cell is empty"
            if cell in ERROR_CELLS:
                return f"{quoted(cell)} is a spreadsheet's error, not a value"
            return f"{quoted(cell)} {cause if isinstance(cause, str) else cause(row)}"

        if column in self.optional:
            rows = rows & ~column.blank
        rows = rows & ~self.left_out
        self.bad |= rows
        self._findings.append(_Finding(rows & ~self._overfull, column, worded))

    def add_error_cells(self, columns: Iterable[Column]) -> None:
        """A formula that failed is no name either."""
        for column in (column for column in columns if b"#" in column.cells.joined()):
            self.add(np.array([cell in ERROR_CELLS for cell in column.cells]), column, "")

    @property
    def sound(self) -> BoolArray:
        return ~(self.bad | self.left_out)

    def leave_out(self, rows: BoolArray) -> None:
        self.left_out |= rows
        self.excuse(rows, [finding.column for finding in self._findings])

    def excuse(self, rows: BoolArray, columns: Collection[Column | None]) -> None:
        """Withdraw the faults found so far in these cells, which have a meaning after all."""
        self._findings = [
            found._replace(rows=found.rows & ~rows) if found.column in columns else found
            for found in self._findings
        ]
        self.bad = np.logical_or.reduce([found.rows for found in self._findings])

    def causes(self, row: int) -> Iterator[tuple[Column | None, str]]:
        found = ((column, cause(row)) for marked, column, cause in self._findings if marked[row])
        for column, cause in dict.fromkeys(found):
            yield column, cause if cause.endswith("?") else f"{cause}."

    def listing(self) -> str:
        """A line for each fault that many rows share, and for each of the first other faults."""
        numbers, lines = self.grid.row_numbers, []
        told = np.zeros(len(numbers), dtype=bool)
        for finding in self._findings:
            if (own := finding.rows & ~told).sum() > MOST_ALIKE:
                lines.append(self._in_one_line(finding, own))
                told |= own
        rows = np.flatnonzero(self.bad & ~told)
        lines += [
            f"Row {numbers[row]}{f', column {column}' if column else ''}: {cause}"
            for row in rows[:MOST_EXPLAINED].tolist()
            for column, cause in self.causes(row)
        ]
        if len(rest := numbers[rows[MOST_EXPLAINED:]]):
            lines.append(f"And {len(rest):,} more: {row_ranges(rest, MOST_RANGES)}.")
        return "\n".join(lines)

    def _in_one_line(self, finding: _Finding, marked: BoolArray) -> str:
        """With an example of each cause, as far as causes differ in more than figures and cells."""
        rows, numbers = np.flatnonzero(marked), self.grid.row_numbers
        examples: dict[str, str] = {}
        for row in rows[:: len(rows) // MOST_COMPARED + 1].tolist():
            cause = finding.cause(row).rstrip(".")
            examples.setdefault(_PARTICULARS.sub("", cause), f"in row {numbers[row]}, {cause}")
        where = f", column {finding.column}" if finding.column else ""
        which = row_ranges(numbers[rows], MOST_RANGES).capitalize()
        shown = "; ".join(list(examples.values())[:MOST_ALIKE])
        return f"{which}{where}: {shown}{'' if shown.endswith('?') else '.'}"


def row_ranges(numbers: IntArray, most: int = 8) -> str:
    """As in 'rows 3, 7 to 9 and 12'."""
    breaks = np.flatnonzero(np.diff(numbers) != 1)
    runs = zip(numbers[np.r_[0, breaks + 1]].tolist(), numbers[np.r_[breaks, -1]], strict=True)
    ranges = (str(first) if first == last else f"{first} to {last}" for first, last in runs)
    return f"row{'s' * (len(numbers) > 1)} {listed(ranges, most)}"
