"""When machines can work: several spells each, on a date, on a weekday or on every day."""

from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fjscore.formats.errors import listed, quoted
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.fixed.machine_names import machines_by_row
from fjscore.formats.table.problems.rule_columns import FROM, TO, RuleCells
from fjscore.formats.table.roles.roles import Roles, called, matching
from fjscore.formats.text.spells import Spell, looks_like_spells, parse_spells
from fjscore.model import InputError, Machine, TimeScale
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.time_scale import DAY
from fjscore.rules.time_limits import SEVERAL_DAYS

MOST_SPELLS = 1_000_000
_HOURS = called(
    "available availability hours open shift verfugbar verfugbarkeit disponible horario"
)
_CLOCK = TimeScale("clock")
_THURSDAY = 3  # 1970-01-01


class Period(NamedTuple):
    """The jobs' scale, their first start and their last end."""

    scale: TimeScale
    begin: int
    end: int


def written_hours(column: Column) -> bool:
    """Whether its cells list spells of availability, as in 08:00-11:00; 14:00-17:00."""
    return _HOURS(column) and column.kind == "text" and any(map(looks_like_spells, column.sample))


def has_dates_that_jobs_lack(columns: Iterable[Column | None], period: Period) -> bool:
    is_dated = any(column and column.kind in ("date", "datetime") for column in columns)
    return is_dated and period.scale.kind != "datetime"


def holds_hours(grid: Grid) -> bool:
    """Whether the table has nothing but a name and spells."""
    has_spells = all(matching(grid.columns, [test]) for test in (FROM, TO))
    times = [c for c in grid.columns if FROM(c) or TO(c) or written_hours(c) or _holds_days(c)]
    others = [column for column in grid.columns if column not in times and column.kind != "empty"]
    return (has_spells or any(map(written_hours, times))) and len(others) == 1


def _holds_days(column: Column) -> bool:
    return column.kind in ("date", "weekday")


def _holds_clocks(column: Column) -> bool:
    if column.kind != "text":
        return column.kind in ("clock", "empty")
    try:
        return bool(parse_spells(column.sample[0], _CLOCK))
    except InputError:
        return False


def spells_by_row(
    columns: list[Column | None], roles: Roles, cells: Cells, period: Period
) -> list[tuple[Spell, ...] | None]:
    """From a from, a to and a column of text; None for a row that gives none.

    Beside dated jobs, clock times are on the row's date or weekday, or else on every day.
    """
    given = [column for column in columns if column and column.kind != "empty"]
    if period.scale.kind != "datetime" or not given or not all(map(_holds_clocks, given)):
        stated_spells = RuleCells(cells, period.scale).spells(*columns)
        _doubt_first_day(given, stated_spells, period, cells)
        return [own or None for own in stated_spells]
    daily = RuleCells(cells, _CLOCK).spells(*columns)
    roles["day"] = roles.get("day") or list(filter(_holds_days, roles.free))[:1]
    day = next(iter(roles["day"]), None)
    cells.faults.optional.update(roles["day"])
    stated = cells.days(day) if day else np.full(len(daily), np.nan)
    every = range((period.begin // DAY - 1) * DAY, period.end + 1, DAY)
    if len(every) * int((~(stated >= 7 * DAY)).sum()) > MOST_SPELLS:
        raise InputError(
            f"The hours in {quoted(cells.grid.name)} come to over {MOST_SPELLS:,} spells in the "
            "jobs' period. Plan a shorter one."
        )
    found: list[tuple[Spell, ...] | None] = []
    for spells, own in zip(daily, stated.tolist(), strict=True):
        midnights: Iterable[int] = every
        if day and own == own:
            spells, midnights = spells or ((0, DAY),), [int(own)]
            if day.kind == "weekday":
                midnights = [at for at in every if (at // DAY + _THURSDAY) % 7 == own // DAY]
        within = [
            (max(begin, 0), end if end <= 2 * DAY else max(begin, DAY)) for begin, end in spells
        ]
        placed = tuple((at + begin, at + end) for at in midnights for begin, end in within)
        found.append(placed if spells else None)
    return found


def _doubt_first_day(
    columns: list[Column], spells: list[tuple[Spell, ...]], period: Period, cells: Cells
) -> None:
    """With weekdays or numbered days, hours count on, so 09:00 is on the first day alone."""
    ends = [end for own in spells for _, end in own]
    if period.scale.kind == "clock" and period.end > SEVERAL_DAYS and ends and max(ends) <= DAY:
        ignore = [f"{cells.grid.name}: {column.name}" for column in columns]
        sentence = (
            f"The times in {listed(map(str, columns))} of {quoted(cells.grid.name)} hold for the "
            "first day only. For later days, write 33:00 for 09:00 on the second, or date the jobs."
        )
        cells.notes.append(Caveat(sentence, choices=[Choice("Leave them out", {"ignore": ignore})]))


def open_only(machine: Machine, spells: Iterable[Spell], period: Period) -> Machine:
    """It is available from the first spell to the last, and unavailable between them."""
    (opens, closes), *later = sorted(spells) or [(period.begin, period.begin)]
    gaps = []
    for begin, end in later:
        gaps += [(closes, begin)] * (begin > closes)
        closes = max(closes, end)
    if machine.available:
        opens = max(opens, machine.available[0])
        closes = max(opens, min(closes, machine.available[1]))
    return replace(machine, available=(opens, closes), unavailable=(*machine.unavailable, *gaps))


def with_hours(
    machines: tuple[Machine, ...], grid: Grid, period: Period, findings: Findings
) -> tuple[Machine, ...]:
    """From a table of its own, with a row for each spell."""
    roles, cells = Roles(grid), findings.cells(grid, findings.date_order)
    columns = [roles.one("from", FROM), roles.one("to", TO), roles.one("hours", written_hours)]
    cells.faults.optional.update(filter(None, columns))
    spells = spells_by_row(columns, roles, cells, period)
    about = machines_by_row(roles, cells, [machine.id for machine in machines])
    findings.tell_roles(grid, roles, "Availability")
    found: dict[str, list[Spell]] = {}
    for row in np.flatnonzero(~cells.faults.bad).tolist():
        for name in about[row] if spells[row] is not None else ():
            found.setdefault(name, []).extend(spells[row] or ())
    return tuple(open_only(m, found[m.id], period) if m.id in found else m for m in machines)
