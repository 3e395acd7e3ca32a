"""The dominance rules of §5.3.

Each cuts only schedules that a swap makes strictly better. So every optimal schedule passes all of
them, and they can be combined freely.
"""

import numpy as np

from fjscore.fixed.published.general.subproblem import NO_JOB, GeneralSubproblem
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import StopFlag, kernel


@kernel
def nested_heavier_job(
    free_at: IntArray, weight: IntArray, kind: IntArray, last: IntArray, job: int
) -> bool:
    """Whether the job lies within a placed one, and earns more on its machine (Theorem 5.3.1)."""
    for machine in range(len(kind)):
        outer, own = last[machine], kind[machine]
        if (
            outer != NO_JOB
            and free_at[job] <= free_at[outer]
            and weight[job, own] > weight[outer, own]
        ):
            return True
    return False


@kernel
def outweighs_its_overlaps(
    start: IntArray, free_at: IntArray, weight: IntArray, kind: IntArray, last: IntArray,
    before: IntArray, job: int,
) -> bool:  # fmt: skip
    """Whether a rejected job earns more on some machine than all that it overlaps there.

    This is the thesis's use of Theorems 5.3.3 and 5.3.4. The jobs decided so far must be just
    those that start before this one ends.
    """
    for machine in range(len(kind)):
        own, other, displaced = kind[machine], last[machine], 0
        while other != NO_JOB and free_at[other] > start[job]:
            displaced, other = displaced + weight[other, own], before[other]
        if displaced < weight[job, own]:
            return True
    return False


@kernel
def crowded_out_jobs(subproblem: GeneralSubproblem, stop: StopFlag) -> BoolArray:
    """The jobs that no optimal schedule has (Theorem 5.3.2).

    On every machine that takes such a job, m heavier jobs lie within it *and share an instant*.
    The other m - 1 machines cannot serve them all, so one is free to take its place.
    """
    start, free_at, weight, machines = (
        subproblem.start,
        subproblem.free_at,
        subproblem.weight,
        len(subproblem.kind),
    )
    crowded, ends = np.zeros(len(start), np.bool_), np.zeros(machines, np.int64)
    first = 0
    for job in range(len(start)):
        if start[first] < start[job]:
            first = job
        crowded[job] = True
        for own in range(weight.shape[1]):
            if weight[job, own] == 0:
                continue
            count = 0
            for inner in range(first, subproblem.next_compatible[job]):
                if free_at[inner] <= free_at[job] and weight[inner, own] > weight[job, own]:
                    kept = 0
                    for place in range(count):
                        if ends[place] > start[inner]:
                            ends[kept] = ends[place]
                            kept += 1
                    ends[kept], count = free_at[inner], kept + 1
                    if count == machines or stop[0]:
                        break
            if count < machines:
                crowded[job] = False
                break
        if stop[0]:
            break
    return crowded
