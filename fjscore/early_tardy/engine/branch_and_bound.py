"""Depth-first branch and bound, which builds the sequence from the front.

A node's children are tried in the order of the best sequence known at the start. Every dominance
rule and bound is a switch; with all of them off, only the cost so far cuts a node.
"""

import math
from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from fjscore.early_tardy.assignment_bound import assignment_bound
from fjscore.early_tardy.dominance import (
    Memory,
    better_by_insertion,
    breaks_adjacency,
    empty_memory,
    same_jobs_cheaper,
)
from fjscore.early_tardy.engine import tuning
from fjscore.early_tardy.engine.ascent import Prices, tail_at
from fjscore.early_tardy.problem import Jobs, job_cost
from fjscore.early_tardy.search import Search
from fjscore.early_tardy.simple_bound import simple_bound, wlpt_order, wspt_order
from fjscore.model import Row, trace
from fjscore.model.arrays import BoolArray, FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel
from fjscore.search.node_log import NOT_KEPT, NodeLog, NodeRecorder, change_outcome, log_node

OUTCOMES = (trace.BRANCHED, trace.SOLUTION, trace.BOUND, "adjacency", "insertion", "same_jobs")
BRANCHED, SOLUTION, BOUND, ADJACENCY, INSERTION, SAME_JOBS = range(len(OUTCOMES))


class Pruning(NamedTuple):
    """Which dominance rules and bounds may cut a node."""

    adjacency: bool = True
    insertion: bool = True
    same_jobs: bool = True
    simple_bound: bool = True


class Stack(NamedTuple):
    """The path to the current node. The last six are by depth."""

    candidates: IntArray  # the order in which children are tried
    wspt: IntArray
    wlpt: IntArray
    placed: BoolArray
    members: IntArray  # the placed jobs again, a bit each
    order: IntArray
    tried: IntArray  # how many candidates
    time: IntArray
    cost: FloatArray
    priced: FloatArray  # the prices of the jobs left
    slot: IntArray  # in the memory


@kernel
def _toggle(stack: Stack, job: int) -> None:
    stack.placed[job] = not stack.placed[job]
    stack.members[job >> 6] ^= 1 << (job & 63)


@kernel
def _judge(
    jobs: Jobs, stack: Stack, pruning: Pruning, prices: Prices, memory: Memory, depth: int,
    cutoff: float,
) -> tuple[int, float]:  # fmt: skip
    """The outcome and the bound of the node on top of the stack, by the cheapest test first."""
    job, now, cost = stack.order[depth - 1], stack.time[depth], stack.cost[depth]
    if depth == len(stack.order):
        return SOLUTION if cost <= cutoff else BOUND, cost
    rest = stack.priced[depth] + tail_at(prices.tail, prices.width, now) - prices.margin
    bound = cost + max(0.0, rest)
    paired = pruning.adjacency and depth > 1
    if paired and breaks_adjacency(jobs, stack.order[depth - 2], job, stack.time[depth - 2]):
        return ADJACENCY, bound
    if bound > cutoff:
        return BOUND, bound
    if pruning.insertion and better_by_insertion(jobs, stack.order, stack.time, stack.cost, depth):
        return INSERTION, bound
    slot = stack.slot[depth]
    if pruning.same_jobs and same_jobs_cheaper(jobs, memory, slot, stack.members, cost, job):
        return SAME_JOBS, bound
    if pruning.simple_bound:
        bound = max(bound, cost + simple_bound(jobs, stack.wspt, stack.wlpt, stack.placed, now))
    return BOUND if bound > cutoff else BRANCHED, bound


