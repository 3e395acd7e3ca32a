"""Types with their own bases, jobs or weights, and no limits: one flow each, tied by the jobs.

The pooled flow says which arcs to start from. Then come the LP, a dive, and an exact search of the
arcs that are left in doubt. Before and after the dive, a few types at a time are replanned on the
jobs that they have.
"""

import math
from dataclasses import replace
from itertools import combinations, islice

import numpy as np

from fjscore.fixed.network.flow.arcs import NONE, TiedArcs
from fjscore.fixed.network.flow.core import is_small_core, search_cores
from fjscore.fixed.network.flow.leg_search import BY_WAIT
from fjscore.fixed.network.flow.pooling import pooled
from fjscore.fixed.network.flow.tied_lp import DUAL, PRIMAL, TiedLp
from fjscore.fixed.network.flow.time_space import TimeSpaceFlow, best_flow
from fjscore.fixed.network.groups import part_of
from fjscore.fixed.network.plan import Duties, visits_of
from fjscore.fixed.network.ranking import RankedSearch, Ranking
from fjscore.fixed.network.search import NetworkSearch
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.model.fixed import LEAST_IDLE

FIRST_ARCS_EACH, MORE_ARCS_EACH = 5, 3
DIVE_ARCS_A_ROW = 3
FRACTION = 1e-5  # a flow this near to a whole number is whole
NEARLY_WHOLE = 0.9  # a step of the dive rounds up all such shares at once
REPLAN_FROM_ROWS = 600  # smaller cores are soon searched
MANY_TYPES = 5  # with no more, three types are much of the whole
MOST_REPLANS = 60  # of each number of types
BY_PROFIT = Ranking()


def tied_flows(
    search: NetworkSearch, pool: TimeSpaceFlow | None, ranking: Ranking = BY_PROFIT
) -> None:
    """The search's profits must be the ranking's worths."""
    arcs = TiedArcs(search.network)
    profit = _worths(arcs, ranking)
    is_large = len(arcs.limit) > REPLAN_FROM_ROWS
    if is_large:
        _replan(search, ranking, 2)
    lp, bound_with = _relax(search, arcs, profit, pool)
    # Even if it is not the best so far, the dive's plan is the better one to replan from.
    if dived := lp and _dive(search, arcs, lp, search.worst):
        search.offer(dived, "Dive")
    if is_large and dived and not is_small_core(search, arcs, bound_with):
        own = RankedSearch(search.network, search.monitor, ranking, dived, search.offer)
        own.tighten(search.bound)
        _replan(own, ranking, 3 if search.network.type_count > MANY_TYPES else 2)
    search_cores(search, arcs, profit, bound_with)


def _worths(arcs: TiedArcs, ranking: Ranking) -> IntArray:
    columns = arcs.columns
    figure = columns.wait if arcs.network.instance.preference == LEAST_IDLE else columns.travel
    return ranking.weight * columns.profit - ranking.has_figure * figure


def _relax(
    search: NetworkSearch, arcs: TiedArcs, profit: IntArray, pool: TimeSpaceFlow | None
) -> tuple[TiedLp | None, FloatArray]:
    """The LP, if it was solved, and a bound on the plans that have each arc."""
    search.monitor.activity, columns = "Solving the relaxation", arcs.columns
    lp = TiedLp(arcs, profit, search.monitor)
    is_leg = (columns.tail != NONE) & (columns.head != NONE) & (columns.counted != NONE)
    lp.add(np.flatnonzero(~is_leg))
    lp.add(lp.best_after_each(_merit(arcs, pool), is_leg, FIRST_ARCS_EACH))
    bound, gain, method = math.inf, np.zeros(len(profit)), DUAL
    while not search.done and lp.solve(method):
        (bound, gain), method = lp.priced(), PRIMAL
        search.tighten(bound)
        if not lp.add_gainful(gain, MORE_ARCS_EACH):
            search.tighten(bound, "Linear relaxation")
            if (size := DIVE_ARCS_A_ROW * len(arcs.limit)) < len(gain):
                lp.keep_only(gain, min(-np.partition(-gain, size)[size], 0))
            return lp, bound + np.minimum(gain, 0)
    return None, bound + np.minimum(gain, 0)


