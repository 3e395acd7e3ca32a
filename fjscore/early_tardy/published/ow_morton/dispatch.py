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
from fjscore.early_tardy.dispatch import offer_dispatched
from fjscore.early_tardy.priorities import (
    EXP_ET,
    EXP_ET_PRINTED,
    EXP_ET_PRINTED_WITH_K,
    LIN_ET,
    MRV,
)
from fjscore.early_tardy.search import Search
from fjscore.early_tardy.simple_bound import wlpt_order, wspt_order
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
