"""The upper bounds of §5.3 on a whole subproblem.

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
from fjscore.fixed.published.general.subproblem import (
    ALWAYS,
    MOST_PIECES,
    NO_JOB,
    GeneralSubproblem,
    pieces_of,
)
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


def quick_bounds(subproblem: GeneralSubproblem) -> set[str]:
    """The bounds that cost so little here that they are worth showing unasked."""
    jobs, types, machines = len(subproblem.start), subproblem.weight.shape[1], len(subproblem.kind)
    covered = int((subproblem.leaves - subproblem.enters).sum())
    depth = peak_overlap(subproblem.start, subproblem.free_at)
    sweep = covered + jobs * (3 * machines + depth // 8)
    assignment = sweep + 3 * covered * machines * min(machines, depth)
    steps = dict(zip(BY_INTERVAL, (sweep, sweep + covered * types, assignment), strict=True))
    steps[FLOW] = 100 * jobs * min(machines, depth)
    return {name for name, needed in steps.items() if needed <= QUICK_STEPS}


def upper_bounds(
    search: Search, subproblem: GeneralSubproblem, names: Collection[str]
) -> Iterator[UpperBound]:
    """The simple bound, in which every job earns its best weight, then the named ones."""
    best = subproblem.weight.max(axis=1)
    yield UpperBound(SIMPLE, int(best.sum()), best.astype(np.float64))
    for bound, name in enumerate(BY_INTERVAL):
        if name in names and not search.monitor.should_stop:
            yield from _by_interval(search, subproblem, bound)
    if FLOW in names and not search.monitor.should_stop:
        yield from _by_flow(search, subproblem, best)


def _by_interval(search: Search, subproblem: GeneralSubproblem, bound: int) -> Iterator[UpperBound]:
    count, machines = len(subproblem.instants) - 1, len(subproblem.kind)
    record = bound == ASSIGNMENT and count * machines <= MOST_PIECES
    intervals = intervals_of(subproblem, np.arange(3) == bound, record)
    ready = np.full(machines, ALWAYS)
    if relax_intervals(subproblem, intervals, 0, count, ready, search.monitor.stop_flag):
        last_to_start = np.searchsorted(subproblem.enters, np.arange(count), side="right") - 1
        shares = np.zeros(len(subproblem.start))
        np.add.at(shares, last_to_start, intervals.value[:, bound] * MARGIN)
        pieces = (
            pieces_of(search.problem, subproblem, _runs(subproblem, intervals.chosen))
            if record
            else ()
        )
        yield UpperBound(BY_INTERVAL[bound], float(shares.sum()), shares, pieces)


def _runs(subproblem: GeneralSubproblem, chosen: IntArray) -> Iterator[tuple[int, int, int, int]]:
    """Joins the neighbouring intervals in which a machine has the same job."""
    instants = subproblem.instants.tolist()
    for machine, jobs in enumerate(chosen.T):
        firsts = np.flatnonzero(np.diff(jobs, prepend=NO_JOB - 1)).tolist()
        for first, after in zip(firsts, [*firsts[1:], len(jobs)], strict=True):
            if jobs[first] != NO_JOB:
                yield int(jobs[first]), machine, instants[first], instants[after]


def _by_flow(search: Search, subproblem: GeneralSubproblem, best: IntArray) -> Iterator[UpperBound]:
    """The optimum if every machine paid each job's best weight."""
    network = network_of(subproblem.start, subproblem.free_at, best)
    for _ in subproblem.kind:
        if search.monitor.should_stop:
            return
        if add_machine(network) == 0:
            break
    shares = best * network.taken
    yield UpperBound(FLOW, int(shares.sum()), shares.astype(np.float64))
