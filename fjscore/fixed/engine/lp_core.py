"""For machines that differ in jobs or weights: the LP, a dive, and CP-SAT on what is left in doubt.

The LP's reduced costs show which job could run on which type in a better plan. Those pairs are the
*core*, and it is small once a good plan is in hand.
"""

import math
from dataclasses import replace

import numpy as np

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.engine.flows_lp import FlowsLp
from fjscore.fixed.engine.tuning import FLOWS_FRACTION, MANY_PAIRS, MOST_PAIRS, TRIAL_PAIRS_A_JOB
from fjscore.fixed.engine.type_by_type import offer_type_by_type, tighten_by_one_flow
from fjscore.fixed.first_fit import offer_first_fit
from fjscore.fixed.peers.cp_sat import cp_sat, repeatable_workers
from fjscore.fixed.problem import BASIC_RULES, REJECTED, Plan
from fjscore.fixed.search import PartSearch, Search, fixed_algorithm
from fjscore.model.arrays import BoolArray, FloatArray


@fixed_algorithm(
    name="lp-core",
    title="LP and core search",
    exact=True,
    honours=BASIC_RULES,
    problems=("operational",),
    citation="fjscore",
    explanation="Solves the assignment model's relaxation as linked flows, and rounds it by "
    "diving. If a gap remains, its prices rule out most choices, and CP-SAT settles the rest.",
)
def lp_core(search: Search) -> None:
    problem, pairs = search.problem, search.problem.allowed.sum()
    tighten_by_counting(search)
    offer_first_fit(search)
    if pairs > MANY_PAIRS and not search.done:
        offer_type_by_type(search)
        tighten_by_one_flow(search)
    if search.done or pairs > MOST_PAIRS:
        return
    search.monitor.activity = "Solving the relaxation"
    lp = FlowsLp(problem, search.monitor)
    share = lp.solve()
    bound, bound_with = lp.bounds() if share is not None else (math.inf, np.full(pairs, math.inf))
    search.tighten(bound, "Linear relaxation")
    _dive(search, lp, share)

    trial = TRIAL_PAIRS_A_JOB * problem.job_count
    if (bound_with >= search.profit + 1).sum() > 2 * trial and share is not None:
        _search_core(search, lp, bound_with, math.floor(-np.partition(-bound_with, trial)[trial]))
    _search_core(search, lp, bound_with, search.profit + 1)


def _dive(search: Search, lp: FlowsLp, share: FloatArray | None) -> None:
    """Take the pair with the largest fractional share, and solve again, until none is left."""
    while share is not None:
        whole = share > 1 - FLOWS_FRACTION
        fraction = np.where(whole, 0, share)
        if fraction.max() < FLOWS_FRACTION:
            search.offer(lp.plan(whole), "Dive")
            return
        lp.take(int(fraction.argmax()))
        share = lp.solve()


def _search_core(search: Search, lp: FlowsLp, bound_with: FloatArray, aim: int) -> None:
    """Search the pairs that a plan worth ``aim`` could have, and those of the best plan."""
    if search.done:
        return
    plan, kept = search.plan, bound_with >= aim
    assert plan is not None
    allowed, served = (
        np.zeros_like(search.problem.allowed),
        np.flatnonzero(plan.duty_of != REJECTED),
    )
    allowed[lp.type[kept], lp.job[kept]] = True
    allowed[plan.duty_type[plan.duty_of[served]], served] = True
    core = _Core(search, allowed, aim)
    core.offer(plan)
    cp_sat(core, repeatable_workers(search.monitor))


class _Core(PartSearch):
    """Passes its findings on: a plan outside the core is worth less than the aim."""

    def __init__(self, whole: Search, allowed: BoolArray, aim: int) -> None:
        self._whole, self._aim, problem = whole, aim, whole.problem
        count, weight = np.minimum(problem.count, allowed.sum(axis=1)), problem.weight * allowed
        super().__init__(
            replace(problem, allowed=allowed, count=count, weight=weight), whole.monitor
        )

    def _report_plan(self, plan: Plan, at_node: int | None) -> None:
        self._whole.offer(plan)

    def _report_bound(self) -> None:
        self._whole.tighten(max(self.bound, self._aim - 1))
