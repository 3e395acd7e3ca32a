"""The default: local search and an exact method take turns, and share the best sequence."""

import math
from contextlib import ExitStack, closing

from fjscore.early_tardy.algorithm import early_tardy_algorithm
from fjscore.early_tardy.engine import tuning
from fjscore.early_tardy.engine.ascent import Prices
from fjscore.early_tardy.engine.branch_and_bound import tree_steps
from fjscore.early_tardy.engine.dynasearch import LocalSearch, offer_dispatch_rules
from fjscore.early_tardy.engine.sublimation import Sublimation, warm_start
from fjscore.early_tardy.engine.time_indexed import why_no_table
from fjscore.early_tardy.engine.time_prices import TimePrices
from fjscore.early_tardy.search import Search, Steps


@early_tardy_algorithm(
    name="auto",
    title="Automatic",
    exact=True,
    citation="fjscore",
    explanation="Iterated dynasearch improves the sequence, while a Lagrangian bound rises to meet "
    "it. Successive sublimation then closes the gap, or branch and bound on a long horizon.",
)
def auto(search: Search) -> None:
    problem, monitor = search.problem, search.monitor
    offer_dispatch_rules(search)
    monitor.choose("dynasearch", "The run ended during the opening local search.")
    cells, no_table = problem.size * problem.slots, why_no_table(problem)
    coarse, local = TimePrices(search), LocalSearch(search)
    if cells > tuning.QUICK_TABLE and not search.done:
        for _ in coarse.start():
            pass
    warm_start(local)
    with ExitStack() as trees:
        tree, reason = None, no_table or "There are few jobs on a long horizon."
        if (
            not search.done
            and cells > tuning.QUICK_TABLE
            and (no_table or problem.size <= tuning.SMALL_TREE)
        ):
            monitor.choose("dynasearch", f"{reason} The bound comes from prices on machine time.")
            monitor.activity = "Raising the bound"
            _take_turns(local, coarse.steps())
            tree = trees.enter_context(closing(tree_steps(search, coarse.prices)))
            _search_tree(local, tree, reason, math.inf if no_table else tuning.TREE_FIRST * cells)
        if not search.done:
            monitor.choose("sublimation", "The horizon is short enough for a time-indexed bound.")
            prices = _sublimate(local, coarse.prices)
            tree = tree or trees.enter_context(closing(tree_steps(search, prices)))
            _search_tree(local, tree, "The time-indexed network grew too large.")


def _sublimate(local: LocalSearch, start: Prices | None) -> Prices | None:
    """Returns prices for the tree, if there is no proof. The network is freed on return."""
    method = Sublimation(local.search, start)
    _take_turns(local, method.steps())
    return None if local.search.done else method.relaxation.prices


def _search_tree(local: LocalSearch, tree: Steps, reason: str, budget: float = math.inf) -> None:
    search, monitor = local.search, local.search.monitor
    if search.done:
        return
    small = search.problem.size <= tuning.SMALL_TREE
    monitor.activity = "Searching the tree" if small else "Improving the sequence"
    share = tuning.LEAST_LOCAL_SHARE if small else tuning.LARGE_TREE_LOCAL_SHARE
    _take_turns(local, tree, share, budget)
    if small or search.closed:
        monitor.choose("branch-and-bound", reason)
    else:
        monitor.choose("dynasearch", f"{reason} Most of the time went to local search.")


def _take_turns(
    local: LocalSearch,
    steps: Steps,
    least_share: float = tuning.LEAST_LOCAL_SHARE,
    budget: float = math.inf,
) -> None:
    """Run ``steps`` to their end or budget. Local search gets as much work while it is gaining."""
    search, owed = local.search, 0.0
    for work in steps:
        gaining = local.idle_kicks < tuning.IDLE_KICKS * search.problem.size
        owed += work * max(least_share, gaining)
        while owed > 0 and not search.done:
            owed -= next(local.steps, 0)
        budget -= work
        if budget < 0:
            return
