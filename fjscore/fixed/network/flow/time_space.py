"""The best plan of machines that differ at most in cost, as one minimum-cost flow.

Each job takes its machines off a waiting line, and sets them free at its end. A machine comes from
the base or from the end of an earlier job. An optional job may instead feed itself, at the cost of
its weight. The first cost of an arc is the objective, and the second the travel or the wait.

The flow starts with a few short legs after each job. Its dual prices then call for others, until
none would help. So the memory grows with the jobs and the listed legs alone.
"""

from collections.abc import Iterator
from operator import mul

import numpy as np

from fjscore.fixed.network.flow.leg_search import (
    BY_TRAVEL,
    BY_WAIT,
    FIRST,
    HEAD,
    NO_SECOND,
    SECOND,
    Prices,
    better_legs,
    boxes_of,
)
from fjscore.fixed.network.flow.lines import BASE, chains_of, lines_of, waits_of
from fjscore.fixed.network.flow.simplex import (
    ARTIFICIAL,
    LONGEST_PATH,
    UNLIMITED,
    Simplex,
    arcs_of,
    joined,
)
from fjscore.fixed.network.leg_lookup import lookup_of
from fjscore.fixed.network.legs import NO_WAY
from fjscore.fixed.network.plan import Duty
from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import IntArray
from fjscore.model.fixed import LEAST_IDLE
from fjscore.search.monitor import Monitor

FIRST_LEGS_EACH, MORE_LEGS_EACH = 8, 4
PIVOTS_AT_ONCE = 5000


def is_one_flow(network: Network) -> bool:
    """Whether, limits aside, the plans are those of one flow."""
    rows = [network.allowed * 1, network.weight, network.out_time, network.back_time]
    rows += [network.out_cost * network.allowed, network.back_cost * network.allowed]
    all_or_none = not network.serve_all and (network.needs > 1).any()
    return not all_or_none and all((row == row[:1]).all() for row in rows)


