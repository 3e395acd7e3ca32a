"""Reading the cells of a grid, so that each fault is named with its row and column."""

import csv
from collections.abc import Callable, Iterable
from typing import Any

from fjscore.formats.text.times import parse_instant
from fjscore.model import InputError, TimeScale
from fjscore.model.limits import LARGEST_TIME

Cells = dict[str, Any]

NOTHING = "(none)"  # an empty list; an empty cell means no restriction
NAMING = ("Job", "Machine type", "Machine")  # the columns by which a row is known


class FilledRow:
    def __init__(self, place: str, cells: Cells) -> None:
        self.place = place
        self.cells = {name: cell for name, cell in cells.items() if cell not in (None, "")}

    def optional(self, column: str, read: Callable[[Any], Any], default: Any = None) -> Any:
        return self.needed(column, read) if column in self.cells else default

    def needed(self, column: str, read: Callable[[Any], Any]) -> Any:
        if column not in self.cells:
            raise InputError(f"{self.place}: fill in {column}.")
        try:
            return read(self.cells[column])
        except InputError as error:
            raise InputError(f"{self.place}, column {column}: {error}") from None


def filled_rows(grid: str, rows: list[Cells]) -> list[FilledRow]:
    found = []
    for number, cells in enumerate(rows, 1):
        name = next((cells[column] for column in NAMING if cells.get(column)), None)
        found.append(FilledRow(f"{grid}, row {number}" + (f" ({name})" if name else ""), cells))
    return [row for row in found if row.cells]


def instant_reader(scale: TimeScale) -> Callable[[str], int]:
    def read(text: str) -> int:
        if abs(time := parse_instant(text, scale)) > LARGEST_TIME:
            raise InputError(f"times must lie within ±{LARGEST_TIME:.0e}.")
        return time

    return read


def listed(names: Iterable[str] | None) -> str | None:
    def written(name: str) -> str:
        awkward = name != name.lstrip() or name == NOTHING or set(name) & set(',"\r\n')
        return '"' + name.replace('"', '""') + '"' if awkward else name

    return None if names is None else ", ".join(map(written, names)) or NOTHING


def names_in(text: str) -> tuple[str, ...]:
    if text.strip() == NOTHING:
        return ()
    try:
        return tuple(name for name in next(csv.reader([text], skipinitialspace=True)) if name)
    except csv.Error:
        raise InputError("list names on one line, with commas between them.") from None