@kernel
def _explore(
    jobs: Jobs, stack: Stack, pruning: Pruning, prices: Prices, memory: Memory, log: NodeLog,
    node_at: IntArray, depth: int, best: float, cutoff: float, nodes: int, stop: StopFlag,
) -> tuple[int, int]:  # fmt: skip
    """Search on for some nodes, or up to a better sequence. Returns the depth and last outcome."""
    outcome = BOUND
    while depth >= 0 and nodes and outcome != SOLUTION and not stop[0]:
        if stack.tried[depth] == len(stack.order):
            depth -= 1
            if depth >= 0:
                _toggle(stack, stack.order[depth])
            continue
        job = stack.candidates[stack.tried[depth]]
        stack.tried[depth] += 1
        if stack.placed[job]:
            continue
        _toggle(stack, job)
        start, child = stack.time[depth], depth + 1
        stack.order[depth], stack.time[child] = job, start + jobs.duration[job]
        stack.cost[child] = stack.cost[depth] + job_cost(jobs, job, stack.time[child])
        stack.priced[child] = stack.priced[depth] - prices.job[job]
        stack.slot[child] = stack.slot[depth] ^ memory.key[job]
        outcome, bound = _judge(jobs, stack, pruning, prices, memory, child, cutoff)
        known = bound if outcome == SOLUTION else best
        node_at[child] = log_node(log, node_at[depth], child, outcome, job, start, bound, known)
        nodes -= 1
        if outcome == BRANCHED:
            depth, stack.tried[child] = child, 0
        else:
            _toggle(stack, job)
    return depth, outcome


def _cut_by_assignment(search: Search, stack: Stack, log: NodeLog, node: int, depth: int) -> None:
    """Try the dearest bound on a node that has just been branched on."""
    stop = search.monitor.stop_flag
    rest, _ = assignment_bound(search.jobs, stack.placed, int(stack.time[depth]), stop)
    bound = stack.cost[depth] + rest
    if node != NOT_KEPT:
        log.values[node, 0] = max(log.values[node, 0], bound)
    if bound > search.cutoff:
        change_outcome(log, node, depth, BRANCHED, BOUND)
        stack.tried[depth] = len(stack.order)


def tree_steps(
    search: Search, prices: Prices | None, pruning: Pruning | None = None, assignment: bool = False
) -> Generator[int, None, None]:
    """Search the tree. Its nodes reach the trace when this ends or is closed."""
    problem, jobs, monitor, size = search.problem, search.jobs, search.monitor, search.problem.size
    prices = prices or Prices(np.zeros(size), np.zeros(2), jobs.horizon, 0.0)
    members, order = np.zeros(size // 64 + 1, dtype=np.int64), np.zeros(size, dtype=np.int64)
    tried, time, slot, node_at = np.zeros((4, size + 1), dtype=np.int64)
    stack = Stack(
        search.order, wspt_order(jobs), wlpt_order(jobs), np.zeros(size, dtype=np.bool_), members,
        order, tried, time, np.zeros(size + 1), np.full(size + 1, prices.job.sum()), slot,
    )  # fmt: skip

    def describe(_: int, job: int, start: int) -> tuple[str, tuple[Row, ...]]:
        return f"{problem.ids[job]} next", (problem.row(job, start),)

    def shown(cost: float) -> float:
        return search.value(math.ceil(cost) if 1 < jobs.exact_below > cost else cost)

    recorder = NodeRecorder(monitor, OUTCOMES, size, describe, shown)
    log, memory, depth = recorder.log, empty_memory(size), 0
    work_per_node = 100 + size
    try:
        outcome = BOUND if search.closed else BRANCHED
        node_at[0] = log_node(log, NOT_KEPT, 0, outcome, 0, 0, search.bound, search.cost)
        recorder.flush()
        while not search.done:
            before = monitor.node_count
            nodes = search.nodes_left(
                1 if assignment else 1 + tuning.WORK_PER_TREE_STEP // work_per_node
            )
            depth, outcome = _explore(
                jobs, stack, pruning or Pruning(), prices, memory, log, node_at, depth, search.cost,
                search.cutoff, nodes, monitor.stop_flag,
            )  # fmt: skip
            if assignment and outcome == BRANCHED:
                _cut_by_assignment(search, stack, log, node_at[depth], depth)
            recorder.flush()
            if outcome == SOLUTION:
                search.offer(order)
            if depth < 0:
                search.prove()
            yield work_per_node * (monitor.node_count - before)
    finally:
        recorder.close()
