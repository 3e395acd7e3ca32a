"""Required jobs as an ordinary instance: each earns a bonus that is taken off again exactly.

With a bonus B on each of k jobs, a schedule that serves them all gains kB. So for any B, a bound
less kB holds for those schedules, and a best schedule that serves them all is the best such one.
B only has to be large for it to serve them all. Weights become whole numbers first, so that nothing
is lost in the adding; if they must be rounded for that, they are rounded up.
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
        # An optional job that earns nothing is never taken, however much it would lose.
        by_job = [
            [weight if job.id in required else max(weight, 0) for weight in _weights(job)]
            for job in instance.jobs
        ]
        values = np.unique([0.0, *(weight for own in by_job for weight in own)])
        total = math.fsum(max(map(abs, own), default=0) for own in by_job)
        whole, self._units = whole_units(values, total, len(by_job), most_units=MOST_UNITS)
        self._whole: dict[float, int] = dict(zip(values.tolist(), whole.tolist(), strict=True))
        self._margin = self._units.drift * total  # weights are rounded up, so little is left
        room = (total if ceiling is None else min(total, ceiling)) - reached + 2 * self._units.error
        self._size = max(0, math.ceil(Fraction(room) / self._units.size)) + 1

    def instance(self, favoured: Set[str] = frozenset()) -> FixedInstance | None:
        """Ties go to the schedule with most ``favoured`` jobs. None if the sums grow too large."""
        scale = len(favoured) + 1

        def raised(job: Job, weight: float) -> int:
            if job.id in self._required:
                return (self._whole[weight] + self._size) * scale
            return self._whole[weight] * scale + (job.id in favoured) if weight > 0 else 0

        jobs = [_reweighed(job, raised) for job in self._instance.jobs]
        largest = [max(map(abs, _weights(job)), default=0) for job in jobs]
        if max(largest, default=0) > LARGEST_VALUE or sum(largest) > EXACT_TOTAL:
            return None
        return replace(self._instance, jobs=Jobs.of(jobs))

    def bound(self, with_bonus: float) -> float:
        """What a bound on ``instance()`` proves of the schedules that serve all required jobs."""
        whole = math.floor(with_bonus) - self._size * len(self._required)
        return self._units.value(whole) + (self._margin or 0)

    def proves(self, with_bonus: float, worth: float) -> bool:
        """Whether the optimum of ``instance()`` shows a schedule of this worth to be the best."""
        return not self._units.error or self.bound(with_bonus) - worth <= TOLERANCE * abs(worth)


def _weights(job: Job) -> list[float]:
    return [job.weight] if job.weights is None else list(job.weights.values())


def _reweighed(job: Job, new: Callable[[Job, float], int]) -> Job:
    if job.weights is None:
        return job._replace(weight=new(job, job.weight))
    return job._replace(weights={name: new(job, weight) for name, weight in job.weights.items()})
