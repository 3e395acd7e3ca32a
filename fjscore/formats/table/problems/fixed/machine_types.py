"""The machines of fixed jobs, from a table of their own: types, or named people and rooms."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from fjscore.formats.errors import listed, quoted
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.currencies import Currencies
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.spelling import respelling
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.fixed.availability import (
    Period,
    has_dates_that_jobs_lack,
    holds_hours,
    open_only,
    spells_by_row,
    written_hours,
)
from fjscore.formats.table.problems.fixed.machine_names import (
    MACHINE_NAME,
    are_one_each,
    full_names,
    is_called_for_individuals,
    name_columns,
)
from fjscore.formats.table.problems.ids import distinct_ids, mark_total, name_lists
from fjscore.formats.table.problems.rule_columns import RuleCells, find_columns, headed
from fjscore.formats.table.roles.roles import Roles, called, matching, numeric
from fjscore.model import FixedInstance, InputError, Jobs, Machine
from fjscore.model.caveat import Caveat
from fjscore.model.limits import LARGEST_VALUE
from fjscore.model.numbers import plain
from fjscore.rules import RULES, fields_on
from fjscore.rules.fleet import COUNT
from fjscore.rules.rule import Field, Kind

_COST = called("cost costs price kosten")
_COUNT = (called("count quantity qty units many anzahl"), numeric(called("available")))
_NUMBER_OF = called("number", but="room machine vehicle phone staff employee driver seats")
_SKILLS = called("skills")
# Spells choose first, or "Unavailable from" would be taken for the start of the opening hours.
_FIELDS = sorted(
    (field for field in fields_on("machine") if field.headings),
    key=lambda field: field.kind is not Kind.SPELLS,
)
# A rule's flags may be columns too, each with a value for the row's machine.
_FLAGS = {
    rule.name: [
        Field("machine", own.name, own.kind, (own.heading,)) for own in rule.flags if own.heading
    ]
    for rule in RULES.values()
    if rule.apply_flags
}
_OF_SEVERAL_ROWS = ("from", "to", "hours", "groups", "offers", "unavailable", "unavailable from")
_NO_JOBS = Jobs.of([])


def holds_machine_types(grid: Grid) -> bool:
    """Judged with care, as it is for a sheet that nobody pointed to."""
    title = names.words_of(grid.name)
    is_jobs = any(column.is_called(names.JOB - {"name", "shift"}) for column in grid.columns)
    if names.MACHINE_SHEET & set(title) or (is_called_for_individuals(grid.name) and not is_jobs):
        tests = (_COST, *_COUNT, *(headed(h) for field in _FIELDS for h in field.headings))
        tests += (called("languages qualifications"), written_hours)
        return title[0] in ("machine", "machines") or bool(matching(grid.columns, tests))
    if {"availability", "available"} & set(title):
        return holds_hours(grid)
    is_named = bool(matching(grid.columns[:1], MACHINE_NAME[1:]))
    return is_named and not is_jobs and has_counts_or_limits(grid)


def has_counts_or_limits(grid: Grid) -> bool:
    limits = (headed(field.headings[0]) for field in _FIELDS if field.kind is Kind.LIMIT)
    return bool(matching(grid.columns, (*_COUNT, *limits)))


class MachineTypes:
    """The table is read in two steps: what it says of the problem comes before the jobs' times.

    ``ids`` has a name for each row. Several rows may be about one machine.
    """

    def __init__(self, grid: Grid, options: Options, findings: Findings) -> None:
        self.findings, self.rates, roles = findings, options.rate, Roles(grid)
        self.roles = roles
        fields = [_FIELDS[0], *(field for own in _FLAGS.values() for field in own), *_FIELDS[1:]]
        self.columns = {f: find_columns(f, roles) for f in fields if f.kind is not Kind.NAMES}
        self.hours = roles.one("hours", written_hours)
        self.cost = roles.one("cost", _COST)
        self.columns[COUNT] = [roles.one("count", *_COUNT)]
        self.columns |= {f: find_columns(f, roles) for f in fields if f not in self.columns}
        if not roles["count"] and len(found := matching(roles.free, [_NUMBER_OF])) == 1:
            is_first = found[0] is grid.columns[0]
            roles["count"] = [] if is_first or found[0].kind != "number" else found
            self.columns[COUNT] = [*roles["count"]]
        if not (named := name_columns(roles)):
            raise InputError(f"In {grid.name!r}, no column names the machines.")
        self.name, roles["id"] = named[0], named[:1]
        self.ids = full_names(self.name, roles)
        has_hours = self.hours or any(roles.get(role) for role in ("from", "to"))
        repeats = has_hours and len(set(self.ids)) < len(self.ids) and not options.supply
        self.one_each = not roles["count"] and bool(
            repeats or are_one_each(self.name, grid.name, bool(self.cost), options, findings.notes)
        )
        if self.one_each:
            self.ids = list(map(respelling(self.ids, findings.notes).__getitem__, self.ids))
        self.groups = [own for column in roles["groups"] for own in name_lists(column)]

    @property
    def given(self) -> list[Field]:
        return [field for field, columns in self.columns.items() if any(columns)]

    @property
    def is_a_given_fleet(self) -> bool:
        return bool(self.roles["count"] or self.one_each) and not self.cost

    def take_groups_back(self) -> None:
        """The column is read as what the machines offer, and not as their groups."""
        self.columns = {f: own for f, own in self.columns.items() if f.kind is not Kind.NAMES}
        self.roles["groups"], self.groups = [], []

    def leave_out(self, field: Field, lack: str) -> None:
        """A column that has no effect without something that the jobs lack."""
        for column in filter(None, self.columns.pop(field, ())):
            del self.roles[next(role for role, own in self.roles.items() if column in own)]
            where = f"{column} in {quoted(self.roles.grid.name)}"
            choice = self.findings.leaving_out(self.roles.grid, column)
            self.findings.spoken_of.add(column)
            self.findings.notes.append(Caveat(f"{where} was not used, as {lack}.", "", [choice]))

    def machines(self, period: Period, job_groups: set[str]) -> tuple[Machine, ...]:
        grid = self.roles.grid
        for field in self.given:
            if field.kind is Kind.SPELLS and has_dates_that_jobs_lack(self.columns[field], period):
                self.leave_out(field, "the jobs have no dates")
        cells = self.findings.cells(grid, self.findings.date_order)
        optional: list[Column | None] = [c for own in self.columns.values() for c in own]
        cells.faults.optional.update(filter(None, (*optional, self.cost, self.hours)))
        mark_total([self.name], cells)
        values, hours = self._values(cells, period, job_groups)
        rows_of = self._rows_by_machine(values, cells)
        self.findings.tell_roles(grid, {"id": [self.name]} | self.roles, "Machine types")
        if self.one_each:
            self.findings.notes.append(f"There is one each of {listed(map(quoted, rows_of), 3)}.")
        machines = []
        for name, rows in rows_of.items():
            own = {field: _joined([values[field][row] for row in rows]) for field in values}
            machine = self._machine(name, own, period)
            if all(hours[row] is not None for row in rows):
                machine = open_only(machine, (s for row in rows for s in hours[row]), period)
            machines.append(machine)
        return tuple(machines)

    def _values(
        self, cells: Cells, period: Period, job_groups: set[str]
    ) -> tuple[dict[str, list[Any]], list[Any]]:
        """Each field's value for each row, and each row's spells of availability."""
        reader, hours = RuleCells(cells, period.scale, job_groups), []
        values: dict[str, list[Any]] = {}
        for field, columns in self.columns.items():
            if field.kind is Kind.WINDOW:
                hours = spells_by_row([*columns, self.hours], self.roles, cells, period)
            elif field.kind is Kind.SPELLS:
                values[field.name] = spells_by_row(columns, self.roles, cells, period)
            elif field.headings and field.headings[0].tentative:
                values[field.name] = reader.tentative_values(field, columns)
            else:
                values[field.name] = reader.values(field, columns)
        cost = cells.amounts(self.cost, LARGEST_VALUE) if self.cost else np.ones(len(cells.grid))
        if self.cost:
            currencies = Currencies(self.cost, cells.grid)
            currencies.tell(self.rates, cells.notes)
            cost = currencies.converted(cost, self.rates)
        values["cost"] = [None if np.isnan(each) else plain(each) for each in cost]
        if self.one_each:
            values["count"] = [1] * len(cost)
            if any(map(_SKILLS, self.roles["groups"])):  # a person who lists none has none
                values["groups"] = [own or () for own in values["groups"]]
        return values, hours

    def _rows_by_machine(self, values: dict[str, list[Any]], cells: Cells) -> dict[str, list[int]]:
        """A named machine may have a row for each spell or skill, if they agree on the rest."""
        has_lists = any(self.roles.get(role) for role in _OF_SEVERAL_ROWS)
        if (self.one_each and has_lists) or len(set(self.ids)) == len(self.ids):
            cells.faults.add(self.name.blank, self.name, "")
            differs, first = np.zeros(len(self.ids), dtype=bool), dict[tuple[str, str], Any]()
            for name, own in values.items():
                for row, value in enumerate(own):
                    if value is not None and not isinstance(value, tuple):
                        differs[row] |= first.setdefault((self.ids[row], name), value) != value
            cells.faults.add(differs, self.name, "has other figures in an earlier row")
        else:
            distinct_ids(self.name, cells)
        rows_of: dict[str, list[int]] = {}
        for row in np.flatnonzero(~cells.faults.bad).tolist():
            rows_of.setdefault(self.ids[row], []).append(row)
        return rows_of

    def _machine(self, name: str, values: Mapping[str, Any], period: Period) -> Machine:
        given = {field: value for field, value in values.items() if value is not None}
        flags = {
            rule: {f.name: given.pop(f.name) for f in fields if f.name in given}
            for rule, fields in _FLAGS.items()
        }
        machine = Machine(name, **given)
        for rule, own in flags.items():
            if own and (apply := RULES[rule].apply_flags):
                alone = FixedInstance("tactical", _NO_JOBS, (machine,), time_scale=period.scale)
                try:
                    (machine,) = apply(alone, dict(own)).machines
                except InputError as error:
                    self._tell_unusable([f for f in _FLAGS[rule] if f.name in own], error)
        return machine

    def _tell_unusable(self, fields: list[Field], error: InputError) -> None:
        grid = self.roles.grid
        columns = [column for field in fields for column in self.columns[field] if column]
        cause = str(error).partition(", as in --")[0].partition(": --")[0].rstrip(".")
        sentence = f"{listed(map(str, columns))} in {quoted(grid.name)} was not used. {cause}."
        self.findings.notes.append(
            Caveat(sentence, "", [self.findings.leaving_out(grid, *columns)])
        )


def _joined(values: list[Any]) -> Any:
    """One machine's value from its rows: lists add up, and any other value is the same in all."""
    given = [value for value in values if value is not None]
    if given and isinstance(given[0], tuple):
        return tuple(dict.fromkeys(entry for own in given for entry in own))
    return next(iter(given), None)


def with_bases_among(
    machines: tuple[Machine, ...], places: list[str], notes: list[str]
) -> tuple[Machine, ...]:
    meant = respelling(filter(None, (machine.base for machine in machines)), notes, places)
    return tuple(replace(m, base=meant[m.base]) if m.base else m for m in machines)
