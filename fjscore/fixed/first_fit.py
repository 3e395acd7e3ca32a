"""A quick first schedule under any rules, so that even a short run has one to return."""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import NO_LIMIT, REJECTED, Plan
from fjscore.fixed.search import Search
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import StopFlag, kernel

STEPS_BEFORE_HEEDING_STOP = 20_000_000  # a few hundredths of a second


class _Types(NamedTuple):
    preference: IntArray  # the order in which new machines are tried
    stock: IntArray
    working_time: IntArray
    spread_time: IntArray
    allowed: BoolArray


def offer_first_fit(search: Search) -> None:
    """Try opening the cheapest machines first, then those that take most work for their cost."""
    problem = search.problem
    reach = np.maximum(problem.allowed.sum(axis=1), 1) * np.minimum(
        np.minimum(problem.working_time, problem.spread_time),
        float(problem.end.max() - problem.start[0]),
    )
    orders = [np.lexsort((-reach, problem.cost)), np.lexsort((reach, problem.cost / (reach + 1)))]
    for order in orders[: 1 if np.array_equal(orders[0], orders[1]) else 2]:
        types = _Types(
            order, problem.count, problem.working_time, problem.spread_time, problem.allowed
        )
        plan = Plan(
            *_deal(problem.start, problem.end, problem.free_at, types, search.monitor.stop_flag)
        )
        if not problem.serve_all or (plan.duty_of != REJECTED).all():
            search.offer(plan)


@kernel
def _deal(
    start: IntArray, end: IntArray, free_at: IntArray, types: _Types, stop: StopFlag
) -> tuple[IntArray, IntArray]:
    """Give each job in turn to the machine that has waited least, or else to a new one."""
    jobs = len(start)
    duty_of, duty_type = np.full(jobs, REJECTED), np.empty(jobs, np.int64)
    ready, work_left = np.empty(jobs, np.int64), np.empty(jobs, np.int64)
    closes, still_open = np.empty(jobs, np.int64), np.empty(jobs, np.int64)
    unused, shortest = types.stock.copy(), (end - start).min()
    duties = open_count = steps = 0
    for job in range(jobs):
        steps += open_count
        if steps > STEPS_BEFORE_HEEDING_STOP and stop[0]:
            break
        duration, best, best_ready, kept = end[job] - start[job], REJECTED, -NO_LIMIT, 0
        for place in range(open_count):
            duty = still_open[place]
            if closes[duty] <= start[job] or work_left[duty] < shortest:
                continue
            still_open[kept] = duty
            kept += 1
            if (
                best_ready < ready[duty] <= start[job]
                and end[job] <= closes[duty]
                and duration <= work_left[duty]
                and types.allowed[duty_type[duty], job]
            ):
                best, best_ready = duty, ready[duty]
        open_count = kept
        for kind in types.preference:
            if best != REJECTED:
                break
            if unused[kind] and types.allowed[kind, job]:
                best = duties
                duty_type[best], work_left[best] = kind, types.working_time[kind]
                closes[best], still_open[open_count] = start[job] + types.spread_time[kind], best
                unused[kind] -= 1
                duties, open_count = duties + 1, open_count + 1
        if best != REJECTED:
            duty_of[job], ready[best] = best, free_at[job]
            work_left[best] -= duration
    return duty_of, duty_type[:duties]
