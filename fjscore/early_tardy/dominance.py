"""Rules that discard a partial sequence because another order of the same jobs is no worse.

They must agree on ties, or each could discard the one that another keeps. All prefer the order
whose last job has the higher number. So of the best sequences, the one that is greatest when read
from its end is always kept, or else one with the same last job and cost at each depth.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from fjscore.early_tardy.problem import Jobs, job_cost, rounding_margin
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import kernel

MEMORY_BYTES = 2**26  # beyond this, a set of jobs takes over the slot of another
LOOK_BACK = 12  # places that an insertion may span; the test is quadratic in this


@kernel
def beats(jobs: Jobs, rival: float, own: float, rival_last: int, own_last: int) -> bool:
    if own < jobs.exact_below:
        return rival < own or (rival == own and rival_last > own_last)
    return rival < own - rounding_margin(len(jobs.due), own)


@kernel
def pair_cost(jobs: Jobs, first: int, second: int, start: int) -> float:
    middle = start + jobs.duration[first]
    return job_cost(jobs, first, middle) + job_cost(jobs, second, middle + jobs.duration[second])


@kernel
def breaks_adjacency(jobs: Jobs, first: int, second: int, start: int) -> bool:
    """Ow and Morton's Theorem 1: the two would be better the other way round."""
    own, rival = pair_cost(jobs, first, second, start), pair_cost(jobs, second, first, start)
    return beats(jobs, rival, own, first, second)


@kernel
def better_by_insertion(
    jobs: Jobs, order: IntArray, time: IntArray, cost: FloatArray, depth: int
) -> bool:
    """Whether it pays to move the last job earlier, or a recent job to the end.

    ``time[k]`` and ``cost[k]`` are the totals of the first k jobs, of ``depth`` in all.
    """
    last, own = order[depth - 1], cost[depth]
    delayed = 0.0
    for place in range(depth - 2, max(-1, depth - 2 - LOOK_BACK), -1):
        job = order[place]
        delayed += job_cost(jobs, job, time[place + 1] + jobs.duration[last])
        rival = cost[place] + job_cost(jobs, last, time[place] + jobs.duration[last]) + delayed
        if beats(jobs, rival, own, order[depth - 2], last):
            return True
        rival = cost[place] + job_cost(jobs, job, time[depth])
        for later in range(place + 1, depth):
            rival += job_cost(jobs, order[later], time[later + 1] - jobs.duration[job])
        if beats(jobs, rival, own, job, last):
            return True
    return False


class Memory(NamedTuple):
    """The best order seen of each set of jobs. A set takes over its slot from any other."""

    members: NDArray[np.int64]  # by slot: the whole set, a bit a job, so none is mistaken
    cost: FloatArray
    last: IntArray
    key: IntArray  # by job; a set's slot is the exclusive or of its jobs' keys


def empty_memory(job_count: int) -> Memory:
    words = job_count // 64 + 1
    bits = min(job_count + 2, (MEMORY_BYTES // (8 * words + 16)).bit_length() - 1)
    return Memory(
        np.zeros((2**bits, words), dtype=np.int64),
        np.zeros(2**bits),
        np.zeros(2**bits, dtype=np.int64),
        np.random.default_rng(0).integers(2**bits, size=job_count),
    )


@kernel
def same_jobs_cheaper(
    jobs: Jobs, memory: Memory, slot: int, members: IntArray, cost: float, last: int
) -> bool:
    """Whether these jobs have been met in a better order. If not, this one is remembered."""
    known = True
    for word in range(len(members)):
        known &= memory.members[slot, word] == members[word]
        memory.members[slot, word] = members[word]
    rival, rival_last = memory.cost[slot], memory.last[slot]
    repeated = rival_last == last and rival <= cost
    if known and (repeated or beats(jobs, rival, cost, rival_last, last)):
        return True
    memory.cost[slot], memory.last[slot] = cost, last
    return False
