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
    has_leg_costs,
    machines_by_id,
    schedule_of,
    units_by_job,
    weight_on,
)
from fjscore.explain.overrides import Override, by_job
from fjscore.model import FixedInstance, Job, Schedule
from fjscore.model.fixed import EVEN_WORK, LEAST_TRAVEL
from fjscore.rules.itinerary import Itinerary

MOST_EFFORT = 4_000_000  # jobs looked at: a second or two
EFFORT_OF_A_CHECK = 10  # a job, in a duty that is put to the rules

Visit = tuple[Job, Unit]


def with_fewer_moves(
    instance: FixedInstance,
    schedule: Schedule,
    before: Schedule,
    overrides: Sequence[Override],
    preference: str | None = None,
) -> Schedule:
    """No swap costs any of the objective, or of this ``preference``."""
    home = units_by_job(before)
    duties = _renumbered(duties_of(instance, schedule), home, overrides)
    swaps = _Swaps(instance, duties, home, overrides, preference)
    jobs = sorted({job.id: job for duty in duties.values() for job in duty}.values(), key=by_start)
    while sum(map(swaps.bring_home, jobs)):  # each swap brings more jobs home, so this ends
        pass
    return schedule_of(duties)


def _renumbered(
    duties: Duties, home: dict[str, set[Unit]], overrides: Sequence[Override]
) -> Duties:
    pinned = {(override.machine, override.unit) for override in overrides if override.kind == "pin"}
    renamed = {unit: unit for unit in duties if unit in pinned}
    taken = set(renamed)
    shared = Counter(
        (unit, old)
        for unit, duty in duties.items()
        for job in duty
        for old in sorted(home.get(job.id, ()))
    )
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
        home: dict[str, set[Unit]],
        overrides: Sequence[Override],
        preference: str | None,
    ) -> None:
        self.instance, self.duties, self.home, self.preference = instance, duties, home, preference
        self.machines, self.rules = machines_by_id(instance), DutyRules(instance)
        self.overrides, self.has_leg_costs = by_job(overrides), has_leg_costs(instance)
        self.units = units_by_job(schedule_of(duties))
        self.figures = self._figures(duties)
        self.effort = 0

    def bring_home(self, job: Job) -> bool:
        units, home = self.units[job.id], self.home.get(job.id, set())
        for here in sorted(units - home):
            for there in sorted(home - units):
                if self.effort > MOST_EFFORT:
                    return False
                both = [(own, unit) for unit in (here, there) for own in self.duties.get(unit, ())]
                both.sort(key=lambda visit: visit[0].start)
                self.effort += len(both)
                if any(self._swap(both, run, here, there) for run in self._runs(both, job)):
                    return True
        return False

    def _runs(self, both: list[Visit], job: Job) -> Iterator[range]:
        """The jobs that overlap in a chain with this one; then those with all after, or before."""
        first, stop, busy_until, seen = 0, len(both), -math.inf, False
        for at, (other, _) in enumerate(both):
            if other.start >= busy_until:
                if seen:
                    stop = at
                    break
                first = at
            seen |= other.id == job.id
            busy_until = max(busy_until, other.end + self.instance.turnaround)
        yield from (range(first, stop), range(first, len(both)), range(stop))

    def _swap(self, both: list[Visit], run: range, here: Unit, there: Unit) -> bool:
        self.effort += len(run)
        other = {here: there, there: here}
        # A job that is on both machines stays on both.
        moves = [
            (job, unit, other[unit])
            for job, unit in both[run.start : run.stop]
            if other[unit] not in self.units[job.id]
        ]
        homes = (self.home.get(job.id, ()) for job, _, _ in moves)
        gains = ((to in own) - (was in own) for own, (_, was, to) in zip(homes, moves, strict=True))
        if sum(gains) <= 0 or not all(self._may_go(*move) for move in moves):
            return False
        self.effort += EFFORT_OF_A_CHECK * len(both)
        new: Duties = {here: [], there: []}
        for at, (job, unit) in enumerate(both):
            new[other[unit] if at in run else unit].append(job)
        if any(self.rules.fault(self.machines[unit[0]], duty) for unit, duty in new.items()):
            return False
        if self._profit(new) < self._profit({unit: self.duties.get(unit, []) for unit in new}):
            return False
        figures = {u: f for u, f in self.figures.items() if u not in new} | self._figures(new)
        if self._preferred(figures) > self._preferred(self.figures):
            return False
        self.duties.update(new)
        self.figures = figures
        for job, was, to in moves:
            self.units[job.id] ^= {was, to}
        return True

    def _may_go(self, job: Job, was: Unit, to: Unit) -> bool:
        overrides = self.overrides.get(job.id, ())
        if not all(own.is_met_by(self.units[job.id] ^ {was, to}) for own in overrides):
            return False
        return not self.rules.bar(self.machines[to[0]], job)

    def _itineraries(self, duties: Duties) -> Iterator[tuple[Unit, Itinerary]]:
        for unit, duty in duties.items():
            if duty:
                yield unit, Itinerary(self.instance, self.machines[unit[0]], duty)

    def _profit(self, duties: Duties) -> float:
        worked = [(self.machines[name], duty) for (name, _), duty in duties.items() if duty]
        if self.instance.maximise:
            terms = [weight_on(machine, job) for machine, duty in worked for job in duty]
        else:
            terms = [-machine.cost for machine, _ in worked]
        if self.has_leg_costs:
            terms += [-leg.cost for _, own in self._itineraries(duties) for leg in own.legs]
        return math.fsum(terms)

    def _figures(self, duties: Duties) -> dict[Unit, int]:
        """Each duty's part in the preferred figure."""
        if self.preference is None:
            return {}
        if self.preference == EVEN_WORK:
            return {unit: own.whole.work for unit, own in self._itineraries(duties)}
        if self.preference == LEAST_TRAVEL:
            return {unit: own.travel for unit, own in self._itineraries(duties)}
        return {unit: sum(own.waits) for unit, own in self._itineraries(duties)}

    def _preferred(self, figures: dict[Unit, int]) -> int:
        if self.preference == EVEN_WORK:
            return max(figures.values()) - min(figures.values())
        return sum(figures.values())
