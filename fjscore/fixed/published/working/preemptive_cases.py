"""The cases of §3.1 in which jobs may be split.

Their answers are no schedules of the problem itself. Each is reported as a bound with its pieces,
beside a schedule that is rounded from it.
"""

import math
from collections import defaultdict

import numpy as np

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.overlap import clique_ranges
from fjscore.fixed.peers.mip import LARGEST_TRUSTED_COEFFICIENT
from fjscore.fixed.problem import BASIC_RULES, Problem
from fjscore.fixed.published.limited.partial import partial_of
from fjscore.fixed.published.limited.pieces import Lane, can_be_drawn, dealt_lanes, pieces_of
from fjscore.fixed.published.limited.rounding import offer_rounded
from fjscore.fixed.published.limited.subproblem import (
    THESIS,
    LimitedSubproblem,
    falling,
    subproblem_of,
    why_not_identical,
    why_not_single_machine,
)
from fjscore.fixed.published.working.bounds import preemptive_optimum
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model.arrays import IntArray
from fjscore.search.highs import highs_findings
from fjscore.search.programme import Builder, Programme

IN_PART, IN_FULL = "Split jobs, served in part", "Split jobs, served in full"


@fixed_algorithm(
    name="working-preemptive-one",
    title="Split jobs on one machine (a relaxation)",
    exact=False,
    honours=(*BASIC_RULES, "working_time"),
    problems=("operational",),
    why_not=lambda problem: why_not_identical(problem) or why_not_single_machine(problem),
    citation=f"{THESIS}, Algorithm 3.1.3",
    explanation="Gives each job, by falling weight per unit of time, whatever part of its span is "
    "still free, until the working time is spent. That is optimal if parts of jobs count, and so "
    "bounds the real problem.",
)
def working_preemptive_one(search: Search) -> None:
    subproblem = subproblem_of(search.problem)
    value, remaining = preemptive_optimum(search, subproblem, IN_PART)
    search.tighten(value)
    offer_rounded(search, subproblem, remaining.served)


def _why_not_weight_by_duration(problem: Problem) -> str | None:
    if reason := why_not_identical(problem):
        return reason
    jobs = problem.allowed.any(axis=0)
    weight, duration = problem.weight.sum(axis=0)[jobs], problem.duration[jobs]
    if (weight != duration // max(np.gcd.reduce(duration), 1)).any():
        return "It needs every job's weight to be in proportion to its duration."
    return None


@fixed_algorithm(
    name="working-preemptive-load",
    title="Split jobs for the most work (a relaxation)",
    exact=False,
    honours=(*BASIC_RULES, "working_time"),
    problems=("operational",),
    why_not=_why_not_weight_by_duration,
    citation=f"{THESIS}, Algorithm 3.1.4",
    explanation="Goes through time and keeps the machines busy with the longest jobs at hand, "
    "until their working time is spent. That is optimal if weight is duration and parts of jobs "
    "count, and so bounds the real problem.",
)
def working_preemptive_load(search: Search) -> None:
    tighten_by_counting(search)
    subproblem = subproblem_of(search.problem)
    served, lanes = _sweep(search, subproblem, falling(subproblem.duration))
    if not search.monitor.should_stop:
        # Whole weights have no common divisor, so the durations' divisor is the time of one unit.
        value = sum(served.tolist()) / int(np.gcd.reduce(subproblem.duration))
        search.tighten(value, IN_PART, pieces_of(search.problem, subproblem, lanes))
        offer_rounded(search, subproblem, served)


def _sweep(
    search: Search, subproblem: LimitedSubproblem, jobs: IntArray
) -> tuple[IntArray, list[Lane]]:
    """In each interval serve the first m of these jobs that are at hand, while the pool lasts."""
    start, end, pool = (
        subproblem.start[jobs],
        subproblem.end[jobs],
        subproblem.machines * subproblem.working_time,
    )
    served, drawn = np.zeros(len(subproblem.start), dtype=np.int64), can_be_drawn(subproblem)
    work: dict[int, dict[int, int]] = defaultdict(dict)
    for interval, length in enumerate(np.diff(subproblem.instants).tolist()):
        if pool == 0 or search.monitor.should_stop:
            break
        for job in jobs[(start <= interval) & (interval < end)][: subproblem.machines].tolist():
            if part := min(length, pool):
                served[job] += part
                pool -= part
                if drawn:
                    work[interval][job] = part
    return served, dealt_lanes(subproblem, partial_of(subproblem), work)


def _why_not_equal_weights(problem: Problem) -> str | None:
    if reason := why_not_identical(problem):
        return reason
    if problem.weight.max(initial=0) > 1:
        return "It counts jobs, so it needs all weights to be equal."
    duration = problem.duration[problem.allowed.any(axis=0)]
    if duration.max(initial=0) > LARGEST_TRUSTED_COEFFICIENT * int(np.gcd.reduce(duration)):
        return "The durations have too many digits to rely on HiGHS's bounds."
    return None


@fixed_algorithm(
    name="working-preemptive-count",
    title="The most jobs that may change machines (a relaxation)",
    exact=False,
    honours=(*BASIC_RULES, "working_time"),
    problems=("operational",),
    why_not=_why_not_equal_weights,
    citation=f"{THESIS}, §3.1, special case 3, after Bouzina and Emmons (1996)",
    explanation="If jobs may move between machines, any set fits that never outnumbers them and "
    "stays within their total working time. HiGHS finds the largest such set, which bounds the "
    "real problem.",
)
def working_preemptive_count(search: Search) -> None:
    tighten_by_counting(search)
    if search.monitor.should_stop:
        return
    subproblem, chosen, bound = subproblem_of(search.problem), None, math.inf
    for values, bound, _, _ in highs_findings(_largest_set(subproblem), search.monitor):  # noqa: B007
        if values is not None:
            chosen = np.flatnonzero(values[: len(subproblem.start)] > 0.5)
    if (
        chosen is not None
        and sum(subproblem.duration[chosen].tolist())
        <= subproblem.machines * subproblem.working_time
    ):
        served, lanes = _sweep(search, subproblem, chosen)
        offer_rounded(search, subproblem, served)
        if len(chosen) <= bound + 1e-3 < len(chosen) + 1 and not search.monitor.should_stop:
            search.tighten(len(chosen), IN_FULL, pieces_of(search.problem, subproblem, lanes))


def _largest_set(subproblem: LimitedSubproblem) -> Programme:
    """A 0/1 variable for each job, and for each maximal clique the number of its chosen jobs."""
    enters, leaves = clique_ranges(subproblem.start, subproblem.end)
    cliques, builder = np.arange(leaves.max()), Builder()
    chosen = builder.variables(subproblem.weight)
    busy = builder.variables(np.zeros_like(cliques), subproblem.machines)
    early = leaves < len(cliques)
    changes = (enters, chosen, 1), (leaves[early], chosen[early], -1)
    carried = (cliques[1:], busy[:-1], 1), (cliques, busy, -1)
    builder.rows(len(cliques), 0, *changes, *carried, equation=True)
    unit = int(np.gcd.reduce(subproblem.duration))
    pool = min(subproblem.machines * subproblem.working_time, sum(subproblem.duration.tolist()))
    builder.rows(1, pool // unit, (0, chosen, subproblem.duration // unit))
    return builder.build()
