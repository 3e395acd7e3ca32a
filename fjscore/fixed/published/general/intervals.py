"""Bounds that let jobs be split, and served in part (thesis Algorithm 5.3.1).

Each job's weight is spread evenly over its length, and every interval between two neighbouring
starts or ends is then a problem of its own. The assignment bound solves it exactly. UBG1 lets a
machine take several jobs, as long as there are no more jobs than machines; UBG2 lets a job take
several machines.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.published.general.matching import best_assignment
from fjscore.fixed.published.general.subproblem import NO_JOB, GeneralSubproblem
from fjscore.model.arrays import BoolArray, FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel

BEST_JOBS, BEST_PER_MACHINE, ASSIGNMENT = range(3)
MARGIN = 1 + 1e-10  # covers the rounding errors in a sum of rates


class Intervals(NamedTuple):
    """Which of the three bounds to work out, their values, and working memory."""

    wanted: BoolArray  # by bound
    value: FloatArray  # by interval and bound
    chosen: IntArray  # by interval and machine: the assignment's job; no rows unless recorded
    running: IntArray  # the jobs in the current interval, by falling best rate
    best_rate: FloatArray  # by job
    job_on: IntArray  # by machine


def intervals_of(
    subproblem: GeneralSubproblem, wanted: BoolArray, record: bool = False
) -> Intervals:
    count, jobs, machines = (
        len(subproblem.instants) - 1,
        len(subproblem.start),
        len(subproblem.kind),
    )
    return Intervals(
        wanted,
        np.zeros((count, 3)),
        np.full((count if record else 0, machines), NO_JOB),
        np.zeros(jobs, dtype=np.int64),
        np.zeros(jobs),
        np.full(machines, NO_JOB),
    )


@kernel
def relax_intervals(
    subproblem: GeneralSubproblem,
    intervals: Intervals,
    first: int,
    until: int,
    ready: IntArray,
    stop: StopFlag,
) -> bool:
    """Value the intervals before ``until``, for job ``first`` and later ones. False if stopped."""
    start, enters, leaves, rate, kind = (
        subproblem.start,
        subproblem.enters,
        subproblem.leaves,
        subproblem.rate,
        subproblem.kind,
    )
    wanted, value, chosen, running, best_rate, job_on = intervals
    job, count, assigned = first, 0, 0.0
    for interval in range(enters[first], until):
        kept, changed = 0, interval == enters[first]
        for place in range(count):
            if leaves[running[place]] > interval:
                running[kept] = running[place]
                kept += 1
        count = kept
        while job < len(start) and enters[job] == interval and not stop[0]:
            best = 0.0
            for machine in range(len(kind)):
                if ready[machine] <= start[job]:
                    best = max(best, rate[job, kind[machine]])
            if best > 0:
                place, best_rate[job], changed = count, best, True
                while place > 0 and best_rate[running[place - 1]] < best:
                    running[place] = running[place - 1]
                    place -= 1
                running[place] = job
                count += 1
            job += 1

        length = subproblem.instants[interval + 1] - subproblem.instants[interval]
        if wanted[BEST_JOBS]:
            total = 0.0
            for place in range(min(count, len(kind))):
                total += best_rate[running[place]]
            value[interval, BEST_JOBS] = total * length
        if wanted[BEST_PER_MACHINE]:
            total = best = 0.0
            for machine in range(len(kind)):
                own, since = kind[machine], ready[machine]
                if machine == 0 or own != kind[machine - 1] or since != ready[machine - 1]:
                    best = 0.0
                    for place in range(0 if stop[0] else count):
                        if best_rate[running[place]] <= best:
                            break
                        if since <= start[running[place]]:
                            best = max(best, rate[running[place], own])
                total += best
            value[interval, BEST_PER_MACHINE] = total * length
        if wanted[ASSIGNMENT]:
            # The last assignment stays best while no job arrives and none of its own leaves.
            for machine in range(len(kind)):
                changed |= job_on[machine] != NO_JOB and leaves[job_on[machine]] <= interval
            if changed:
                assigned = best_assignment(rate, start, running[:count], kind, ready, job_on, stop)
            value[interval, ASSIGNMENT] = assigned * length
            for machine in range(len(kind) if len(chosen) else 0):
                chosen[interval, machine] = job_on[machine]
        if stop[0]:
            return False
    return True
