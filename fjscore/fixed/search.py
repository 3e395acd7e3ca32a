"""What a fixed-job algorithm works with: the problem, and the monitor in terms of profit."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

import numpy as np

from fjscore.fixed.plans import schedule_of, true_value
from fjscore.fixed.problem import Plan, Problem, problem_of
from fjscore.fixed.top_up import top_up
from fjscore.model import FixedInstance, Piece
from fjscore.model.arrays import IntArray
from fjscore.search.monitor import Monitor
from fjscore.search.registry import Algorithm, Parameter, register
from fjscore.search.units import COARSE_TOTAL, TOLERANCE

Run = TypeVar("Run", bound=Callable[..., None])

NO_SCHEDULE = "The search proved that the machines cannot serve every job within their rules."
NO_PROOF = (
    "The search ended without a proof: the {}s have more digits than its arithmetic can tell "
    "apart. The bound holds; rounding them would help."
)
# In fine units, a search ignores gains below a share of its best value. The first is just above
# the noise in an LP's bound. The second takes over if the tree grows, as noise may be the cause.
FIRST_GAP, LATER_GAP, NODES_AT_FIRST_GAP = 1e-12, TOLERANCE / 10, 50


class Search:
    """The best plan and the bound of one problem. Profits are whole units, and more is better.

    Algorithms reason in units alone. The monitor gets values and bounds in the instance's own
    numbers, so a search that is ``closed`` on rounded units may yet not be ``proved``.
    """

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self._problem = self.with_all_types = problem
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
    def problem(self) -> Problem:
        """The plan is in its terms, so only ``keep_types`` may change it."""
        return self._problem

    @property
    def ignored_gain(self) -> int:
        """How many units a plan may be better by and not be looked for; nearly always 0."""
        if not self._problem.units.is_fine or self.plan is None:
            return 0
        gap = FIRST_GAP if self.monitor.node_count < NODES_AT_FIRST_GAP else LATER_GAP
        return int(gap * abs(self.profit))

    @property
    def closed(self) -> bool:
        """Whether no better plan is left to look for, or it is proved that there is none."""
        return self.bound <= self.profit + self.ignored_gain

    @property
    def proved(self) -> bool:
        """Whether the schedule meets the bound in the instance's own numbers, or there is none."""
        value, bound = self.monitor.incumbent, self.monitor.bound
        if self._problem.units.is_strict or value is None or bound is None:
            return self.closed
        return abs(bound - value) <= TOLERANCE * abs(value)

    @property
    def is_stalled(self) -> bool:
        """Whether a tree has grown though the gap is only the noise in an LP's bound."""
        has_grown = self.plan is not None and self.monitor.node_count >= NODES_AT_FIRST_GAP
        return has_grown and self.bound - self.profit <= FIRST_GAP * abs(self.profit)

    @property
    def done(self) -> bool:
        return self.closed or self.monitor.should_stop

    def can_improve(self, bound: float) -> bool:
        """Whether a bound leaves room for a better plan; profits are whole."""
        return bound >= self.profit + self.ignored_gain + 1

    def offer(self, plan: Plan, name: str = "", at_node: int | None = None) -> bool:
        """Offer a valid plan; tells whether it is the best so far. A name keeps it for display."""
        profit = self.problem.profit(plan)
        if name:
            self._report_estimate(name, self._value_of(plan, profit), is_bound=False)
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
            self._report_estimate(name, self._estimate_of(bound), True, pieces)
        if bound < self.bound:
            self.bound = math.floor(bound) if math.isfinite(bound) else bound
            self._report_bound()

    def prove(self) -> None:
        """Report that no plan beats the best one, or without one, that there is none."""
        self.tighten(self.profit)

    def prove_infeasible(self, reason: str) -> None:
        self.monitor.prove_infeasible(reason)
        self.tighten(-math.inf)

    def keep_types(self, substitute: IntArray) -> None:
        """Keep only the types that are their own substitute, and move the plan's duties to them.

        A substitute must cost no more than its type, take all its duties, and never run out.
        """
        kept, renumbered = np.unique(substitute, return_inverse=True)
        self._problem = self._problem.with_types(kept)
        if self.plan is not None:
            self.plan = Plan(self.plan.duty_of, renumbered[self.plan.duty_type])
            self.offer(self.plan)

    def value(self, profit: float) -> float:
        """A profit in the objective's own terms, for the trace."""
        return self.problem.units.value(profit if profit == int(profit) else round(profit, 4))

    def _value_of(self, plan: Plan, profit: int) -> float:
        units = self.problem.units
        return true_value(self.problem, plan) if units.error else units.value(profit)

    def _estimate_of(self, bound: float) -> float:
        units = self.problem.units
        return units.bound(bound) if units.error else self.value(bound)

    def _report_estimate(
        self, name: str, value: float, is_bound: bool, pieces: tuple[Piece, ...] = ()
    ) -> None:
        self.monitor.estimate(name, value, is_bound=is_bound, pieces=pieces)

    def _report_plan(self, plan: Plan, at_node: int | None) -> None:
        schedule = partial(schedule_of, self.problem, plan)
        self.monitor.improve(self._value_of(plan, self.profit), schedule, at_node)

    def _report_bound(self) -> None:
        if self.bound < self.worst:
            if not self.monitor.infeasible:
                self.monitor.prove_infeasible(NO_SCHEDULE)
        elif self.bound < math.inf:
            bound = max(self.bound, self.profit + self.ignored_gain)
            self.monitor.tighten(self.problem.units.bound(bound))


