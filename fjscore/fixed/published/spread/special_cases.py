"""The cases of §4.1: one machine, jobs that may be split, and machines that start together."""

import numpy as np

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.problem import BASIC_RULES, Problem
from fjscore.fixed.published.limited.outcomes import BOUND
from fjscore.fixed.published.limited.partial import FIRST_FREE, fill, open_machines, partial_of
from fjscore.fixed.published.limited.pieces import pieces_of, relaxed_lanes
from fjscore.fixed.published.limited.preemptive import Remaining, relax, remaining_of
from fjscore.fixed.published.limited.report import reporting_from_root
from fjscore.fixed.published.limited.rounding import offer_rounded
from fjscore.fixed.published.limited.subproblem import (
    THESIS,
    LimitedSubproblem,
    plan_of,
    subproblem_of,
    why_not_identical,
    why_not_single_machine,
)
from fjscore.fixed.published.spread.bounds import LeafBounds, want_every_job
from fjscore.fixed.published.spread.dominance import requirements_of
from fjscore.fixed.published.spread.first_jobs import FirstJobs
from fjscore.fixed.published.spread.flow import best_flow, network_for
from fjscore.fixed.published.spread.greedy import take_best_duty
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model import Piece
from fjscore.model.arrays import IntArray

IN_PART = "Split jobs, served in part"


@fixed_algorithm(
    name="spread-one-machine",
    title="One machine under a spread limit",
    exact=True,
    honours=(*BASIC_RULES, "spread_time"),
    problems=("operational",),
    why_not=lambda problem: why_not_identical(problem) or why_not_single_machine(problem),
    citation=f"{THESIS}, Algorithm 4.1.1",
    explanation="Tries every job as the first, which fixes when the machine must finish. The best "
    "duty within that window is a longest path.",
)
def spread_one_machine(search: Search) -> None:
    tighten_by_counting(search)
    subproblem = subproblem_of(search.problem)
    partial = partial_of(subproblem)
    tried = take_best_duty(subproblem, partial, 0, search.monitor.stop_flag)
    search.offer(plan_of(search.problem, subproblem, partial.machine_of))
    if tried.all():
        search.prove()


def split_after(
    problem: Problem, subproblem: LimitedSubproblem, first_jobs: IntArray, remaining: Remaining
) -> tuple[float, tuple[Piece, ...]]:
    """The value and the pieces of Algorithm 4.1.3, in which the first jobs are given."""
    partial = partial_of(subproblem)
    value = open_machines(subproblem, partial, first_jobs)
    want_every_job(subproblem, partial, remaining)
    total = value + sum(relax(subproblem, partial, remaining))
    pieces = pieces_of(problem, subproblem, relaxed_lanes(subproblem, partial, remaining))
    remaining.served[first_jobs] = subproblem.duration[first_jobs]
    return total, pieces


@fixed_algorithm(
    name="spread-preemptive",
    title="Split jobs under a spread limit (a relaxation)",
    exact=False,
    honours=(*BASIC_RULES, "spread_time"),
    problems=("operational",),
    why_not=why_not_identical,
    citation=f"{THESIS}, Algorithms 4.1.2 and 4.1.3",
    explanation="Tries every set of first jobs, and fills each instant of the machines' windows "
    "with the jobs worth most per unit of time. Parts of jobs count, so the best value bounds the "
    "real problem.",
)
def spread_preemptive(search: Search) -> None:
    tighten_by_counting(search)
    problem, subproblem = search.problem, subproblem_of(search.problem)
    total, remaining = int(subproblem.weight.sum()), remaining_of(subproblem)
    with reporting_from_root(
        search, subproblem, total, crowded_out=False, first_jobs=True
    ) as report:
        no_rules = requirements_of(subproblem, search.monitor, False, False)
        phase_1 = FirstJobs(report, no_rules, LeafBounds(True, False, every_job=True))
        sets = phase_1.best(1, total)
        report.end_open_nodes(sets.node, subproblem.machines, BOUND)
    if len(sets.node):
        value, pieces = split_after(problem, subproblem, sets.first_jobs[0], remaining)
        offer_rounded(search, subproblem, remaining.served)
        if phase_1.finished:
            search.tighten(value, IN_PART, pieces)


@fixed_algorithm(
    name="spread-common-start",
    title="All machines start together",
    exact=False,
    honours=(*BASIC_RULES, "spread_time"),
    problems=("operational",),
    why_not=why_not_identical,
    citation=f"{THESIS}, Algorithm 4.1.4",
    explanation="Tries every job's start as the moment when all machines begin, and fills that "
    "window by minimum-cost flow. That is optimal if they must share one shift, but staggered "
    "shifts may earn more.",
)
def spread_common_start(search: Search) -> None:
    tighten_by_counting(search)
    problem, monitor, subproblem = search.problem, search.monitor, subproblem_of(search.problem)
    remaining, network, empty = (
        remaining_of(subproblem),
        network_for(subproblem),
        partial_of(subproblem),
    )
    for first in np.unique(subproblem.start, return_index=True)[1].tolist():
        if search.done:
            return
        remaining.wanted[:] = (subproblem.start >= subproblem.start[first]) & (
            subproblem.end <= subproblem.closes[first]
        )
        if search.can_improve(subproblem.weight[remaining.wanted].sum()) and search.can_improve(
            best_flow(subproblem, empty, remaining, network, monitor.stop_flag)
        ):
            partial = partial_of(subproblem)
            fill(
                subproblem,
                partial,
                remaining.by_start,
                remaining.whole,
                FIRST_FREE,
                monitor.stop_flag,
            )
            search.offer(plan_of(problem, subproblem, partial.machine_of))
    if not search.done:
        monitor.note = "No schedule in which all machines share one shift is better."
