"""Branch and price for any mix of places, bases, breaks, needs and the other rules."""

from collections import deque
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from itertools import chain

from fjscore.fixed.engine.paths.counting import tighten_by_counting
from fjscore.fixed.engine.paths.first_plan import first_duties
from fjscore.fixed.engine.paths.graph import fits_in_memory
from fjscore.fixed.engine.paths.solver import exact_turns, replanning_turns
from fjscore.fixed.engine.paths.tree import trees_for
from fjscore.fixed.network.group_search import group_searches
from fjscore.fixed.network.search import NetworkSearch


def branch_and_price(search: NetworkSearch, diving: bool = True) -> None:
    """Groups of types that share no job are searched apart, and take turns."""
    groups = group_searches(search)
    for group in groups:
        tighten_by_counting(group)
    first = [first_duties(group) for group in groups]
    if all(group.plan is not None for group in groups):
        plans = (group.part.in_whole(group.plan or ()) for group in groups)
        search.offer(list(chain(*plans)), "First fit")
    if search.done or not groups:
        return
    trees, waiting = trees_for(groups), deque[Iterator[None]]()
    with ThreadPoolExecutor(1) as thread:
        for group, tree, duties in zip(groups, trees, first, strict=True):
            if not group.done and fits_in_memory(group.network):
                waiting.append(exact_turns(group, tree, duties, diving, thread))
            elif not group.done:
                waiting.append(replanning_turns(group))
        while waiting and not search.done:
            if next(turns := waiting.popleft(), True) is None:
                waiting.append(turns)
    for tree in trees:
        tree.close()
