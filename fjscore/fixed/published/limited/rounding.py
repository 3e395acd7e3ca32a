"""A schedule from a relaxation that splits jobs."""

import numpy as np

from fjscore.fixed.published.limited.partial import FIRST_FREE, fill, partial_of
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem, falling, plan_of
from fjscore.fixed.search import Search
from fjscore.model.arrays import IntArray

ROUNDED = "Rounded from the relaxation"
QUICK_JOBS = 5_000  # so many are rounded in hundredths of a second, even after a stop


def offer_rounded(search: Search, subproblem: LimitedSubproblem, served: IntArray) -> None:
    """Take whole jobs while they fit, by the share of each that the relaxation serves."""
    partial, every_job = partial_of(subproblem), np.ones(len(served), dtype=bool)
    order = falling(served / subproblem.duration)
    stop = search.monitor.stop_flag if len(served) > QUICK_JOBS else np.zeros(1, dtype=np.uint8)
    fill(subproblem, partial, order, every_job, FIRST_FREE, stop)
    search.offer(plan_of(search.problem, subproblem, partial.machine_of), ROUNDED)
    search.monitor.note = (
        "This method splits jobs, so its answer is the bound. The schedule is rounded from it."
    )
