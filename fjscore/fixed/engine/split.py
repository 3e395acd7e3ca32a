"""Splitting a problem at idle instants.

Where machines are free of charge and have no time limits, nothing carries over an instant at which
no job runs, so the parts between such instants are separate problems.
"""

from collections.abc import Callable

import numpy as np

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.engine.tuning import FIRST_SHARE, REPORT_SECONDS, SECOND_SHARE, SMALLEST_PART
from fjscore.fixed.first_fit import offer_first_fit
from fjscore.fixed.overlap import plan_by_colouring
from fjscore.fixed.problem import REJECTED, Problem
from fjscore.fixed.search import PartSearch, Search
from fjscore.model.arrays import IntArray


def independent_parts(problem: Problem) -> list[IntArray]:
    """The jobs of each part; a single part if rules link them."""
    jobs = np.flatnonzero(problem.allowed.any(axis=0))
    if problem.serve_all or problem.has_time_limits:
        return [jobs]
    busy_until = np.maximum.accumulate(problem.free_at[jobs])
    cuts = [0]
    for cut in (np.flatnonzero(problem.start[jobs[1:]] >= busy_until[:-1]) + 1).tolist():
        if cut - cuts[-1] >= SMALLEST_PART:
            cuts.append(cut)
    return np.split(jobs, cuts[1:])


def solve_in_parts(search: Search, parts: list[IntArray], solve: Callable[[Search], None]) -> None:
    """Solve the parts in turn. One that outlasts its share of the time waits for a second turn."""
    problem, monitor = search.problem, search.monitor
    tighten_by_counting(search)
    offer_first_fit(search)
    assert search.plan is not None
    type_of = np.append(search.plan.duty_type, REJECTED)[search.plan.duty_of]
    searches = [PartSearch(problem.part(jobs, problem.count), monitor) for jobs in parts]
    for part, jobs in zip(searches, parts, strict=True):
        part.offer(search.plan._replace(duty_of=search.plan.duty_of[jobs]))
        tighten_by_counting(part)

    def report() -> None:
        search.offer(plan_by_colouring(problem, type_of, np.arange(problem.type_count)))
        search.tighten(sum(part.bound for part in searches))

    reported = monitor.seconds
    for shares in (FIRST_SHARE, SECOND_SHARE):
        unsolved = [pair for pair in zip(searches, parts, strict=True) if not pair[0].closed]
        for left, (part, jobs) in zip(range(len(unsolved), 0, -1), unsolved, strict=True):
            if search.done:
                break
            with monitor.at_most(monitor.seconds_left * min(1, shares / left)):
                solve(part)
            assert part.plan is not None
            type_of[jobs] = np.append(part.plan.duty_type, REJECTED)[part.plan.duty_of]
            if monitor.seconds > reported + REPORT_SECONDS:
                report()
                reported = monitor.seconds
    report()
