"""The problem as chapters 3 and 4 of the thesis see it: m identical machines with one limit."""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import REJECTED, Plan, Problem
from fjscore.fixed.requirements import why_not_interchangeable
from fjscore.model.arrays import IntArray

THESIS = "Türsel Eliiyi (2004)"
PAPER = "Eliiyi and Azizoğlu (2011)"
MOST_PAIRS = 5_000_000  # of a job and a machine: a search keeps some figures for each


class LimitedSubproblem(NamedTuple):
    """Some of a problem's jobs, in order of start.

    Moments are places in ``instants``, so a job covers the intervals start <= interval < end.
    """

    jobs: IntArray  # by job: its number in the problem
    start: IntArray
    end: IntArray
    free_at: IntArray
    closes: IntArray  # when a machine that begins with this job must have finished
    duration: IntArray
    weight: IntArray
    next_compatible: IntArray
    by_density: IntArray  # the jobs by falling weight per unit of time
    instants: IntArray
    machines: int
    working_time: int


def subproblem_of(problem: Problem, jobs: IntArray | None = None) -> LimitedSubproblem:
    """These jobs, or all that a machine can take."""
    jobs = np.flatnonzero(problem.allowed[0]) if jobs is None else jobs
    start, end = problem.start[jobs], problem.end[jobs]
    closes = np.minimum(start + problem.spread_time[0], end.max())
    instants, places = np.unique(
        np.concatenate((start, end, problem.free_at[jobs], closes)), return_inverse=True
    )
    begins, ends, free_at, closes = places.reshape(4, -1)
    weight = problem.weight[0, jobs]
    return LimitedSubproblem(
        jobs, begins, ends, free_at, closes, end - start, weight,
        np.searchsorted(begins, free_at), falling(weight / (end - start)), instants,
        min(int(problem.count[0]), len(jobs)), int(problem.working_time[0]),
    )  # fmt: skip


def falling(values: np.ndarray) -> IntArray:
    """The places of the values from the largest down; ties keep their order."""
    return np.argsort(-values, kind="stable")


def plan_of(problem: Problem, subproblem: LimitedSubproblem, machine_of: IntArray) -> Plan:
    duty_of = np.full(problem.job_count, REJECTED)
    duty_of[subproblem.jobs] = machine_of
    return Plan(duty_of, np.zeros(subproblem.machines, dtype=np.int64))


def machine_names(problem: Problem, subproblem: LimitedSubproblem) -> list[tuple[str, int]]:
    """Each machine's entry in the instance, and which copy of it."""
    instance = problem.instance
    entries = (instance.machines[member] for member in problem.members[0])
    copies = (
        (entry.id, min(instance.count_of(entry) or 0, subproblem.machines)) for entry in entries
    )
    return [(name, unit + 1) for name, count in copies for unit in range(count)][
        : subproblem.machines
    ]


def why_not_single_machine(problem: Problem) -> str | None:
    return "It needs a single machine." if problem.count.sum() > 1 else None


def why_not_identical(problem: Problem) -> str | None:
    if problem.type_count > 1:
        return why_not_interchangeable(problem) or "It needs every machine to have the same limit."
    if problem.job_count * problem.count.sum() > MOST_PAIRS:
        return f"It needs the number of jobs times that of machines to be at most {MOST_PAIRS:,}."
    return None
