"""What a fixed-job algorithm works with: the problem, and the monitor in terms of profit."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

import numpy as np

from fjscore.fixed.problem import REJECTED, Plan, Problem, problem_of
from fjscore.model import FixedInstance, Piece, Schedule
from fjscore.model.numbers import decimal_sum
from fjscore.search.monitor import Monitor
from fjscore.search.registry import Algorithm, Parameter, register

Run = TypeVar("Run", bound=Callable[..., None])

NO_SCHEDULE = "The search proved that the machines cannot serve every job within their rules."


class Search:
    """The best plan and the bound of one problem. Profits are whole units, and more is better."""

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self.problem = problem
        self.monitor = monitor
        self.plan: Plan | None = None
        self.bound = math.inf
        # No plan has less profit than `worst`. So `profit` is always the figure to beat.
        dearest_first = np.argsort(-problem.cost)
        used = np.minimum(np.cumsum(problem.count[dearest_first]), problem.job_count)
        self.worst = -int(np.diff(used, prepend=0) @ problem.cost[dearest_first])
        self.profit = self.worst - 1
        if not problem.serve_all or not problem.job_count:
            self.offer(problem.empty_plan())

    @property
    def closed(self) -> bool:
        """Whether the plan is proved best, or it is proved that there is none."""
        return self.bound <= self.profit

    @property
    def done(self) -> bool:
        return self.closed or self.monitor.should_stop

    def can_improve(self, bound: float) -> bool:
        """Whether a bound leaves room for a better plan; profits are whole."""
        return bound >= self.profit + 1

    def offer(self, plan: Plan, name: str = "", at_node: int | None = None) -> bool:
        """Offer a valid plan; tells whether it is the best so far. A name keeps it for display."""
        profit = self.problem.profit(plan)
        if name:
            self._report_estimate(name, profit, is_bound=False)
        if profit <= self.profit:
            return False
        self.plan, self.profit = Plan(plan.duty_of.copy(), plan.duty_type.copy()), profit
        self._report_plan(self.plan, at_node)
        self._report_bound()
        return True

    def tighten(self, bound: float, name: str = "", pieces: tuple[Piece, ...] = ()) -> None:
        """Report that no plan has more profit. The caller allows for its own rounding errors.

        A search that has cut off everything but its best plan calls ``prove`` instead.
        """
        if name and math.isfinite(bound):
            self._report_estimate(name, bound, True, pieces)
        if bound < self.bound:
            self.bound = math.floor(bound) if math.isfinite(bound) else bound
            self._report_bound()

    def prove(self) -> None:
        """Report that no plan beats the best one, or without one, that there is none."""
        self.tighten(self.profit)

    def prove_infeasible(self, reason: str) -> None:
        self.monitor.prove_infeasible(reason)
        self.tighten(-math.inf)

    def value(self, profit: float) -> float:
        """A profit in the objective's own terms, for the trace."""
        return self.problem.units.value(profit if profit == int(profit) else round(profit, 4))

    def _report_estimate(
        self, name: str, profit: float, is_bound: bool, pieces: tuple[Piece, ...] = ()
    ) -> None:
        self.monitor.estimate(name, self.value(profit), is_bound=is_bound, pieces=pieces)

    def _report_plan(self, plan: Plan, at_node: int | None) -> None:
        schedule = partial(schedule_of, self.problem, plan)
        rounded = self.problem.units.error > 0
        value = (
            _true_value(self.problem, plan) if rounded else self.problem.units.value(self.profit)
        )
        self.monitor.improve(value, schedule, at_node)

    def _report_bound(self) -> None:
        units, incumbent = self.problem.units, self.monitor.incumbent
        if self.bound < self.worst:
            if not self.monitor.infeasible:
                self.monitor.prove_infeasible(NO_SCHEDULE)
        elif self.bound == self.profit and incumbent is not None:
            self.monitor.tighten(incumbent)
        elif self.bound < math.inf:
            margin = math.copysign(units.error, units.size) if units.error else 0
            self.monitor.tighten(units.value(self.bound) + margin)


class PartSearch(Search):
    """A search on part of a problem. It shares the clock, and keeps its findings to itself."""

    def prove_infeasible(self, reason: str) -> None:
        self.tighten(-math.inf)

    def _report_estimate(
        self, name: str, profit: float, is_bound: bool, pieces: tuple[Piece, ...] = ()
    ) -> None:
        pass

    def _report_plan(self, plan: Plan, at_node: int | None) -> None:
        pass

    def _report_bound(self) -> None:
        pass


