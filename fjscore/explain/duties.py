"""A fixed-job schedule as each machine's own list of jobs, and what such a list allows."""

from collections.abc import Sequence
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

import numpy as np

from fjscore.model import FixedInstance, Job, Machine, Row, Schedule
from fjscore.model.numbers import decimal_sum
from fjscore.rules import rules_in_force
from fjscore.rules.itinerary import Itinerary

Unit = tuple[str, int]  # a type of machine, and which one of that type
Duties = dict[Unit, list[Job]]  # each by start

OVERLAP = "overlap"

by_start = attrgetter("start")


def duties_of(instance: FixedInstance, schedule: Schedule) -> Duties:
    """Jobs that the instance lacks are left out."""
    jobs = {job.id: job for job in instance.jobs}
    duties: Duties = {}
    for row in sorted(schedule, key=by_start):
        if row.job in jobs:
            duties.setdefault((row.machine, row.unit), []).append(jobs[row.job])
    return duties


def schedule_of(duties: Duties) -> Schedule:
    rows = (Row(job.id, *unit, job.start, job.end) for unit, own in duties.items() for job in own)
    return Schedule.of(sorted(rows, key=by_start))


def machines_by_id(instance: FixedInstance) -> dict[str, Machine]:
    return {machine.id: machine for machine in instance.machines}


def unit_name(instance: FixedInstance, machine: Machine, unit: int) -> str:
    """A machine as the Gantt chart names it: 'Guide 3', or just 'Hall' if there is one."""
    if instance.count_of(machine) == 1 and unit == 1:
        return machine.id
    return f"{machine.id}{' #' if machine.id[-1:].isdigit() else ' '}{unit}"


def weight_on(machine: Machine, job: Job) -> float:
    return job.weight if job.weights is None else job.weights.get(machine.id, 0)


def units_by_job(schedule: Schedule) -> dict[str, set[Unit]]:
    found: dict[str, set[Unit]] = {}
    columns = schedule.job.tolist(), schedule.machine.tolist(), schedule.unit.tolist()
    for job, machine, unit in zip(*columns, strict=True):
        found.setdefault(job, set()).add((machine, unit))
    return found


def machines_used(schedule: Schedule) -> int:
    return len(set(zip(schedule.machine.tolist(), schedule.unit.tolist(), strict=True)))


def has_leg_costs(instance: FixedInstance) -> bool:
    return any(leg.cost for leg in instance.travel)


def travel_cost(instance: FixedInstance, schedule: Schedule) -> float:
    if not has_leg_costs(instance):
        return 0
    types, duties = machines_by_id(instance), duties_of(instance, schedule)
    legs = (Itinerary(instance, types[name], duty).legs for (name, _), duty in duties.items())
    return decimal_sum(np.array([leg.cost for own in legs for leg in own], dtype=np.float64))


class Obstacle(NamedTuple):
    """A rule that is in the way, and a sentence that says how."""

    rule: str
    reason: str


class DutyRules:
    """What the rules of one instance allow a machine."""

    def __init__(self, instance: FixedInstance) -> None:
        self._instance = instance
        # A duty's hours mean little if it cannot be travelled, so that is told first.
        self._rules = sorted(rules_in_force(instance), key=lambda rule: rule.bars is not None)

    def bar(self, machine: Machine, job: Job) -> Obstacle | None:
        """What keeps the job off this type of machine, whatever else that does."""
        for rule in self._rules:
            if rule.bars and (reason := rule.bars(self._instance, machine, job)):
                return Obstacle(rule.name, reason)
        return None

    def fault(self, machine: Machine, duty: Sequence[Job]) -> Obstacle | None:
        """What is wrong with a duty, sorted by start, none of whose jobs is barred."""
        for earlier, later in pairwise(duty):
            if later.start < earlier.end:
                return Obstacle(OVERLAP, f"{earlier.id} and {later.id} overlap.")
        for rule in self._rules if duty else ():
            if rule.breaks and (reason := rule.breaks(self._instance, machine, duty)):
                return Obstacle(rule.name, reason)
        return None
