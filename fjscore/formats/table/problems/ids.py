"""The names of jobs, and cells that list names."""

import re
from collections.abc import Collection

import numpy as np

from fjscore.formats.errors import quoted
from fjscore.formats.table import names
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.grid.column import TIME_KINDS, Column
from fjscore.formats.table.roles.roles import Roles
from fjscore.model.arrays import TextArray
from fjscore.model.errors import suggestion
from fjscore.model.limits import all_differ

_ID_NAMES = (("id",), ("job", "id"), ("jobid",))
_ROOMS = names.vocabulary("room rooms unit units zimmer chambre chambres habitacion quarto camera")
_NUMBERS = re.compile(r"[A-Z]?\d{1,4}(?:(?:, | ?[;&+] ?)[A-Z]?\d{1,4})+")


def job_ids(roles: Roles, cells: Cells) -> TextArray:
    """A column called id must hold ids. Any other serves only if its cells all differ."""
    free = [] if "id" in roles else [column for column in roles.free if column.kind != "empty"]
    mark_total([*free, *roles.get("id", [])], cells)
    if declared := roles.get("id") or [column for column in free if column.words in _ID_NAMES]:
        roles["id"] = declared[:1]
        return distinct_ids(declared[0], cells)
    filled = [column for column in cells.grid.columns if column.kind != "empty"]
    first = [column for column in free[:1] if column is filled[0]]
    by_name = [column for column in free if column.is_called(names.ID | names.JOB)]
    by_name.sort(key=lambda column: "id" not in column.words)
    texts = [c for c in free if c.kind == "text" and not c.is_called(names.START | names.END)][:1]
    sound = cells.faults.sound
    for column in dict.fromkeys([*by_name, *first, *texts]):
        may_serve = column.kind not in TIME_KINDS or column.is_called(names.ID)
        may_serve &= not lists_rooms(column)
        may_serve &= not sound.all() or len(set(column.sample)) == len(column.sample)
        if may_serve and _are_ids((ids := column.cells.trimmed())[sound]):
            roles["id"] = [column]
            return ids
    cells.notes.append("No column gives each job an id of its own, so jobs go by their row number.")
    return np.array(list(map(str, cells.grid.row_numbers.tolist())), dtype=object)


def lists_rooms(column: Column) -> bool:
    """As '101, 102' does under 'Room number'."""
    return column.is_called(_ROOMS) and any(map(_NUMBERS.fullmatch, column.sample))


def _are_ids(texts: TextArray) -> bool:
    """Whether they all differ, and none is empty."""
    return all_differ(["", *texts.tolist()])


def distinct_ids(column: Column, cells: Cells) -> TextArray:
    """The column's cells. An empty or a repeated one makes a bad row."""
    ids = column.cells.trimmed()
    if _are_ids(ids):
        return ids
    first_row: dict[str, int] = {}
    faulty = ids == ""
    for row in np.flatnonzero(cells.faults.sound).tolist():
        faulty[row] |= first_row.setdefault(ids[row], row) != row
    numbers = cells.grid.row_numbers
    cells.faults.add(
        faulty, column, lambda row: f"is also the id of row {numbers[first_row[ids[row]]]}"
    )
    return ids


def mark_total(columns: list[Column], cells: Cells) -> None:
    """A last row of sums can pass for a job."""
    for column in columns:
        label = column.cells[-1]
        is_total = set(names.words_of(label)) - {"grand"} in ({word} for word in names.TOTAL)
        if is_total and column.cells.count(label) == 1:
            last = np.arange(len(column.cells)) == len(column.cells) - 1
            cells.faults.add(last, column, "marks a row of totals")


def name_lists(column: Column, known: Collection[str] = ()) -> list[tuple[str, ...]]:
    """Names parted by commas, semicolons or bars; or by spaces, as in 'M1 M2' but not 'Room 1'."""
    texts, codes = column.distinct
    spaced = not any(re.search(r"[,;|]", text) for text in texts) and all(
        word in known or re.fullmatch(r"\S*\d\S*|[A-Z]", word) for t in texts for word in t.split()
    )

    def parts(text: str) -> tuple[str, ...]:
        if text in known:
            return (text,)
        split = text.split() if spaced else re.split(r"[,;|\n]", text.strip("[] "))
        return tuple(dict.fromkeys(filter(None, (name.strip(" '\"\r") for name in split))))

    lists = [parts(text.strip()) for text in texts]
    return [lists[code] for code in codes.tolist()]


def mark_unknown(
    lists: list[tuple[str, ...]], known: Collection[str], noun: str, column: Column, cells: Cells
) -> None:
    """Each row that lists a name which is not known is bad."""

    def cause(row: int) -> str:
        name = next(name for name in lists[row] if name not in known)
        hint = suggestion(name, sorted(known)[:2000]).rstrip(".")
        return f"names the unknown {noun} {quoted(name)}. {hint}"

    unknown = {own: not all(name in known for name in own) for own in set(lists)}
    cells.faults.add(np.array([unknown[own] for own in lists], dtype=bool), column, cause)
