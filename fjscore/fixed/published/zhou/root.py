"""The start that the paper's searches share: a greedy schedule, then column generation."""

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.engine.duties.duty import duties_of
from fjscore.fixed.engine.duties.relaxation import Relaxation, Relaxed
from fjscore.fixed.published.zhou.greedy import offer_greedy
from fjscore.fixed.search import Search
from fjscore.search.registry import Parameter

GREEDY_START = Parameter(
    "greedy_start",
    "Greedy start (GR)",
    True,
    "Start from the greedy schedule and its duties. Without it, a short run may have no schedule.",
)


def solve_root(search: Search, greedy_start: bool) -> tuple[Relaxation, Relaxed] | None:
    """None if the search is done before it needs a relaxation."""
    tighten_by_counting(search)
    if greedy_start and not search.closed:
        offer_greedy(search)
    if search.done:
        return None
    search.monitor.activity = "Generating duties"
    relaxation = Relaxation(search, duties_of(search.plan) if search.plan else ())
    root = relaxation.solve(search.bound, on_bound=search.tighten)
    search.tighten(root.bound, "Relaxation over duties" if root.finished else "")
    return relaxation, root
