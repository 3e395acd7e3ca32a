"""The upper bounds of §3.2.2, on the whole problem."""

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.published.limited.partial import partial_of
from fjscore.fixed.published.limited.pieces import pieces_of, relaxed_lanes
from fjscore.fixed.published.limited.preemptive import Outlook, outlook_of, relax
from fjscore.fixed.published.limited.shop import Shop
from fjscore.fixed.published.limited.unlimited import without_the_limit
from fjscore.fixed.search import Search
from fjscore.search.registry import Parameter

UBW1, UBW2 = "Split jobs, pooled time (UBW1)", "No working limit (UBW2)"
UPPER_BOUNDS = (
    Parameter(
        "preemptive_bound",
        UBW1,
        True,
        "Bound each node by letting jobs be split and served in part, with the machines' working "
        "time in one pool.",
    ),
    Parameter(
        "path_bound",
        UBW2,
        True,
        "Where only one machine can take more jobs, bound the node by its heaviest chain of jobs.",
    ),
)


def preemptive_optimum(search: Search, shop: Shop, name: str = UBW1) -> tuple[float, Outlook]:
    """Show the relaxation of Algorithm 3.2.1. Returns its value, and what it serves."""
    empty, outlook = partial_of(shop), outlook_of(shop)
    value = sum(relax(shop, empty, outlook))
    pieces = pieces_of(search.problem, shop, relaxed_lanes(shop, empty, outlook))
    search.monitor.estimate(name, search.value(value), is_bound=True, pieces=pieces)
    return value, outlook


def root_bound(search: Search, shop: Shop, preemptive_bound: bool, path_bound: bool) -> float:
    """Report both bounds, and return the one that a tree with these switches has at its root.

    For several machines UBW2 is a flow, which the trees do not use.
    """
    tighten_by_counting(search)
    bound = float(shop.weight.sum())
    if not search.monitor.should_stop:
        relaxed, _ = preemptive_optimum(search, shop)
        unlimited, _ = without_the_limit(search, shop, UBW2)
        search.tighten(min(relaxed, unlimited))
        bound = min(
            relaxed if preemptive_bound else bound,
            unlimited if path_bound and shop.machines == 1 else bound,
        )
    return bound
