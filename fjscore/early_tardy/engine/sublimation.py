"""Successive sublimation, after Tanaka, Fujikuma and Araki (2009).

The time-indexed bound is tightened in stages. First the fillings become paths in a network that
obeys the adjacency condition. Then, one job at a time, paths are made to use that job exactly once.
This can double the network, but whatever cannot beat the best sequence is dropped as it goes. It
ends when the cheapest path is a sequence, or nothing is left.
"""

import math

import numpy as np

from fjscore.early_tardy.algorithm import early_tardy_algorithm
from fjscore.early_tardy.engine import network as net
from fjscore.early_tardy.engine import tuning
from fjscore.early_tardy.engine.ascent import Ascent, Prices
from fjscore.early_tardy.engine.branch_and_bound import tree_steps
from fjscore.early_tardy.engine.dynasearch import LocalSearch, descend, offer_dispatch_rules
from fjscore.early_tardy.engine.time_indexed import TimeIndexed, fill, price_margin, why_no_table
from fjscore.early_tardy.search import Search, Steps
from fjscore.model.arrays import FloatArray, IntArray

NAME = "Network bound"


class Sublimation:
    """``steps`` ends with the search done, or else because the network has grown too large."""

    def __init__(self, search: Search, start: Prices | None = None) -> None:
        self.search = search
        self.relaxation = TimeIndexed(search, start)
        self._path: IntArray = np.arange(0)

    def steps(self) -> Steps:
        search, jobs, size = self.search, self.search.jobs, self.search.problem.size
        search.monitor.activity = "Raising the bound"
        yield from self.relaxation.steps()
        if search.done:
            return
        price = self.relaxation.price
        self._network = net.build(
            jobs, price, fill(jobs, price, False), fill(jobs, price, True), self._limit(price),
            min(tuning.MOST_NETWORK_NODES, size * search.problem.slots + 1),
            min(tuning.MOST_NETWORK_ARCS, size * size * search.problem.slots),
            search.monitor.stop_flag,
        )  # fmt: skip
        if not len(self._network.job):
            return
        self._price = np.append(price, [0.0, 0.0])
        yield from self._ascend(Ascent(self._price, tuning.NETWORK_ASCENT, size))
        yield from self._close_gap()

    def _close_gap(self) -> Steps:
        """Require the jobs one by one: first those that the path misuses, and of few nodes."""
        search, size = self.search, self.search.problem.size
        search.monitor.activity = "Closing the gap"
        required = np.zeros(size, dtype=np.bool_)
        while not search.done:
            if required.all():
                self._solve_unpriced()
                return
            nodes = np.bincount(self._network.job, minlength=size)[:size]
            if (
                nodes.sum() > tuning.MOST_NETWORK_NODES // 2
                or len(self._network.source) > tuning.MOST_NETWORK_ARCS // 2
            ):
                return
            misused = (np.bincount(self._path, minlength=size) != 1) & ~required
            job = int(np.argmin(np.where(misused if misused.any() else ~required, nodes, math.inf)))
            self._network, required[job] = net.require_once(self._network, job), True
            yield from self._ascend(Ascent(self._price, tuning.REQUIRED_JOB_ASCENT, size))

    def _solve_unpriced(self) -> None:
        """Every path is now a sequence, so the prices can go, and their rounding with them.

        Only costs of many digits get here: for them the margin keeps the bound short of a proof.
        """
        paths = net.cheapest_paths(self._network, np.zeros_like(self._price))
        if math.isfinite(paths.best[-1]):
            self.search.offer(net.cheapest_path(self._network, paths)[::-1].copy())
        self.search.prove()

    def _limit(self, price: FloatArray) -> float:
        """The most that the path of a better sequence can cost."""
        return self.search.cutoff - float(price.sum()) + price_margin(self.search, price)

    def _ascend(self, ascent: Ascent) -> Steps:
        search = self.search
        while not (ascent.finished or search.done):
            price, best = ascent.point, ascent.best
            paths = net.cheapest_paths(self._network, price)
            bound = paths.best[-1] + price.sum() - price_margin(search, price)
            search.count_steps()
            if bound > best:
                search.tighten(bound, NAME)
            if search.closed:
                return
            path = net.cheapest_path(self._network, paths)
            missing = 1 - np.bincount(path, minlength=len(price))
            missing[-2:] = 0
            if not missing.any():
                search.offer(path[::-1].copy())
            if bound > best:
                self._price, self._path = price, path
            ascent.step(bound, missing, search.cost)
            work = (
                tuning.WORK_PER_ARC * (len(self._network.source) + len(self._network.job))
                + tuning.WORK_PER_PASS
            )
            if ascent.steps % tuning.REDUCE_EVERY == 1:
                self._network = net.reduce(self._network, price, paths, self._limit(price))
                work *= 4
                if ascent.steps % (4 * tuning.REDUCE_EVERY) == 1:
                    yield from descend(search, self._repaired(path[::-1]))
            yield work

    def _repaired(self, path: IntArray) -> IntArray:
        """A sequence near the path. The jobs that it lacks keep their times in the best one."""
        duration, order = self.search.jobs.duration, self.search.order
        middle = np.empty(len(order))
        for jobs in (order, path):
            middle[jobs] = np.cumsum(duration[jobs]) - duration[jobs] / 2
        return np.argsort(middle, kind="stable")


def warm_start(local: LocalSearch) -> None:
    """A short local search, since the better the best sequence, the smaller the network."""
    search = local.search
    search.monitor.activity = "Improving the sequence"
    budget = tuning.WARM_START_WORK * min(search.problem.size, tuning.WARM_START_JOBS) ** 2
    for work in local.steps:
        budget -= work
        if budget < 0:
            break


@early_tardy_algorithm(
    name="sublimation",
    title="Successive sublimation",
    exact=True,
    citation="Tanaka, Fujikuma and Araki, An exact algorithm for single-machine scheduling "
    "without machine idle time, Journal of Scheduling 12, 2009",
    explanation="Finds the cheapest way to fill the horizon when jobs may repeat, at a price, and "
    "drops whatever cannot beat the best sequence. Then it forbids repeats one job at a time, "
    "until the cheapest filling is a sequence.",
    why_not=why_no_table,
)
def sublimation(search: Search) -> None:
    offer_dispatch_rules(search)
    warm_start(LocalSearch(search))
    method = Sublimation(search)
    for _ in method.steps():
        pass
    if not search.done:
        search.monitor.note = "The network gave no proof, so branch and bound took over."
        for _ in tree_steps(search, method.relaxation.prices):
            pass
