"""Two classes of machine: large ones take every job, small ones only the *flexible* jobs.

With preemption, a job may change machine while it runs, but is served in full or not at all.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.overlap import colour
from fjscore.fixed.problem import Problem
from fjscore.fixed.published.general.subproblem import GeneralSubproblem, pieces_of, subproblem_of
from fjscore.model import Piece
from fjscore.model.arrays import BoolArray, IntArray

LARGE, SMALL = 0, 1


class Classes(NamedTuple):
    subproblem: GeneralSubproblem
    types: IntArray  # by class: its machine type
    machines: list[int]  # by class: how many
    weight: IntArray  # by job and class
    flexible: BoolArray  # by job


class Run(NamedTuple):
    """A stretch of a job on one class of machine."""

    job: int
    machine_class: int
    begin: int
    end: int


def why_not_two_classes(problem: Problem) -> str | None:
    if problem.type_count not in (0, 2):
        return "It needs exactly two kinds of machine."
    if problem.type_count and not (problem.allowed == problem.allowed.any(axis=0)).all(1).any():
        return "It needs one of the two kinds of machine to take every job that the other takes."
    return None


def classes_of(problem: Problem) -> Classes:
    subproblem = subproblem_of(problem)
    types = np.argsort(-problem.allowed.sum(axis=1), kind="stable")
    weight = subproblem.weight[:, types]
    return Classes(
        subproblem,
        types,
        np.bincount(subproblem.kind)[types].tolist(),
        weight,
        weight[:, SMALL] > 0,
    )


def value_of(classes: Classes, runs: list[Run]) -> float:
    """Each run earns its share of the job's weight on that class."""
    job, machine_class, begin, end = np.array(runs, dtype=np.int64).reshape(-1, 4).T
    return float(classes.subproblem.rate[job, classes.types[machine_class]] @ (end - begin))


def pieces_of_runs(problem: Problem, classes: Classes, runs: list[Run]) -> tuple[Piece, ...]:
    """Deal the runs of each class out to its machines."""
    table = np.array(sorted(runs, key=lambda run: run.begin), dtype=np.int64).reshape(-1, 4)
    placed: list[tuple[int, int, int, int]] = []
    for machine_class, kind in enumerate(classes.types):
        job, _, begin, end = table[table[:, 1] == machine_class].T.copy()
        machine = np.searchsorted(classes.subproblem.kind, kind) + colour(begin, end)
        placed += zip(job.tolist(), machine.tolist(), begin.tolist(), end.tolist(), strict=True)
    return pieces_of(problem, classes.subproblem, placed)
