"""A machine's spells, such as its downtime, from a table with a row for each."""

from dataclasses import replace

import numpy as np

from fjscore.formats.table import names
from fjscore.formats.table.cells.ids import mark_unknown
from fjscore.formats.table.cells.spelling import respelling
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.machine_types import MACHINE_NAME, has_counts_or_limits
from fjscore.formats.table.problems.rule_columns import FROM, TO, RuleCells, headed
from fjscore.formats.table.roles.roles import Roles, called, matching
from fjscore.formats.text.spells import Spell
from fjscore.model import Machine, TimeScale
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


def with_spells(
    machines: tuple[Machine, ...], grid: Grid, scale: TimeScale, findings: Findings
) -> tuple[Machine, ...]:
    """A table with no column of machines is about all of them."""
    field, roles, cells = spell_field(grid), Roles(grid), findings.cells(grid, None)
    assert field
    spells = RuleCells(cells, scale).windows(roles.needed("from", FROM), roles.needed("to", TO))
    known = [machine.id for machine in machines]
    about = [tuple(known)] * len(grid)
    if column := roles.one("machine", *MACHINE_NAME[1:], MACHINE_NAME[0]):
        typed = column.cells.trimmed().tolist()
        meant = respelling(typed, findings.notes, known)
        about = [(meant[name],) for name in typed]
        mark_unknown(about, set(known), "machine", column, cells)
    findings.tell_roles(grid, roles, f"{field.label} times")
    found: dict[str, tuple[Spell, ...]] = {m.id: getattr(m, field.name) for m in machines}
    for row in np.flatnonzero(~cells.faults.bad).tolist():
        for name in about[row]:
            found[name] += tuple(filter(None, [spells[row]]))
    return tuple(replace(machine, **{field.name: found[machine.id]}) for machine in machines)  # type: ignore[arg-type]
