"""Pins as an ordinary instance: a pinned machine is split off its type, and its jobs fit only it.

Machines of one type are interchangeable, so one of them, if it has just one pinned job, needs no
splitting: whichever machine takes that job is given its number afterwards. That keeps the quick
methods for identical machines in play for the usual single pin.

A job that needs several machines becomes one job for each pin, and one for the rest of its need.
They run at the same time, so they get different machines.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import count

from fjscore.explain.duties import Unit
from fjscore.explain.overrides import ANY_UNIT, Override, by_job
from fjscore.model import FixedInstance, Job, Jobs, Machine, Schedule


class Pinning:
    """``instance`` allows a pinned job only on its machine. It does not yet require the job.

    ``copies`` gives the real job behind each added one. They must be required along with it.
    """

    def __init__(self, instance: FixedInstance, overrides: Sequence[Override]) -> None:
        pins = [override for override in overrides if override.kind == "pin"]
        load = Counter((pin.machine, pin.unit) for pin in pins if pin.unit != ANY_UNIT)
        self._unsplit = {pin.machine: pin for pin in pins if load[pin.machine, pin.unit] == 1}
        kept_whole = {(pin.machine, pin.unit) for pin in self._unsplit.values()}
        taken = {machine.id for machine in instance.machines}
        fresh = _names("pinned", taken)
        self._split = {unit: next(fresh) for unit in load if unit not in kept_whole}
        self._parts = {name: [name] for name in taken}
        for (machine, _), name in self._split.items():
            self._parts[machine].append(name)
        self.instance = instance
        self.copies: dict[str, str] = {}
        self._pin_of: dict[str, Override] = {}  # by the job's id in ``instance``
        if pins:
            machines = tuple(m for whole in instance.machines for m in self._machines(whole))
            own, ids = by_job(pins), _names("copy", set(instance.jobs.id.tolist()))
            shares = (s for job in instance.jobs for s in self._shares(job, own.get(job.id), ids))
            self.instance = replace(
                instance, jobs=Jobs.of(map(self._job, shares)), machines=machines
            )

    def _machines(self, whole: Machine) -> list[Machine]:
        names, stock = self._parts[whole.id][1:], self.instance.count_of(whole)
        rest = replace(whole, count=None if stock is None else stock - len(names))
        return [rest, *(replace(whole, id=name, count=1) for name in names)]

    def _shares(self, job: Job, pins: list[Override] | None, ids: Iterator[str]) -> list[Job]:
        if not pins:
            return [job]
        needs = [1] * len(pins) + [job.needs - len(pins)] * (job.needs > len(pins))
        copies = [job._replace(id=next(ids), weight=0, needs=need) for need in needs[1:]]
        self.copies |= {copy.id: job.id for copy in copies}
        shares = [job._replace(needs=1), *copies]
        self._pin_of |= {share.id: pin for share, pin in zip(shares, pins, strict=False)}
        return shares

    def _job(self, job: Job) -> Job:
        eligible, weights, parts = job.eligible, job.weights, self._parts
        if eligible is not None:
            eligible = tuple(part for name in eligible for part in parts[name])
        if weights is not None:
            weights = {part: weight for name, weight in weights.items() for part in parts[name]}
        if pin := self._pin_of.get(job.id):
            one = [self._split.get((pin.machine, pin.unit), pin.machine)]
            targets = parts[pin.machine] if pin.unit == ANY_UNIT else one
            if len(parts) > 1 or self._split:
                eligible = tuple(name for name in targets if eligible is None or name in eligible)
        return job._replace(eligible=eligible, weights=weights)

    def restored(self, schedule: Schedule) -> Schedule:
        """A schedule of ``instance`` with the jobs and machines as the planner knows them."""
        real: dict[Unit, Unit] = {(name, 1): unit for unit, name in self._split.items()}
        for row in schedule:
            if (pin := self._unsplit.get(row.machine)) and pin == self._pin_of.get(row.job):
                real[row.machine, row.unit] = (pin.machine, pin.unit)
        used, last = set(real.values()), Counter[str]()
        for machine, unit in sorted({(row.machine, row.unit) for row in schedule} - set(real)):
            last[machine] = next(n for n in count(last[machine] + 1) if (machine, n) not in used)
            real[machine, unit] = (machine, last[machine])
        return Schedule.of(
            row._replace(job=self.copies.get(row.job, row.job), machine=machine, unit=unit)
            for row in schedule
            for machine, unit in [real[row.machine, row.unit]]
        )


def _names(stem: str, taken: Collection[str]) -> Iterator[str]:
    return (name for number in count(1) if (name := f"{stem} {number}") not in taken)
