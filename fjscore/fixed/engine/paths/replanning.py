"""Large neighbourhood search: free some duties of the best plan, and dive on their jobs alone."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.diving import Dive, Start
from fjscore.fixed.engine.paths.effort import Effort
from fjscore.fixed.engine.paths.graph import fits_in_memory
from fjscore.fixed.engine.paths.master import Duals, profits_of
from fjscore.fixed.engine.paths.pricer import Pricer
from fjscore.fixed.engine.paths.rounding import is_plan
from fjscore.fixed.engine.tuning import REPLAN_NOISE
from fjscore.fixed.network.groups import Part
from fjscore.fixed.network.plan import Duties, Visits, profit_of, visits_of
from fjscore.fixed.network.search import NetworkPartSearch, NetworkSearch
from fjscore.model.arrays import IntArray


class Replanner:
    """It also moves between plans of equal profit, as most changes save no whole machine."""

    def __init__(self, search: NetworkSearch, effort: Effort, rng: np.random.Generator) -> None:
        self._search, self._network, self._effort, self._rng = search, search.network, effort, rng
        self._plan: Duties = ()
        self._profit = search.worst - 1
        self._freed = float(tuning.FIRST_FREED)
        self._shares_legs = fits_in_memory(search.network)
        self.failures = 0  # since the last better plan

    def replan(self, prices: Duals | None) -> Iterator[None]:
        """Try one neighbourhood. ``prices`` are the root's, if there are any yet."""
        search, network = self._search, self._network
        assert search.plan is not None
        if search.profit > self._profit:
            self._plan, self._profit = search.plan, search.profit
        order, count = self._choose(visits_of(self._plan), prices)
        freed, kept = ([self._plan[duty] for duty in own] for own in np.split(order, [count]))
        part = self._part(visits_of(freed), visits_of(kept))
        self._effort.spent += tuning.ROUND_EFFORT + network.job_count
        self.failures += 1
        if not part.network.allowed.any():
            return
        rest, old = NetworkPartSearch(part.network, search.monitor), part.own(freed)
        rest.offer(old)
        rest.profit -= int(self._rng.random() < tuning.SIDEWAYS_SHARE)
        if prices is not None:
            prices = Duals(prices.job[part.jobs], prices.stock[part.types], {})
        dive = Dive(rest, Pricer(part.network, search.monitor.stop_flag, self._effort), self._rng)
        yield from dive.run(Start(old, [], prices), tuning.REPLAN_PACE, REPLAN_NOISE)
        plan = [*kept, *part.in_whole(rest.plan or ())]
        # The part may have given up a job that it shares with the duties that were kept.
        if is_plan(network, plan) and (profit := profit_of(network, plan)) >= self._profit:
            self._plan, self._profit = plan, profit
        if search.offer(self._plan):
            self.failures = 0
        else:
            most = min(tuning.MOST_FREED, tuning.MOST_FREED_SHARE * network.needs.sum())
            self._freed *= tuning.FREED_GROWTH
            self._freed = tuning.FIRST_FREED if self._freed > most else self._freed

    def _choose(self, plan: Visits, prices: Duals | None) -> tuple[IntArray, int]:
        """The duties in an order, and how many of the first to free.

        They rank by chance, by nearness in time to one of them, and by how much each loses at the
        root's prices, since those losses add up to the gap.
        """
        network, rng, count = self._network, self._rng, len(plan.type)
        if not count:
            return plan.type, 0
        if prices is None:
            loss = -1.0 * np.bincount(plan.duty, network.duration[plan.job])
        else:
            paid = np.bincount(plan.duty, prices.job[plan.job]) + prices.stock[plan.type]
            loss = paid - profits_of(network, plan)
        begins = network.start[plan.job[plan.offset[:-1]]]
        merits = np.stack((-loss, np.abs(begins - rng.choice(begins))))
        ranks = np.argsort(np.argsort(merits + rng.random(merits.shape) * 1e-6)) / count
        key = rng.random(count) + tuning.RANK_WEIGHT * rng.random(2) ** 2 @ ranks
        key[np.argsort(ranks[0] + 0.1 * rng.random(count))[: tuning.WORST_FREED]] = -1
        order = np.argsort(key, kind="stable")
        sizes = np.cumsum(np.diff(plan.offset)[order])
        return order, max(2, int(np.searchsorted(sizes, self._freed * rng.uniform(0.7, 1.3))))

    def _part(self, freed: Visits, kept: Visits) -> Part:
        """The freed jobs, some rejected ones, and the machines that are not kept."""
        network = self._network
        needs = network.needs - np.bincount(kept.job, minlength=network.job_count)
        rejected = self._rng.permutation(np.setdiff1d(np.flatnonzero(needs), freed.job))
        jobs = np.union1d(freed.job, rejected[: int(tuning.REJECTED_A_FREED * self._freed)])
        stock = network.count - np.bincount(kept.type, minlength=network.type_count)
        types = np.flatnonzero((stock > 0) & network.allowed[:, jobs].any(axis=1))
        part = replace(network.part(jobs, types, stock[types]), needs=needs[jobs])
        if not self._shares_legs:
            part = replace(part, travel=network.travel.among(part.original))
        return Part(jobs, types, part)
