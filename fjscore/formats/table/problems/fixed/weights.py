"""What fixed jobs are worth: one column, or one for each type of machine."""

import math
from contextlib import suppress

import numpy as np

from fjscore.formats.errors import Caution
from fjscore.formats.table import names
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.roles.roles import Roles, matching, symbol
from fjscore.model import InputError
from fjscore.model.arrays import FloatArray
from fjscore.model.limits import LARGEST_VALUE
from fjscore.model.numbers import plain


def _is_weight(column: Column) -> bool:
    return column.is_called(names.WEIGHT) and (column.kind == "number" or len(column.words) == 1)


def weight_columns(columns: list[Column]) -> list[Column]:
    return matching(columns, (symbol("weight w"), _is_weight))


def weights(roles: Roles, cells: Cells, operational: bool) -> FloatArray:
    ones = np.ones(len(cells.grid))
    if roles.get("weight") and not operational:
        cells.notes.append("Weights count only with a number of machines; all jobs are served.")
    if "weight" not in roles:
        roles["weight"] = weight_columns(roles.free)
        if not operational:
            return _spare_weights(roles, cells)
        if not roles["weight"]:
            cells.notes.append(Caution("No column was recognised as a weight: each job counts 1."))
    column = roles.one("weight")
    return cells.numbers(column, LARGEST_VALUE) if column else ones


def _spare_weights(roles: Roles, cells: Cells) -> FloatArray:
    """A tactical problem needs no weights: keep sound ones for later, and let no others stop it."""
    found, values = roles.pop("weight"), np.full(len(cells.grid), np.nan)
    if len(found) == 1:
        with suppress(InputError):
            values = Cells(cells.grid, None, []).numbers(found[0], LARGEST_VALUE)
    if len(found) != 1 or np.isnan(values[cells.faults.sound]).any():
        if len(found) > 1:
            cells.notes.append("Several columns could be the weight, so each job counts 1.")
        elif found:
            cells.notes.append(Caution(f"{found[0]} is not all numbers, so each job counts 1."))
        return np.ones(len(cells.grid))
    roles["weight"] = found
    return values


def weights_by_machine(
    roles: Roles, cells: Cells, machines: list[str]
) -> list[dict[str, float]] | None:
    """From columns such as 'Profit Van'. Where one is empty, the job cannot run on that type."""
    if "weight" in roles:
        return None
    by_words = {
        tuple(word for word in column.words if word not in {*names.WEIGHT, "on"}): column
        for column in roles.free
        if column.is_called(names.WEIGHT)
    }
    columns = {machine: by_words.get(names.words_of(machine)) for machine in machines}
    found = {machine: column for machine, column in columns.items() if column}
    if not found or len(set(found.values())) < len(columns):
        return None
    roles["weight"] = list(found.values())
    cells.faults.optional.update(found.values())
    values = [cells.numbers(column, LARGEST_VALUE).tolist() for column in found.values()]
    rows = [
        {m: plain(w) for m, w in zip(found, row, strict=True) if not math.isnan(w)}
        for row in zip(*values, strict=True)
    ]
    cells.faults.optional.remove(first := roles["weight"][0])
    cells.faults.add(np.array([not row for row in rows]), first, "is not a weight")
    return rows
