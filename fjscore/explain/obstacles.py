"""What stands in the way of one more job, machine by machine, in a plan as it stands."""

from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

import numpy as np

from fjscore.check.rows import positions
from fjscore.explain.duties import OVERLAP, DutyRules, Unit, by_start
from fjscore.formats.errors import listed
from fjscore.model import FixedInstance, Job, Machine, Schedule
from fjscore.rules.itinerary import leg_between

FREE = "free"


class Opening(NamedTuple):
    """One machine for one job. ``rule`` is the first thing in the way, or ``FREE``.

    An idle machine stands for so many ``alike``. ``jobs`` are those in the way. ``duty`` is what
    the machine does now, given only where it is free.
    """

    machine: Machine
    unit: int
    alike: int | None  # None for as many as needed
    rule: str
    reason: str
    jobs: tuple[str, ...] = ()
    duty: tuple[Job, ...] = ()


class Openings:
    """Built once for a plan. A question then looks only at the machines that are not busy."""

    def __init__(self, instance: FixedInstance, schedule: Schedule) -> None:
        self.instance, self.rules = instance, DutyRules(instance)
        order = np.argsort(schedule.start, kind="stable")
        self._job = positions(schedule.job, instance.jobs.id)[order]
        self._start, self._end = schedule.start[order], schedule.end[order]
        self._units = list(
            zip(schedule.machine[order].tolist(), schedule.unit[order].tolist(), strict=True)
        )
        self._rows: dict[Unit, list[int]] = {}
        for row, unit in enumerate(self._units):
            self._rows.setdefault(unit, []).append(row)
        self._numbers: dict[str, list[int]] = {machine.id: [] for machine in instance.machines}
        for name, number in sorted(self._rows):
            self._numbers[name].append(number)
        self._duties: dict[Unit, tuple[Job, ...]] = {}

    def is_idle(self, unit: Unit) -> bool:
        return unit not in self._rows

    def duty(self, unit: Unit) -> tuple[Job, ...]:
        if unit not in self._duties:
            jobs = self._job[self._rows.get(unit, [])].tolist()
            self._duties[unit] = tuple(map(self.instance.jobs.__getitem__, jobs))
        return self._duties[unit]

    def of(self, job: Job) -> Iterator[Opening]:
        """By type: each machine at work, and then the first idle one, if there is any."""
        clashes: dict[Unit, list[str]] = {}
        for row in np.flatnonzero((self._start < job.end) & (job.start < self._end)).tolist():
            clashes.setdefault(self._units[row], []).append(self.instance.jobs.id[self._job[row]])
        for machine in self.instance.machines:
            numbers, stock = self._numbers[machine.id], self.instance.count_of(machine)
            units: list[tuple[int, int | None]] = [(number, 1) for number in numbers]
            if stock is None or stock > len(numbers):
                idle = next(n for n in count(1) if (machine.id, n) not in self._rows)
                units.append((idle, stock and stock - len(numbers)))
            bar = self.rules.bar(machine, job)
            for number, alike in units:
                if bar:
                    yield Opening(machine, number, alike, *bar)
                elif busy := clashes.get((machine.id, number)):
                    reason = f"It is busy with {listed(busy)}."
                    yield Opening(machine, number, alike, OVERLAP, reason, tuple(busy))
                else:
                    yield self._between(Opening(machine, number, alike, FREE, ""), job)

    def _between(self, opening: Opening, job: Job) -> Opening:
        duty = self.duty((opening.machine.id, opening.unit))
        longer = sorted([*duty, job], key=by_start)
        if not (fault := self.rules.fault(opening.machine, longer)):
            return opening._replace(reason="Nothing is in the way.", duty=duty)
        at = longer.index(job)
        near = [own.id for own in longer[max(at - 1, 0) : at] if self._too_close(own, job)]
        near += [own.id for own in longer[at + 1 : at + 2] if self._too_close(job, own)]
        return opening._replace(rule=fault.rule, reason=fault.reason, jobs=tuple(near))

    def _too_close(self, earlier: Job, later: Job) -> bool:
        leg = leg_between(self.instance, earlier.destination, later.origin)
        return leg is None or earlier.end + leg.time + self.instance.turnaround > later.start
