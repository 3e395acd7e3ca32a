"""The depth-first search in which each level decides one job: a machine for it, or none.

It is the whole tree for working time (§3.2.4), and the second phase for spread time (§4.2), where
it starts from one set of first jobs after another. All children of a node are bounded at once, and
taken up by falling bound. Of the empty machines, only the first gets a child.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import REJECTED
from fjscore.fixed.published.limited.dominance import (
    LimitedDominance,
    against_placing,
    against_rejecting,
)
from fjscore.fixed.published.limited.node_bound import Bounds, node_bound
from fjscore.fixed.published.limited.outcomes import (
    BRANCHED,
    OPEN,
    VALUE,
    Best,
    end_open_node,
    judge,
)
from fjscore.fixed.published.limited.partial import (
    Partial,
    open_machines,
    partial_of,
    place,
    take_back,
    takes,
)
from fjscore.fixed.published.limited.preemptive import Remaining, find_remaining, remaining_of
from fjscore.fixed.published.limited.report import Report
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel
from fjscore.search.node_log import NodeLog, log_node

LEVEL, WEIGHT, NEXT_ROOT = range(3)  # places in Stack.figures


class Roots(NamedTuple):
    """Logged nodes to search from, by falling bound. Their depth is their number of first jobs."""

    first_jobs: IntArray  # by root and machine
    bound: FloatArray
    node: IntArray


class Stack(NamedTuple):
    """With the partial schedule, the whole state of a search, so that it can be resumed."""

    order: IntArray  # by level: the job that it decides
    waiting: IntArray  # by level and slot, by rising bound: the machine and the logged node
    bound: FloatArray
    size: IntArray  # by level: how many nodes wait
    figures: IntArray


def search_from(
    report: Report, roots: Roots, rules: LimitedDominance, using: Bounds, elsewhere: float
) -> bool:
    """Search below the roots, and tell whether that was finished.

    ``elsewhere`` bounds the schedules that lie under none of them.
    """
    subproblem, search = report.subproblem, report.search
    levels, slots = len(subproblem.start) + 1, subproblem.machines + 1
    stack = Stack(
        np.zeros(levels, dtype=np.int64),
        np.zeros((levels, slots, 2), dtype=np.int64),
        np.zeros((levels, slots)),
        np.zeros(levels, dtype=np.int64),
        np.zeros(3, dtype=np.int64),
    )
    state = partial_of(subproblem), partial_of(subproblem), remaining_of(subproblem), stack
    finished = False
    while not finished and not search.monitor.out_of_nodes():
        finished = _explore(subproblem, roots, rules, using, *state, *report.next_slice())
        report.flush()
        busy = np.flatnonzero(stack.size)
        ahead = roots.bound[stack.figures[NEXT_ROOT] :][:1].tolist()
        waiting = stack.bound[busy, stack.size[busy] - 1].tolist()
        search.tighten(max(search.profit, elsewhere, *ahead, *waiting))
    return finished


@kernel
def _explore(
    subproblem: LimitedSubproblem, roots: Roots, rules: LimitedDominance, using: Bounds,
    partial: Partial, trial: Partial, remaining: Remaining, stack: Stack, best: Best, log: NodeLog,
    until_node: int, stop: StopFlag,
) -> bool:  # fmt: skip
    """Search until the log has so many nodes or a better schedule turns up; True at the end."""
    order, waiting, bounds, count, figures = stack
    level, value, best_before = figures[LEVEL], figures[WEIGHT], best.figures[VALUE]
    while best.figures[VALUE] == best_before and log.totals[1] < until_node and not stop[0]:
        if level > 0 and count[level] == 0:
            level -= 1
            if level > 0:
                value -= take_back(subproblem, partial, order[level - 1])
            continue
        root, slot = figures[NEXT_ROOT], count[level] - 1
        if level > 0:
            parent, ceiling, count[level] = waiting[level, slot, 1], bounds[level, slot], slot
        elif root < len(roots.node):
            parent, ceiling, figures[NEXT_ROOT] = roots.node[root], roots.bound[root], root + 1
        else:
            break
        depth = roots.first_jobs.shape[1] + level
        if depth > 0:  # the tree's own root is logged as branched
            if not judge(log, best, parent, depth, ceiling):
                continue
            end_open_node(log, best, parent, depth, BRANCHED)
        if level > 0:
            value += place(subproblem, partial, order[level - 1], waiting[level, slot, 0])
        else:
            value, levels = open_machines(subproblem, partial, roots.first_jobs[root]), 0
            find_remaining(subproblem, partial, remaining, level)
            for job in range(len(remaining.wanted)):
                order[levels] = job
                levels += remaining.wanted[job]

        job, level, tried_empty = order[level], level + 1, False
        for choice in range(subproblem.machines + 1):
            machine = choice if choice < subproblem.machines else REJECTED
            if machine == REJECTED:
                outcome = against_rejecting(subproblem, partial, rules, job, remaining.path)
            elif takes(subproblem, partial, job, machine) and not tried_empty:
                tried_empty = partial.size[machine] == 0
                outcome = against_placing(subproblem, partial, rules, job, machine)
            else:
                continue
            incumbent = float(best.figures[VALUE])
            node = log_node(log, parent, depth + 1, outcome, job, machine, np.nan, incumbent)
            if outcome != OPEN:
                continue
            weight = value + place(subproblem, partial, job, machine)
            bound = node_bound(
                subproblem, partial, trial, remaining, using, best, job + 1, weight, stop
            )
            bound = min(bound, ceiling)
            take_back(subproblem, partial, job)
            if judge(log, best, node, depth + 1, bound):
                slot = count[level]
                while slot > 0 and bounds[level, slot - 1] >= bound:
                    waiting[level, slot, 0] = waiting[level, slot - 1, 0]
                    waiting[level, slot, 1] = waiting[level, slot - 1, 1]
                    bounds[level, slot] = bounds[level, slot - 1]
                    slot -= 1
                waiting[level, slot, 0], waiting[level, slot, 1] = machine, node
                bounds[level, slot] = bound
                count[level] += 1
    figures[LEVEL], figures[WEIGHT] = level, value
    return level == 0 and figures[NEXT_ROOT] == len(roots.node)
