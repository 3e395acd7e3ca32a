"""The problem as chapter 5 sees it: single machines, and time cut at every start and end.

A job holds its machine until its turnaround is over, so here that moment counts as its end.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fjscore.fixed.overlap import peak_overlap
from fjscore.fixed.problem import REJECTED, Plan, Problem
from fjscore.model import Piece
from fjscore.model.arrays import FloatArray, IntArray

THESIS = "Türsel Eliiyi (2004)"
NO_JOB = -1
ALWAYS = -(2**62)  # when a machine that has had no job is ready
MOST_PIECES = 20_000  # a larger relaxation is reported without its pieces


class GeneralSubproblem(NamedTuple):
    """Some of a problem's jobs, in order of start, and all of its machines."""

    jobs: IntArray  # by job: its number in the problem
    start: IntArray
    free_at: IntArray
    next_compatible: IntArray
    enters: IntArray  # a job covers the intervals enters[job] <= interval < leaves[job]
    leaves: IntArray
    instants: IntArray  # interval i runs from instants[i] to instants[i + 1]
    weight: IntArray  # by job and type; 0 where it may not run
    rate: FloatArray  # the same for each unit of time
    kind: IntArray  # by machine: its type, in ascending order


def subproblem_of(problem: Problem) -> GeneralSubproblem:
    """The jobs that some machine takes. A type has no more machines than it can use at once."""
    count = problem.count.copy()
    for kind in np.flatnonzero(count > 1):
        own = problem.allowed[kind]
        count[kind] = min(count[kind], peak_overlap(problem.start[own], problem.free_at[own]))
    kinds = np.repeat(np.arange(problem.type_count), count)
    return subproblem_with(problem, np.flatnonzero(problem.allowed.any(axis=0)), kinds)


def subproblem_with(problem: Problem, jobs: IntArray, kind: IntArray) -> GeneralSubproblem:
    start, free_at = problem.start[jobs], problem.free_at[jobs]
    instants = np.unique(np.concatenate((start, free_at)))
    weight = np.ascontiguousarray(problem.weight[:, jobs].T)
    return GeneralSubproblem(
        np.ascontiguousarray(jobs),
        start,
        free_at,
        np.searchsorted(start, free_at),
        np.searchsorted(instants, start),
        np.searchsorted(instants, free_at),
        instants,
        weight,
        weight / (free_at - start)[:, None],
        kind,
    )


def plan_of(problem: Problem, subproblem: GeneralSubproblem, machine_of: IntArray) -> Plan:
    duty_of = np.full(problem.job_count, REJECTED)
    duty_of[subproblem.jobs] = machine_of
    return Plan(duty_of, subproblem.kind)


def earnings(subproblem: GeneralSubproblem, machine_of: IntArray) -> IntArray:
    """What each job earns on its machine."""
    earned = subproblem.weight[np.arange(len(machine_of)), subproblem.kind[machine_of]]
    return np.where(machine_of == REJECTED, 0, earned)


def machine_names(problem: Problem, subproblem: GeneralSubproblem) -> list[tuple[str, int]]:
    """Each machine's entry in the instance, and which copy of it."""
    instance, names = problem.instance, []
    for members, needed in zip(problem.members, np.bincount(subproblem.kind).tolist(), strict=True):
        for entry in map(instance.machines.__getitem__, members):
            copies = min(instance.count_of(entry) or 0, needed)
            names += [(entry.id, unit + 1) for unit in range(copies)]
            needed -= copies
    return names


def pieces_of(
    problem: Problem, subproblem: GeneralSubproblem, runs: Iterable[tuple[int, int, int, int]]
) -> tuple[Piece, ...]:
    """Runs of (job, machine, from, to) for display, without the part that is turnaround."""
    names, pieces = machine_names(problem, subproblem), []
    for job, machine, begin, end in runs:
        number = subproblem.jobs[job]
        if begin < (shown_end := min(end, int(problem.end[number]))):
            pieces.append(Piece(problem.job_name(number), *names[machine], begin, shown_end))
    return tuple(pieces)
