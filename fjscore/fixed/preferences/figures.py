"""Whether some jobs make a duty, and its profit, work, travel and wait. For kernels."""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.leg_lookup import LegLookup, leg_of, lookup_of
from fjscore.fixed.network.legs import NO_WAY
from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.model.fixed import EVEN_WORK, LEAST_IDLE
from fjscore.search.kernels import kernel

VALID, UNFINISHED, INVALID = range(3)  # an unfinished duty may become valid with more jobs
TRAVEL, WAIT, WORK = range(3)


class DutyTables(NamedTuple):
    """A network's arrays, and which ``measure`` of a duty its preference looks at."""

    start: IntArray
    end: IntArray
    origin: IntArray
    destination: IntArray
    cost: IntArray
    allowed: BoolArray
    weight: IntArray  # 0 for a job that needs several machines, as no one duty earns it
    out_time: IntArray
    out_cost: IntArray
    back_time: IntArray
    back_cost: IntArray
    is_optional: BoolArray  # whether one duty alone can take the job up or give it up
    limits: IntArray  # rows of length, working time and spread time; by type, from the offset
    limit_offset: IntArray
    turnaround: int
    measure: int


def tables_of(network: Network) -> tuple[DutyTables, LegLookup]:
    limits = [limit for own in network.limits for limit in own]
    arrays = {
        name: np.ascontiguousarray(getattr(network, name)) for name in DutyTables._fields[:11]
    }
    rules = DutyTables(
        **arrays | {"weight": arrays["weight"] * (network.needs == 1)},
        is_optional=(network.needs == 1) & (not network.serve_all),
        limits=np.array(limits, dtype=np.int64).reshape(-1, 3),
        limit_offset=np.cumsum([0, *map(len, network.limits)], dtype=np.int64),
        turnaround=network.turnaround,
        measure={EVEN_WORK: WORK, LEAST_IDLE: WAIT}.get(network.instance.preference or "", TRAVEL),
    )
    return rules, lookup_of(network.travel)


@kernel
def judge(
    rules: DutyTables, legs: LegLookup, kind: int, jobs: IntArray, count: int, after: IntArray
) -> tuple[int, int, int]:
    """Of the first ``count`` jobs: the verdict, the profit and the measure.

    ``after`` is room for the time of the leg after each job.
    """
    if not count:
        return VALID, 0, 0
    start, end, first, last = rules.start, rules.end, jobs[0], jobs[count - 1]
    out, back = rules.out_time[kind, first], rules.back_time[kind, last]
    if out == NO_WAY:
        return INVALID, 0, 0
    profit = -rules.cost[kind] - rules.out_cost[kind, first] - rules.back_cost[kind, last]
    travel, busy = out, 0
    for at in range(count):
        job = jobs[at]
        time, cost = max(back, 0), 0
        if at + 1 < count:
            time, cost = leg_of(legs, rules.destination[job], rules.origin[jobs[at + 1]])
            if time == NO_WAY or end[job] + time + rules.turnaround > start[jobs[at + 1]]:
                return INVALID, 0, 0
        if not rules.allowed[kind, job]:
            return INVALID, 0, 0
        after[at] = time
        profit += rules.weight[kind, job] - cost
        travel += time
        busy += end[job] - start[job]
    verdict = UNFINISHED if back == NO_WAY else VALID
    for row in range(rules.limit_offset[kind], rules.limit_offset[kind + 1]):
        began, work, free = start[first] - out, out, start[first]
        for at in range(count):
            job = jobs[at]
            if at and start[job] - free >= rules.limits[row, 0]:
                began, work = start[job], 0
            free = end[job] + after[at]
            work += free - start[job]
            excess = max(work - rules.limits[row, 1], free - began - rules.limits[row, 2])
            if excess > 0:
                if at + 1 < count or excess > after[at]:
                    return INVALID, 0, 0
                verdict = UNFINISHED
    if rules.measure == WAIT:
        return verdict, profit, end[last] + back - start[first] + out - travel - busy
    return verdict, profit, travel + busy if rules.measure == WORK else travel
