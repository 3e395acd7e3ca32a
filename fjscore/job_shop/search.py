"""What the one-machine and job-shop algorithms work with: the best schedule and its bounds."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

import numpy as np

from fjscore.model import Row, Schedule
from fjscore.model.arrays import IntArray
from fjscore.model.shop import MAKESPAN, MAX_TARDINESS
from fjscore.search.monitor import Monitor
from fjscore.search.registry import Algorithm, Parameter, register

FAR = 2**60  # beyond every time, and the deadline of a job without one; sums of a few still fit

# Kernels pass np.int64(0), as a bare literal or an unsigned link would compile a second copy.
Whole = int | np.int64

BALAS = "Balas, Lancia, Serafini and Vazacopoulos, Job Shop Scheduling with Deadlines, 1998"


class Score(NamedTuple):
    """Less is better. The makespan counts only when the tardiness is 0."""

    tardiness: int
    makespan: int

    @property
    def objective_name(self) -> str:
        return MAX_TARDINESS if self.tardiness else MAKESPAN

    @property
    def value(self) -> int:
        return self.tardiness or self.makespan


class Problem(Protocol):
    """A schedule is an array of start times."""

    def score(self, starts: IntArray) -> Score: ...

    def rows(self, starts: IntArray) -> tuple[Row, ...]: ...


P = TypeVar("P", bound=Problem)
Run = TypeVar("Run", bound=Callable[..., None])


class Best(Generic[P]):
    """The best schedule so far, and a bound on each objective.

    No schedule is less late than ``bound.tardiness``, and none that is on time is shorter than
    ``bound.makespan``.
    """

    starts: IntArray

    def __init__(self, problem: P) -> None:
        self.problem = problem
        self.score = Score(FAR, FAR)
        self.bound = Score(0, 0)
        self.lock = threading.RLock()

    @property
    def bound_in_force(self) -> int:
        return self._in_force(self.bound)

    @property
    def closed(self) -> bool:
        with self.lock:
            return self.bound_in_force >= self.score.value

    def offer(self, starts: IntArray) -> bool:
        """Offer a valid schedule; tells whether it is the best so far."""
        score = self.problem.score(starts)
        with self.lock:
            if score >= self.score or 0 < score.tardiness == self.score.tardiness:
                return False
            self.starts, self.score = starts.copy(), score
            self._report()
        return True

    def tighten(self, tardiness: int = 0, makespan: int = 0) -> None:
        with self.lock:
            self.bound = Score(*map(max, self.bound, (tardiness, makespan)))
            self._report()

    def _in_force(self, bound: Score) -> int:
        return bound.tardiness if self.score.tardiness else bound.makespan

    def _report(self) -> None:
        """A subproblem has no one to tell."""


class Search(Best[P]):
    """Tells the monitor: of tardiness while the best schedule is late, then of the makespan."""

    def __init__(self, problem: P, monitor: Monitor) -> None:
        super().__init__(problem)
        self.monitor = monitor
        self._estimates: dict[str, tuple[Score, bool]] = {}

    @property
    def done(self) -> bool:
        return self.closed or self.monitor.out_of_nodes()

    def offer_named(self, name: str, starts: IntArray) -> None:
        """Offer a heuristic's schedule, and keep its value for display."""
        self._estimates[name] = self.problem.score(starts), False
        self.offer(starts)
        self._report()

    def tighten_named(self, name: str, bound: Score) -> None:
        self._estimates[name] = bound, True
        self.tighten(*bound)

    def _report(self) -> None:
        if self.score.tardiness == FAR:
            return
        monitor = self.monitor
        monitor.change_objective(self.score.objective_name)
        monitor.improve(self.score.value, partial(self._schedule, self.starts))
        monitor.tighten(self.bound_in_force)
        for name, (score, is_bound) in self._estimates.items():
            if is_bound:
                monitor.estimate(name, self._in_force(score), is_bound=True)
            elif score.objective_name == monitor.objective_name:
                monitor.estimate(name, score.value, is_bound=False)

    def _schedule(self, starts: IntArray) -> Schedule:
        return Schedule.of(self.problem.rows(starts))


def shop_algorithm(
    problem: str,
    problem_of: Callable[[Any], Problem],
    *,
    name: str,
    title: str,
    exact: bool,
    citation: str,
    explanation: str,
    parameters: tuple[Parameter, ...] = (),
) -> Callable[[Run], Run]:
    """Register ``function(search, **parameters)`` for every instance of a problem."""

    def decorate(function: Run) -> Run:
        def run(instance: Any, monitor: Monitor, **settings: object) -> None:
            function(Search(problem_of(instance), monitor), **settings)

        register(
            Algorithm(name, title, exact, (problem,), citation, explanation, _none, run, parameters)
        )
        return function

    return decorate


def _none(_: object) -> None:
    """Nothing keeps these algorithms from an instance of their problem."""
