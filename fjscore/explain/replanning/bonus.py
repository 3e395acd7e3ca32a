"""Required jobs as an ordinary instance: each earns a bonus that is taken off again exactly.

With a bonus B on each of k jobs, a schedule that serves them all gains kB. So for any B, a bound
less kB holds for those schedules, and a best schedule that serves them all is the best such one.
B only has to be large for it to serve them all. Weights and the legs' costs become whole numbers
first, so that nothing is lost in the adding; any rounding is towards more profit.
"""

import math
from collections.abc import Callable, Set
from dataclasses import replace
from fractions import Fraction

import numpy as np

from fjscore.model import FixedInstance, Job, Jobs
from fjscore.model.limits import LARGEST_VALUE
from fjscore.search.units import EXACT_TOTAL, TOLERANCE, whole_units

MOST_UNITS = LARGEST_VALUE // 4  # leaves room for a bonus as large as the total, and more


class Bonus:
    """``reached`` is the worth of a schedule with all required jobs; none exceeds ``ceiling``."""

    def __init__(
        self, instance: FixedInstance, required: Set[str], reached: float, ceiling: float | None
    ) -> None:
        self._instance, self._required = instance, required
        by_job = [
            [weight if self._counts(job, weight) else 0 for weight in _weights(job)]
            for job in instance.jobs
        ]
        self._leg_costs = {leg.cost for leg in instance.travel} - {0}
        self._most_legs = 2 * sum(job.needs for job in instance.jobs) if self._leg_costs else 0
        values = np.unique(
            [0.0, *(w for own in by_job for w in own), *(-c for c in self._leg_costs)]
        )
        earned = math.fsum(max(map(abs, own), default=0) for own in by_job)
        total = earned + self._most_legs * max(self._leg_costs, default=0)
        terms = len(by_job) + self._most_legs
        whole, self._units = whole_units(values, total, terms, most_units=MOST_UNITS)
        self._whole: dict[float, int] = dict(zip(values.tolist(), whole.tolist(), strict=True))
        self._margin = self._units.drift * total  # weights are rounded up, so little is left
        most = earned if ceiling is None else min(earned, ceiling)
        room = most - reached + 2 * self._units.error
        self._size = max(0, math.ceil(Fraction(room) / self._units.size)) + 1

    def _counts(self, job: Job, weight: float) -> bool:
        """An optional job is never taken at a loss, however large, unless it carries a machine."""
        return weight > 0 or job.id in self._required or self._instance.has_places

    @property
    def is_exact(self) -> bool:
        """Whether plans that tie in the instance also tie with the bonus."""
        return not self._units.error

    def instance(self, favoured: Set[str] = frozenset()) -> FixedInstance | None:
        """Ties go to the schedule with most ``favoured`` jobs. None if the sums grow too large."""
        scale = len(favoured) + 1

        def raised(job: Job, weight: float) -> int:
            if job.id in self._required:
                return (self._whole[weight] + self._size) * scale
            if self._counts(job, weight):
                return self._whole[weight] * scale + (job.id in favoured)
            return -(weight < 0)

        jobs, travel = [_reweighed(job, raised) for job in self._instance.jobs], None
        largest = [max(map(abs, _weights(job)), default=0) for job in jobs]
        dearest = -self._whole[-max(self._leg_costs, default=0)] * scale
        total = sum(largest) + self._most_legs * dearest
        if max([dearest, *largest]) > LARGEST_VALUE or total > EXACT_TOTAL:
            return None
        if self._leg_costs:
            legs = self._instance.travel
            travel = tuple(leg._replace(cost=-self._whole[-leg.cost] * scale) for leg in legs)
        return replace(self._instance, jobs=Jobs.of(jobs), travel=travel or self._instance.travel)

    def bound(self, with_bonus: float) -> float:
        """What a bound on ``instance()`` proves of the schedules that serve all required jobs."""
        whole = math.floor(with_bonus) - self._size * len(self._required)
        return self._units.value(whole) + (self._margin or 0)

    def proves(self, with_bonus: float, worth: float) -> bool:
        """Whether the optimum of ``instance()`` shows a schedule of this worth to be the best."""
        return self.bound(with_bonus) - worth <= TOLERANCE * abs(worth)


def _weights(job: Job) -> list[float]:
    return [job.weight] if job.weights is None else list(job.weights.values())


def _reweighed(job: Job, new: Callable[[Job, float], int]) -> Job:
    if job.weights is None:
        return job._replace(weight=new(job, job.weight))
    return job._replace(weights={name: new(job, weight) for name, weight in job.weights.items()})
