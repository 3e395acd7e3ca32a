"""A machine's records, such as its breaks, from a table with a row for each."""

from dataclasses import replace
from typing import Any

import numpy as np

from fjscore.formats.errors import quoted
from fjscore.formats.table import names
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.phrases import phrases
from fjscore.formats.table.problems.fixed.machine_names import MACHINE_NAME, machines_by_row
from fjscore.formats.table.problems.rule_columns import (
    RuleCells,
    headed,
    record_columns,
    records_by_row,
)
from fjscore.formats.table.roles.roles import Roles, matching
from fjscore.model import InputError, Machine, TimeScale
from fjscore.rules import fields_on
from fjscore.rules.rule import Field, Record

_RECORDS = {field: field.record for field in fields_on("machine") if field.record}


def _is_called(grid: Grid, record: Record) -> bool:
    return phrases(record.words).found_in(names.words_of(grid.name))


def record_field(grid: Grid) -> Field | None:
    """The field whose records the table lists: by its name, or as it has no other columns."""
    for field, record in _RECORDS.items():
        found = {part: matching(grid.columns, [headed(part.headings[0])]) for part in record.parts}
        parts = {column for own in found.values() for column in own}
        if len(parts) < 2 or not all(own for part, own in found.items() if record.requires(part)):
            continue
        others = [c for c in grid.columns if c not in parts and c.kind != "empty"]
        if _is_called(grid, record) or len(others) <= bool(matching(others, MACHINE_NAME)):
            return field
    return None


def is_called_for(grid: Grid) -> bool:
    """Whether a table of records cannot be one of machine types, each with one record."""
    named = matching(grid.columns, MACHINE_NAME)
    return not named or any(_is_called(grid, record) for record in _RECORDS.values())


def with_records(
    machines: tuple[Machine, ...], grid: Grid, scale: TimeScale, findings: Findings
) -> tuple[Machine, ...]:
    field, roles, cells = record_field(grid), Roles(grid), findings.cells(grid, None)
    assert field and field.record
    columns = record_columns(field.record, roles)
    records = records_by_row(field.record, columns, RuleCells(cells, scale))
    about = machines_by_row(roles, cells, [machine.id for machine in machines])
    findings.tell_roles(grid, roles, field.label)
    found = {machine.id: machine for machine in machines}
    for row in np.flatnonzero(~cells.faults.bad).tolist():
        for name in about[row]:
            more: dict[str, Any] = {field.name: (*getattr(found[name], field.name), records[row])}
            try:
                found[name] = replace(found[name], **more)
            except InputError as error:
                place = f"Row {grid.row_numbers[row]} of {quoted(grid.name)}"
                raise InputError(f"{place}. {error}") from None
    return tuple(found.values())
