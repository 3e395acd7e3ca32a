"""A flow shop as a matrix: a row for each job, and a column of durations for each machine."""

import re
from collections.abc import Sequence

from fjscore.formats.table import names
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.roles.roles import TESTS, matching
from fjscore.model import InputError

_NUMBERED_MACHINE = re.compile(
    r"(?:m|mc|mach|machine|maschine|maquina|stage|station|stufe|etapa|p) (?:\d+|[a-z])"
)
_OTHER_ROLES = ("release", "deadline", "tardy_cost", "early_cost", "setup")
_OTHER_COLUMNS = names.ID | names.JOB | names.TOTAL | {"j", "priority", "quantity", "qty"}


def _holds_durations(column: Column) -> bool:
    return column.kind in ("number", "length", "clock")


def is_numbered_machine(column: Column) -> bool:
    """As 'M1' and 'Machine B (min)' are."""
    words = [*column.words[:2], *(word for word in column.words[2:] if word not in names.UNITS)]
    return _holds_durations(column) and bool(_NUMBERED_MACHINE.fullmatch(" ".join(words)))


def machine_columns(columns: Sequence[Column]) -> list[Column]:
    """In the order of the route. Unless they are numbered, all columns of numbers with no role."""
    if len(numbered := list(filter(is_numbered_machine, columns))) > 1:
        return numbered
    if matching(columns, TESTS["machine"]) or matching(columns, TESTS["duration"]):
        return []
    taken = [column for role in _OTHER_ROLES for column in matching(columns, TESTS[role])]
    found = [
        column
        for column in columns
        if _holds_durations(column) and column not in taken and not column.is_called(_OTHER_COLUMNS)
    ]
    return found if len(found) > 1 else []


def refuse_a_row_for_each_machine(columns: Sequence[Column]) -> None:
    jobs = [c for c in columns if re.fullmatch(r"(j|job) \d+", " ".join(c.words))]
    if len(jobs) > 1 and all(map(_holds_durations, jobs)) and matching(columns, TESTS["machine"]):
        raise InputError(
            "This looks like a flow shop with a column for each job. Transpose it, so that each "
            "job has a row and each machine a column."
        )


def is_skipped(text: str) -> bool:
    """Whether the cell says that its job does not visit the machine."""
    return text.strip() in ("", "-", "–", "—")
