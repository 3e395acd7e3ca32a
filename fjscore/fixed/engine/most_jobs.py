"""The most jobs on identical machines, greedily.

Accept each job as it arrives; when that makes one too many, drop the running job that ends last,
since it blocks the most (thesis Algorithm 2.2.1). O(n log n).
"""

import heapq

import numpy as np

from fjscore.fixed.engine.flow import plan_of_accepted
from fjscore.fixed.problem import BASIC_RULES, Problem
from fjscore.fixed.requirements import why_not_interchangeable
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import kernel


@kernel
def keep_most_jobs(start: IntArray, free_at: IntArray, machines: int) -> BoolArray:
    """Which of the jobs, sorted by start, to keep."""
    kept = np.ones(len(start), dtype=np.bool_)
    by_end = np.argsort(free_at)
    latest_first = [(np.int64(0), 0) for _ in range(0)]
    running = finished = 0
    for job in range(len(start)):
        while free_at[by_end[finished]] <= start[job]:
            running -= kept[by_end[finished]]
            finished += 1
        heapq.heappush(latest_first, (-free_at[job], job))
        if running < machines:
            running += 1
        else:
            kept[heapq.heappop(latest_first)[1]] = False
    return kept


def has_equal_weights(problem: Problem) -> bool:
    return bool(problem.weight.max(initial=0) <= 1)  # equal weights are one unit each


def _why_not(problem: Problem) -> str | None:
    if reason := why_not_interchangeable(problem):
        return reason
    if not has_equal_weights(problem):
        return "It counts jobs, so it needs all weights to be equal."
    return None


@fixed_algorithm(
    name="most-jobs",
    title="Greedy for the most jobs",
    exact=True,
    honours=BASIC_RULES,
    problems=("operational",),
    why_not=_why_not,
    citation="Türsel Eliiyi (2004), §2.2, after Bouzina and Emmons (1996)",
    explanation="Accepts every job as it arrives, and when the machines run out, drops the running "
    "job that ends last. With equal weights, no other choice keeps more jobs.",
)
def most_jobs(search: Search) -> None:
    problem = search.problem
    jobs = np.flatnonzero(problem.allowed[0])
    kept = keep_most_jobs(problem.start[jobs], problem.free_at[jobs], int(problem.count.sum()))
    search.offer(plan_of_accepted(problem, jobs[kept]))
    search.prove()
