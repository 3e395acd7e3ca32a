"""Dispatch rules: whenever the machine is free, run the job of highest priority.

EDD, WSPT and WLPT are sorts. MRV, LIN-ET and EXP-ET take O(n²) time. Ow and Morton, §3.2 and §4.
"""

from dataclasses import replace

import numpy as np

from fjscore.early_tardy.algorithm import (
    ASSIGNMENT_BOUND,
    LOOK_AHEAD,
    OW_MORTON,
    early_tardy_algorithm,
)
from fjscore.early_tardy.priorities import (
    EXP_ET,
    EXP_ET_PRINTED,
    EXP_ET_PRINTED_WITH_K,
    LIN_ET,
    MRV,
    priority,
)
from fjscore.early_tardy.problem import Jobs
from fjscore.early_tardy.search import Search
from fjscore.early_tardy.simple_bound import wlpt_order, wspt_order
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel
from fjscore.search.registry import Parameter

READINGS = {"fitted": EXP_ET, "printed": EXP_ET_PRINTED, "printed-with-k": EXP_ET_PRINTED_WITH_K}
PART_A = Parameter(
    "part_a",
    "Exponent of part A",
    "fitted",
    "The printed exponent divides by the early rate, and does far worse than the paper reports, "
    "with or without k. The fitted one divides by the tardy rate.",
    choices=tuple(READINGS),
)


@kernel
def priorities_at(
    jobs: Jobs, waiting: IntArray, now: int, rule: int, look_ahead: float
) -> FloatArray:
    mean = jobs.horizon / len(jobs.duration)
    values = np.empty(len(waiting))
    for place, job in enumerate(waiting):
        duration = jobs.duration[job]
        tardy, early = jobs.tardy[job] / duration, jobs.early[job] / duration
        slack = float(jobs.due[job] - now - duration)
        values[place] = priority(rule, slack, tardy, early, mean, look_ahead)
    return values


@kernel
def dispatch(
    jobs: Jobs, waiting: IntArray, now: int, rule: int, look_ahead: float, stop: StopFlag
) -> bool:
    """Reorder ``waiting`` by the rule; ties keep their order. Tells whether it got to the end."""
    for first in range(len(waiting)):
        if stop[0]:
            return False
        best = first + priorities_at(jobs, waiting[first:], now, rule, look_ahead).argmax()
        job = waiting[best]
        for place in range(best, first, -1):
            waiting[place] = waiting[place - 1]
        waiting[first] = job
        now += jobs.duration[job]
    return True


def offer_dispatched(search: Search, rule: int, look_ahead: float, name: str) -> None:
    order = np.arange(search.problem.size)
    if dispatch(search.jobs, order, 0, rule, look_ahead, search.monitor.stop_flag):
        search.offer(order, name)
    elif search.offer(order):
        search.monitor.note = f"{name} was cut short; the last jobs are in order of due date."


@early_tardy_algorithm(
    name="edd",
    title="Earliest due date (EDD)",
    exact=False,
    citation=f"{OW_MORTON}, §5.1",
    explanation="Runs the jobs in order of due date. It looks at neither cost.",
    parameters=(ASSIGNMENT_BOUND,),
)
def edd(search: Search) -> None:
    search.offer(np.arange(search.problem.size), "EDD")


@early_tardy_algorithm(
    name="wspt",
    title="Weighted shortest processing time (WSPT)",
    exact=False,
    citation=f"{OW_MORTON}, Lemma 1",
    explanation="Runs first the job with the highest tardy cost for its duration. That is best "
    "if it leaves no job early.",
    parameters=(ASSIGNMENT_BOUND,),
)
def wspt(search: Search) -> None:
    search.offer(wspt_order(search.jobs), "WSPT")


@early_tardy_algorithm(
    name="wlpt",
    title="Weighted longest processing time (WLPT)",
    exact=False,
    citation=f"{OW_MORTON}, Lemma 2",
    explanation="Runs first the job with the lowest early cost for its duration. That is best "
    "if it leaves no job tardy.",
    parameters=(ASSIGNMENT_BOUND,),
)
def wlpt(search: Search) -> None:
    search.offer(wlpt_order(search.jobs), "WLPT")


@early_tardy_algorithm(
    name="mrv",
    title="Tardiness priority (MRV)",
    exact=False,
    citation=f"{OW_MORTON}, §4.1, after Morton, Rachamadugu and Vepsalainen",
    explanation="A job's priority grows exponentially towards its WSPT ratio as its slack runs "
    "out. Early costs are ignored.",
    parameters=(
        replace(
            LOOK_AHEAD,
            default=2.0,
            help="The slack, in average durations, over which a priority falls by a factor of e. "
            "The paper uses 2.",
        ),
        ASSIGNMENT_BOUND,
    ),
)
def mrv(search: Search, look_ahead: float) -> None:
    offer_dispatched(search, MRV, look_ahead, "MRV")


@early_tardy_algorithm(
    name="lin-et",
    title="Linear early/tardy priority (LIN-ET)",
    exact=False,
    citation=f"{OW_MORTON}, §4.2",
    explanation="A job with much slack is ranked as by WLPT, and one with none as by WSPT. In "
    "between, its priority rises in a straight line.",
    parameters=(LOOK_AHEAD, ASSIGNMENT_BOUND),
)
def lin_et(search: Search, look_ahead: float) -> None:
    offer_dispatched(search, LIN_ET, look_ahead, "LIN-ET")


@early_tardy_algorithm(
    name="exp-et",
    title="Exponential early/tardy priority (EXP-ET)",
    exact=False,
    citation=f"{OW_MORTON}, §4.2",
    explanation="A job with much slack is ranked as by WLPT, and one with none as by WSPT. In "
    "between, its priority lingers near zero and then rises steeply.",
    parameters=(LOOK_AHEAD, PART_A, ASSIGNMENT_BOUND),
)
def exp_et(search: Search, look_ahead: float, part_a: str = "fitted") -> None:
    offer_dispatched(search, READINGS[part_a], look_ahead, "EXP-ET")
