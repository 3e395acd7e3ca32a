"""The relaxation in which jobs may be split, and served in part: UBW1 and UBS1.

Every unit of a job's time is then a job of its own, and the sets of units that fit form a matroid.
So taking jobs by falling weight per unit of time is optimal (Algorithms 3.2.1, 4.1.3 and 4.2.2).
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import REJECTED
from fjscore.fixed.published.limited.partial import Partial, takes
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import kernel
from fjscore.search.units import EXACT_TOTAL

MARGIN = 1 + 1e-9  # covers the rounding of the shares


class Remaining(NamedTuple):
    """What is left to decide at a node, and scratch space for bounding it."""

    wanted: BoolArray  # by job: it is undecided, and some machine takes it
    alive: BoolArray  # by machine: it takes some undecided job
    served: IntArray  # by job: how much of it the relaxation serves
    whole: BoolArray  # by job: the relaxation serves all of it
    idle: IntArray  # by interval: the machines that the relaxation has yet to fill
    path: IntArray
    by_start: IntArray


def remaining_of(subproblem: LimitedSubproblem) -> Remaining:
    """That of the root."""
    jobs = len(subproblem.start)
    return Remaining(
        np.ones(jobs, dtype=bool),
        np.ones(subproblem.machines, dtype=bool),
        np.zeros(jobs, dtype=np.int64),
        np.zeros(jobs, dtype=bool),
        np.zeros(len(subproblem.instants), dtype=np.int64),
        np.zeros(jobs + 1, dtype=np.int64),
        np.arange(jobs),
    )


@kernel
def find_remaining(
    subproblem: LimitedSubproblem, partial: Partial, remaining: Remaining, level: int
) -> int:
    """Find the jobs from ``level`` on and the machines that still matter. Returns their weight."""
    wanted, machine_of = remaining.wanted, partial.machine_of
    for job in range(len(wanted)):
        wanted[job] = False
    for machine in range(subproblem.machines):
        alive = False
        for job in range(level, len(wanted)):
            taken = takes(subproblem, partial, job, machine) & (machine_of[job] == REJECTED)
            wanted[job] |= taken
            alive |= taken
        remaining.alive[machine] = alive
    total = 0
    for job in range(level, len(wanted)):
        total += subproblem.weight[job] * wanted[job]
    return total


@kernel
def pooled_time(partial: Partial, alive: BoolArray) -> float:
    """The working time left on the living machines, or infinity if it is too large to count."""
    pool = 0.0
    for machine in range(len(alive)):
        pool += partial.room[machine] * alive[machine]
    return pool if pool <= EXACT_TOTAL else np.inf


@kernel
def relax(
    subproblem: LimitedSubproblem, partial: Partial, remaining: Remaining
) -> tuple[int, float]:
    """Serve the wanted jobs on the living machines, with their working time in one pool.

    Returns the weight of the jobs served whole, and what the others' shares are worth.
    """
    wanted, alive, served, whole, idle, _, _ = remaining
    instants, pool = subproblem.instants, pooled_time(partial, alive)
    for interval in range(len(idle)):
        idle[interval] = 0
    for machine in range(subproblem.machines):
        if alive[machine] and partial.ready[machine] < partial.closes[machine]:
            idle[partial.ready[machine]] += 1
            idle[partial.closes[machine]] -= 1
    running = 0
    for interval in range(len(idle)):
        running += idle[interval]
        idle[interval] = running
    of_whole_jobs, of_shares = 0, 0.0
    for job in subproblem.by_density:
        length = 0
        if wanted[job] and pool > 0:
            # Unsigned, so that the loop is vectorised: Numba must allow for a negative index.
            for at in range(np.uint64(subproblem.start[job]), np.uint64(subproblem.end[job])):
                length += (instants[at + np.uint64(1)] - instants[at]) * (idle[at] > 0)
                idle[at] -= 1
            if length > pool:
                length = int(pool)
            pool -= length
            if length == subproblem.duration[job]:
                of_whole_jobs += subproblem.weight[job]
            else:
                of_shares += subproblem.weight[job] * (length / subproblem.duration[job])
        served[job], whole[job] = length, length == subproblem.duration[job]
    return of_whole_jobs, of_shares * MARGIN
