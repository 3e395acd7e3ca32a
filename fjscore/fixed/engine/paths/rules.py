"""Whether a duty keeps every rule, and what it costs, for the compiled heuristics."""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.legs import NO_WAY
from fjscore.fixed.network.problem import Network
from fjscore.fixed.problem import NO_LIMIT
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import kernel

START, END, ORIGIN, DESTINATION, NEEDS = range(5)
ALLOWED, WEIGHT, OUT_TIME, OUT_COST, BACK_TIME, BACK_COST = range(6)
TO, TIME, COST = range(3)


class Rules(NamedTuple):
    """Few arrays of many columns, named above, as a compiled call pays for each array."""

    jobs: IntArray  # by job
    takes: IntArray  # by type and job
    limits: IntArray  # by type and limit: its length of break, working time and spread time
    leg_offset: IntArray  # by place
    legs: IntArray
    turnaround: int


def rules_of(network: Network) -> Rules:
    n, table = network, network.travel.table
    limits = np.full((n.type_count, max(1, *map(len, n.limits)), 3), NO_LIMIT)
    for kind, own in enumerate(n.limits):
        limits[kind, : len(own)] = np.reshape(own, (-1, 3))
    return Rules(
        np.stack((n.start, n.end, n.origin, n.destination, n.needs), axis=1),
        np.stack((n.allowed, n.weight, n.out_time, n.out_cost, n.back_time, n.back_cost), axis=2),
        limits,
        table.offset,
        np.stack((table.to, table.time, table.cost), axis=1),
        int(n.turnaround),
    )


@kernel
def leg_between(rules: Rules, earlier: int, later: int) -> int:
    """Its row, or NO_WAY if there is none that leaves time for the turnaround."""
    here, there = rules.jobs[earlier, DESTINATION], rules.jobs[later, ORIGIN]
    low, stop = rules.leg_offset[here], rules.leg_offset[here + 1]
    high = stop
    while low < high:
        middle = (low + high) // 2
        if rules.legs[middle, TO] < there:
            low = middle + 1
        else:
            high = middle
    if low == stop or rules.legs[low, TO] != there:
        return NO_WAY
    wait = rules.jobs[later, START] - rules.jobs[earlier, END] - rules.legs[low, TIME]
    return int(low) if wait >= rules.turnaround else NO_WAY
