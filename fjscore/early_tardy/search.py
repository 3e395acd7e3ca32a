"""What an early/tardy algorithm works with: the problem, and the monitor in whole units."""

import math
from collections.abc import Iterator
from functools import partial

import numpy as np

from fjscore.early_tardy.problem import Problem
from fjscore.model import Piece
from fjscore.model.arrays import IntArray
from fjscore.search.monitor import Monitor

# A long search pauses every few milliseconds, and yields the work done since the last pause, in
# rough nanoseconds. Work is counted and not timed, so that one seed gives one run.
Steps = Iterator[int]


class Search:
    """The best sequence and the bound. Less is better."""

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self.problem, self.jobs, self.monitor = problem, problem.jobs, monitor
        self.order: IntArray = np.arange(problem.size)
        self.cost = math.inf
        self.bound = 0.0

    @property
    def closed(self) -> bool:
        return self.bound >= self.cost

    @property
    def done(self) -> bool:
        return self.closed or self.monitor.out_of_nodes()

    @property
    def cutoff(self) -> float:
        """The most that a better sequence could cost."""
        return self.cost - 1 if self.cost < self.jobs.exact_below else math.nextafter(self.cost, 0)

    def nodes_left(self, at_most: int) -> int:
        return int(min(at_most, self.monitor.node_limit - self.monitor.node_count))

    def count_steps(self, steps: int = 1) -> None:
        """Outside a tree, a kick or a pass over the network counts as one node."""
        self.monitor.node_count += steps

    def offer(self, order: IntArray, name: str = "") -> bool:
        """Offer a sequence; tells whether it is the best so far. A name keeps it for display."""
        cost = float(self.problem.costs(order).sum())
        if name:
            self.monitor.estimate(name, self.value(cost), is_bound=False)
        if cost >= self.cost:
            return False
        self.order, self.cost = order.copy(), cost
        self.monitor.improve(self.value(cost), partial(self.problem.schedule, self.order))
        self._report_bound()
        return True

    def tighten(self, bound: float, name: str = "", pieces: tuple[Piece, ...] = ()) -> None:
        """Report that no better sequence costs less. The caller allows for its own rounding."""
        bound = max(0.0, min(bound, self.cost))
        if bound < self.jobs.exact_below:
            bound = float(math.ceil(bound)) if self.jobs.exact_below > 1 else 0.0
        if name:
            self.monitor.estimate(name, self.value(bound), is_bound=True, pieces=pieces)
        if bound > self.bound:
            self.bound = bound
            self._report_bound()

    def prove(self) -> None:
        self.tighten(self.cost)

    def value(self, cost: float) -> float:
        """A cost in the objective's own terms."""
        return self.problem.units.value(cost)

    def _report_bound(self) -> None:
        incumbent = self.monitor.incumbent
        if self.closed and incumbent is not None:
            self.monitor.tighten(incumbent)
        else:
            self.monitor.tighten(self.value(self.bound))
