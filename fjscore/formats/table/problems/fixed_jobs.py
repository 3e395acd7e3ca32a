"""From tables to a fixed-job instance: all that the jobs and the second tables say."""

from collections.abc import Sequence
from itertools import compress
from typing import Any

import numpy as np

from fjscore.formats.errors import Caution, quoted
from fjscore.formats.options import Options
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.faults import row_ranges
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.fixed.amounts import AMOUNTS, read_amounts
from fjscore.formats.table.problems.fixed.availability import Period, with_hours
from fjscore.formats.table.problems.fixed.eligibility import (
    Eligibility,
    implied_machines,
    note_idle_groups,
    note_orphans,
)
from fjscore.formats.table.problems.fixed.machine_types import MachineTypes, with_bases_among
from fjscore.formats.table.problems.fixed.places import read_network, tell_missing_ways
from fjscore.formats.table.problems.fixed.record_tables import with_records
from fjscore.formats.table.problems.fixed.second_tables import SecondTables, sort_tables
from fjscore.formats.table.problems.fixed.spell_tables import why_unrelated, with_spells
from fjscore.formats.table.problems.fixed.weights import weight_columns, weights, weights_by_machine
from fjscore.formats.table.problems.ids import job_ids
from fjscore.formats.table.problems.intervals import read_intervals
from fjscore.formats.table.problems.meetings import with_meetings
from fjscore.formats.table.problems.outcome import Outcome
from fjscore.formats.table.roles.layout import find_layout
from fjscore.formats.table.roles.roles import Roles
from fjscore.model import FixedInstance, Jobs, Machine
from fjscore.model.arrays import BoolArray
from fjscore.model.caveat import Caveat
from fjscore.rules import RULES


def fixed_instance(
    grid: Grid, extras: Sequence[Grid], options: Options, findings: Findings
) -> Outcome:
    tables, roles, notes = sort_tables(extras, options), Roles(grid, options), findings.notes
    types = MachineTypes(tables.types, options, findings) if tables.types else None
    problem: Any = options.problem or _problem(roles, types, options, findings.notes)
    findings.problem, operational = problem, problem == "operational"
    cells = findings.cells(grid, options.date_order)
    layout, intervals = read_intervals(find_layout(grid, options, notes), cells, options)
    start, end, scale, meetings = intervals
    roles.update(layout.roles)
    period = Period(scale, *intervals.extent(cells.faults.sound))
    by_machine = (
        weights_by_machine(roles, cells, types.ids, options) if types and operational else None
    )
    weight = np.ones(len(grid)) if by_machine else weights(roles, cells, operational, options)
    if by_machine:  # the model has no such weights for a job on several machines
        roles.setdefault("needs", [])
    amounts = read_amounts(roles, cells, types.given if types else ())
    network = read_network(roles, cells, (tables.travel, tables.places), scale, options, findings)
    eligibility, machines = Eligibility(roles, cells, types), None
    if types:
        leave_out_idle_columns(types, amounts, bool(network))
        machines = types.machines(period, set(eligibility.groups or ()))
    machines = eligibility.among(machines)
    ids = job_ids(roles, cells)
    findings.tell_roles(grid, layout.roles | roles.in_order(problem))
    findings.settle(options.skip_bad_rows)

    kept = cells.faults.sound & _need_a_machine(amounts, grid, findings)
    sound = slice(None) if kept.all() else kept  # a slice copies nothing
    columns: dict[str, Any] = amounts | {"eligible": eligibility.allowed, "weights": by_machine}
    columns["group"] = eligibility.groups and [group or None for group in eligibility.groups]
    if network:
        columns |= {"origin": network.origins, "destination": network.destinations}
    jobs = Jobs(
        ids[sound],
        start[sound].astype(np.int64),
        end[sound].astype(np.int64),
        weight[sound],
        **{name: list(compress(own, kept)) for name, own in columns.items() if own},
    )
    if meetings:
        jobs = with_meetings(jobs, meetings, kept, ids, operational, notes)
    if machines is None:
        machines = implied_machines(jobs, options.machines, operational, notes)
    machines = with_tables_about(machines, tables, period, options, findings)
    note_idle_groups(roles, jobs, machines, notes)
    note_orphans(jobs, machines, notes)
    if not network:
        instance = FixedInstance(problem, jobs, machines, time_scale=scale)
        return Outcome(instance, ids, kept, meetings=meetings)
    machines = with_bases_among(machines, network.names, notes)
    instance = FixedInstance(problem, jobs, machines, 0, "", scale, network.travel, network.places)
    tell_missing_ways(instance, network, options, notes)
    return Outcome(instance, ids, kept, meetings=meetings)


def leave_out_idle_columns(types: MachineTypes, amounts: dict[str, Any], travels: bool) -> None:
    """A capacity counts only with sizes, and a base only with travel."""
    for field, partners in AMOUNTS.items():
        for partner in partners if field.name not in amounts else ():
            types.leave_out(partner, f"no column of the jobs gives their {field.name}")
    for rule in RULES.values():
        for field in rule.fields if rule.requires == "travel" and not travels else ():
            types.leave_out(field, "the jobs have no places with travel times or positions")


def _need_a_machine(amounts: dict[str, Any], grid: Grid, findings: Findings) -> BoolArray:
    needed = np.array(amounts["needs"]) > 0 if "needs" in amounts else np.ones(len(grid), bool)
    if not needed.all():
        rows = row_ranges(grid.row_numbers[~needed])
        findings.notes.append(Caution(f"Left out, as no machine is needed: {rows}."))
    return needed


def with_tables_about(
    machines: tuple[Machine, ...],
    tables: SecondTables,
    period: Period,
    options: Options,
    findings: Findings,
) -> tuple[Machine, ...]:
    """These tables name machines, which may be known only once the jobs' bad rows are settled."""
    settled, findings.faults = findings.faults, []
    try:
        for grid in tables.spells:
            is_unasked = grid.from_workbook and options.extra_sheet is None
            if is_unasked and (why := why_unrelated(grid, machines, bool(tables.types), period)):
                findings.notes.append(Caveat(f"{quoted(grid.name)} was not used, as {why}."))
            else:
                machines = with_spells(machines, grid, period, findings)
        for grid in tables.hours:
            machines = with_hours(machines, grid, period, findings)
        for grid in tables.records:
            machines = with_records(machines, grid, period.scale, findings)
        findings.settle(options.skip_bad_rows)
    finally:
        findings.faults[:0] = settled
    return machines


def _problem(roles: Roles, types: MachineTypes | None, options: Options, notes: list[str]) -> str:
    if types is None:
        return "operational" if options.machines else "tactical"
    if types.is_a_given_fleet and (roles.get("weight") or weight_columns(roles.free)):
        notes.append("Jobs have weights and machines no costs, so the most weight is accepted.")
        return "operational"
    notes.append("Every job is served, at least cost: the tactical problem.")
    return "tactical"
