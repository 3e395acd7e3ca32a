"""The rules on first jobs (Theorems 4.2.1 to 4.2.3).

A job *requires* another if a machine that begins with it would gain by beginning with the other
instead, even after losing every job that might then be in the way. An optimal schedule with that
first job must therefore serve the other, and can do so only on another machine.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.overlap import peak_overlap
from fjscore.fixed.published.limited.partial import Partial, takes
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import kernel
from fjscore.search.monitor import Monitor

REACH = 128  # how many jobs to either side of a job it can require


class Requirements(NamedTuple):
    never_first: BoolArray  # by job
    # Job i requires required[offset[i]:offset[i + 1]].
    required: IntArray
    offset: IntArray
    # Scratch space
    marked: BoolArray
    busy_until: IntArray


def requirements_of(
    subproblem: LimitedSubproblem, monitor: Monitor, required_jobs: bool, never_first: bool
) -> Requirements:
    """What the chosen rules know. A rule that is off, or was stopped, knows nothing."""
    start, end, free_at, weight = (
        subproblem.start,
        subproblem.end,
        subproblem.free_at,
        subproblem.weight,
    )
    count, by_end = len(start), np.argsort(end)
    # By job: the weight of all jobs that start before it is over, and that end within its spread
    blocked = np.concatenate(([0], np.cumsum(weight)))[subproblem.next_compatible]
    reached = np.concatenate(([0], np.cumsum(weight[by_end])))[
        np.searchsorted(end[by_end], subproblem.closes, side="right")
    ]
    barred, sizes = np.zeros(count, dtype=bool), np.zeros(count + 1, dtype=np.int64)
    lists = [subproblem.jobs[:0]]
    for job in range(count if required_jobs or never_first else 0):
        if monitor.should_stop:
            break
        near = np.arange(max(job - REACH, 0), min(subproblem.next_compatible[job], job + REACH))
        near = near[(start[near] < start[job]) | (end[near] > end[job])]
        # The sets B and C of the thesis. Its Theorem 4.2.2 forgets B.
        loss = np.maximum(blocked[near] - blocked[job], 0) + np.maximum(
            reached[job] - reached[near], 0
        )
        better = near[loss + weight[job] * (free_at[near] > start[job]) < weight[near]]
        if never_first and len(better) >= subproblem.machines:
            barred[job] = peak_overlap(start[better], free_at[better]) >= subproblem.machines
        if required_jobs:
            lists.append(better)
            sizes[job + 1] = len(better)
    scratch = np.zeros(count, dtype=bool), np.zeros(subproblem.machines, dtype=np.int64)
    return Requirements(barred, np.concatenate(lists), np.cumsum(sizes), *scratch)


@kernel
def room_for_required_jobs(
    subproblem: LimitedSubproblem, partial: Partial, rules: Requirements, first_jobs: IntArray
) -> bool:
    """Whether what the first jobs, which are placed, require can all be served (Algorithm 4.2.1).

    Each such job must lie in some machine's window, and they may never outnumber the machines
    that have finished their first job.
    """
    _, required, offset, marked, busy_until = rules
    low, high, enough = len(marked), 0, True
    for machine in range(len(first_jobs)):
        busy_until[machine] = partial.ready[machine]
        for slot in range(offset[first_jobs[machine]], offset[first_jobs[machine] + 1]):
            job = required[slot]
            marked[job], low, high = partial.machine_of[job] < 0, min(low, job), max(high, job + 1)
    for job in range(low, high):
        if marked[job] and enough:
            in_a_window, free = False, -1
            for machine in range(len(first_jobs)):
                in_a_window |= takes(subproblem, partial, job, machine)
                free = machine if busy_until[machine] <= subproblem.start[job] else free
            busy_until[free], enough = subproblem.free_at[job], in_a_window and free >= 0
        marked[job] = False
    return enough
