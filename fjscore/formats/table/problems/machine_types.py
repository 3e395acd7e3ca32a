"""Types of machine for fixed jobs, from a table of their own."""

import numpy as np

from fjscore.formats.table import names
from fjscore.formats.table.cells.ids import distinct_ids, mark_total, name_lists
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.rule_columns import RuleCells, find_columns, headed
from fjscore.formats.table.roles.roles import Roles, called, matching, numeric
from fjscore.model import InputError, Machine, TimeScale
from fjscore.model.limits import LARGEST_VALUE
from fjscore.model.numbers import plain
from fjscore.rules import fields_on
from fjscore.rules.fleet import COUNT
from fjscore.rules.rule import Kind

MACHINE_NAME = (
    called("id"),
    called("machine machines maschine maquina"),
    called("type name vehicle room resource class"),
)
_COST = called("cost costs price kosten")
_COUNT = (called("count quantity qty units many anzahl"), numeric(called("available")))
_NUMBER_OF = called("number", but="room machine vehicle phone")
# Spells choose first, or "Unavailable from" would be taken for the start of the opening hours.
_FIELDS = sorted(
    (field for field in fields_on("machine") if field.headings),
    key=lambda field: field.kind is not Kind.SPELLS,
)


def holds_machine_types(grid: Grid) -> bool:
    """Judged with care, as it is for a sheet that nobody pointed to."""
    if names.MACHINE_SHEET & set(names.words_of(grid.name)):
        tests = (_COST, *_COUNT, *(headed(h) for field in _FIELDS for h in field.headings))
        is_called_so = names.words_of(grid.name)[0] in ("machine", "machines")
        return is_called_so or bool(matching(grid.columns, tests))
    is_named = bool(matching(grid.columns[:1], MACHINE_NAME[1:]))
    is_jobs = any(column.is_called(names.JOB - {"name", "shift"}) for column in grid.columns)
    return is_named and not is_jobs and has_counts_or_limits(grid)


def has_counts_or_limits(grid: Grid) -> bool:
    limits = (headed(field.headings[0]) for field in _FIELDS if field.kind is Kind.LIMIT)
    return bool(matching(grid.columns, (*_COUNT, *limits)))


class MachineTypes:
    """The table is read in two steps: what it says of the problem comes before the jobs' times."""

    def __init__(self, grid: Grid, findings: Findings) -> None:
        self.findings, self.roles = findings, Roles(grid)
        self.columns = {f: find_columns(f, self.roles) for f in _FIELDS if f.kind is not Kind.NAMES}
        self.cost = self.roles.one("cost", _COST)
        self.columns[COUNT] = [self.roles.one("count", *_COUNT)]
        self.columns |= {f: find_columns(f, self.roles) for f in _FIELDS if f not in self.columns}
        if not self.roles["count"] and len(found := matching(self.roles.free, [_NUMBER_OF])) == 1:
            is_first = found[0] is grid.columns[0]
            self.roles["count"] = [] if is_first or found[0].kind != "number" else found
            self.columns[COUNT] = [*self.roles["count"]]
        named = matching(self.roles.free, (*MACHINE_NAME, lambda _: True))
        if not named:
            raise InputError(f"In {grid.name!r}, no column names the machines.")
        self.name, self.roles["id"] = named[0], named[:1]
        self.ids = list(self.name.cells.trimmed())
        self.groups = [own for column in self.roles["groups"] for own in name_lists(column)]

    @property
    def is_a_given_fleet(self) -> bool:
        return bool(self.roles["count"]) and not self.cost

    def machines(self, scale: TimeScale, job_groups: set[str]) -> tuple[Machine, ...]:
        grid = self.roles.grid
        cells = self.findings.cells(grid, None)
        optional: list[Column | None] = [c for own in self.columns.values() for c in own]
        cells.faults.optional.update(filter(None, (*optional, self.cost)))
        mark_total([self.name], cells)
        reader = RuleCells(cells, scale, job_groups)
        values = {field.name: reader.values(field, own) for field, own in self.columns.items()}
        cost = cells.amounts(self.cost, LARGEST_VALUE) if self.cost else np.ones(len(grid))
        values["cost"] = [1 if np.isnan(each) else plain(each) for each in cost]
        distinct_ids(self.name, cells)
        self.findings.tell_roles(grid, {"id": [self.name]} | self.roles, "Machine types")
        return tuple(
            Machine(self.ids[row], **{name: own[row] for name, own in values.items()})
            for row in np.flatnonzero(~cells.faults.bad).tolist()
        )
