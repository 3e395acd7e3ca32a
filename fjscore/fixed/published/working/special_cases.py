"""The two cases of §3.1 in which a greedy choice is optimal."""

import numpy as np

from fjscore.fixed.problem import BASIC_RULES, REJECTED, Problem
from fjscore.fixed.published.limited.subproblem import (
    THESIS,
    falling,
    plan_of,
    subproblem_of,
    why_not_identical,
)
from fjscore.fixed.search import Search, fixed_algorithm


def _why_not_unit_jobs(problem: Problem) -> str | None:
    if reason := why_not_identical(problem):
        return reason
    jobs = problem.allowed.any(axis=0)
    start, duration = problem.start[jobs], problem.duration[jobs]
    if (duration != duration[:1]).any():
        return "It needs all jobs to take equally long."
    if (
        np.searchsorted(start, start, side="right") != np.searchsorted(start, problem.free_at[jobs])
    ).any():
        return "It needs jobs that start at different times never to get in each other's way."
    return None


@fixed_algorithm(
    name="working-unit",
    title="Unit jobs under a working limit",
    exact=True,
    honours=(*BASIC_RULES, "working_time"),
    problems=("operational",),
    why_not=_why_not_unit_jobs,
    citation=f"{THESIS}, Algorithm 3.1.1",
    explanation="Accepts the heaviest jobs, at most one for each machine at an instant, until the "
    "machines' working time is spent. Dealing them out in turn, in order of time, then loads all "
    "machines evenly.",
)
def working_unit(search: Search) -> None:
    """The print assigns each job as it is chosen, which can strand working time on one machine."""
    subproblem = subproblem_of(search.problem)
    by_instant = np.lexsort((-subproblem.weight, subproblem.start))
    rank = np.arange(len(by_instant)) - np.searchsorted(subproblem.start, subproblem.start)
    possible = by_instant[rank < subproblem.machines]
    most = subproblem.machines * min(
        subproblem.working_time // int(subproblem.duration[0]), len(possible)
    )
    chosen = np.sort(possible[falling(subproblem.weight[possible])[:most]])
    machine_of = np.full(len(subproblem.start), REJECTED)
    machine_of[chosen] = np.arange(len(chosen)) % subproblem.machines
    search.offer(plan_of(search.problem, subproblem, machine_of))
    search.prove()


def _why_not_common_instant(problem: Problem) -> str | None:
    if reason := why_not_identical(problem):
        return reason
    jobs = problem.allowed.any(axis=0)
    if jobs.any() and problem.start[jobs].max() >= problem.free_at[jobs].min():
        return "It needs all jobs to start together, or at least to overlap one another."
    return None


@fixed_algorithm(
    name="working-same-start",
    title="Jobs that start together",
    exact=True,
    honours=(*BASIC_RULES, "working_time"),
    problems=("operational",),
    why_not=_why_not_common_instant,
    citation=f"{THESIS}, Algorithm 3.1.2",
    explanation="When all jobs overlap, each machine can take only one. So it takes the heaviest "
    "jobs that are no longer than the working time.",
)
def working_same_start(search: Search) -> None:
    subproblem = subproblem_of(search.problem)
    machine_of = np.full(len(subproblem.start), REJECTED)
    machine_of[falling(subproblem.weight)[: subproblem.machines]] = np.arange(subproblem.machines)
    search.offer(plan_of(search.problem, subproblem, machine_of))
    search.prove()
