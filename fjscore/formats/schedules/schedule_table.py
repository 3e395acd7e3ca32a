"""Read someone's own schedule: from a table of its own, or from a column of the jobs' table."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from fjscore.formats.errors import NeedsOption, Unreadable, listed, quoted
from fjscore.formats.schedules.blocks import blocks_in, schedule_of_blocks
from fjscore.formats.schedules.machine_labels import several_labels, units_for
from fjscore.formats.schedules.schedule_csv import as_text
from fjscore.formats.source_table import Calendar, SourceTable
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.grid.column import Column, Loose
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.text.times import parse_instant
from fjscore.model import (
    FixedInstance,
    InputError,
    Instance,
    JobShopInstance,
    Row,
    Schedule,
    TimeScale,
)
from fjscore.model.errors import suggestion
from fjscore.model.limits import LARGEST_TIME

PLANNED = "Planned"  # begins the header of each column that an export adds to a user's table
ONLY_MACHINE = "M"


class Claim(NamedTuple):
    """A schedule, what its file says that it is worth, and its own names for (type, unit)."""

    schedule: Schedule
    objective: float | None = None
    names: tuple[tuple[str, int, str], ...] = ()


def schedule_in_column(table: SourceTable, header: str, instance: Instance) -> Claim:
    """The column holds each fixed job's machine, or for the other problems, each row's start."""
    if table.feed and header.casefold() == "block_id" and isinstance(instance, FixedInstance):
        return block_claim(instance, blocks_in(table))
    kept = [at for at, job in enumerate(table.jobs) if job is not None]
    if table.steps is not None:
        kept.sort(key=table.steps.__getitem__)
    if (name := {h.casefold(): h for h in table.headers}.get(header.casefold())) is None:
        advice = suggestion(header, table.headers)
        raise InputError(f"The table has no column {quoted(header)}. {advice}")
    cells = list(table.column(header if header in table.headers else name))
    own = Column(header, Loose([cells[at] for at in kept]))
    grid = Grid((own,), np.array(table.row_numbers)[kept])
    jobs = [str(table.jobs[at]) for at in kept]
    role = "machine" if isinstance(instance, FixedInstance) else "start"
    return _claim(grid, jobs, {role: own}, instance, table.calendar, in_route_order=True)


def schedule_in_grid(
    grid: Grid, instance: Instance, column: str | None = None, calendar: Calendar | None = None
) -> Claim:
    """Reads what fjscore exports, or any table with a column of job ids and the given ``column``.

    That holds a fixed job's machine, and none if it is rejected; for other problems, the start.
    """
    fixed, ids = isinstance(instance, FixedInstance), [job.id for job in instance.jobs]
    needed, found = "machine" if fixed else "start", _named_columns(grid)
    if column is not None:
        kept = ("job",) if fixed else ("job", "machine")
        found = {role: found[role] for role in kept if role in found}
        found[needed] = grid.column(column)
    elif needed not in found:
        raise NeedsOption(
            f"No column of the schedule is called {needed!r}. "
            f"Its columns are {listed(map(str, grid.columns), 20)}.",
            ["assignment"],
        )
    job_id, known = _restorer(ids), set(ids)

    def matches(other: Column) -> int:
        return len(known.intersection(map(job_id, other.cells))) * (other is not found[needed])

    job = found.get("job") or max(grid.columns, key=matches)
    if "job" not in found and not matches(job):
        raise InputError(f"No column of the schedule holds job ids, such as {listed(ids[:3])}.")
    return _claim(grid, list(map(job_id, job.cells)), found, instance, calendar)


def block_claim(instance: FixedInstance, blocks: dict[str, str]) -> Claim:
    """A feed's trips.txt also has the trips of other days, which are passed over."""
    schedule, names = schedule_of_blocks(instance, blocks)
    if not len(schedule):
        raise InputError("None of the trips that were read has a block_id of its own.")
    return Claim(schedule, None, names)


def _named_columns(grid: Grid) -> dict[str, Column]:
    """By role. In an export of a user's table only the added columns count, the latest of each."""
    added = {c.name.split()[1]: c for c in grid.columns if c.name.startswith(f"{PLANNED} ")}
    named = added if "status" in added else {c.name.casefold(): c for c in grid.columns}
    return {role: named[role] for role in Row._fields if role in named}


