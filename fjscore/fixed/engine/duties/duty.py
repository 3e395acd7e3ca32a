"""Duties, and plans made of them."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import REJECTED, Plan, Problem
from fjscore.model.arrays import IntArray


class Duty(NamedTuple):
    """Any subset of a valid duty's jobs is a valid duty too."""

    type: int
    jobs: tuple[int, ...]


Primal = list[tuple[Duty, float]]  # a solution of the master: duties with their positive shares


def duties_of(plan: Plan) -> list[Duty]:
    jobs: list[list[int]] = [[] for _ in plan.duty_type]
    for job, duty in enumerate(plan.duty_of.tolist()):
        if duty != REJECTED:
            jobs[duty].append(job)
    return [
        Duty(t, tuple(own)) for t, own in zip(plan.duty_type.tolist(), jobs, strict=True) if own
    ]


def plan_of(problem: Problem, duties: Iterable[Duty]) -> Plan:
    """Take the duties in order, without the jobs already taken, while their machines last."""
    duty_of, unused = [REJECTED] * problem.job_count, problem.count.tolist()
    types: list[int] = []
    for duty in duties:
        if unused[duty.type] and (jobs := [job for job in duty.jobs if duty_of[job] == REJECTED]):
            for job in jobs:
                duty_of[job] = len(types)
            unused[duty.type] -= 1
            types.append(duty.type)
    return Plan(np.array(duty_of, dtype=np.int64), np.array(types, dtype=np.int64))


def into_part(duties: Iterable[Duty], whole: Problem, jobs: IntArray, part: Problem) -> list[Duty]:
    """What remains of the duties in the part that has these jobs of the whole."""
    place = np.full(whole.job_count, -1)
    place[jobs] = np.arange(len(jobs))
    new, count = place.tolist(), part.count.tolist()
    trimmed = (
        Duty(t, tuple([new[j] for j in own if new[j] >= 0])) for t, own in duties if count[t]
    )
    return [duty for duty in trimmed if duty.jobs]


def out_of_part(duties: Iterable[Duty], jobs: IntArray) -> list[Duty]:
    return [Duty(duty.type, tuple(jobs[list(duty.jobs)].tolist())) for duty in duties]


def remainder(problem: Problem, fixed: Plan) -> tuple[IntArray, IntArray]:
    """The jobs, and the machines of each type, that the fixed duties leave."""
    used = np.bincount(fixed.duty_type, minlength=problem.type_count)
    return np.flatnonzero(fixed.duty_of == REJECTED), problem.count - used