def _true_value(problem: Problem, plan: Plan) -> float:
    """The plan's objective from the instance's own figures, for when the units are rounded."""
    instance = problem.instance
    machine_of = [instance.machines[members[0]] for members in problem.members]
    served = np.flatnonzero(plan.duty_of != REJECTED)
    if problem.serve_all:
        values = [machine_of[t].cost for t in plan.duty_type[np.unique(plan.duty_of)]]
    else:
        jobs = map(instance.jobs.__getitem__, problem.original[served])
        values = [
            job.weight if job.weights is None else job.weights[machine_of[t].id]
            for job, t in zip(jobs, plan.duty_type[plan.duty_of[served]], strict=True)
        ]
    return decimal_sum(np.array(values, dtype=np.float64))


def schedule_of(problem: Problem, plan: Plan) -> Schedule:
    """Hand each duty to a machine of its type, the earliest duty to the first machine.

    The rows are in the instance's order.
    """
    instance = problem.instance
    served = np.flatnonzero(plan.duty_of != REJECTED)
    duty = plan.duty_of[served]
    first_job = np.full(len(plan.duty_type), problem.job_count)
    np.minimum.at(first_job, duty, served)
    used = np.flatnonzero(first_job < problem.job_count)
    machine, unit = np.zeros((2, len(plan.duty_type)), dtype=np.int64)
    waiting = used[np.argsort(first_job[used])]
    for machine_type in np.unique(plan.duty_type[used]):
        duties = waiting[plan.duty_type[waiting] == machine_type]
        *others, last = problem.members[machine_type]
        for member in (*others, last):
            # Duties beyond the count go to the last member, where the validator will find them.
            count = None if member == last else instance.count_of(instance.machines[member])
            taken = duties[:count]
            machine[taken], unit[taken] = member, np.arange(1, len(taken) + 1)
            duties = duties[len(taken) :]
    ids = np.array([entry.id for entry in instance.machines], dtype=object)
    jobs, duty_of = instance.jobs, np.full(len(instance.jobs), REJECTED)
    duty_of[problem.original] = plan.duty_of
    rows = slice(None) if len(served) == len(jobs) else duty_of != REJECTED
    duty = duty_of[rows]
    return Schedule(jobs.id[rows], ids[machine][duty], unit[duty], jobs.start[rows], jobs.end[rows])


def fixed_algorithm(
    *,
    name: str,
    title: str,
    exact: bool,
    citation: str,
    explanation: str,
    honours: Iterable[str],
    problems: tuple[str, ...] = ("operational", "tactical"),
    why_not: Callable[[Problem], str | None] = lambda problem: None,
    parameters: tuple[Parameter, ...] = (),
) -> Callable[[Run], Run]:
    """Register ``function(search, **parameters)``.

    It runs only on problems with a job and a machine type, where each job that must be served has
    a type that takes it; the rest are settled here.
    """

    def decorate(function: Run) -> Run:
        def run(instance: FixedInstance, monitor: Monitor, **settings: object) -> None:
            search = Search(problem_of(instance), monitor)
            _settle_plain_cases(search)
            if not search.closed:
                function(search, **settings)

        def obstacle(instance: FixedInstance) -> str | None:
            return why_not(problem_of(instance))

        about = (name, title, exact, problems, citation, explanation)
        register(Algorithm(*about, obstacle, run, parameters, frozenset(honours), _slack_rules))
        return function

    return decorate


def _slack_rules(instance: FixedInstance) -> frozenset[str]:
    return problem_of(instance).slack_rules


def _settle_plain_cases(search: Search) -> None:
    problem = search.problem
    homeless = np.flatnonzero(~problem.allowed.any(axis=0))
    if problem.serve_all and len(homeless):
        others = f" The same holds for {len(homeless) - 1:,} more." if len(homeless) > 1 else ""
        search.prove_infeasible(
            f"No machine can take job {problem.job_name(homeless[0])!r}: each is ineligible, "
            f"unavailable then, or has a time limit shorter than the job.{others}"
        )
    elif not problem.type_count:
        search.prove()
