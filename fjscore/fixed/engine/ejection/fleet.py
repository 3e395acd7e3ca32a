"""The machines in use, each with its jobs as a linked list in order of start."""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import Problem
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import kernel

NONE = -1
# Rows of Fleet.duties
TYPE, FIRST, WORK = range(3)
# Places in Fleet.counters
DUTIES, WAITING, COST, RANDOM = range(4)
RANDOM_RANGE = 2**31 - 1


class ProblemData(NamedTuple):
    start: IntArray
    end: IntArray
    free_at: IntArray
    allowed: BoolArray
    cost: IntArray
    working_time: IntArray
    spread_time: IntArray


class Fleet(NamedTuple):
    """Duties are numbered from 0 without gaps, and none is empty."""

    after: IntArray  # by job: the next in its duty, or NONE
    waiting: IntArray  # the jobs that have no duty
    duties: IntArray
    unused: IntArray  # by type
    counters: IntArray


def data_of(problem: Problem) -> ProblemData:
    return ProblemData(*(getattr(problem, name) for name in ProblemData._fields))


def empty_fleet(problem: Problem, seed: int) -> Fleet:
    """All jobs wait, the earliest on top."""
    jobs = problem.job_count
    return Fleet(
        np.full(jobs, NONE),
        np.arange(jobs)[::-1].copy(),
        np.zeros((3, jobs), dtype=np.int64),
        problem.count.copy(),
        np.array([0, jobs, 0, 1 + seed % (RANDOM_RANGE - 1)]),
    )


@kernel
def draw(counters: IntArray, below: int) -> int:
    """A random number, by Lehmer's generator: its state is the fleet's, whatever the thread."""
    counters[RANDOM] = counters[RANDOM] * 48271 % RANDOM_RANGE
    return counters[RANDOM] * below >> 31


@kernel
def set_type(data: ProblemData, fleet: Fleet, duty: int, kind: int) -> None:
    """Put a duty on a machine of this type. The duty after the last one is a new, empty one."""
    duties, counters = fleet.duties, fleet.counters
    if duty == counters[DUTIES]:
        duties[FIRST, duty], duties[WORK, duty] = NONE, 0
        counters[DUTIES] += 1
    else:
        fleet.unused[duties[TYPE, duty]] += 1
        counters[COST] -= data.cost[duties[TYPE, duty]]
    duties[TYPE, duty] = kind
    fleet.unused[kind] -= 1
    counters[COST] += data.cost[kind]


@kernel
def close(data: ProblemData, fleet: Fleet, duty: int) -> None:
    """Give up a machine. Its jobs wait, and the last duty takes its number."""
    duties, counters = fleet.duties, fleet.counters
    job = duties[FIRST, duty]
    while job != NONE:
        fleet.waiting[counters[WAITING]] = job
        counters[WAITING] += 1
        job = fleet.after[job]
    fleet.unused[duties[TYPE, duty]] += 1
    counters[COST] -= data.cost[duties[TYPE, duty]]
    counters[DUTIES] -= 1
    for row in range(len(duties)):
        duties[row, duty] = duties[row, counters[DUTIES]]


@kernel
def write_plan(fleet: Fleet, duty_of: IntArray, duty_type: IntArray) -> None:
    for duty in range(fleet.counters[DUTIES]):
        job, duty_type[duty] = fleet.duties[FIRST, duty], fleet.duties[TYPE, duty]
        while job != NONE:
            duty_of[job] = duty
            job = fleet.after[job]


@kernel
def take_plan(data: ProblemData, fleet: Fleet, duty_of: IntArray, duty_type: IntArray) -> None:
    """Fill an empty fleet from a plan that serves every job and has no empty duty."""
    for duty in range(len(duty_type)):
        set_type(data, fleet, duty, duty_type[duty])
    for job in range(len(duty_of) - 1, -1, -1):
        fleet.after[job] = fleet.duties[FIRST, duty_of[job]]
        fleet.duties[FIRST, duty_of[job]] = job
        fleet.duties[WORK, duty_of[job]] += data.end[job] - data.start[job]
    fleet.counters[WAITING] = 0
