"""Carlier's branch and bound with delayed precedences and no deadlines.

Each node runs Schrage's rule and looks along its critical path for a job c that delays a run J of
jobs with longer tails. If c cannot sit inside J in any better schedule, it goes before or after
all of J (strong branching). Without delays there always is such a job; with them there may be
none, and one pair on the path is ordered each way instead (weak branching).

Carlier, The one-machine sequencing problem, 1982; Balas, Lenstra and Vazacopoulos, The one-machine
problem with delayed precedence constraints and its use in job shop scheduling, 1995.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from fjscore.job_shop.one_machine.bounds import UNBOUNDED, node_bound
from fjscore.job_shop.one_machine.sequences import (
    NO_DOWNTIME,
    NONE,
    longest_tail_first,
    starts_in_order,
)
from fjscore.job_shop.one_machine.tree import Decision, Tree
from fjscore.model.arrays import IntArray
from fjscore.model.trace import BOUND, BRANCHED, INFEASIBLE, SOLUTION
from fjscore.search.kernels import kernel

REPORT_EVERY = 128  # nodes


class Subproblem(NamedTuple):
    duration: IntArray
    head: IntArray
    tail: IntArray
    arcs: IntArray


class Branch(NamedTuple):
    """An open node. Its own subproblem is built from its parent's when its turn comes."""

    bound: int
    above: Subproblem
    decision: Decision | str
    parent: int | None
    depth: int


def least_makespan(
    root: Branch,
    best: int,
    tree: Tree,
    on_order: Callable[[IntArray], int],
    on_bound: Callable[[int], None],
) -> tuple[int, int]:
    """The best makespan found and a bound on it, searching depth first for less than ``best``.

    A schedule that meets ``root.bound`` ends the search. ``on_order`` gets each better sequence,
    and answers with the makespan of a schedule that it knows.
    """
    duration, head, tail, arcs = root.above
    stack, nodes = [root], 0
    while stack and not tree.exhausted:
        branch = stack.pop()
        node = tree.open(branch.parent, branch.depth, branch.decision)
        bound, outcome, starts = branch.bound, BOUND, None
        if bound < best:
            here = _decided(branch.above, branch.decision)
            bound = max(bound, node_bound(*here, best))
        if bound == UNBOUNDED:
            outcome = INFEASIBLE
        elif bound < best:
            order, timed, cause = longest_tail_first(*here, NO_DOWNTIME)
            starts = starts_in_order(duration, head, arcs, NO_DOWNTIME, order)
            if (makespan := int((starts + duration + tail).max())) < best:
                best = max(min(makespan, on_order(order)), root.bound)
            outcome = SOLUTION if bound >= best else BRANCHED
            if outcome == BRANCHED:
                job, others = conflict(duration, here.head, here.tail, timed, cause, best)
                stack += (
                    Branch(max(bound, least), here, decision, node, branch.depth + 1)
                    for least, decision in _worse_first(here, job, others)
                )
        # Heads and tails assume a schedule that beats the best, so no more than that is proved.
        proved = bound if outcome == INFEASIBLE else min(bound, best)
        tree.close(node, branch.depth, proved, outcome, starts)
        if nodes % REPORT_EVERY == 0:
            on_bound(min([best, *(waiting.bound for waiting in stack)]))
        nodes += 1
    return best, min([best, *(waiting.bound for waiting in stack)])


@kernel
def conflict(
    duration: IntArray, head: IntArray, tail: IntArray, start: IntArray, cause: IntArray, best: int
) -> tuple[int, IntArray]:
    """A job, and jobs that it must wholly precede or follow in a schedule that beats ``best``.

    The node's bound is below its schedule's makespan, so the critical path is not all precedences
    and there is at least a pair. No arc from the job to the others exists yet.
    """
    jobs, job = len(head), 0
    for other in range(jobs):
        if start[other] + duration[other] + tail[other] > start[job] + duration[job] + tail[job]:
            job = other
    run, size, work, least_head, least_tail = np.full(jobs, NONE), 0, 0, UNBOUNDED, UNBOUNDED
    first, second, tightest = NONE, NONE, -UNBOUNDED
    while cause[job] != NONE:
        if cause[job] >= jobs:
            job, size, work, least_head, least_tail = cause[job] - jobs, 0, 0, UNBOUNDED, UNBOUNDED
            continue
        run[size], size, work = job, size + 1, work + duration[job]
        least_head, least_tail = min(least_head, head[job]), min(least_tail, tail[job])
        earlier = cause[job]
        if (
            tail[earlier] < least_tail
            and least_head + work + duration[earlier] + least_tail >= best
        ):
            return earlier, run[:size][::-1].copy()
        # The pair that is worst in its better order prunes most.
        both = duration[earlier] + duration[job]
        either_way = both + min(head[earlier] + tail[job], head[job] + tail[earlier])
        if either_way > tightest:
            first, second, tightest = earlier, job, either_way
        job = earlier
    return first, np.full(1, second)


def _worse_first(node: Subproblem, job: int, others: IntArray) -> Iterator[tuple[int, Decision]]:
    """The two branches, each with a quick bound."""
    work = node.duration[others].sum() + node.duration[job]
    before = int(node.head[job] + work + node.tail[others].min()), (job, "before", others)
    after = int(node.head[others].min() + work + node.tail[job]), (job, "after", others)
    yield from (before, after) if before[0] >= after[0] else (after, before)


def _decided(above: Subproblem, decision: Decision | str) -> Subproblem:
    duration, head, tail = above.duration, above.head.copy(), above.tail.copy()
    if isinstance(decision, str):
        return Subproblem(duration, head, tail, above.arcs)
    job, side, others = decision
    arcs = np.zeros((len(others), 3), dtype=np.int64)
    if side == "before":
        arcs[:, 0], arcs[:, 1] = job, others
        tail[job] = max(tail[job], duration[others].sum() + tail[others].min())
    else:
        arcs[:, 0], arcs[:, 1] = others, job
        head[job] = max(head[job], head[others].min() + duration[others].sum())
    return Subproblem(duration, head, tail, np.concatenate((above.arcs, arcs)))
