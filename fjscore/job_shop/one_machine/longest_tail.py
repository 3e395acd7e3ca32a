"""Schrage's rule: whenever the machine is free, run the ready job with the longest tail."""

import numpy as np

from fjscore.job_shop.one_machine.bounds import follow_precedences, preemptive_bound
from fjscore.job_shop.one_machine.problem import OneMachine
from fjscore.job_shop.one_machine.sequences import NO_DOWNTIME, longest_tail_first
from fjscore.job_shop.search import FAR, Score, Search
from fjscore.model.arrays import IntArray


def offer_longest_tail(search: Search[OneMachine]) -> None:
    """Offer the rule's schedule, and report its preemptive bound."""
    search.offer_named("Longest tail first", longest_tail_schedule(search.problem))
    search.tighten_named("Preemptive bound", preemptive_bounds(search.problem))


def longest_tail_schedule(
    problem: OneMachine, fill_gaps: bool = False, noise: IntArray | int = 0
) -> IntArray:
    """The rule's schedule; if it is late, the best of it and two that heed the deadlines."""

    def by_rule(tail: IntArray) -> IntArray:
        downtime = problem.downtime if fill_gaps else NO_DOWNTIME
        times = _implied(problem, tail + noise)
        return problem.starts(
            longest_tail_first(problem.duration, *times, problem.arcs, downtime)[0]
        )

    tries = [by_rule(problem.tail)]
    if (score := problem.score(tries[0])).tardiness:
        for tau in (score.makespan, FAR // 2):
            tries.append(by_rule(np.maximum(problem.tail, tau - problem.deadline)))
    return min(tries, key=problem.score)


def preemptive_bounds(problem: OneMachine) -> Score:
    """Bounds on the tardiness and the makespan. A forbidden time interrupts any job."""
    (begin, end), bounds = problem.downtime.T, []
    duration = np.concatenate((problem.duration, end - begin))
    for own_tail in (-problem.deadline, problem.tail):
        head, tail = _implied(problem, own_tail)
        times = np.concatenate((head, begin)), np.concatenate((tail, np.full(len(end), FAR)))
        bounds.append(max(0, preemptive_bound(duration, *times, len(head))))
    return Score(*bounds)


def _implied(problem: OneMachine, tail: IntArray) -> tuple[IntArray, IntArray]:
    head, tail = problem.head.copy(), tail.copy()
    follow_precedences(problem.duration, head, tail, problem.arcs)
    return head, tail