def _claim(
    grid: Grid,
    jobs: Sequence[str],
    columns: dict[str, Column],
    instance: Instance,
    calendar: Calendar | None,
    in_route_order: bool = False,
) -> Claim:
    cells, instant = Cells(grid, None, []), _instant_reader(instance, calendar)
    parsers = {"unit": _unit, "start": instant, "end": instant}
    values = {k: cells.parsed(columns[k], parse) for k, parse in parsers.items() if k in columns}
    if cells.faults.bad.any():
        raise InputError(f"The schedule cannot be read.\n{cells.faults.listing()}")
    stated = [
        {role: int(own[at]) for role, own in values.items() if np.isfinite(own[at])}
        for at in range(len(jobs))
    ]
    machine_id = _restorer(machine.id for machine in getattr(instance, "machines", ()))
    labels = list(map(machine_id, columns["machine"].cells)) if "machine" in columns else None
    if isinstance(instance, FixedInstance):
        return _fixed_claim(instance, jobs, labels or [], stated)
    order = [at for at, own in enumerate(stated) if "start" in own]
    if not in_route_order:
        order.sort(key=lambda at: (stated[at]["start"], stated[at].get("end", 0)))
    routes, done, rows = _routes(instance), Counter[str](), []
    for at in order:
        route, start = routes.get(jobs[at], ()), stated[at]["start"]
        machine, duration = next(iter(route[done[jobs[at]] :]), (ONLY_MACHINE, 0))
        done[jobs[at]] += 1
        machine = labels[at] if labels and labels[at] else machine
        rows.append(Row(jobs[at], machine, 0, start, stated[at].get("end", start + duration)))
    return Claim(Schedule.of(rows))


def _fixed_claim(
    instance: FixedInstance, jobs: Sequence[str], labels: list[str], stated: list[dict[str, int]]
) -> Claim:
    times = {job.id: (job.start, job.end) for job in instance.jobs}
    entries = list(zip(jobs, labels, stated, strict=True))
    if instance.jobs.needs:
        needs, listings = {job.id: job.needs for job in instance.jobs}, Counter(jobs)
        entries = [
            (job, label, own)
            for job, cell, own in entries
            for label in (
                several_labels(instance, cell) if needs.get(job, 1) > listings[job] else [cell]
            )
        ]
    units = units_for(instance, (label for _, label, _ in entries))
    rows, names = [], dict[tuple[str, int], str]()
    for job, label, own in entries:
        if label in units:
            machine, unit = units[label]
            start, end = times.get(job, (0, 0))
            unit = own.get("unit", unit)
            rows.append(Row(job, machine, unit, own.get("start", start), own.get("end", end)))
            if label != machine and "unit" not in own:
                names.setdefault((machine, unit), label)
    return Claim(Schedule.of(rows), None, tuple((*unit, name) for unit, name in names.items()))


def _routes(instance: Instance) -> dict[str, Sequence[tuple[str, int]]]:
    if isinstance(instance, JobShopInstance):
        return {job.id: job.operations for job in instance.jobs}
    assert not isinstance(instance, FixedInstance)
    return {job.id: [(ONLY_MACHINE, job.duration)] for job in instance.jobs}


def _unit(cell: str) -> float:
    """As for times, infinity stands for an empty cell: NaN would mark it as bad."""
    if cell and not (cell.isdecimal() and len(cell) < 13):
        raise Unreadable("is not a whole number")
    return int(cell) if cell else np.inf


def _instant_reader(instance: Instance, calendar: Calendar | None) -> Callable[[str], float]:
    scale = TimeScale(calendar.kind) if calendar else instance.time_scale

    def instant(cell: str) -> float:
        try:
            time = parse_instant(cell.removeprefix("'"), scale) if cell else np.inf
        except InputError:
            example = (calendar or scale).instant(0)
            raise Unreadable(f"is not a time as this instance has them, like {example}") from None
        if not (calendar and cell):
            return time
        steps = round((time - calendar.origin) / calendar.step)
        if abs(steps) > LARGEST_TIME or calendar.origin + round(steps * calendar.step) != time:
            raise Unreadable("falls between the steps in which the jobs' times go")
        return steps

    return instant


def _restorer(ids: Iterable[str]) -> Callable[[str], str]:
    """Finds the id that a cell stands for, whether or not a spreadsheet kept its apostrophe."""
    known = {name: name for name in ids}
    known |= {as_text(name): name for name in known}
    return lambda cell: known.get(cell) or known.get(cell.strip(), cell.strip())
