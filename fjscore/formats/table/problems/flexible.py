"""A shop whose operations have a choice of machines is another problem, and is named as such."""

import re
from collections import defaultdict
from collections.abc import Sequence

from fjscore.formats.errors import quoted
from fjscore.formats.table.choices import leaving_out
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.roles.roles import called
from fjscore.model import InputError
from fjscore.model.arrays import TextArray
from fjscore.model.caveat import Caveat

is_alternative = called(
    "alternative alternatives alternate alt backup fallback alternativ ausweichmaschine alternativa"
)
_SURE_PARTING = re.compile(r"[;|]|\s(?:or|oder|ou)\s", re.IGNORECASE)
_PARTING = re.compile(r"[,/\n]")  # also found within one name, as in 'Cut/Weld'


def _refusal(row: int, evidence: str) -> InputError:
    return InputError(
        f"Row {row}: {evidence}. That is a flexible job shop, which fjscore does "
        "not solve. Make the choice of machine in the table, so that each operation has one."
    )


def _key(name: str) -> str:
    return " ".join(name.casefold().strip("[]{}() '\"").split())


def refuse_lists(machines: Sequence[Column], grid: Grid) -> None:
    """Cells such as 'Mill A; Mill B'."""
    texts = {text for column in machines for text in column.distinct[0]}
    alone = set(map(_key, texts))
    for column in machines:
        for code, text in enumerate(column.distinct[0]):
            sure, parts = (
                set(map(_key, own.split(text))) - {""} for own in (_SURE_PARTING, _PARTING)
            )
            are_alike = len({re.sub(r"\d+|\b\w$", "", part) for part in parts}) == 1
            is_list = parts <= alone or (are_alike and not any(map(str.isdigit, parts)))
            if len(sure) > 1 or (len(parts) > 1 and (is_list or text.strip().startswith("["))):
                row = grid.row_numbers[list(column.distinct[1]).index(code)]
                raise _refusal(row, f"{quoted(text.strip())} lists several machines")


def refuse_shared_steps(ids: TextArray, step: Column, machines: list[Column], grid: Grid) -> None:
    """Rows of one job and step on different machines, or several machines in a step's one row."""
    seen: dict[tuple[str, str], set[str]] = defaultdict(set)
    for row, (job, number) in enumerate(zip(ids, step.cells.trimmed(), strict=True)):
        own = seen[job, number]
        own |= {_key(column.cells[row]) for column in machines} - {""}
        if job and number and len(own) > 1:
            evidence = f"step {quoted(number)} of {quoted(job)} has several machines"
            raise _refusal(grid.row_numbers[row], evidence)


def tell_alternatives(columns: Sequence[Column], notes: list[str]) -> None:
    for column in columns:
        if is_alternative(column) and column.kind != "empty":
            doubt = (
                f"{column} was not used. A choice of machine makes a flexible job shop, which "
                "fjscore does not solve, so each operation stays on its first machine."
            )
            notes.append(Caveat(doubt, choices=[leaving_out(column)]))
