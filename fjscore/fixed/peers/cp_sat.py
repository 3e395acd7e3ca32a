"""CP-SAT on the assignment model, with pooled machines and a first schedule as its hint.

The model's rows are the ones that CP-SAT is best at: it turns the cliques into at-most-one
constraints and the spread chain into implications.
"""

import math
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.first_fit import offer_first_fit
from fjscore.fixed.network.search import NetworkRoute, NetworkSearch
from fjscore.fixed.peers.assignment import Model, model_or_note
from fjscore.fixed.peers.successors import successor_model, why_too_large
from fjscore.fixed.problem import BASIC_RULES, REJECTED, TIME_LIMITS, Plan
from fjscore.fixed.profit_search import FIRST_GAP, PlanType, ProfitSearch
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.search.cp_sat import WORKERS, cp_sat_model, run_cp_sat
from fjscore.search.monitor import Monitor

# With few threads CP-SAT leaves the cliques out of its LP unless told, and then proves little.
TUNING = 'linearization_level: 2 subsolvers: ["max_lp", "core", "quick_restart_max_lp", "no_lp"]'


def _on_successors(search: NetworkSearch, workers: int) -> None:
    search.monitor.activity = "Building the model"
    model = successor_model(search.network)
    if (translated := cp_sat_model(model.programme, search.monitor)) is not None:
        _solve(search, translated, model.plan, workers)


@fixed_algorithm(
    name="cp-sat",
    title="CP-SAT",
    exact=True,
    honours=BASIC_RULES + TIME_LIMITS,
    citation="Perron and Didier, OR-Tools CP-SAT",
    explanation="Hands the assignment model to the general solver CP-SAT, which learns clauses "
    "from its dead ends. It works in whole numbers, so its proofs carry no rounding error. With "
    "travel, breaks or needs, the model chooses each job's successor instead.",
    parameters=(WORKERS,),
    network=NetworkRoute(_on_successors, why_not=why_too_large),
)
def cp_sat(search: Search, workers: int) -> None:
    tighten_by_counting(search)
    if not search.closed:
        offer_first_fit(search)
    if search.done or (model := model_or_note(search, pooled=True)) is None:
        return
    if (translated := cp_sat_model(model.programme, search.monitor)) is None:
        return
    if search.plan is not None:
        _hint(translated, model, search.plan)
    _solve(search, translated, partial(model.plan, search.problem), workers)


def _solve(
    search: ProfitSearch[PlanType],
    translated: Any,
    plan_of: Callable[[Any], PlanType | None],
    workers: int,
) -> None:
    def on_solution(values: Any) -> None:
        if plan := plan_of(np.array(values)):
            search.offer(plan)

    # Rounding turns ties into near ties, which take long to tell apart and do not matter.
    units = search.units
    gap = FIRST_GAP if units.error and units.is_fine else 0
    run_cp_sat(
        translated,
        search.monitor,
        workers,
        on_solution,
        lambda loss: search.tighten(0.25 - loss),
        f"{TUNING} relative_gap_limit: {gap}",
    )


def repeatable_workers(monitor: Monitor) -> int:
    """One thread under a node limit, since only that is repeatable; else one for each core."""
    return int(math.isfinite(monitor.node_limit))


def _hint(translated: Any, model: Model, plan: Plan) -> None:
    pool_of_duty = np.full(len(plan.duty_type) + 1, REJECTED)  # the last entry: rejected jobs
    for kind in np.unique(model.pool_type):
        pools, duties = (
            np.flatnonzero(model.pool_type == kind),
            np.flatnonzero(plan.duty_type == kind),
        )
        pool_of_duty[duties] = pools[np.minimum(np.arange(len(duties)), len(pools) - 1)]
    chosen = pool_of_duty[plan.duty_of[model.job]] == model.pool
    translated.proto.solution_hint.vars.extend(model.column.tolist())
    translated.proto.solution_hint.values.extend(chosen.astype(int).tolist())