class PartSearch(Search):
    """A search on part of a problem. It shares the clock, and keeps its findings to itself."""

    @property
    def proved(self) -> bool:
        return self.closed

    def prove_infeasible(self, reason: str) -> None:
        self.tighten(-math.inf)

    def _report_estimate(
        self, name: str, value: float, is_bound: bool, pieces: tuple[Piece, ...] = ()
    ) -> None:
        pass

    def _report_plan(self, plan: Plan, at_node: int | None) -> None:
        pass

    def _report_bound(self) -> None:
        pass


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
            while exact and (finer := _in_finer_units(search)):
                function(search := finer, **settings)
            _conclude(search, exact)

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
    unservable = np.flatnonzero(~problem.allowed.any(axis=0))
    if problem.serve_all and len(unservable):
        others = f" The same holds for {len(unservable) - 1:,} more." if len(unservable) > 1 else ""
        search.prove_infeasible(
            f"No machine can take job {problem.job_name(unservable[0])!r}: each is ineligible, "
            f"unavailable then, or has a time limit shorter than the job.{others}"
        )
    elif not problem.type_count:
        search.prove()


def _in_finer_units(search: Search) -> Search | None:
    """A second search, if machines too dear to use have made the first one's units too coarse."""
    # A type that was dropped as dominated may have been so only by rounding.
    problem, monitor, plan = search.with_all_types, search.monitor, search.plan
    if not problem.serve_all or plan is None or search.proved or monitor.should_stop:
        return None
    narrowed = problem.within_cost(true_value(search.problem, plan))
    is_finer = problem.units.error and 2 * narrowed.units.error < problem.units.error
    if narrowed.type_count == problem.type_count and not is_finer:
        return None
    finer = Search(narrowed, monitor)
    used, duty_of = np.unique(plan.duty_of, return_inverse=True)
    types = [narrowed.members.index(search.problem.members[t]) for t in plan.duty_type[used]]
    finer.offer(Plan(duty_of, np.array(types, dtype=np.int64)))
    return finer


def _conclude(search: Search, exact: bool) -> None:
    """Claim the proof that holds to the tolerance, or say why there is none.

    Only now may the bound move to the schedule's value: until the end a better one could turn up.
    """
    problem, monitor, units = search.problem, search.monitor, search.problem.units
    if search.plan is None:
        return
    if not (problem.serve_all or units.is_strict):
        unseen = max(search.bound - search.profit, search.ignored_gain) if search.proved else 0
        if units.omitted or (problem.allowed & (problem.weight <= unseen)).any():
            top_up(problem.instance, monitor, units.bound(unseen))
    if search.proved:
        assert monitor.incumbent is not None
        monitor.tighten(monitor.incumbent)
    elif exact and not monitor.should_stop and has_many_digits(problem):
        reason = NO_PROOF.format("cost" if problem.serve_all else "weight")
        monitor.note = f"{monitor.note} {reason}".strip()


def has_many_digits(problem: Problem) -> bool:
    """Whether rounding, in the units or in an LP, may stand in the way of a proof."""
    total = problem.weight.max(axis=0).sum() + problem.cost.astype(np.float64) @ problem.count
    return bool(problem.units.error or total > COARSE_TOTAL)
