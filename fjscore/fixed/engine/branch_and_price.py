"""Branch and price, for any mix of rules.

The relaxation over duties gives a bound that, rounded, is nearly always the optimum. So most of the
work goes into finding a schedule that meets it, and branching settles the rest. The parts are in
``duties/``.
"""

import math

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.engine.dominated_types import drop_dominated_types
from fjscore.fixed.engine.duties.duty import duties_of, plan_of
from fjscore.fixed.engine.duties.heuristics import Heuristics
from fjscore.fixed.engine.duties.pricer import greedy_duties
from fjscore.fixed.engine.duties.relaxation import Relaxation, Relaxed
from fjscore.fixed.engine.duties.tree import Tree
from fjscore.fixed.engine.paths.branch_and_price import branch_and_price as over_paths
from fjscore.fixed.first_fit import offer_first_fit
from fjscore.fixed.network.search import NetworkRoute
from fjscore.fixed.problem import BASIC_RULES, TIME_LIMITS
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.search.registry import Parameter


@fixed_algorithm(
    name="branch-and-price",
    title="Branch and price",
    exact=True,
    honours=BASIC_RULES + TIME_LIMITS,
    citation="After Zhou, Zhang, Chen and van de Velde (2014), §3, extended to every rule",
    explanation="Plans whole duties, one for each machine, and lets prices on the jobs point to "
    "the duties worth trying. The prices give a tight bound; diving and local search look for a "
    "schedule that meets it, and branching settles any gap that remains.",
    parameters=(
        Parameter(
            "diving",
            "Look for schedules by diving and local search",
            True,
            "Without it, schedules are found only in the tree, which grows much larger.",
        ),
    ),
    network=NetworkRoute(over_paths),
)
def branch_and_price(search: Search, diving: bool = True) -> None:
    drop_dominated_types(search)
    problem, monitor = search.problem, search.monitor
    tighten_by_counting(search)
    if not search.closed:
        offer_first_fit(search)
    if not problem.serve_all and not search.done:
        search.offer(plan_of(problem, greedy_duties(problem, monitor.stop_flag)))
    if search.done:
        return

    with Heuristics(search) as heuristics:
        monitor.activity = "Generating duties"
        relaxation = Relaxation(search)
        root = _solve_root(relaxation, heuristics if diving else None)
        if diving:
            monitor.activity = "Diving"
            heuristics.first_dive(relaxation, root)

        monitor.activity = "Branching"
        tree = Tree(relaxation)
        tree.add_root(root)
        while tree and not (search.closed or search.is_stalled or monitor.out_of_nodes()):
            if (branched := tree.expand()) and diving:
                heuristics.dive_if_due(relaxation, branched)
                heuristics.catch_up(relaxation.effort)
        tree.close()


def _solve_root(relaxation: Relaxation, heuristics: Heuristics | None) -> Relaxed:
    """Generate duties in turns, so that a large instance gets good schedules meanwhile."""
    search, root, known = relaxation.search, Relaxed(relaxation.search.bound, None, []), None
    while True:
        if search.plan is not None and search.plan is not known:
            relaxation.master.add(duties_of(known := search.plan))
        effort = heuristics.turn if heuristics else math.inf
        root = relaxation.solve(root.bound, root.prices, on_bound=search.tighten, effort=effort)
        search.tighten(root.bound, "Relaxation over duties" if root.finished else "")
        if root.finished or relaxation.master.failed or search.done or heuristics is None:
            return root
        heuristics.catch_up(relaxation.effort)
