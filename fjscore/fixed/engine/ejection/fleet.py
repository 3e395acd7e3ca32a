"""The machines in use, each with its jobs as a linked list in order of start."""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import Problem
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import kernel

NONE = -1
# Rows of Fleet.duties
TYPE, FIRST, WORK = range(3)
# Places in Fleet.tally
DUTIES, WAITING, COST, RANDOM = range(4)
RANDOM_RANGE = 2**31 - 1


class Rules(NamedTuple):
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
    tally: IntArray


def rules_of(problem: Problem) -> Rules:
    return Rules(*(getattr(problem, name) for name in Rules._fields))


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
def draw(tally: IntArray, below: int) -> int:
    """A random number, by Lehmer's generator: its state is the fleet's, whatever the thread."""
    tally[RANDOM] = tally[RANDOM] * 48271 % RANDOM_RANGE
    return tally[RANDOM] * below >> 31


@kernel
def set_type(rules: Rules, fleet: Fleet, duty: int, kind: int) -> None:
    """Put a duty on a machine of this type. The duty after the last one is a new, empty one."""
    duties, tally = fleet.duties, fleet.tally
    if duty == tally[DUTIES]:
        duties[FIRST, duty], duties[WORK, duty] = NONE, 0
        tally[DUTIES] += 1
    else:
        fleet.unused[duties[TYPE, duty]] += 1
        tally[COST] -= rules.cost[duties[TYPE, duty]]
    duties[TYPE, duty] = kind
    fleet.unused[kind] -= 1
    tally[COST] += rules.cost[kind]


@kernel
def close(rules: Rules, fleet: Fleet, duty: int) -> None:
    """Give up a machine. Its jobs wait, and the last duty takes its number."""
    duties, tally = fleet.duties, fleet.tally
    job = duties[FIRST, duty]
    while job != NONE:
        fleet.waiting[tally[WAITING]] = job
        tally[WAITING] += 1
        job = fleet.after[job]
    fleet.unused[duties[TYPE, duty]] += 1
    tally[COST] -= rules.cost[duties[TYPE, duty]]
    tally[DUTIES] -= 1
    for row in range(len(duties)):
        duties[row, duty] = duties[row, tally[DUTIES]]


@kernel
def write_plan(fleet: Fleet, duty_of: IntArray, duty_type: IntArray) -> None:
    for duty in range(fleet.tally[DUTIES]):
        job, duty_type[duty] = fleet.duties[FIRST, duty], fleet.duties[TYPE, duty]
        while job != NONE:
            duty_of[job] = duty
            job = fleet.after[job]


@kernel
def take_plan(rules: Rules, fleet: Fleet, duty_of: IntArray, duty_type: IntArray) -> None:
    """Fill an empty fleet from a plan that serves every job and has no empty duty."""
    for duty in range(len(duty_type)):
        set_type(rules, fleet, duty, duty_type[duty])
    for job in range(len(duty_of) - 1, -1, -1):
        fleet.after[job] = fleet.duties[FIRST, duty_of[job]]
        fleet.duties[FIRST, duty_of[job]] = job
        fleet.duties[WORK, duty_of[job]] += rules.end[job] - rules.start[job]
    fleet.tally[WAITING] = 0
