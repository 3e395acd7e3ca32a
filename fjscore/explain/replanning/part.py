"""What is left of a request when some machines keep their duties."""

from bisect import bisect
from collections.abc import Set
from dataclasses import replace

import numpy as np

from fjscore.explain.duties import Unit, schedule_of, units_by_job
from fjscore.explain.overrides import ANY_UNIT, Override, required_by
from fjscore.explain.replanning.request import Request
from fjscore.model import Jobs, Machine, Row, Schedule


class Part:
    """``request`` is for the other machines, renumbered from 1, and the jobs that they may take.

    A held machine must have every job that is pinned to it.
    """

    def __init__(self, whole: Request, held: Set[Unit]) -> None:
        instance = self._instance = whole.instance
        self._numbers: dict[str, list[int]] = {machine.id: [] for machine in instance.machines}
        for name, number in sorted(held):
            self._numbers[name].append(number)
        old = whole.as_it_stands
        units = zip(old.machine.tolist(), old.unit.tolist(), strict=True)
        is_held = np.array([unit in held for unit in units], dtype=bool)
        self.held = Schedule(*(getattr(old, name)[is_held] for name in Row._fields))
        served = units_by_job(self.held)
        needs = instance.jobs.needs or [1] * len(instance.jobs)
        # A job that has some of its machines has earned its weight, and must get the others.
        jobs = [
            job._replace(needs=job.needs - has, weight=0) if has else job
            for at, name in enumerate(instance.jobs.id.tolist())
            if (has := len(served.get(name, ()))) < needs[at]
            for job in [instance.jobs[at]]
        ]
        overrides = [
            own._replace(unit=self._inner(own.machine, own.unit)) if own.kind == "pin" else own
            for own in whole.overrides
            if not own.is_met_by(served.get(own.job, ()))
        ]
        if instance.maximise:
            begun = served.keys() - required_by(overrides)
            overrides += [Override("require", job.id) for job in jobs if job.id in begun]
        free = {
            (name, self._inner(name, number)): duty
            for (name, number), duty in whole.duties.items()
            if (name, number) not in held
        }
        machines = tuple(map(self._fewer, instance.machines))
        rest = replace(instance, jobs=Jobs.of(jobs), machines=machines)
        self.request = Request(rest, schedule_of(free), tuple(overrides), whole.preference)

    def _fewer(self, machine: Machine) -> Machine:
        if (stock := self._instance.count_of(machine)) is None:
            return machine
        return replace(machine, count=stock - len(self._numbers[machine.id]))

    def _inner(self, machine: str, number: int) -> int:
        return number if number == ANY_UNIT else number - bisect(self._numbers[machine], number)

    def real_number(self, machine: str, number: int) -> int:
        for held in self._numbers[machine]:
            number += held <= number
        return number

    def completed(self, plan: Schedule) -> Schedule:
        """A plan for the part, with the held duties."""
        units = set(zip(plan.machine.tolist(), plan.unit.tolist(), strict=True))
        real = {unit: self.real_number(*unit) for unit in units}
        rows = (row._replace(unit=real[row.machine, row.unit]) for row in plan)
        return Schedule.of(sorted([*self.held, *rows], key=lambda row: row.start))
