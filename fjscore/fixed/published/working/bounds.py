"""The upper bounds of §3.2.2, on the whole problem."""

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.published.limited.partial import partial_of
from fjscore.fixed.published.limited.pieces import pieces_of, relaxed_lanes
from fjscore.fixed.published.limited.preemptive import Remaining, relax, remaining_of
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem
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


def preemptive_optimum(
    search: Search, subproblem: LimitedSubproblem, name: str = UBW1
) -> tuple[float, Remaining]:
    """Show the relaxation of Algorithm 3.2.1. Returns its value, and what it serves."""
    empty, remaining = partial_of(subproblem), remaining_of(subproblem)
    value = sum(relax(subproblem, empty, remaining))
    pieces = pieces_of(search.problem, subproblem, relaxed_lanes(subproblem, empty, remaining))
    search.monitor.estimate(name, search.value(value), is_bound=True, pieces=pieces)
    return value, remaining


def root_bound(
    search: Search, subproblem: LimitedSubproblem, preemptive_bound: bool, path_bound: bool
) -> float:
    """Report both bounds, and return the one that a tree with these switches has at its root.

    For several machines UBW2 is a flow, which the trees do not use.
    """
    tighten_by_counting(search)
    bound = float(subproblem.weight.sum())
    if not search.monitor.should_stop:
        relaxed, _ = preemptive_optimum(search, subproblem)
        unlimited, _ = without_the_limit(search, subproblem, UBW2)
        search.tighten(min(relaxed, unlimited))
        bound = min(
            relaxed if preemptive_bound else bound,
            unlimited if path_bound and subproblem.machines == 1 else bound,
        )
    return bound
