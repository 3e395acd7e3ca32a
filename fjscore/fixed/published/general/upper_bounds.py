"""The upper bounds of §5.3 on a whole shop.

A bound comes as *shares*, one for each job. Their sum over jobs that overlap no others is the
bound on those jobs alone, which is what decomposition needs.
"""

from collections.abc import Collection, Iterator
from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.flow import add_machine, network_of
from fjscore.fixed.overlap import peak_overlap
from fjscore.fixed.published.general.intervals import (
    ASSIGNMENT,
    MARGIN,
    intervals_of,
    relax_intervals,
)
from fjscore.fixed.published.general.shop import ALWAYS, MOST_PIECES, NO_JOB, Shop, pieces_of
from fjscore.fixed.search import Search
from fjscore.model import Piece
from fjscore.model.arrays import FloatArray, IntArray

BY_INTERVAL = ("Best jobs (UBG1)", "Best job per machine (UBG2)", "Assignment bound")
SIMPLE, FLOW = "Simple bound", "Flow bound"
QUICK_STEPS = 300_000_000  # some tenths of a second


class UpperBound(NamedTuple):
    name: str
    value: float
    shares: FloatArray
    pieces: tuple[Piece, ...] = ()


def quick_bounds(shop: Shop) -> set[str]:
    """The bounds that cost so little here that they are worth showing unasked."""
    jobs, types, machines = len(shop.start), shop.weight.shape[1], len(shop.kind)
    covered = int((shop.leaves - shop.enters).sum())
    depth = peak_overlap(shop.start, shop.free_at)
    sweep = covered + jobs * (3 * machines + depth // 8)
    assignment = sweep + 3 * covered * machines * min(machines, depth)
    steps = dict(zip(BY_INTERVAL, (sweep, sweep + covered * types, assignment), strict=True))
    steps[FLOW] = 100 * jobs * min(machines, depth)
    return {name for name, needed in steps.items() if needed <= QUICK_STEPS}


def upper_bounds(search: Search, shop: Shop, names: Collection[str]) -> Iterator[UpperBound]:
    """The simple bound, in which every job earns its best weight, then the named ones."""
    best = shop.weight.max(axis=1)
    yield UpperBound(SIMPLE, int(best.sum()), best.astype(np.float64))
    for bound, name in enumerate(BY_INTERVAL):
        if name in names and not search.monitor.should_stop:
            yield from _by_interval(search, shop, bound)
    if FLOW in names and not search.monitor.should_stop:
        yield from _by_flow(search, shop, best)


def _by_interval(search: Search, shop: Shop, bound: int) -> Iterator[UpperBound]:
    count, machines = len(shop.instants) - 1, len(shop.kind)
    record = bound == ASSIGNMENT and count * machines <= MOST_PIECES
    intervals = intervals_of(shop, np.arange(3) == bound, record)
    ready = np.full(machines, ALWAYS)
    if relax_intervals(shop, intervals, 0, count, ready, search.monitor.stop_flag):
        last_to_start = np.searchsorted(shop.enters, np.arange(count), side="right") - 1
        shares = np.zeros(len(shop.start))
        np.add.at(shares, last_to_start, intervals.value[:, bound] * MARGIN)
        pieces = pieces_of(search.problem, shop, _runs(shop, intervals.chosen)) if record else ()
        yield UpperBound(BY_INTERVAL[bound], float(shares.sum()), shares, pieces)


def _runs(shop: Shop, chosen: IntArray) -> Iterator[tuple[int, int, int, int]]:
    """Joins the neighbouring intervals in which a machine has the same job."""
    instants = shop.instants.tolist()
    for machine, jobs in enumerate(chosen.T):
        firsts = np.flatnonzero(np.diff(jobs, prepend=NO_JOB - 1)).tolist()
        for first, after in zip(firsts, [*firsts[1:], len(jobs)], strict=True):
            if jobs[first] != NO_JOB:
                yield int(jobs[first]), machine, instants[first], instants[after]


def _by_flow(search: Search, shop: Shop, best: IntArray) -> Iterator[UpperBound]:
    """The optimum if every machine paid each job's best weight."""
    network = network_of(shop.start, shop.free_at, best)
    for _ in shop.kind:
        if search.monitor.should_stop:
            return
        if add_machine(network) == 0:
            break
    shares = best * network.taken
    yield UpperBound(FLOW, int(shares.sum()), shares.astype(np.float64))
