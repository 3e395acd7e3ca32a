"""The most gainful chain of jobs in a window, with a price on work in place of a limit."""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.duties.decisions import NO_JOB, Links
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import kernel


class Timeline(NamedTuple):
    start: IntArray
    end: IntArray
    next_compatible: IntArray


class Chains(NamedTuple):
    """Working memory, by job."""

    starting_with: FloatArray  # the value of the best chain that starts with it
    best_first: IntArray  # the first job of the best chain among it and later jobs
    best_value: FloatArray  # that chain's value
    follower: IntArray  # the next job in its best chain


@kernel
def may_follow(links: Links, job: int, later: int) -> bool:
    """Whether a job with no fixed successor may be followed directly by a later, compatible one."""
    for slot in range(links.barred_offset[job], links.barred_offset[job + 1]):
        if links.barred[slot] == later:
            return False
    return links.predecessor[later] == NO_JOB


@kernel
def best_chain(
    timeline: Timeline, links: Links, gain: FloatArray, first: int, stop: int, closes: int,
    work_price: float, chains: Chains,
) -> tuple[float, int]:  # fmt: skip
    """The gain and the work of the chain with the most gain less the price of its work."""
    start, end, next_compatible = timeline
    successor, predecessor, barred, barred_offset, needed = links
    starting_with, best_first, best_value, follower = chains
    best, leader = 0.0, NO_JOB
    best_value[stop], best_first[stop] = best, leader
    for job in range(stop - 1, first - 1, -1):
        total, own = -np.inf, gain[job] - work_price * (end[job] - start[job])
        if end[job] <= closes and (own > 0 or needed[job]):
            free_from = min(next_compatible[job], stop)
            rest, following = best_value[free_from], best_first[free_from]
            if successor[job] != NO_JOB:
                following = successor[job]
                rest = starting_with[following] if following < stop else -np.inf
            elif barred_offset[job] < barred_offset[job + 1]:
                clear = min(barred[barred_offset[job + 1] - 1] + 1, stop)
                rest, following = best_value[clear], best_first[clear]
                for later in range(free_from, clear):
                    if starting_with[later] > rest and may_follow(links, job, later):
                        rest, following = starting_with[later], later
            total, follower[job] = own + rest, following
            if total > best and predecessor[job] == NO_JOB:
                best, leader = total, job
        starting_with[job], best_value[job], best_first[job] = total, best, leader
    gained, work = 0.0, 0
    while leader != NO_JOB:
        gained, work = gained + gain[leader], work + end[leader] - start[leader]
        leader = follower[leader]
    return gained, work


@kernel
def write_chain(chains: Chains, first: int, jobs: IntArray) -> int:
    """Write the jobs of the chain that `best_chain` last found, and return their number."""
    job, length = chains.best_first[first], 0
    while job != NO_JOB:
        jobs[length] = job
        job, length = chains.follower[job], length + 1
    return length


@kernel
def best_before(
    timeline: Timeline,
    gain: FloatArray,
    first: int,
    stop: int,
    work_price: float,
    before: FloatArray,
) -> None:
    """For each job, at least the value of any chain that it can follow. Links are ignored."""
    start, end, next_compatible = timeline
    for job in range(first, stop + 1):
        before[job] = 0.0
    for job in range(first, stop):
        before[job + 1] = max(before[job + 1], before[job])
        free_from = min(next_compatible[job], stop)
        through = before[job] + gain[job] - work_price * (end[job] - start[job])
        before[free_from] = max(before[free_from], through)
