"""What a fixed-job algorithm works with: the problem, and the monitor in terms of profit."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar

import numpy as np

from fjscore.fixed.network.problem import is_network, network_of
from fjscore.fixed.network.search import NetworkRoute, run_on_network
from fjscore.fixed.plans import schedule_of, true_value
from fjscore.fixed.preferences.phase import with_preference
from fjscore.fixed.problem import Plan, Problem, problem_of
from fjscore.fixed.profit_search import ProfitSearch, Unreported
from fjscore.fixed.top_up import top_up
from fjscore.model import FixedInstance, Schedule
from fjscore.model.arrays import IntArray
from fjscore.search.monitor import Monitor
from fjscore.search.registry import Algorithm, Parameter, register
from fjscore.search.units import COARSE_TOTAL, Units

Run = TypeVar("Run", bound=Callable[..., None])


class Search(ProfitSearch[Plan]):
    """The search of an instance without places, breaks or needs."""

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self._problem = self.with_all_types = problem
        dearest_first = np.argsort(-problem.cost)
        used = np.minimum(np.cumsum(problem.count[dearest_first]), problem.job_count)
        super().__init__(monitor, -int(np.diff(used, prepend=0) @ problem.cost[dearest_first]))
        if not problem.serve_all or not problem.job_count:
            self.offer(problem.empty_plan())

    @property
    def problem(self) -> Problem:
        """The plan is in its terms, so only ``keep_types`` may change it."""
        return self._problem

    @property
    def units(self) -> Units:
        return self._problem.units

    def keep_types(self, substitute: IntArray) -> None:
        """Keep only the types that are their own substitute, and move the plan's duties to them.

        A substitute must cost no more than its type, take all its duties, and never run out.
        """
        kept, renumbered = np.unique(substitute, return_inverse=True)
        self._problem = self._problem.with_types(kept)
        if self.plan is not None:
            self.plan = Plan(self.plan.duty_of, renumbered[self.plan.duty_type])
            self.offer(self.plan)

    def _profit_of(self, plan: Plan) -> int:
        return self._problem.profit(plan)

    def _copy_of(self, plan: Plan) -> Plan:
        return Plan(plan.duty_of.copy(), plan.duty_type.copy())

    def _true_value(self, plan: Plan) -> float:
        return true_value(self._problem, plan)

    def _schedule_later(self, plan: Plan) -> Callable[[], Schedule]:
        return partial(schedule_of, self._problem, plan)


class PartSearch(Unreported[Plan], Search):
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
    network: NetworkRoute | None = None,
) -> Callable[[Run], Run]:
    """Register ``function(search, **parameters)``.

    It runs only on problems with a job and a machine type, where each job that must be served has
    a type that takes it; the rest are settled here. An instance with places, breaks or needs goes
    to the ``network`` route instead, which also states the rules that it adds to ``honours``.
    Every algorithm honours a preference, by a second phase.
    """

    def decorate(function: Run) -> Run:
        def run(instance: FixedInstance, monitor: Monitor, **settings: object) -> None:
            with_preference(instance, monitor, partial(first_phase, instance, monitor, **settings))

        def first_phase(instance: FixedInstance, monitor: Monitor, **settings: object) -> None:
            if network and is_network(instance):
                run_on_network(network, instance, monitor, exact, settings)
                return
            search = Search(problem_of(instance), monitor)
            _settle_plain_cases(search)
            if not search.closed:
                function(search, **settings)
            while exact and (finer := _in_finer_units(search)):
                function(search := finer, **settings)
            _conclude(search, exact)

        def obstacle(instance: FixedInstance) -> str | None:
            if network and is_network(instance):
                return network.why_not(network_of(instance))
            return why_not(problem_of(instance))

        about = (name, title, exact, problems, citation, explanation)
        rules = frozenset(honours).union(["prefer"], network.honours if network else ())
        register(Algorithm(*about, obstacle, run, parameters, rules, _slack_rules))
        return function

    return decorate


def _slack_rules(instance: FixedInstance) -> frozenset[str]:
    return (network_of if is_network(instance) else problem_of)(instance).slack_rules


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
    problem, monitor, units = search.problem, search.monitor, search.problem.units
    if search.plan is None:
        return
    if not (problem.serve_all or units.is_strict):
        unseen = max(search.bound - search.profit, search.ignored_gain) if search.proved else 0
        if units.omitted or (problem.allowed & (problem.weight <= unseen)).any():
            top_up(problem.instance, monitor, units.bound(unseen))
    search.conclude(exact and not search.proved and has_many_digits(problem), problem.serve_all)


def has_many_digits(problem: Problem) -> bool:
    """Whether rounding, in the units or in an LP, may stand in the way of a proof."""
    total = problem.weight.max(axis=0).sum() + problem.cost.astype(np.float64) @ problem.count
    return bool(problem.units.error or total > COARSE_TOTAL)
