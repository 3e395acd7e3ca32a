"""Minimum-cost flow for machines that become ready at different times (UBS3, and §4.2 of 2011).

Node j is the start of job j. A unit of flow idles to the next node, or takes job j to the first job
that can follow it. Each machine enters where it is ready, and adds one longest path.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.published.limited.partial import Partial
from fjscore.fixed.published.limited.preemptive import Remaining
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel

UNREACHED = -(2**62)
IDLE, FREE = np.int64(-1), np.int64(0)  # the job and the weight of an arc between two neighbours


class Network(NamedTuple):
    """Scratch space, by node."""

    idle_flow: IntArray
    gain: IntArray
    came_from: IntArray
    came_by: IntArray


def network_for(subproblem: LimitedSubproblem) -> Network:
    return Network(*np.zeros((4, len(subproblem.start) + 1), dtype=np.int64))


@kernel
def _reach(
    network: Network, node: int, source: int, job: int | np.int64, step: int | np.int64
) -> bool:
    """Take the arc if it gives the node a longer path, and tell whether it did."""
    gain = network.gain[source] + step
    better = (network.gain[source] != UNREACHED) & (gain > network.gain[node])
    if better:
        network.gain[node], network.came_from[node], network.came_by[node] = gain, source, job
    return better


@kernel
def best_flow(
    subproblem: LimitedSubproblem,
    partial: Partial,
    remaining: Remaining,
    network: Network,
    stop: StopFlag,
) -> int:
    """Mark as ``whole`` the best wanted jobs for the living machines, were they never to close.

    Returns their weight, which means nothing after a stop.
    """
    idle_flow, gain, came_from, came_by = network
    wanted, taken = remaining.wanted, remaining.whole
    following, weight = subproblem.next_compatible, subproblem.weight
    sink, total = len(wanted), 0

    for job in range(sink):
        taken[job], idle_flow[job] = False, 0
    for machine in range(subproblem.machines):
        if not remaining.alive[machine]:
            continue
        entry = 0
        for node in range(sink + 1):
            gain[node] = UNREACHED
            entry += node < sink and subproblem.start[node] < partial.ready[machine]
        gain[entry], changed = 0, True
        # Bellman and Ford's method: the unused arcs all point on, and the used ones back.
        while changed:
            if stop[0]:
                return total
            for job in range(sink):
                _reach(network, job + 1, job, IDLE, FREE)
                if wanted[job] and not taken[job]:
                    _reach(network, following[job], job, job, weight[job])
            changed = False
            for job in range(sink - 1, -1, -1):
                if idle_flow[job] > 0:
                    changed |= _reach(network, job, job + 1, IDLE, FREE)
                if taken[job]:
                    changed |= _reach(network, job, following[job], job, -weight[job])
        total += gain[sink]
        node = sink
        while node != entry:
            source, job = came_from[node], came_by[node]
            if job == IDLE:
                idle_flow[min(source, node)] += node - source
            else:
                taken[job] = not taken[job]
            node = source
    return total
