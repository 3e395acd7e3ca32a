"""The most valuable jobs for one machine, by dynamic programming. O(n log n).

With the jobs in order of finish, the best of the first j either skips job j, or takes it together
with the best of the jobs that are over when it starts.

The trace has a ``fill`` move for each job, whose ``others`` is the last job that can precede it and
whose ``values`` are those of skipping and of taking it. Then ``take`` and ``skip`` trace back.
"""

import numpy as np

from fjscore.fixed.engine.flow import plan_of_accepted
from fjscore.fixed.problem import BASIC_RULES, Problem
from fjscore.fixed.requirements import why_not_interchangeable
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model.arrays import IntArray
from fjscore.model.trace import Move
from fjscore.search.kernels import kernel
from fjscore.search.monitor import MOST_JOBS_WITH_MOVES

TEXTBOOK = "The textbook method for interval scheduling"


def why_not_one_machine(problem: Problem) -> str | None:
    if problem.count.sum() > 1:
        return "It schedules a single machine."
    return why_not_interchangeable(problem)


@kernel
def best_values(weight: IntArray, before: IntArray) -> IntArray:
    """The value of the best schedule of the first j jobs, for every j from 0."""
    best = np.zeros(len(weight) + 1, dtype=np.int64)
    for job in range(len(weight)):
        best[job + 1] = max(best[job], weight[job] + best[before[job]])
    return best


@fixed_algorithm(
    name="interval-dp",
    title="Dynamic programme for one machine",
    exact=True,
    honours=BASIC_RULES,
    problems=("operational",),
    why_not=why_not_one_machine,
    citation=TEXTBOOK,
    explanation="Goes through the jobs in order of finish, and notes the best value with and "
    "without each. Reading that table backwards gives the schedule.",
)
def interval_dp(search: Search) -> None:
    problem = search.problem
    jobs = np.flatnonzero(problem.allowed[0])
    jobs = jobs[np.argsort(problem.end[jobs], kind="stable")]
    weight = problem.weight[0, jobs]
    before = np.searchsorted(problem.free_at[jobs], problem.start[jobs], side="right")
    best = best_values(weight, before)

    gains, earlier, visited = (np.diff(best) > 0).tolist(), before.tolist(), []
    job = len(jobs) - 1
    while job >= 0:
        visited.append(job)
        job = earlier[job] - 1 if gains[job] else job - 1
    search.offer(plan_of_accepted(problem, jobs[[job for job in visited if gains[job]]]))
    search.prove()

    if len(jobs) <= MOST_JOBS_WITH_MOVES:
        names, keep = [problem.job_name(job) for job in jobs.tolist()], search.monitor.keep_move
        for job, count in enumerate(earlier):
            values = search.value(int(best[job])), search.value(int(weight[job] + best[count]))
            keep(Move("fill", names[job], tuple(names[:count][-1:]), values))
        for job in visited:
            keep(Move("take" if gains[job] else "skip", names[job]))
