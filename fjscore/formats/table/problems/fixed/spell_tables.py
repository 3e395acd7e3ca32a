"""A machine's spells, such as its downtime, from a table with a row for each."""

from dataclasses import replace

import numpy as np

from fjscore.formats.table import names
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.fixed.availability import (
    Period,
    has_dates_that_jobs_lack,
    spells_by_row,
)
from fjscore.formats.table.problems.fixed.machine_names import MACHINE_NAME, machines_by_row
from fjscore.formats.table.problems.fixed.machine_types import has_counts_or_limits
from fjscore.formats.table.problems.ids import name_lists
from fjscore.formats.table.problems.rule_columns import FROM, TO, headed
from fjscore.formats.table.roles.roles import Roles, called, matching
from fjscore.model import Machine
from fjscore.rules import fields_on
from fjscore.rules.rule import Field, Kind

_OF_A_TYPE = called("cost costs price kosten groups skills takes categories")


def spell_field(grid: Grid) -> Field | None:
    """The field whose spells the table lists, by its name or its headers. None for any other."""
    if not (matching(grid.columns, [FROM]) and matching(grid.columns, [TO])):
        return None
    for field in (field for field in fields_on("machine") if field.kind is Kind.SPELLS):
        heading = field.headings[0]
        if set(heading.words.split()) & set(names.words_of(grid.name)):
            return field
        is_of_types = has_counts_or_limits(grid) or matching(grid.columns, [_OF_A_TYPE])
        if matching(grid.columns, [headed(heading)]) and not is_of_types:
            return field
    return None


def holds_spells(grid: Grid) -> bool:
    """Judged with care, as it is for a sheet that nobody pointed to."""
    return spell_field(grid) is not None and bool(matching(grid.columns, MACHINE_NAME))


def lists_types(grid: Grid) -> bool:
    """Whether a table of spells may as well be one of machine types, each with a spell or none."""
    field, named = spell_field(grid), matching(grid.columns, MACHINE_NAME)
    assert field
    is_called_so = set(field.headings[0].words.split()) & set(names.words_of(grid.name))
    return bool(named) and not is_called_so and len(named[0].distinct[0]) == len(grid)


def why_unrelated(
    grid: Grid, machines: tuple[Machine, ...], are_listed: bool, period: Period
) -> str | None:
    """What shows that the table is not about this plan, as a log of past repairs is not.

    Where the machines ``are_listed`` in a table, an unknown name is more likely a slip.
    """
    if has_dates_that_jobs_lack([c for c in grid.columns if FROM(c) or TO(c)], period):
        return "the jobs have no dates"
    if are_listed or not matching(grid.columns, MACHINE_NAME):
        return None
    ids = {machine.id for machine in machines}
    named = (name for column in grid.columns for own in name_lists(column, ids) for name in own)
    if set(map(str.casefold, ids)).isdisjoint(map(str.casefold, named)):
        return "the plan has none of its machines"
    return None


def with_spells(
    machines: tuple[Machine, ...], grid: Grid, period: Period, findings: Findings
) -> tuple[Machine, ...]:
    field, roles, cells = spell_field(grid), Roles(grid), findings.cells(grid, findings.date_order)
    assert field
    columns = [roles.needed("from", FROM), roles.needed("to", TO), None]
    spells = spells_by_row(columns, roles, cells, period)
    about = machines_by_row(roles, cells, [machine.id for machine in machines])
    findings.tell_roles(grid, roles, f"{field.label} times")
    found = {machine.id: list(getattr(machine, field.name)) for machine in machines}
    for row in np.flatnonzero(~cells.faults.bad).tolist():
        for name in about[row]:
            found[name] += spells[row] or ()
    return tuple(replace(m, **{field.name: tuple(found[m.id])}) for m in machines)  # type: ignore[arg-type]
