"""From text to columns: the header, the cells below it, and each row's number in the file."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import chain, islice
from typing import Self

import numpy as np

from fjscore.formats.errors import quoted
from fjscore.formats.table.grid.column import Column, Loose
from fjscore.formats.table.grid.splitting import (
    HEAD_ROWS,
    MOST_COLUMNS,
    Record,
    header_place,
    records_of,
    separated,
)
from fjscore.model import InputError
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.model.errors import suggestion

MOST_ROWS = 5_000_000
MOST_CELLS = 50_000_000
LARGE_TEXT = 2_000_000  # characters; from here on, Arrow repays its import
_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n)")


@dataclass(frozen=True)
class Grid:
    """The rows below the header that are not empty. ``overfull`` ones run past the header."""

    columns: tuple[Column, ...]
    row_numbers: IntArray
    overfull: tuple[int, ...] = ()
    separator: str = ","
    name: str = ""  # of a sheet, or of a second file
    from_workbook: bool = False
    decimal_mark: str | None = None  # if the user has said
    ignored: tuple[Column, ...] = ()  # on purpose; these are not among the columns
    # Rows that only add to the amounts of a job, and for each the number of the job's row.
    further_lines: "tuple[Grid, IntArray] | None" = None

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __bool__(self) -> bool:
        return True  # a table with no rows is still a table

    def only(self, rows: BoolArray) -> Self:
        if rows.all():
            return self
        columns, ignored = (
            tuple(Column(column.name, column.cells.only(rows)) for column in own)
            for own in (self.columns, self.ignored)
        )
        places = np.cumsum(rows) - 1 if self.overfull else rows
        overfull = tuple(int(places[row]) for row in self.overfull if rows[row])
        numbers = self.row_numbers[rows]
        return replace(
            self, columns=columns, ignored=ignored, row_numbers=numbers, overfull=overfull
        )

    def mended(self, texts: Mapping[tuple[int, str], str], notes: list[str]) -> Self:
        """With new texts, by row number and header. A mended row loses its surplus cells."""
        columns, rows = {column.name: column for column in self.columns}, set()
        for header in {header for _, header in texts} & set(columns):
            columns[header] = Column(header, Loose(columns[header].cells))
        for (number, header), text in texts.items():
            row = int(np.searchsorted(self.row_numbers, number))
            if header in columns and number in self.row_numbers[row : row + 1]:
                columns[header].cells[row] = text  # type: ignore[index]
                rows.add(row)
        if rows:
            notes.append(f"Rows mended here, and not in the file: {len(rows):,}.")
        overfull = tuple(row for row in self.overfull if row not in rows)
        return replace(self, columns=tuple(columns.values()), overfull=overfull)

    def column(self, name: str) -> Column:
        """The column of that name; letter case matters only where it must."""
        wanted = " ".join(name.split())
        for fold in (str, str.casefold, lambda text: text.casefold().replace(" ", "")):
            if len(found := [c for c in self.columns if fold(c.name) == fold(wanted)]) == 1:
                return found[0]
        known = (column.name for column in self.columns)
        raise InputError(f"The table has no column {quoted(name)}. {suggestion(name, known)}")


def text_grid(
    text: str,
    notes: list[str],
    header_row: int | None = None,
    header_only: bool = False,
    separator: str | None = None,
) -> Grid:
    """Find the header among the rows that are not empty, and gather what lies below it."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", text)  # a Mac stores é as two characters
    if separator is None:
        separator, text = separated(text)
    is_large = len(text) > LARGE_TEXT
    records = records_of(text, separator)
    head = list(islice(records, HEAD_ROWS + (header_row or 0)))
    place = _chosen_header(head, header_row, notes)
    header = [""] * max(len(cells) for _, cells in head) if place is None else head[place][1]
    if len(header) > MOST_COLUMNS:
        raise InputError(f"The table has more than {MOST_COLUMNS:,} columns.")
    above = head[: 0 if place is None else place + 1]
    if is_large and not header_only and (grid := _packed_grid(text, separator, header, above)):
        return grid
    width, cells, numbers, overfull = len(header), list[str](), list[int](), list[int]()
    below = chain(head[len(above) :], () if header_only else records)
    for number, row in islice(below, min(MOST_ROWS, MOST_CELLS // width) + 1):
        if len(row) != width:
            if "".join(row[width:]).strip():
                overfull.append(len(numbers))
            row = (row + [""] * width)[:width]
        cells += row
        numbers.append(number)
    _check_size(len(numbers), width)
    named = enumerate(_column_names(header))
    columns = tuple(Column(name, Loose(cells[at::width])) for at, name in named)
    return Grid(columns, np.array(numbers, dtype=np.int64), tuple(overfull), separator)


def _chosen_header(head: list[Record], header_row: int | None, notes: list[str]) -> int | None:
    if not head:
        raise InputError("The file is empty.")
    numbers = [number for number, _ in head]
    if header_row and header_row not in numbers:
        raise InputError(f"Row {header_row} is empty, so it cannot be the header.")
    if header_row is None:
        place = header_place([cells for _, cells in head])
    else:
        place = numbers.index(header_row) if header_row else None
    if place is None:
        notes.append("The table has no header, so its columns are called Column 1, Column 2, ...")
    elif place:
        notes.append(f"The header is row {numbers[place]}; what stands above it was left out.")
    return place


def _packed_grid(text: str, separator: str, header: list[str], above: list[Record]) -> Grid | None:
    from fjscore.formats.table.grid.packed import packed_columns

    last = above[-1][0] if above else 0
    lines = last + sum(len(_LINE.findall(cell)) for _, cells in above for cell in cells)
    offset = sum(len(line[0]) for line in islice(_LINE.finditer(text), lines))
    if not (found := packed_columns(text[offset:], separator, len(header))):
        return None
    cells, rows = found
    _check_size(len(rows), len(header))
    return Grid(tuple(map(Column, _column_names(header), cells)), rows + last + 1, (), separator)


def _check_size(rows: int, width: int) -> None:
    if rows > MOST_ROWS:
        raise InputError(f"The table has more than {MOST_ROWS:,} rows.")
    if rows * width > MOST_CELLS:
        raise InputError(f"The table has more than {MOST_CELLS:,} cells.")


def _column_names(header: list[str]) -> list[str]:
    names: list[str] = []
    for number, cell in enumerate(header, 1):
        name = " ".join(cell.replace("\u200b", "").split()) or f"Column {number}"
        while name in names:
            name = f"{name} ({number})"
        names.append(name)
    return names
