"""From tables to a fixed-job instance: ids, weights, groups and machines beside the intervals."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from fjscore.formats.errors import NeedsOption, listed, quoted
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.ids import job_ids, mark_unknown, name_lists
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.spelling import respelling
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.intervals import read_intervals
from fjscore.formats.table.problems.machine_types import MachineTypes
from fjscore.formats.table.problems.outcome import Outcome
from fjscore.formats.table.problems.spell_tables import lists_types, spell_field, with_spells
from fjscore.formats.table.problems.weights import weight_columns, weights, weights_by_machine
from fjscore.formats.table.roles.layout import find_layout
from fjscore.formats.table.roles.roles import Roles
from fjscore.model import FixedInstance, InputError, Jobs, Machine
from fjscore.model.caveat import Caveat

_YES_OR_NO = {"yes", "no", "y", "n", "true", "false", "0"}


def fixed_instance(
    grid: Grid, extras: Sequence[Grid], options: Options, findings: Findings
) -> Outcome:
    spell_tables, type_tables = _spells_and_types(extras, options)
    types, roles = _machine_types(type_tables, options, findings), Roles(grid, options)
    problem: Any = options.problem or _problem(roles, types, options, findings.notes)
    findings.problem, operational = problem, problem == "operational"
    cells = findings.cells(grid, options.date_order)
    layout, (start, end, scale) = read_intervals(
        find_layout(grid, options, findings.notes), cells, options
    )
    roles["start"] = list(layout.start.columns)
    roles["end"] = list(layout.end.columns) if layout.end else []
    roles["duration"] = [layout.duration] if layout.duration else []
    by_machine = weights_by_machine(roles, cells, types.ids) if types and operational else None
    weight = np.ones(len(grid)) if by_machine else weights(roles, cells, operational)
    group_column = _group_column(roles, types)
    groups = group_column.cells.trimmed().tolist() if group_column else None
    machines = types.machines(scale, set(groups or ())) if types else None
    if groups and machines:
        taken = (group for machine in machines for group in machine.groups or ())
        groups = list(map(respelling(groups, findings.notes, taken).__getitem__, groups))
    allowed = _eligible(roles, cells, machines)
    ids = job_ids(roles, cells)
    findings.tell_roles(grid, roles.in_order(problem))
    findings.settle(options.skip_bad_rows)

    kept = ~cells.faults.bad
    sound = slice(None) if kept.all() else kept  # a slice copies nothing

    def rows(column: Sequence[Any] | None) -> list[Any] | None:
        return [cell or None for cell in compress(column, kept)] if column else None

    jobs = Jobs(
        ids[sound],
        start[sound].astype(np.int64),
        end[sound].astype(np.int64),
        weight[sound],
        rows(groups),
        rows(allowed),
        rows(by_machine),
    )
    if machines is None:
        machines = _implied_machines(jobs, options.machines, operational, findings.notes)
    if spell_tables:  # they name machines, which may be known only now
        settled, findings.faults = findings.faults, []
        for table in spell_tables:
            machines = with_spells(machines, table, scale, findings)
        try:
            findings.settle(options.skip_bad_rows)
        finally:
            findings.faults[:0] = settled
    _note_orphans(jobs, machines, findings.notes)
    return Outcome(FixedInstance(problem, jobs, machines, time_scale=scale), ids, kept)


def _spells_and_types(extras: Sequence[Grid], options: Options) -> tuple[list[Grid], list[Grid]]:
    """A lone table that names each machine once, unless it is called so, is one of types."""
    spells = [grid for grid in extras if spell_field(grid)]
    types = [grid for grid in extras if not spell_field(grid)]
    if not types and not options.machines and len(spells) == 1 and lists_types(spells[0]):
        return [], spells
    return spells, types


def _machine_types(
    extras: Sequence[Grid], options: Options, findings: Findings
) -> MachineTypes | None:
    if not extras:
        return None
    if len(extras) > 1:
        which = " or ".join(quoted(extra.name) for extra in extras)
        raise NeedsOption(f"The machine types may be in {which}.", ["extra_sheet"])
    if options.machines:
        raise NeedsOption(
            f"{quoted(extras[0].name)} lists the machines, so a number of them cannot apply too.",
            ["machines", "extra_sheet"],
            "Leave out --machines, or leave out a sheet of machines with --extra-sheet ''.",
        )
    return MachineTypes(extras[0], findings)


def _problem(roles: Roles, types: MachineTypes | None, options: Options, notes: list[str]) -> str:
    if types is None:
        return "operational" if options.machines else "tactical"
    if types.is_a_given_fleet and (roles.get("weight") or weight_columns(roles.free)):
        notes.append("Jobs have weights and machines no costs, so the most weight is accepted.")
        return "operational"
    notes.append("Every job is served, at least cost: the tactical problem.")
    return "tactical"


def _group_column(roles: Roles, types: MachineTypes | None) -> Column | None:
    """By its name; or, where the machines list groups, by holding them."""
    taken = {group for own in types.groups for group in own} if types else set()
    taken |= {word for group in taken for word in group.split()}
    if "group" not in roles:
        found = [c for c in roles.free if set(c.words) - {"job"} in ({w} for w in names.GROUP)]
        holding = [c for c in roles.free if 2 * sum(x in taken for x in c.sample) > len(c.sample)]
        roles["group"] = [c for c in found if c.kind != "empty"][:1] or holding
        if taken and not roles["group"] and not found:
            cause = "The machines take only some groups, but no column gives each job's group."
            raise roles.question("group", cause)
    return roles.one("group")


def _lists_machines(column: Column) -> bool:
    answers = {cell.casefold() for cell in column.sample} - {"1"}
    return column.is_called(names.ELIGIBLE) and not (answers and answers <= _YES_OR_NO)


def _eligible(
    roles: Roles, cells: Cells, machines: tuple[Machine, ...] | None
) -> list[tuple[str, ...]] | None:
    if not (column := roles.one("eligible", _lists_machines)):
        return None
    known = {machine.id for machine in machines or ()}
    lists = name_lists(column, known)
    different = dict.fromkeys(lists)
    meant = respelling((name for own in different for name in own), cells.notes, known)
    respelt = {own: tuple(dict.fromkeys(meant[name] for name in own)) for own in different}
    lists = [respelt[own] for own in lists]
    if machines:
        mark_unknown(lists, known, "machine", column, cells)
    return lists


def _implied_machines(
    jobs: Jobs, count: int | None, operational: bool, notes: list[str]
) -> tuple[Machine, ...]:
    lists = set(jobs.eligible or ())
    named = sorted({name for own in lists for name in own or ()}, key=lambda n: (len(n), n))
    if not named:
        if operational and count is None:
            raise NeedsOption("An operational problem needs a number of machines.", ["machines"])
        return (Machine("M", count),)
    if count is not None and count != len(named):
        raise InputError(
            f"The eligible column names {len(named)} machines ({listed(map(quoted, named))}), "
            f"so the number of machines must be {len(named)}, not {count}."
        )
    each = 1 if operational or count else None
    supply = "one of each" if each else "as many of each as needed"
    notes.append(f"The machines are {listed(map(quoted, named))}: {supply}.")
    return tuple(Machine(name, each) for name in named)


def _note_orphans(jobs: Jobs, machines: tuple[Machine, ...], notes: list[str]) -> None:
    """A group that no machine takes is most often a slip of spelling."""
    if jobs.group and any(machine.groups for machine in machines):
        taken = {group for machine in machines for group in machine.groups or ()}
        if orphans := sorted(set(filter(None, jobs.group)) - taken):
            notes.append(Caveat(f"No machine lists the group {listed(map(quoted, orphans))}."))
