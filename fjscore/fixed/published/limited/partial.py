"""A schedule in the making, and the two ways of filling one: greedily, and by a longest path."""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import REJECTED
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import StopFlag, kernel

# Which of the machines that can take a job gets it. Numba would compile each plain int apart.
LEAST_LOADED, MOST_LOADED, FIRST_FREE = np.int64(1), np.int64(-1), np.int64(0)


class Partial(NamedTuple):
    """A search extends it in order of time, by ``place``; heuristics ``add`` jobs anywhere."""

    machine_of: IntArray  # by job; REJECTED also stands for undecided
    # By machine
    ready: IntArray  # no further job starts before this
    closes: IntArray  # nor ends after this
    room: IntArray  # the working time left
    duty: IntArray  # its jobs are duty[machine, :size[machine]]
    size: IntArray


def partial_of(subproblem: LimitedSubproblem, machine_of: IntArray | None = None) -> Partial:
    """An empty schedule, or a copy of this one that is open to additions at any time."""
    jobs, machines = len(subproblem.start), subproblem.machines
    partial = Partial(
        np.full(jobs, REJECTED),
        np.zeros(machines, dtype=np.int64),
        np.full(machines, len(subproblem.instants) - 1),
        np.full(machines, subproblem.working_time),
        np.zeros((machines, jobs), dtype=np.int64),
        np.zeros(machines, dtype=np.int64),
    )
    if machine_of is not None:
        restart(subproblem, partial, machine_of)
        partial.ready[:] = 0
    return partial


@kernel
def restart(subproblem: LimitedSubproblem, partial: Partial, machine_of: IntArray) -> int:
    """Start again from the placed jobs of ``machine_of``. Returns their weight."""
    for machine in range(subproblem.machines):
        partial.ready[machine], partial.size[machine] = 0, 0
        partial.room[machine] = subproblem.working_time
    value = 0
    for job in range(len(machine_of)):
        value += place(subproblem, partial, job, machine_of[job])
    return value


@kernel
def open_machines(subproblem: LimitedSubproblem, partial: Partial, first_jobs: IntArray) -> int:
    """Start again, with a first job on each of the first machines. Returns their weight."""
    for job in range(len(partial.machine_of)):
        partial.machine_of[job] = REJECTED
    for machine in range(subproblem.machines):
        partial.ready[machine], partial.size[machine] = 0, 0
        partial.room[machine] = subproblem.working_time
    value = 0
    for machine in range(len(first_jobs)):
        value += place(subproblem, partial, first_jobs[machine], machine)
        partial.closes[machine] = subproblem.closes[first_jobs[machine]]
    return value


@kernel
def branch_off(partial: Partial, trial: Partial) -> None:
    """Make ``trial`` a copy to be completed. It lists only the jobs that are added to it."""
    for job in range(len(partial.machine_of)):
        trial.machine_of[job] = partial.machine_of[job]
    for machine in range(len(partial.size)):
        trial.ready[machine] = partial.ready[machine]
        trial.closes[machine] = partial.closes[machine]
        trial.room[machine], trial.size[machine] = partial.room[machine], 0


@kernel
def add(subproblem: LimitedSubproblem, partial: Partial, job: int, machine: int) -> None:
    partial.machine_of[job] = machine
    partial.duty[machine, partial.size[machine]] = job
    partial.size[machine] += 1
    partial.room[machine] -= subproblem.duration[job]


@kernel
def remove(subproblem: LimitedSubproblem, partial: Partial, job: int) -> None:
    machine, duty = partial.machine_of[job], partial.duty
    slot = last = partial.size[machine] - 1
    while duty[machine, slot] != job:
        slot -= 1
    duty[machine, slot], partial.size[machine] = duty[machine, last], last
    partial.room[machine] += subproblem.duration[job]
    partial.machine_of[job] = REJECTED


@kernel
def place(subproblem: LimitedSubproblem, partial: Partial, job: int, machine: int) -> int:
    """Put the job last on the machine, which may be REJECTED. Returns the weight gained."""
    if machine == REJECTED:
        partial.machine_of[job] = REJECTED
        return 0
    add(subproblem, partial, job, machine)
    partial.ready[machine] = subproblem.free_at[job]
    return subproblem.weight[job]


@kernel
def take_back(subproblem: LimitedSubproblem, partial: Partial, job: int) -> int:
    """Undo the latest ``place``. Returns the weight lost."""
    machine = partial.machine_of[job]
    if machine == REJECTED:
        return 0
    remove(subproblem, partial, job)
    size = partial.size[machine]
    partial.ready[machine] = subproblem.free_at[partial.duty[machine, size - 1]] if size else 0
    return subproblem.weight[job]


@kernel
def takes(subproblem: LimitedSubproblem, partial: Partial, job: int, machine: int) -> bool:
    """Whether the job can follow what has been placed on the machine."""
    return (
        (subproblem.start[job] >= partial.ready[machine])
        & (subproblem.end[job] <= partial.closes[machine])
        & (subproblem.duration[job] <= partial.room[machine])
    )


@kernel
def fits(subproblem: LimitedSubproblem, partial: Partial, job: int, machine: int) -> bool:
    """Whether it also goes with every job that has been added there."""
    start, end, free_at, closes = (
        subproblem.start,
        subproblem.end,
        subproblem.free_at,
        subproblem.closes,
    )
    slot, goes = partial.size[machine], takes(subproblem, partial, job, machine)
    while goes and slot > 0:
        slot -= 1
        other = partial.duty[machine, slot]
        apart = (free_at[other] <= start[job]) | (free_at[job] <= start[other])
        goes = apart & (end[job] <= closes[other]) & (end[other] <= closes[job])
    return goes


@kernel
def fill(
    subproblem: LimitedSubproblem,
    partial: Partial,
    order: IntArray,
    wanted: BoolArray,
    rule: np.int64,
    stop: StopFlag,
) -> int:
    """Add each wanted job in turn, if it fits anywhere (Algorithm 3.2.2). Returns the gain."""
    gain, room = 0, partial.room
    for job in order:
        if wanted[job] and partial.machine_of[job] == REJECTED and not stop[0]:
            chosen = REJECTED
            for machine in range(subproblem.machines):
                preferred = chosen == REJECTED or rule * room[machine] > rule * room[chosen]
                if preferred and fits(subproblem, partial, job, machine):
                    chosen = machine
            if chosen != REJECTED:
                add(subproblem, partial, job, chosen)
                gain += subproblem.weight[job]
    return gain


@kernel
def longest_path(
    subproblem: LimitedSubproblem,
    partial: Partial,
    machine: int,
    first: int,
    value: IntArray,
    into: Partial,
) -> int:
    """Add to ``into`` the heaviest chain of free jobs, from ``first`` on, that the machine takes.

    Each job fits the working time left, but the chain may not. A job that ``into`` already has
    stays where it is, and still counts. ``value`` is scratch space. Returns the chain's weight.
    """
    start, following, machine_of = subproblem.start, subproblem.next_compatible, partial.machine_of
    after = first
    while after < len(start) and start[after] < partial.closes[machine]:
        after += 1
    value[after] = 0
    for job in range(after - 1, first - 1, -1):
        free = (machine_of[job] == REJECTED) & takes(subproblem, partial, job, machine)
        with_job = subproblem.weight[job] + value[min(following[job], after)]
        value[job] = max(value[job + 1], with_job * free)
    job = first
    while job < after:
        if value[job] == value[job + 1]:
            job += 1
        else:
            if into.machine_of[job] == REJECTED:
                add(subproblem, into, job, machine)
            job = following[job]
    return value[first]