class TimeSpaceFlow:
    """Nodes: the departures, their jobs' ends, and the base as left and as returned to.

    No sum can overflow in the first costs, as the units keep a plan's total within 2**52.
    """

    def __init__(self, network: Network, monitor: Monitor, serve_all: bool = False) -> None:
        """With ``serve_all``, even an operational network's jobs must all be served."""
        self._network, self._monitor = network, monitor
        self._serve_all = serve_all or network.serve_all
        self._lines = lines = lines_of(network, np.flatnonzero(network.allowed[0]))
        self.is_final = False  # whether no other leg would help
        self._legs = lookup_of(network.travel)
        self._boxes = boxes_of(lines, self._legs)
        job, size = lines.job, len(lines.job)
        out, back = network.out_time[0, job], network.back_time[0, job]
        longest = int(max(lines.ready.max() - lines.time.min(), out.max(), back.max()))
        self.mode = BY_WAIT if network.instance.preference == LEAST_IDLE else BY_TRAVEL
        if 4 * (size + 1) * longest > LONGEST_PATH:  # the second costs could overflow
            self.mode = NO_SECOND
        travels, waits = self.mode == BY_TRAVEL, self.mode == BY_WAIT
        needs, leaving, returning = network.needs[job], 2 * size, 2 * size + 1
        first, last = np.flatnonzero(out != NO_WAY), np.flatnonzero(back != NO_WAY)
        # Every job but a duty's first has a turnaround before it. ``totals`` charges one to each,
        # so a job that is first, or is rejected, gets it back.
        refund = -network.turnaround * waits
        out_cost, back_cost = network.out_cost[0, job[first]], network.back_cost[0, job[last]]
        machine_for_each_job = joined(
            arcs_of(leaving, first, UNLIMITED, out_cost, out[first] * travels + refund),
            arcs_of(size + last, returning, UNLIMITED, back_cost, back[last] * travels),
            arcs_of(returning, leaving, UNLIMITED, ARTIFICIAL, 0),
        )
        supply = np.concatenate((-needs, needs, [0, 0]))
        self._simplex = simplex = Simplex(supply, machine_for_each_job)
        simplex.add(arcs_of(returning, leaving, network.count, network.cost, 0))
        wait = waits_of(lines)
        simplex.add(arcs_of(wait, wait + 1, UNLIMITED, 0, np.diff(lines.time)[wait] * waits))
        optional = np.arange(0 if self._serve_all else size)
        weight = network.weight[0, job[optional]]
        self._rejections = simplex.add(arcs_of(size + optional, optional, 1, weight, refund))

    def rounds(self) -> Iterator[None]:
        """Pauses whenever the flow is the cheapest on the legs so far, but others may help."""
        monitor, simplex, none = self._monitor, self._simplex, np.zeros_like(self._lines.job)
        self._add_legs(Prices(none, none, none - LONGEST_PATH, none), FIRST_LEGS_EACH)
        while not (self.is_final or monitor.should_stop):
            if simplex.solve(monitor.stop_flag, PIVOTS_AT_ONCE):
                if self._add_legs(self._prices(), MORE_LEGS_EACH):
                    yield
                else:
                    self.is_final = not monitor.stop_flag[0]

    def totals(self) -> tuple[int, int]:
        """The profit, and the travel or the wait, of a flow that ``has_plan``."""
        network, job, simplex = self._network, self._lines.job, self._simplex
        used = np.flatnonzero(simplex.flow)
        first, second = (
            sum(map(mul, simplex.flow[used].tolist(), cost[used].tolist()))
            for cost in (simplex.arcs.first, simplex.arcs.second)
        )
        turnarounds = network.turnaround * int(network.needs[job].sum()) * (self.mode == BY_WAIT)
        return int(network.weight[0, job].sum()) - first, second + turnarounds

    @property
    def has_plan(self) -> bool:
        return self._simplex.meets_demand

    def has_best_objective(self) -> bool:
        """After a round: whether other legs could help only the second cost."""
        prices = self._prices()
        prices = prices._replace(second=0 * prices.second, end_second=0 * prices.second)
        tails, _ = self._better_legs(prices, NO_SECOND, 1)
        return not (len(tails) or self._monitor.stop_flag[0])

    def price_rises(self, earlier: IntArray, later: IntArray) -> tuple[IntArray, IntArray]:
        """From the end of each earlier job to the start of the later: what a leg may cost there."""
        prices, departure = self._prices(), np.zeros(self._network.job_count, dtype=np.int64)
        departure[self._lines.job] = np.arange(len(self._lines.job))
        tail, head = departure[earlier], departure[later]
        first = prices.first[head] - prices.end_first[tail]
        return first, prices.second[head] - prices.end_second[tail]

    def _prices(self) -> Prices:
        tree, size = self._simplex.tree, len(self._lines.job)
        ends = slice(size, 2 * size)
        return Prices(tree.first[:size], tree.second[:size], tree.first[ends], tree.second[ends])

    def _better_legs(self, prices: Prices, mode: int, each: int) -> tuple[IntArray, IntArray]:
        stop = self._monitor.stop_flag
        return better_legs(self._lines, self._legs, self._boxes, prices, mode, each, stop)

    def _add_legs(self, prices: Prices, each: int) -> int:
        tail, found = self._better_legs(prices, self.mode, each)
        head, first, second = found[:, HEAD], found[:, FIRST], found[:, SECOND]
        self._simplex.add(arcs_of(len(self._lines.job) + tail, head, UNLIMITED, first, second))
        return len(tail)

    def duties(self) -> list[Duty]:
        """Of a flow that ``has_plan``."""
        network, lines = self._network, self._lines
        arcs, flow = self._simplex.arcs, self._simplex.flow
        size, served = len(lines.job), network.needs[lines.job]
        if not self._serve_all:
            served -= flow[self._rejections]
        used = (flow > 0) & (arcs.tail >= size) & (arcs.head < size)
        used[self._rejections] = False
        tail = np.where(arcs.tail[used] == 2 * size, BASE, arcs.tail[used] - size)
        chains = chains_of(lines, served, tail, arcs.head[used], flow[used])
        cheapest = np.argsort(network.cost, kind="stable")
        taken = np.diff(np.minimum(np.cumsum(network.count[cheapest]), len(chains)), prepend=0)
        return list(map(Duty, np.repeat(cheapest, taken).tolist(), chains))


def best_flow(network: Network, monitor: Monitor, serve_all: bool = False) -> TimeSpaceFlow | None:
    """None if there is no plan, or the run was stopped."""
    flow = TimeSpaceFlow(network, monitor, serve_all)
    for _ in flow.rounds():
        pass
    return flow if flow.is_final and flow.has_plan else None
