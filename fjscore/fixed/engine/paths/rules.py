"""Whether a duty keeps every rule, and what it costs, for the compiled heuristics."""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.legs import NO_WAY
from fjscore.fixed.network.plan import Visits
from fjscore.fixed.network.problem import Network
from fjscore.fixed.problem import NO_LIMIT
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import kernel

START, END, ORIGIN, DESTINATION, NEEDS = range(5)
ALLOWED, WEIGHT, OUT_TIME, OUT_COST, BACK_TIME, BACK_COST = range(6)
TO, TIME, COST = range(3)
INVALID = -1


class RuleTables(NamedTuple):
    """Few arrays of many columns, named above, as a compiled call pays for each array."""

    jobs: IntArray  # by job
    takes: IntArray  # by type and job
    limits: IntArray  # by type and limit: its length of break, working time and spread time
    leg_offset: IntArray  # by place
    legs: IntArray
    turnaround: int


def columns_of(network: Network) -> tuple[IntArray, IntArray, IntArray]:
    """The ``jobs``, ``takes`` and ``limits`` of its rules."""
    n = network
    limits = np.full((n.type_count, max(1, *map(len, n.limits)), 3), NO_LIMIT)
    for kind, own in enumerate(n.limits):
        limits[kind, : len(own)] = np.reshape(own, (-1, 3))
    return (
        np.stack((n.start, n.end, n.origin, n.destination, n.needs), axis=1),
        np.stack((n.allowed, n.weight, n.out_time, n.out_cost, n.back_time, n.back_cost), axis=2),
        limits,
    )


def tables_of(network: Network) -> RuleTables:
    table = network.travel.table
    return RuleTables(
        *columns_of(network), table.offset, network.travel.table_rows, int(network.turnaround)
    )


@kernel
def leg_row(leg_offset: IntArray, legs: IntArray, here: int, there: int) -> int:
    """NO_WAY if there is no such leg."""
    low, stop = leg_offset[here], leg_offset[here + 1]
    if low + there < stop and legs[low + there, TO] == there:  # as where all places are linked
        return int(low + there)
    high = stop
    while low < high:
        middle = (low + high) // 2
        if legs[middle, TO] < there:
            low = middle + 1
        else:
            high = middle
    return int(low) if low < stop and legs[low, TO] == there else NO_WAY


@kernel
def duty_costs(rules: RuleTables, kind: int, duty: IntArray, size: int) -> tuple[int, int]:
    """The cost and the time of the legs of the first ``size`` jobs, which the type must allow.

    The cost is INVALID if they break a rule.
    """
    jobs, takes, limits, leg_offset, legs, turnaround = rules
    if size == 0:
        return 0, 0
    first, last = duty[0], duty[size - 1]
    out, back = takes[kind, first, OUT_TIME], takes[kind, last, BACK_TIME]
    is_valid = out != NO_WAY and back != NO_WAY
    cost, travel, limit = 0, 0, 0
    while is_valid and limit < limits.shape[1]:
        rest, most_work = limits[kind, limit, 0], limits[kind, limit, 1]
        spread, work, began = limits[kind, limit, 2], out, jobs[first, START] - out
        cost, travel = takes[kind, first, OUT_COST] + takes[kind, last, BACK_COST], out + back
        slot = 0
        while is_valid and slot < size:
            job, time, wait, ready = duty[slot], back, turnaround, 0
            if slot + 1 < size:
                ready = jobs[duty[slot + 1], START]
                leg = leg_row(
                    leg_offset, legs, jobs[job, DESTINATION], jobs[duty[slot + 1], ORIGIN]
                )
                time, wait = 0, -1
                if leg != NO_WAY:
                    time = legs[leg, TIME]
                    wait = ready - jobs[job, END] - time
                    cost, travel = cost + legs[leg, COST], travel + time
            work += jobs[job, END] - jobs[job, START] + time
            is_valid = wait >= turnaround and work <= most_work
            is_valid &= jobs[job, END] + time - began <= spread
            if wait >= rest:
                work, began = 0, ready
            slot += 1
        limit += 1
    return (cost, travel) if is_valid else (INVALID, 0)


@kernel
def are_valid(rules: RuleTables, duties: Visits) -> BoolArray:
    valid = np.empty(len(duties.type), dtype=np.bool_)
    for duty in range(len(valid)):
        jobs = duties.job[duties.offset[duty] : duties.offset[duty + 1]]
        valid[duty] = duty_costs(rules, duties.type[duty], jobs, len(jobs))[0] != INVALID
    return valid
