"""Branch and price for any mix of places, bases, breaks, needs and the other rules."""

from concurrent.futures import ThreadPoolExecutor
from itertools import chain

from fjscore.fixed.engine.paths.counting import tighten_by_counting
from fjscore.fixed.engine.paths.first_plan import first_duties
from fjscore.fixed.engine.paths.rules import rules_of
from fjscore.fixed.engine.paths.solver import Solver
from fjscore.fixed.engine.paths.tree import trees_for
from fjscore.fixed.network.group_search import group_searches
from fjscore.fixed.network.search import NetworkSearch


def branch_and_price(search: NetworkSearch, diving: bool = True) -> None:
    groups = group_searches(search)
    for group in groups:
        tighten_by_counting(group)
    first = [first_duties(group, rules_of(group.network)) for group in groups]
    if all(group.plan is not None for group in groups):
        plans = (group.part.in_whole(group.plan or ()) for group in groups)
        search.offer(list(chain(*plans)), "First fit")
    if search.done or not groups:
        return
    trees = trees_for(groups)
    solvers = [
        Solver(group, tree, duties, diving)
        for group, tree, duties in zip(groups, trees, first, strict=True)
        if not group.done
    ]
    with ThreadPoolExecutor(1) as thread:
        while solvers and not search.done:
            solver = solvers.pop(0)
            solver.take_turn(thread)
            solvers += [] if solver.is_over else [solver]
    for tree in trees:
        tree.close()
