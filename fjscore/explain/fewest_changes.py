"""Rearrange a new schedule, at no loss, so that its jobs stay where they were in an old one.

A solver deals jobs to machines afresh each time, which would bury a real change under many idle
ones. Machines of one type are first renumbered, and then pairs of machines swap runs of jobs. It is
a heuristic: the moves that remain are not proved to be the fewest.
"""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import count

from fjscore.explain.duties import (
    Duties,
    DutyRules,
    Unit,
    by_start,
    duties_of,
    machines_by_id,
    schedule_of,
    weight_on,
)
from fjscore.explain.overrides import Override
from fjscore.model import FixedInstance, Job, Schedule

MOST_EFFORT = 4_000_000  # jobs looked at: a second or two


def with_fewer_moves(
    instance: FixedInstance, schedule: Schedule, before: Schedule, overrides: Sequence[Override]
) -> Schedule:
    home = {row.job: (row.machine, row.unit) for row in before}
    duties = _renumbered(duties_of(instance, schedule), home, overrides)
    swaps = _Swaps(instance, duties, home, overrides)
    jobs = sorted((job for duty in duties.values() for job in duty), key=by_start)
    while sum(map(swaps.bring_home, jobs)):  # each swap brings more jobs home, so this ends
        pass
    return schedule_of(duties)


def _renumbered(duties: Duties, home: dict[str, Unit], overrides: Sequence[Override]) -> Duties:
    pinned = {(override.machine, override.unit) for override in overrides if override.kind == "pin"}
    renamed = {unit: unit for unit in duties if unit in pinned}
    taken = set(renamed)
    shared = Counter((u, home[j.id]) for u, duty in duties.items() for j in duty if j.id in home)
    for (unit, old), _ in shared.most_common():
        if unit[0] == old[0] and unit not in renamed and old not in taken:
            renamed[unit] = old
            taken.add(old)
    for unit in sorted(set(duties) - set(renamed)):
        renamed[unit] = next(free for n in count(1) if (free := (unit[0], n)) not in taken)
        taken.add(renamed[unit])
    return {renamed[unit]: duty for unit, duty in duties.items()}


class _Swaps:
    def __init__(
        self,
        instance: FixedInstance,
        duties: Duties,
        home: dict[str, Unit],
        overrides: Sequence[Override],
    ) -> None:
        self.instance, self.duties, self.home = instance, duties, home
        self.machines, self.rules = machines_by_id(instance), DutyRules(instance)
        self.overrides = {override.job: override for override in overrides}
        self.place = {job.id: unit for unit, duty in duties.items() for job in duty}
        self.effort = 0

    def bring_home(self, job: Job) -> bool:
        here = self.place[job.id]
        there = self.home.get(job.id, here)
        if here == there or self.effort > MOST_EFFORT:
            return False
        both = sorted(self.duties[here] + self.duties.get(there, []), key=by_start)
        self.effort += len(both)
        return any(self._swap(both, run, here, there) for run in self._runs(both, job))

    def _runs(self, both: list[Job], job: Job) -> Iterator[list[Job]]:
        """The jobs that overlap in a chain with this one; then those with all after, or before."""
        first, stop, busy_until, seen = 0, len(both), -math.inf, False
        for at, other in enumerate(both):
            if other.start >= busy_until:
                if seen:
                    stop = at
                    break
                first = at
            seen |= other is job
            busy_until = max(busy_until, other.end + self.instance.turnaround)
        yield from (both[first:stop], both[first:], both[:stop])

    def _swap(self, both: list[Job], run: list[Job], here: Unit, there: Unit) -> bool:
        self.effort += len(run)
        goes = {job.id: there if self.place[job.id] == here else here for job in run}
        home, place = self.home.get, self.place
        if sum((home(j) == to) - (home(j) == place[j]) for j, to in goes.items()) <= 0:
            return False
        if not all(self._may_go(job, goes[job.id]) for job in run):
            return False
        new = {u: [j for j in both if goes.get(j.id, place[j.id]) == u] for u in (here, there)}
        old = {unit: self.duties.get(unit, []) for unit in new}
        fits = not any(self.rules.fault(self.machines[u[0]], new[u]) for u in new)
        if not fits or self._profit(new) < self._profit(old):
            return False
        self.duties.update(new)
        place.update(goes)
        return True

    def _may_go(self, job: Job, unit: Unit) -> bool:
        override = self.overrides.get(job.id)
        return (not override or override.allows(unit)) and not self.rules.bar(
            self.machines[unit[0]], job
        )

    def _profit(self, duties: Duties) -> float:
        worked = [(self.machines[name], duty) for (name, _), duty in duties.items() if duty]
        if self.instance.maximise:
            return math.fsum(weight_on(machine, job) for machine, duty in worked for job in duty)
        return -math.fsum(machine.cost for machine, _ in worked)
