"""The pool of good schedules from which each tabu search sets out."""

import numpy as np

from fjscore.job_shop import tuning
from fjscore.job_shop.dispatch import dispatched
from fjscore.job_shop.shop import Shop
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag


class Elite:
    """Path relinking: a new start lies about halfway between two members.

    A blend of two schedules' start times keeps every job's order, so it always gives a schedule.
    A pool that has gone stale is replaced by a larger one, which takes longer but looks wider.
    """

    def __init__(self, shop: Shop, seed: int) -> None:
        self._shop, self.random = shop, np.random.default_rng(seed)
        self._members: list[tuple[IntArray, IntArray]] = []  # starts, and places on the machines
        self._size, self._stale = tuning.FIRST_POOL_SIZE, 0

    def next_start(self, stop: StopFlag) -> IntArray:
        shop, random = self._shop, self.random
        if len(self._members) < self._size:
            work = shop.work_after + shop.duration
            due = np.minimum(shop.deadline, shop.release.max() + shop.duration.sum())[shop.job]
            noise = random.integers(0, work.max() // 2 + 1, len(shop.deadline))[shop.job]
            return dispatched(shop, due - work + noise, stop)
        one, other = random.choice(len(self._members), 2, replace=False)
        share = random.uniform(
            0.5 - tuning.BLEND_SPREAD, 0.5 + tuning.BLEND_SPREAD, len(shop.deadline)
        )[shop.job]
        blend = share * self._members[one][0] + (1 - share) * self._members[other][0]
        return blend.astype(np.int64)

    def admit(self, starts: IntArray, tau: int) -> None:
        """A newcomer must beat the member that it resembles, or else the worst one."""
        shop, members = self._shop, self._members
        places = np.argsort(np.lexsort((starts, shop.machine)))
        distances = [np.abs(places - other).mean() for _, other in members]
        close = [k for k, distance in enumerate(distances) if distance < tuning.LEAST_DISTANCE]
        self._stale += 1
        if len(members) < self._size and not close:
            members.append((starts, places))
            self._stale = 0
        else:
            lengths = [self._length(member, tau) for member, _ in members]
            rivals = close or [int(np.argmax(lengths))]
            if self._length(starts, tau) < min(lengths[rival] for rival in rivals):
                members[rivals[0]], self._stale = (starts, places), 0
        if self._stale > tuning.STALE_WALKS * self._size:
            self._members, self._stale = [], 0
            self._size = min(tuning.LARGEST_POOL_SIZE, int(self._size * tuning.POOL_GROWTH))

    def _length(self, starts: IntArray, tau: int) -> int:
        tails = np.maximum(0, tau - self._shop.deadline)
        return int((self._shop.completions(starts) + tails).max())
