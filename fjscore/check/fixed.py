"""Checks for fixed jobs."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from fjscore.check.verdict import Verdict, Violation, about
from fjscore.model import FixedInstance, Machine, Schedule
from fjscore.model.arrays import BoolArray, IntArray, TextArray, sorted_order
from fjscore.model.numbers import decimal_sum

NO_LIMIT = 2**62


class _Rows(NamedTuple):
    """The rows whose ids are known, by machine, unit and start, with the jobs' true times."""

    job: IntArray
    machine: IntArray
    unit: IntArray
    start: IntArray
    end: IntArray
    firsts: IntArray  # the first row of each unit


def check_fixed(instance: FixedInstance, schedule: Schedule) -> Verdict:
    job = _positions(schedule.job, instance.jobs.id)
    machine = _positions(schedule.machine, np.array([m.id for m in instance.machines], object))
    rows = _known_rows(instance, job, machine, schedule.unit)
    violations = (
        *_row_faults(instance, schedule, job, machine),
        *_service_faults(instance, job),
        *_eligibility_faults(instance, rows),
        *_downtime_faults(instance, rows),
        *_unit_faults(instance, rows),
    )
    return Verdict(_objective(instance, rows), violations, instance.objective_name)


def _positions(ids: TextArray, known: TextArray) -> IntArray:
    """Each id's place among the known ones, or -1."""
    if len(known) == 1:
        return (ids == known).astype(np.int64) - 1
    if len(ids) == len(known) and (ids == known).all():
        return np.arange(len(ids))
    position = dict(zip(known.tolist(), range(len(known)), strict=True))
    return np.array([position.get(name, -1) for name in ids.tolist()], dtype=np.int64)


def _known_rows(instance: FixedInstance, job: IntArray, machine: IntArray, unit: IntArray) -> _Rows:
    known = np.flatnonzero((job >= 0) & (machine >= 0))
    if len(known) < len(job):
        job, machine, unit = job[known], machine[known], unit[known]
    order = sorted_order(machine, unit, instance.jobs.start[job])
    job, machine, unit = job[order], machine[order], unit[order]
    is_first = np.ones(len(job), dtype=bool)
    is_first[1:] = (machine[1:] != machine[:-1]) | (unit[1:] != unit[:-1])
    start, end = instance.jobs.start[job], instance.jobs.end[job]
    return _Rows(job, machine, unit, start, end, np.flatnonzero(is_first))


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
    for name in instance.jobs.id[times_served > 1]:
        yield about("repeated_job", name, "is scheduled more than once")
    if instance.problem == "tactical":
        for name in instance.jobs.id[times_served == 0]:
            yield about("unserved_job", name, "is not served")


def _eligibility_faults(instance: FixedInstance, rows: _Rows) -> Iterator[Violation]:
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


def _downtime_faults(instance: FixedInstance, rows: _Rows) -> Iterator[Violation]:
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


def _unit_faults(instance: FixedInstance, rows: _Rows) -> Iterator[Violation]:
    """Every rule is tested on all units at once; only a fault is then looked at alone."""
    if not len(rows.job):
        return
    machines, length, firsts = instance.machines, instance.time_scale.length, rows.firsts
    stops, kind, unit = (
        np.append(firsts[1:], len(rows.job)),
        rows.machine[firsts],
        rows.unit[firsts],
    )

    def limit_of(limits: Iterable[int | None]) -> IntArray:
        return np.array([NO_LIMIT if limit is None else limit for limit in limits])[kind]

    def faulty(found: BoolArray) -> Iterator[tuple[int, Machine, str, slice]]:
        for place in np.flatnonzero(found).tolist():
            machine = machines[kind[place]]
            where = f"{machine.id!r} unit {unit[place]}"
            yield place, machine, where, slice(firsts[place], stops[place])

    def ids(own: slice) -> tuple[str, ...]:
        return tuple(instance.jobs.id[rows.job[own]])

    absent = (unit < 1) | (unit > limit_of(map(instance.count_of, machines)))
    for place, machine, where, own in faulty(absent):
        count = instance.count_of(machine)
        units = "units are numbered from 1" if unit[place] < 1 else f"there are only {count}"
        yield Violation("count", f"{where} does not exist: {units}.", ids(own))

    too_soon = np.append(False, rows.start[1:] < rows.end[:-1] + instance.turnaround)
    too_soon[firsts] = False
    for _, _, where, own in faulty(np.logical_or.reduceat(too_soon, firsts)):
        yield from _clashes(instance, where, rows.job[own], rows.start[own], rows.end[own])

    began, ended = rows.start[firsts], np.maximum.reduceat(rows.end, firsts)
    work = np.add.reduceat(rows.end - rows.start, firsts)
    for rule, used in (("working_time", work), ("spread_time", ended - began)):
        limit = limit_of(getattr(machine, rule) for machine in machines)
        for place, _, where, own in faulty(used > limit):
            excess = f"{length(int(used[place]))}; its limit is {length(int(limit[place]))}"
            yield Violation(rule, f"{where} has a {rule.replace('_', ' ')} of {excess}.", ids(own))

    hours = [machine.available or (-NO_LIMIT, NO_LIMIT) for machine in machines]
    opens, closes = map(limit_of, zip(*hours, strict=True))
    for place, machine, _, own in faulty((began < opens) | (ended > closes)):
        outside = (rows.start[own] < opens[place]) | (rows.end[own] > closes[place])
        for name in instance.jobs.id[rows.job[own][outside]]:
            yield about("availability", name, f"runs while {machine.id!r} is not available")


def _clashes(
    instance: FixedInstance, where: str, jobs: IntArray, start: IntArray, end: IntArray
) -> Iterator[Violation]:
    busy_until = np.maximum.accumulate(end)
    for earlier in np.flatnonzero(start[1:] < busy_until[:-1] + instance.turnaround):
        blocker = np.searchsorted(busy_until, busy_until[earlier])
        pair = tuple(instance.jobs.id[jobs[[blocker, earlier + 1]]])
        both = f"Jobs {pair[0]!r} and {pair[1]!r}"
        if start[earlier + 1] < end[blocker]:
            yield Violation("overlap", f"{both} overlap on {where}.", pair)
        else:
            needed = instance.time_scale.length(instance.turnaround)
            yield Violation("turnaround", f"{both} on {where} are less than {needed} apart.", pair)


def _objective(instance: FixedInstance, rows: _Rows) -> float:
    if instance.problem == "tactical":
        costs = np.array([machine.cost for machine in instance.machines], dtype=np.float64)
        return decimal_sum(costs[rows.machine[rows.firsts]])
    earned = instance.jobs.weight[rows.job]
    if instance.jobs.weights:
        for row, job in enumerate(rows.job.tolist()):
            if (weights := instance.jobs.weights[job]) is not None:
                earned[row] = weights.get(instance.machines[rows.machine[row]].id, 0)
    return decimal_sum(earned)
