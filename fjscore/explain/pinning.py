"""Pins as an ordinary instance: a pinned machine is split off its type, and its jobs fit only it.

Machines of one type are interchangeable, so one of them, if it has just one pinned job, needs no
splitting: whichever machine takes that job is given its number afterwards. That keeps the quick
methods for identical machines in play for the usual single pin.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count

from fjscore.explain.duties import Unit
from fjscore.explain.overrides import ANY_UNIT, Override
from fjscore.model import FixedInstance, Job, Jobs, Machine, Schedule


class Pinning:
    """``instance`` allows a pinned job only on its machine. It does not yet require the job."""

    def __init__(self, instance: FixedInstance, overrides: Sequence[Override]) -> None:
        self._pins = {override.job: override for override in overrides if override.kind == "pin"}
        load = Counter((p.machine, p.unit) for p in self._pins.values() if p.unit != ANY_UNIT)
        self._unsplit = {p.machine: p for p in self._pins.values() if load[p.machine, p.unit] == 1}
        kept_whole = {(pin.machine, pin.unit) for pin in self._unsplit.values()}
        taken = {machine.id for machine in instance.machines}
        fresh = (name for number in count(1) if (name := f"pinned {number}") not in taken)
        self._split = {unit: next(fresh) for unit in load if unit not in kept_whole}
        self._parts = {name: [name] for name in taken}
        for (machine, _), name in self._split.items():
            self._parts[machine].append(name)
        self.instance = instance
        if self._pins:
            machines = tuple(m for whole in instance.machines for m in self._machines(whole))
            jobs = Jobs.of(map(self._job, instance.jobs))
            self.instance = replace(instance, jobs=jobs, machines=machines)

    def _machines(self, whole: Machine) -> list[Machine]:
        names, stock = self._parts[whole.id][1:], self.instance.count_of(whole)
        rest = replace(whole, count=None if stock is None else stock - len(names))
        return [rest, *(replace(whole, id=name, count=1) for name in names)]

    def _job(self, job: Job) -> Job:
        eligible, weights, parts = job.eligible, job.weights, self._parts
        if eligible is not None:
            eligible = tuple(part for name in eligible for part in parts[name])
        if weights is not None:
            weights = {part: weight for name, weight in weights.items() for part in parts[name]}
        if pin := self._pins.get(job.id):
            one = [self._split.get((pin.machine, pin.unit), pin.machine)]
            targets = parts[pin.machine] if pin.unit == ANY_UNIT else one
            eligible = tuple(name for name in targets if eligible is None or name in eligible)
        return job._replace(eligible=eligible, weights=weights)

    def restored(self, schedule: Schedule) -> Schedule:
        """A schedule of ``instance`` on the machines as the planner knows them."""
        real: dict[Unit, Unit] = {(name, 1): unit for unit, name in self._split.items()}
        for row in schedule:
            if (pin := self._unsplit.get(row.machine)) and pin.job == row.job:
                real[row.machine, row.unit] = (pin.machine, pin.unit)
        used, last = set(real.values()), Counter[str]()
        for machine, unit in sorted({(row.machine, row.unit) for row in schedule} - set(real)):
            last[machine] = next(n for n in count(last[machine] + 1) if (machine, n) not in used)
            real[machine, unit] = (machine, last[machine])
        return Schedule.of(
            row._replace(machine=machine, unit=unit)
            for row in schedule
            for machine, unit in [real[row.machine, row.unit]]
        )


def serving_all(instance: FixedInstance) -> FixedInstance:
    """Can every job be served? Machines are free here, so the first schedule ends the search."""
    jobs = instance.jobs
    if jobs.weights:
        jobs = Jobs.of(job._replace(eligible=_listed(job), weights=None) for job in jobs)
    machines = tuple(replace(m, count=instance.count_of(m), cost=0) for m in instance.machines)
    return replace(instance, problem="tactical", jobs=jobs, machines=machines)


def _listed(job: Job) -> tuple[str, ...] | None:
    if job.weights is None:
        return job.eligible
    return tuple(name for name in job.weights if job.eligible is None or name in job.eligible)
