"""Greedy rules for one machine: take the job that a rule prefers, drop its conflicts, and repeat.

Earliest finish gives the most jobs. Every other rule can fail, and so can that one when weights
differ. Ties go to the job that starts first.

The trace has a ``take`` move for each job taken. Its ``others`` are the jobs dropped for it, and
its one value is the rule's figure for it.
"""

from collections.abc import Iterator

import numpy as np

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.engine.flow import plan_of_accepted
from fjscore.fixed.problem import BASIC_RULES, Problem
from fjscore.fixed.published.textbook.interval_dp import TEXTBOOK, why_not_one_machine
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model.arrays import BoolArray
from fjscore.model.trace import Move
from fjscore.search.monitor import MOST_JOBS_WITH_MOVES
from fjscore.search.registry import Parameter

RULES = ("earliest-finish", "earliest-start", "shortest-job", "fewest-conflicts", "heaviest-job")
EARLIEST_FINISH, EARLIEST_START, SHORTEST_JOB, FEWEST_CONFLICTS, HEAVIEST_JOB = RULES


def _preferred(problem: Problem, rule: str, waiting: BoolArray) -> Iterator[tuple[int, int]]:
    """The best job still waiting and its figure, again and again while the caller drops jobs."""
    if rule == FEWEST_CONFLICTS:
        while len(jobs := np.flatnonzero(waiting)):
            start, free_at = problem.start[jobs], problem.free_at[jobs]
            over = np.searchsorted(np.sort(free_at), start, side="right")
            conflicts = np.searchsorted(start, free_at) - over - 1
            yield int(jobs[conflicts.argmin()]), int(conflicts.min())
        return
    figure = {
        EARLIEST_FINISH: problem.end,
        EARLIEST_START: problem.start,
        SHORTEST_JOB: problem.duration,
        HEAVIEST_JOB: problem.weight[0],
    }[rule]
    for job in np.argsort(-figure if rule == HEAVIEST_JOB else figure, kind="stable").tolist():
        if waiting[job]:
            yield job, int(figure[job])


@fixed_algorithm(
    name="interval-greedy",
    title="Greedy rules for one machine",
    exact=False,
    honours=BASIC_RULES,
    problems=("operational",),
    why_not=why_not_one_machine,
    citation=TEXTBOOK,
    parameters=(
        Parameter("rule", "Rule", EARLIEST_FINISH, "Which job is taken next.", choices=RULES),
    ),
    explanation="Takes the job that a simple rule prefers, drops the jobs that overlap it, and "
    "repeats. With equal weights, the earliest finish is always best; the other rules can fail.",
)
def interval_greedy(search: Search, rule: str) -> None:
    problem, monitor = search.problem, search.monitor
    tighten_by_counting(search)
    waiting, taken = problem.allowed[0].copy(), []
    first_overlap = np.searchsorted(np.maximum.accumulate(problem.free_at), problem.start, "right")
    for job, figure in _preferred(problem, rule, waiting):
        if monitor.should_stop:
            break
        taken.append(job)
        waiting[job] = False
        near = slice(first_overlap[job], problem.next_compatible[job])
        clashing = waiting[near] & (problem.free_at[near] > problem.start[job])
        waiting[near] ^= clashing
        if problem.job_count <= MOST_JOBS_WITH_MOVES:
            dropped = tuple(map(problem.job_name, near.start + np.flatnonzero(clashing)))
            value = search.value(figure) if rule == HEAVIEST_JOB else figure
            monitor.keep_move(Move("take", problem.job_name(job), dropped, (value,)))
    search.offer(plan_of_accepted(problem, np.array(taken, dtype=np.int64)))
    equal_weights = problem.weight.max() == 1  # they are then one unit each
    if rule == EARLIEST_FINISH and equal_weights and not waiting.any():
        search.prove()
