"""Checks for fixed jobs."""

from collections.abc import Iterator

import numpy as np

from fjscore.check.legs import Travelled, travelled
from fjscore.check.rows import Rows, known_rows, positions
from fjscore.check.units import unit_faults
from fjscore.check.verdict import Verdict, Violation, about
from fjscore.model import FixedInstance, Schedule
from fjscore.model.arrays import IntArray
from fjscore.model.fixed import EVEN_WORK, LEAST_TRAVEL
from fjscore.model.numbers import decimal_sum, plain


def check_fixed(instance: FixedInstance, schedule: Schedule) -> Verdict:
    job, machine = _places_in(instance, schedule)
    rows = known_rows(instance, job, machine, schedule.unit)
    legs = travelled(instance, rows)
    violations = (
        *_row_faults(instance, schedule, job, machine),
        *_service_faults(instance, job),
        *_eligibility_faults(instance, rows),
        *_capacity_faults(instance, rows),
        *_downtime_faults(instance, rows),
        *unit_faults(instance, rows, legs),
    )
    return Verdict(_objective(instance, rows, legs), violations, instance.objective_name)


def preferred_figure(instance: FixedInstance, schedule: Schedule) -> int:
    """The length of time that the instance's preference keeps low, in a valid schedule."""
    rows = known_rows(instance, *_places_in(instance, schedule), schedule.unit)
    if not len(rows.job):
        return 0
    legs = travelled(instance, rows)
    if instance.preference == LEAST_TRAVEL:
        return sum((legs.before + legs.after).tolist())
    work = np.add.reduceat(rows.end - rows.start + legs.before + legs.after, rows.firsts)
    if instance.preference == EVEN_WORK:
        return int(work.max() - work.min())
    spread = (rows.end + legs.after)[rows.stops - 1] - (rows.start - legs.before)[rows.firsts]
    return sum((spread - work).tolist())


def _places_in(instance: FixedInstance, schedule: Schedule) -> tuple[IntArray, IntArray]:
    machines = np.array([machine.id for machine in instance.machines], dtype=object)
    return positions(schedule.job, instance.jobs.id), positions(schedule.machine, machines)


def _row_faults(
    instance: FixedInstance, schedule: Schedule, job: IntArray, machine: IntArray
) -> Iterator[Violation]:
    for name in schedule.job[job < 0]:
        yield about("unknown_job", name, "is not in the instance")
    for row in np.flatnonzero(machine < 0):
        fault = f"is on {schedule.machine[row]!r}, which is not a machine of the instance"
        yield about("unknown_machine", schedule.job[row], fault)
    known, show = job >= 0, instance.time_scale.instant
    start, end = instance.jobs.start[job[known]], instance.jobs.end[job[known]]
    for row in np.flatnonzero((schedule.start[known] != start) | (schedule.end[known] != end)):
        fault = f"is fixed from {show(start[row])} to {show(end[row])} and cannot be moved"
        yield about("fixed_times", instance.jobs.id[job[known][row]], fault)


def _service_faults(instance: FixedInstance, job: IntArray) -> Iterator[Violation]:
    times_served = np.bincount(job[job >= 0], minlength=len(instance.jobs))
    needs = np.array(instance.jobs.needs or 1)
    for name in instance.jobs.id[(times_served > 1) & (needs == 1)]:
        yield about("repeated_job", name, "is scheduled more than once")
    if instance.jobs.needs:
        for at in np.flatnonzero((needs > 1) & (times_served > 0) & (times_served != needs)):
            fault = f"needs {needs[at]} machines, and has {times_served[at]}"
            yield about("needs", instance.jobs.id[at], fault)
    if instance.problem == "tactical":
        for name in instance.jobs.id[times_served == 0]:
            yield about("unserved_job", name, "is not served")


def _eligibility_faults(instance: FixedInstance, rows: Rows) -> Iterator[Violation]:
    jobs = instance.jobs
    if not (jobs.group or jobs.eligible or jobs.weights):
        return
    for index, machine_index in zip(rows.job.tolist(), rows.machine.tolist(), strict=True):
        job, machine = jobs[index], instance.machines[machine_index]
        if any(own is not None and machine.id not in own for own in (job.eligible, job.weights)):
            yield about("eligibility", job.id, f"may not run on {machine.id!r}")
        elif not (job.group is None or machine.groups is None or job.group in machine.groups):
            fault = f"is in group {job.group!r}, which {machine.id!r} does not take"
            yield about("eligibility", job.id, fault)


def _capacity_faults(instance: FixedInstance, rows: Rows) -> Iterator[Violation]:
    if not (sizes := instance.jobs.size):
        return
    for job, index in zip(rows.job.tolist(), rows.machine.tolist(), strict=True):
        size, machine = sizes[job], instance.machines[index]
        if size is not None and machine.capacity is not None and size > machine.capacity:
            fault = (
                f"has the size {plain(size)}, and {machine.id!r} holds {plain(machine.capacity)}"
            )
            yield about("capacity", instance.jobs.id[job], fault)


def _downtime_faults(instance: FixedInstance, rows: Rows) -> Iterator[Violation]:
    show = instance.time_scale.instant
    for index, machine in enumerate(instance.machines):
        for begin, end in (spell for spell in machine.unavailable if spell[0] < spell[1]):
            own = slice(*np.searchsorted(rows.machine, [index, index + 1]))
            during = (rows.start[own] < end) & (begin < rows.end[own])
            for name in instance.jobs.id[rows.job[own][during]]:
                when = f"from {show(begin)} to {show(end)}"
                yield about(
                    "availability", name, f"runs while {machine.id!r} is unavailable, {when}"
                )


def _objective(instance: FixedInstance, rows: Rows, legs: Travelled) -> float:
    if instance.problem == "tactical":
        costs = np.array([machine.cost for machine in instance.machines], dtype=np.float64)
        return decimal_sum(np.append(costs[rows.machine[rows.firsts]], legs.costs))
    earned = instance.jobs.weight[rows.job]
    if instance.jobs.weights:
        for row, job in enumerate(rows.job.tolist()):
            if (weights := instance.jobs.weights[job]) is not None:
                earned[row] = weights.get(instance.machines[rows.machine[row]].id, 0)
    if instance.jobs.needs:  # a job with several rows earns once
        earned = earned[np.unique(rows.job, return_index=True)[1]]
    return decimal_sum(np.append(earned, -legs.costs))
