"""Types of machine for fixed jobs, from a table of their own."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from fjscore.formats.errors import Unreadable
from fjscore.formats.options import MOST_MACHINES
from fjscore.formats.table import names
from fjscore.formats.table.cells.ids import distinct_ids, mark_total, name_lists
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.roles.roles import Roles, called, matching, numeric
from fjscore.formats.text.number_text import is_number, plain_number
from fjscore.formats.text.times import exact_length, parse_instant
from fjscore.model import InputError, Machine, TimeScale
from fjscore.model.arrays import FloatArray
from fjscore.model.limits import LARGEST_TIME, LARGEST_VALUE
from fjscore.model.numbers import plain

_NAME = (
    called("id"),
    called("machine machines maschine maquina"),
    called("type name vehicle room resource class"),
)
_RULES = {
    "working_time": (called("working work driving arbeitszeit", but="from to start end"),),
    "spread_time": (called("spread span"),),
    "from": (called("from start opens von", but="to"),),
    "to": (called("to until end closes bis", but="from"),),
    "cost": (called("cost costs price kosten"),),
    "count": (called("count quantity qty units many anzahl"), numeric(called("available"))),
    "groups": (called("groups group skills takes categories"),),
}
_NUMBER_OF = called("number", but="room machine vehicle phone")


def holds_machine_types(grid: Grid) -> bool:
    """Judged with care, as it is for a sheet that nobody pointed to."""
    rules = [role for role, tests in _RULES.items() if matching(grid.columns, tests)]
    if names.MACHINE_SHEET & set(names.words_of(grid.name)):
        return bool(rules) or names.words_of(grid.name)[0] in ("machine", "machines")
    is_named = bool(matching(grid.columns[:1], _NAME[1:]))
    is_jobs = any(column.is_called(names.JOB - {"name", "shift"}) for column in grid.columns)
    return is_named and not is_jobs and bool({"count", "working_time", "spread_time"} & {*rules})


class MachineTypes:
    """The table is read in two steps: what it says of the problem comes before the jobs' times."""

    def __init__(self, grid: Grid, findings: Findings) -> None:
        self.findings, self.roles = findings, Roles(grid)
        self.columns = {role: self.roles.one(role, *tests) for role, tests in _RULES.items()}
        if not self.columns["count"] and len(found := matching(self.roles.free, [_NUMBER_OF])) == 1:
            is_first = found[0] is grid.columns[0]
            self.roles["count"] = [] if is_first or found[0].kind != "number" else found
            self.columns["count"] = next(iter(self.roles["count"]), None)
        named = matching(self.roles.free, (*_NAME, lambda _: True))
        if not named:
            raise InputError(f"In {grid.name!r}, no column names the machines.")
        self.name, self.roles["id"] = named[0], named[:1]
        self.ids = list(self.name.cells.trimmed())
        groups = self.columns["groups"]
        self.groups = name_lists(groups) if groups else [()] * len(grid)

    @property
    def is_a_given_fleet(self) -> bool:
        return bool(self.columns["count"]) and not self.columns["cost"]

    def machines(self, scale: TimeScale, job_groups: set[str]) -> tuple[Machine, ...]:
        grid = self.roles.grid
        cells = self.findings.cells(grid, None)
        cells.faults.optional.update(filter(None, self.columns.values()))
        mark_total([self.name], cells)
        count = self._read("count", lambda column: _counts(column, cells))
        cost = self._read("cost", lambda column: cells.amounts(column, LARGEST_VALUE))
        working, spread = (
            self._read(role, lambda column: _limits(column, cells, scale))
            for role in ("working_time", "spread_time")
        )
        begin, end = (
            self._read(role, lambda column: cells.parsed(column, _worded(parse_instant, scale)))
            for role in ("from", "to")
        )
        if last := self.columns["to"]:
            cause = "is before the start; past midnight, write 30:00 for 06:00"
            cells.faults.add(end < begin, last, cause)
        distinct_ids(self.name, cells)
        if groups := self.columns["groups"]:
            self.groups = name_lists(groups, job_groups)
        self.findings.tell_roles(grid, {"id": [self.name]} | self.roles, "Machine types")
        return tuple(
            Machine(
                self.ids[row],
                _whole(count[row]),
                1 if np.isnan(cost[row]) else plain(cost[row]),
                _whole(working[row]),
                _whole(spread[row]),
                _window(begin[row], end[row]),
                self.groups[row] or None,
            )
            for row in np.flatnonzero(~cells.faults.bad).tolist()
        )

    def _read(self, role: str, read: Callable[[Column], FloatArray]) -> FloatArray:
        column = self.columns[role]
        return read(column) if column else np.full(len(self.ids), np.nan)


def _whole(value: float) -> int | None:
    return None if np.isnan(value) else int(value)


def _window(begin: float, end: float) -> tuple[int, int] | None:
    if np.isnan(begin) and np.isnan(end):
        return None
    return int(np.fmax(begin, -LARGEST_TIME)), int(np.fmin(end, LARGEST_TIME))


def _counts(column: Column, cells: Cells) -> FloatArray:
    counts = cells.numbers(column, math.inf)
    unfit = (counts < 0) | (counts > MOST_MACHINES) | (counts > np.floor(counts))
    cells.faults.add(unfit, column, f"is not a whole number from 0 to {MOST_MACHINES:,}")
    return counts


def _limits(column: Column, cells: Cells, scale: TimeScale) -> FloatArray:
    """Jobs' times are whole, so a limit rounded down is the same rule."""
    unit, mark = names.unit_in(column.words), cells.decimal_mark(column)
    suffix = next((word for word, size in names.UNITS.items() if size == unit), "")

    def limit(text: str, scale: TimeScale) -> int:
        if is_number(text):
            text = plain_number(text, mark) + ("" if scale.kind == "number" else suffix)
        return math.floor(exact_length(text, scale))

    return cells.parsed(column, _worded(limit, scale))


def _worded(parse: Callable[[str, TimeScale], Any], scale: TimeScale) -> Callable[[str], float]:
    """These parsers word a whole sentence, and a bad row needs what follows the cell's text."""

    def read(text: str) -> float:
        try:
            return float(parse(text, scale))
        except InputError as error:
            if isinstance(cause := error.__context__, Unreadable):
                raise cause from None
            raise Unreadable(f"is finer than the jobs' steps of {scale.length(1)}") from None

    return read
