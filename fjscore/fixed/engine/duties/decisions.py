"""Branching decisions, and the restrictions that a node's decisions add up to."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import Problem
from fjscore.model.arrays import BoolArray, IntArray

NO_JOB = -1


class Links(NamedTuple):
    """Who must and must not directly follow whom, by job, in the form that kernels read."""

    successor: IntArray  # the job that must follow, or NO_JOB
    predecessor: IntArray
    barred: IntArray  # may not follow job j: barred[barred_offset[j]:barred_offset[j + 1]], sorted
    barred_offset: IntArray
    needed: BoolArray  # worth taking even at a loss: linked, or able to part a barred pair


class Restrictions:
    """What a node's duties and schedules must satisfy, beyond the problem's own rules."""

    def __init__(self, problem: Problem, decisions: Iterable["Decision"] = ()) -> None:
        self.problem = problem
        self.allowed = problem.allowed.copy()
        self.required = np.full(problem.job_count, problem.serve_all)
        self.machine_counts: dict[tuple[int, ...], tuple[int, int]] = {}  # types -> least, most
        self.joined: list[tuple[int, int]] = []
        self.parted: list[tuple[int, int]] = []
        for decision in decisions:
            decision.impose(self)
        self.links = self._links()

    def _links(self) -> Links:
        problem, jobs = self.problem, self.problem.job_count
        successor, predecessor = np.full(jobs, NO_JOB), np.full(jobs, NO_JOB)
        needed = np.zeros(jobs, dtype=bool)
        for first, second in self.joined:
            successor[first], predecessor[second] = second, first
            needed[first] = needed[second] = True
        for first, second in self.parted:
            between = slice(problem.next_compatible[first], second)
            needed[between] |= problem.next_compatible[between] <= second
        firsts, seconds = np.array(sorted(self.parted), dtype=np.int64).reshape(-1, 2).T
        offset = np.searchsorted(firsts, np.arange(jobs + 1))
        return Links(successor, predecessor, seconds.copy(), offset, needed)


@dataclass(frozen=True)
class Accept:
    job: int
    yes: bool

    def impose(self, restrictions: Restrictions) -> None:
        if self.yes:
            restrictions.required[self.job] = True
        else:
            restrictions.allowed[:, self.job] = False

    def describe(self, problem: Problem) -> str:
        return f"{'Accept' if self.yes else 'Reject'} {problem.job_name(self.job)}"


@dataclass(frozen=True)
class OnType:
    """Yes: the job runs on this type or not at all. No: it does not run on this type."""

    job: int
    type: int
    yes: bool

    def impose(self, restrictions: Restrictions) -> None:
        is_type = np.arange(len(restrictions.allowed)) == self.type
        restrictions.allowed[:, self.job] &= is_type == self.yes

    def describe(self, problem: Problem) -> str:
        where = f"{'only' if self.yes else 'not'} on {problem.type_name(self.type)}"
        return f"{problem.job_name(self.job)} {where}"


@dataclass(frozen=True)
class Follow:
    """Yes: a duty has both jobs, one directly after the other, or neither. No: never so."""

    first: int
    second: int
    yes: bool

    def impose(self, restrictions: Restrictions) -> None:
        (restrictions.joined if self.yes else restrictions.parted).append((self.first, self.second))

    def describe(self, problem: Problem) -> str:
        relation = "directly after" if self.yes else "not directly after"
        return f"{problem.job_name(self.second)} {relation} {problem.job_name(self.first)}"


@dataclass(frozen=True)
class NotFollowedBy:
    """None of these jobs comes directly after the first: another does, or it ends its duty."""

    first: int
    seconds: tuple[int, ...]

    def impose(self, restrictions: Restrictions) -> None:
        restrictions.parted += [(self.first, second) for second in self.seconds]

    def describe(self, problem: Problem) -> str:
        names = ", ".join(map(problem.job_name, self.seconds))
        return f"{names} not directly after {problem.job_name(self.first)}"


@dataclass(frozen=True)
class MachineCount:
    """At least, or at most, so many machines of these types are used."""

    types: tuple[int, ...]
    label: str
    number: int
    at_least: bool

    def impose(self, restrictions: Restrictions) -> None:
        counts = restrictions.machine_counts
        least, most = counts.get(self.types, (0, restrictions.problem.job_count))
        counts[self.types] = (self.number, most) if self.at_least else (least, self.number)

    def describe(self, problem: Problem) -> str:
        machines = "machine" if self.number == 1 else "machines"
        return f"At {'least' if self.at_least else 'most'} {self.number} {machines} {self.label}"


Decision = Accept | OnType | Follow | NotFollowedBy | MachineCount