def _merit(arcs: TiedArcs, pool: TimeSpaceFlow | None) -> FloatArray:
    """Of each leg, before the LP has prices: its gain in the pooled flow, or else its shortness."""
    columns = arcs.columns
    first, second = columns.profit, -columns.travel - columns.wait
    if pool is not None:
        rises = pool.price_rises(arcs.job_at[columns.tail], arcs.job_at[columns.head])
        first = first + rises[0]
        second = rises[1] - (columns.wait if pool.mode == BY_WAIT else columns.travel)
        second = second - columns.wait / (1.0 + columns.wait.max())
    return np.asarray(first + second / (1.0 + 2 * np.abs(second).max()))


def _dive(search: NetworkSearch, arcs: TiedArcs, lp: TiedLp, least: int) -> Duties | None:
    """Round up a type's share of a job, and solve again. With whole shares, the flows are whole."""
    search.monitor.activity, columns = "Rounding the relaxation", arcs.columns
    # The arcs that take a type through a job leave one node. A job's own row stands for serving it.
    is_share = (columns.counted != NONE) & (columns.counted < arcs.network.job_count)
    share_of = np.where(columns.tail == NONE, columns.counted, columns.tail)
    while not search.done and lp.solve():
        missing, flow = lp.flows()
        if missing > FRACTION:
            if lp.add_gainful(lp.priced()[1], MORE_ARCS_EACH):
                continue
            break
        if lp.value + 0.5 < least:
            break
        own = np.where(is_share[lp.chosen], share_of[lp.chosen], len(arcs.limit))
        shares = np.bincount(own, flow, len(arcs.limit))[: len(arcs.limit)]
        doubt = np.where(shares % 1 < 1 - FRACTION, shares % 1, 0)
        if doubt.max() < FRACTION:
            return arcs.duties(lp.chosen, flow)
        for share in np.flatnonzero(doubt > NEARLY_WHOLE).tolist() or [int(doubt.argmax())]:
            lp.require(np.flatnonzero(own == share), math.ceil(shares[share]))
    return None


def _replan(search: NetworkSearch, ranking: Ranking, most_types: int) -> None:
    """Two types at a time, then more: with so few, the relaxation is small and nearly whole."""
    network = search.network
    if not network.serve_all and (network.needs > 1).any():
        return
    for size in range(2, min(network.type_count, most_types + 1)):
        choices = list(islice(combinations(range(network.type_count), size), MOST_REPLANS))
        fruitless = 0
        for turn in range(MOST_REPLANS):
            if search.done or search.plan is None or fruitless == len(choices):
                break
            before = search.profit
            _replan_types(search, search.plan, np.array(choices[turn % len(choices)]), ranking)
            fruitless = 1 if search.profit > before else fruitless + 1


def _replan_types(search: NetworkSearch, plan: Duties, types: IntArray, ranking: Ranking) -> None:
    network, others = search.network, [duty for duty in plan if duty.type not in types]
    left = network.needs - np.bincount(visits_of(others).job, minlength=network.job_count)
    if not len(jobs := np.flatnonzero((left > 0) & network.allowed[types].any(axis=0))):
        return
    part = part_of(replace(network, needs=left), jobs, types)
    own = RankedSearch(
        part.network, search.monitor, ranking, part.own(plan),
        lambda duties: search.offer(others + part.in_whole(duties)),
    )  # fmt: skip
    arcs = TiedArcs(part.network)
    pool = best_flow(pooled(part.network), search.monitor)
    lp, _ = _relax(own, arcs, _worths(arcs, ranking), pool)
    if dived := lp and _dive(own, arcs, lp, own.profit + 1):
        own.offer(dived)
