"""The bound on what the undecided jobs can still earn, given when each machine is ready."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.flow import Network, add_machine, network_of
from fjscore.fixed.published.general.intervals import (
    MARGIN,
    Intervals,
    intervals_of,
    relax_intervals,
)
from fjscore.fixed.published.general.subproblem import ALWAYS, NO_JOB, GeneralSubproblem
from fjscore.fixed.published.general.upper_bounds import BY_INTERVAL, FLOW
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel


class SuffixBounds(NamedTuple):
    """What no decision changes. A node revalues only the intervals that its decisions reach."""

    best_weights: IntArray  # by job: the sum of the best weights from it on
    value: FloatArray  # by interval and bound: the sum from it on
    reach: IntArray  # by job: the first interval after it and all earlier jobs
    by_interval: bool
    by_flow: bool


class Bounding(NamedTuple):
    ahead: SuffixBounds
    intervals: Intervals
    network: Network


def bounding_of(subproblem: GeneralSubproblem, names: Collection[str], stop: StopFlag) -> Bounding:
    intervals = intervals_of(subproblem, np.array([name in names for name in BY_INTERVAL]))
    count, best = len(intervals.value), subproblem.weight.max(axis=1)
    by_interval = bool(intervals.wanted.any()) and relax_intervals(
        subproblem, intervals, 0, count, np.full(len(subproblem.kind), ALWAYS), stop
    )
    value = np.zeros((count + 1, 3))
    value[:-1] = np.cumsum(intervals.value[::-1], axis=0)[::-1]
    best_weights = np.append(np.cumsum(best[::-1])[::-1], 0)
    reach = np.maximum.accumulate(subproblem.leaves)
    ahead = SuffixBounds(best_weights, value, reach, by_interval, FLOW in names)
    return Bounding(ahead, intervals, network_of(subproblem.start, subproblem.free_at, best))


@kernel
def interval_bound(
    subproblem: GeneralSubproblem, ahead: SuffixBounds, intervals: Intervals, first: int,
    last: IntArray, ready: IntArray, stop: StopFlag,
) -> int:  # fmt: skip
    """The least of the chosen bounds by interval on job ``first`` and later ones."""
    least, unhindered = ahead.best_weights[first], first
    for job in last:
        if job != NO_JOB:
            unhindered = max(unhindered, subproblem.next_compatible[job])
    until = max(ahead.reach[unhindered - 1], subproblem.enters[first])
    if relax_intervals(subproblem, intervals, first, until, ready, stop):
        for bound in range(3):
            if intervals.wanted[bound]:
                total = ahead.value[until, bound]
                for interval in range(subproblem.enters[first], until):
                    total += intervals.value[interval, bound]
                if total * MARGIN < least:
                    least = int(total * MARGIN)
    return least


@kernel
def flow_bound(
    subproblem: GeneralSubproblem, network: Network, first: int, last: IntArray, ready: IntArray,
    most: int, stop: StopFlag,
) -> int:  # fmt: skip
    """The flow bound on job ``first`` and later ones, or ``most`` if that is less.

    Each machine's last job gets a bonus, so that the flow keeps it, and the bonuses are taken off
    again. That gives a valid bound whatever their size.
    """
    weight, potential, kind = network.weight, network.potential, subproblem.kind
    bonus, total = min(most + 1, 2**59 // len(kind)), 0
    for job in range(len(weight)):
        weight[job], network.taken[job] = 0, False
        for machine in range(len(kind) if job >= first and not stop[0] else 0):
            if ready[machine] <= subproblem.start[job]:
                weight[job] = max(weight[job], subproblem.weight[job, kind[machine]])
    for job in last:
        if job != NO_JOB:
            weight[job], total = bonus, total - bonus
    # Less the weight of all jobs that have ended is a potential with no negative reduced cost.
    for node in range(len(potential)):
        potential[node] = network.idle_flow[node] = 0
    for job in range(len(weight)):
        potential[network.head[job]] -= weight[job]
    for node in range(1, len(potential)):
        potential[node] += potential[node - 1]
    for _ in range(len(kind)):
        if stop[0]:
            return most
        total += add_machine(network)
    return min(total, most)
