"""The search for plans: dives from the relaxation, and dives that replan part of the best plan."""

from collections.abc import Iterator

import numpy as np

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.diving import Dive, Start
from fjscore.fixed.engine.paths.master import profits_of
from fjscore.fixed.engine.paths.pricer import Pricer
from fjscore.fixed.engine.tuning import DIVE_NOISE
from fjscore.fixed.network.plan import Duties, visits_of
from fjscore.fixed.network.search import NetworkSearch


class Improver:
    """Its owner keeps ``root`` and ``node`` at the latest relaxations."""

    def __init__(self, search: NetworkSearch, pricer: Pricer, seed: list[int], root: Start) -> None:
        self.search, self.pricer, self.root = search, pricer, root
        self.has_dived = False
        self.node: Start | None = None
        self._rng, self._dives = np.random.default_rng(seed), 0
        self._freed = float(tuning.FIRST_FREED)

    def steps(self) -> Iterator[None]:
        """Without end. Each kind of dive gets the same effort."""
        lead = 0.0
        while True:
            before = self.pricer.effort
            is_large = self.search.network.needs.sum() > tuning.REPLAN_FROM_JOBS
            replans = lead > 0 and is_large and bool(self.search.plan)
            yield from self._replan() if replans else self.dive()
            self.pricer.effort += tuning.ROUND_EFFORT
            self.has_dived = True
            lead += (self.pricer.effort - before) * (-tuning.DIVE_SHARE if replans else 1)
            yield

    def dive(self) -> Iterator[None]:
        """Each is slower and more careful than the one before."""
        pace = tuning.FIRST_PACE / (1 + self._dives)
        noise, self._dives = DIVE_NOISE * bool(self._dives), self._dives + 1
        start, self.node = self.node or self.root, None
        return Dive(self.search, self.pricer, self._rng, pace).run(start, noise=noise)

    def _replan(self) -> Iterator[None]:
        plan, before = self.search.plan or (), self.search.profit
        order = self._ranked(plan)
        sizes = np.cumsum([len(plan[duty].jobs) for duty in order])
        count = max(2, int(np.searchsorted(sizes, self._freed * self._rng.uniform(0.7, 1.3))))
        start = self.root._replace(
            columns=[*plan, *self.root.columns], primal=[(d, 1) for d in plan]
        )
        dive = Dive(self.search, self.pricer, self._rng, tuning.REPLAN_PACE)
        yield from dive.run(start, [plan[duty] for duty in order[count:]], DIVE_NOISE)
        if self.search.profit == before:
            self._freed *= tuning.FREED_GROWTH
            if self._freed > tuning.MOST_FREED_SHARE * sizes[-1]:
                self._freed = tuning.FIRST_FREED

    def _ranked(self, plan: Duties) -> list[int]:
        """By chance, by nearness to one drawn instant, and by how much each loses at the root's
        prices, as those losses add up to the gap.
        """
        network, visits, prices = self.search.network, visits_of(plan), self.root.prices
        assert prices
        paid = np.bincount(visits.duty, prices.job[visits.job]) + prices.stock[visits.type]
        loss = paid - profits_of(network, visits)
        begins = network.start[visits.job[visits.offset[:-1]]]
        distance = np.abs(begins - self._rng.choice(begins))
        by_loss, by_time = (np.argsort(np.argsort(own)) / len(plan) for own in (-loss, distance))
        key = (
            self._rng.random(len(plan))
            + self._rng.random(2) ** 2 @ np.stack((by_loss, by_time)) * 3
        )
        key[np.argsort(-loss * self._rng.random(len(plan)))[: tuning.WORST_FREED]] = -1
        return list(np.argsort(key).tolist())
