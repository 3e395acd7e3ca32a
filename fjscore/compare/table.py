"""A table of figures, apart from how it is shown."""

import csv
import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal, NamedTuple

from fjscore.explain.describe import number
from fjscore.formats.schedules.schedule_csv import as_text

Cell = str | float | None
Kind = Literal["text", "value", "whole", "tenths", "hundredths", "seconds"]

DECIMALS = {"whole": 0, "tenths": 1, "hundredths": 2, "seconds": 4}


class Column(NamedTuple):
    """Neighbours with the same ``group`` stand under that heading together."""

    name: str
    kind: Kind = "text"
    group: str = ""

    @property
    def heading(self) -> str:
        return f"{self.group}: {self.name}" if self.group else self.name

    def shown(self, cell: Cell) -> str:
        if isinstance(cell, str):
            return cell
        if cell is not None and math.isinf(cell):
            return "∞"
        if cell is None or self.kind not in DECIMALS:
            return number(cell)
        return f"{cell:,.{DECIMALS[self.kind]}f}"


@dataclass(frozen=True)
class Table:
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Cell]]
    notes: Sequence[str] = ()
    caveats: Sequence[str] = ()  # a page shows them itself; a file has them in its first row

    def shown_rows(self) -> list[list[str]]:
        return [list(map(Column.shown, self.columns, row)) for row in self.rows]

    def csv(self) -> bytes:
        """Unrounded, and safe in a spreadsheet. The byte-order mark tells Excel it is UTF-8."""
        file = io.StringIO()
        rows: list[Sequence[Cell]] = [[column.heading for column in self.columns], *self.rows]
        if self.caveats:
            cells = ["Caveats", " ".join(self.caveats), *[""] * len(rows)]
            rows = [[*row, cell] for row, cell in zip(rows, cells, strict=False)]
        for row in rows:
            csv.writer(file).writerow(as_text(c) if isinstance(c, str) else c for c in row)
        return file.getvalue().encode("utf-8-sig")

    def text(self) -> str:
        """In aligned columns, for a terminal."""
        rows = [[column.name for column in self.columns], *self.shown_rows()]
        widths = [max(map(len, cells)) for cells in zip(*rows, strict=True)]
        groups = self._group_line(widths)
        rows.insert(1, ["-" * width for width in widths])
        pads = [str.ljust if column.kind == "text" else str.rjust for column in self.columns]
        lines = [
            "  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True))
            for row in rows
        ]
        return "\n".join(line.rstrip() for line in (*groups, *lines, *self.notes))

    def _group_line(self, widths: list[int]) -> list[str]:
        """The line of group headings, if any. Columns are widened to make room for them."""
        headings = []
        for group, members in groupby(range(len(widths)), lambda place: self.columns[place].group):
            places = list(members)
            while (span := sum(widths[place] + 2 for place in places) - 2) < len(group):
                widths[min(places, key=widths.__getitem__)] += 1
            headings.append(group.rjust(span))
        return ["  ".join(headings)] if any(column.group for column in self.columns) else []
