"""Three bounds in linear time, of which the best is taken.

Each job alone costs at least what it would at its best possible time. Total cost is at least
weighted lateness, which WSPT minimises, and at least weighted earliness with tardiness as a
credit, which WLPT minimises. Those two prove Ow and Morton's Lemmas 1 and 2.
"""

import numpy as np

from fjscore.early_tardy.problem import Jobs, job_cost, rounding_margin
from fjscore.early_tardy.search import Search
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import kernel

NAME = "Simple bound"


def wspt_order(jobs: Jobs) -> IntArray:
    return np.argsort(-jobs.tardy / jobs.duration, kind="stable")


def wlpt_order(jobs: Jobs) -> IntArray:
    return np.argsort(jobs.early / jobs.duration, kind="stable")


@kernel
def simple_bound(
    jobs: Jobs, wspt: IntArray, wlpt: IntArray, placed: BoolArray, start: int
) -> float:
    """A bound on what the jobs not yet placed cost, from ``start`` on."""
    alone = lateness = earliness = magnitude = 0.0
    end = start
    for job in wspt:
        if not placed[job]:
            due = jobs.due[job]
            end += jobs.duration[job]
            lateness += jobs.tardy[job] * (end - due)
            alone += job_cost(jobs, job, min(max(due, start + jobs.duration[job]), jobs.horizon))
            magnitude += (jobs.early[job] + jobs.tardy[job]) * (jobs.horizon + abs(due))
    end = start
    for job in wlpt:
        if not placed[job]:
            end += jobs.duration[job]
            earliness += jobs.early[job] * (jobs.due[job] - end)
    return max(
        alone - rounding_margin(len(wspt), alone),
        max(lateness, earliness) - rounding_margin(len(wspt), magnitude),
    )


def report_simple_bound(search: Search) -> None:
    jobs, placed = search.jobs, np.zeros(search.problem.size, dtype=np.bool_)
    search.tighten(simple_bound(jobs, wspt_order(jobs), wlpt_order(jobs), placed, 0), NAME)
