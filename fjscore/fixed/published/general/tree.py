"""The depth-first search of §5.3. Level l decides job l: a machine for it, or none.

All children of a node are bounded at once and taken up in order of falling bound. Free machines of
one type have the same future, so only the first of them gets a child.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import REJECTED
from fjscore.fixed.published.general.dominance import nested_heavier_job, outweighs_its_overlaps
from fjscore.fixed.published.general.node_bound import Bounding, flow_bound, interval_bound
from fjscore.fixed.published.general.subproblem import ALWAYS, NO_JOB, GeneralSubproblem
from fjscore.model import trace
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel
from fjscore.search.node_log import NOT_KEPT, NodeLog, change_outcome, log_node

OUTCOMES = (
    trace.OPEN, trace.BRANCHED, trace.BOUND, trace.SOLUTION, "nested job", "exchange", "crowded out"
)  # fmt: skip
OPEN, BRANCHED, BOUND, SOLUTION, NESTED_JOB, EXCHANGE, CROWDED_OUT = range(len(OUTCOMES))
LEVEL, BEST, FOUND_AT = range(3)  # places in Stack.figures
FINISHED = -1  # the level once the tree is exhausted


class GeneralDominance(NamedTuple):
    nested_job: bool
    exchange: bool
    # The jobs whose last overlapping job is j: settled[offset[j]:offset[j + 1]]
    settled: IntArray
    offset: IntArray


class Path(NamedTuple):
    """The decisions from the root to the current node."""

    machine_of: IntArray  # by job
    before: IntArray  # by job: the one before it on its machine
    earned: IntArray  # by level
    last: IntArray  # by machine
    ready: IntArray


class Stack(NamedTuple):
    """The whole state of a search, so that it can be resumed."""

    waiting: IntArray  # by level and place: bound, machine and log id, by rising bound
    waiting_count: IntArray  # by level
    path: Path
    best: IntArray  # by job: its machine in the best schedule
    figures: IntArray
    root_depth: int


def dominance_of(
    subproblem: GeneralSubproblem, nested_job: bool, exchange: bool
) -> GeneralDominance:
    settled = np.argsort(subproblem.next_compatible)
    offset = np.searchsorted(subproblem.next_compatible[settled], np.arange(1, len(settled) + 2))
    return GeneralDominance(nested_job, exchange, settled, offset)


def stack_of(
    subproblem: GeneralSubproblem, best: IntArray, value: int, bound: int, root: int, depth: int
) -> Stack:
    """A search that has yet to branch its root. It improves ``best``, worth ``value``, in place."""
    (jobs, types), machines = subproblem.weight.shape, len(subproblem.kind)
    waiting = np.zeros((jobs + 1, types + 1, 3), dtype=np.int64)
    waiting_count = np.zeros(jobs + 1, dtype=np.int64)
    waiting[0, 0], waiting_count[0] = (bound, REJECTED, root), 1
    path = Path(
        np.full(jobs, REJECTED),
        np.full(jobs, NO_JOB),
        np.zeros(jobs + 1, dtype=np.int64),
        np.full(machines, NO_JOB),
        np.full(machines, ALWAYS),
    )
    figures = np.array([0, value, 0], dtype=np.int64)
    return Stack(waiting, waiting_count, path, best, figures, depth)


def best_open_bound(stack: Stack) -> int:
    """No schedule beats this: the best one found, or the best bound of a waiting node."""
    levels = np.flatnonzero(stack.waiting_count)
    bounds = stack.waiting[levels, stack.waiting_count[levels] - 1, 0]
    return int(bounds.max(initial=stack.figures[BEST]))


# These two are not closures in ``explore``: after inlining one, Numba drops writes to arrays that
# were unpacked from a tuple, as if nothing else could read them.
@kernel
def _decide(path: Path, free_at: IntArray, job: int, machine: int, gain: int) -> None:
    path.machine_of[job], path.earned[job + 1] = machine, path.earned[job] + gain
    if machine != REJECTED:
        path.before[job] = path.last[machine]
        path.last[machine], path.ready[machine] = job, free_at[job]


@kernel
def _undo(path: Path, free_at: IntArray, job: int) -> None:
    machine, before = path.machine_of[job], path.before[job]
    if machine != REJECTED:
        path.last[machine] = before
        path.ready[machine] = ALWAYS if before == NO_JOB else free_at[before]


@kernel
def explore(
    subproblem: GeneralSubproblem, rules: GeneralDominance, bounding: Bounding, stack: Stack,
    log: NodeLog, until_node: int, stop: StopFlag,
) -> None:  # fmt: skip
    """Search until the tree ends, a better schedule turns up, or the log has so many nodes."""
    start, free_at, weight, kind = (
        subproblem.start,
        subproblem.free_at,
        subproblem.weight,
        subproblem.kind,
    )
    waiting, waiting_count, path, best, figures, root_depth = stack
    machine_of, before, earned, last, ready = path
    ahead, intervals, network = bounding
    level, best_before = figures[LEVEL], figures[BEST]

    while level != FINISHED and figures[BEST] == best_before:
        if waiting_count[level] == 0:
            level -= 1
            if level > 0:
                _undo(path, free_at, level - 1)
            continue
        place, depth = waiting_count[level] - 1, root_depth + level
        parent = waiting[level, place, 2]
        if level > 0:
            beaten = waiting[level, place, 0] <= figures[BEST]
            if not beaten and (stop[0] or log.totals[1] >= until_node):
                break
            change_outcome(log, parent, depth, np.int64(OPEN), BOUND if beaten else BRANCHED)  # type: ignore[arg-type]
            if parent != NOT_KEPT:
                log.values[parent, 1] = figures[BEST]
            if beaten:
                waiting_count[level] = place
                continue
            chosen = waiting[level, place, 1]
            gain = 0 if chosen == REJECTED else weight[level - 1, kind[chosen]]
            _decide(path, free_at, level - 1, chosen, gain)
        waiting_count[level] = place

        job, level, tried = level, level + 1, -1
        for choice in range(len(kind) + 1):
            machine, gain = choice if choice < len(kind) else REJECTED, 0
            if machine != REJECTED:
                own = kind[machine]
                if own == tried or ready[machine] > start[job] or weight[job, own] == 0:
                    continue
                tried, gain = own, weight[job, own]
            _decide(path, free_at, job, machine, gain)
            bound, outcome = earned[level], OPEN
            if level == len(start) and bound > figures[BEST]:
                outcome, figures[BEST], figures[FOUND_AT] = SOLUTION, bound, log.totals[1] + 1
                for other in range(level):
                    best[other] = machine_of[other]
            elif (
                rules.nested_job
                and machine == REJECTED
                and nested_heavier_job(free_at, weight, kind, last, job)
            ):
                outcome = NESTED_JOB
            elif rules.exchange:
                for slot in range(rules.offset[job], rules.offset[job + 1]):
                    other = rules.settled[slot]
                    if machine_of[other] == REJECTED and outweighs_its_overlaps(
                        start, free_at, weight, kind, last, before, other
                    ):
                        outcome = EXCHANGE
                        break
            shown = float(bound) if outcome == SOLUTION else np.nan
            if outcome == OPEN:
                rest = ahead.best_weights[level]
                if ahead.by_interval and rest > 0:
                    rest = interval_bound(subproblem, ahead, intervals, level, last, ready, stop)
                if ahead.by_flow and rest > 0 and bound + rest > figures[BEST]:
                    rest = flow_bound(subproblem, network, level, last, ready, rest, stop)
                bound += rest
                shown, outcome = float(bound), OPEN if bound > figures[BEST] else BOUND
            _undo(path, free_at, job)
            node = log_node(
                log, parent, depth + 1, outcome, subproblem.jobs[job], machine, shown,
                float(figures[BEST]),
            )  # fmt: skip
            if outcome == OPEN:
                place = waiting_count[level]
                while place > 0 and waiting[level, place - 1, 0] >= bound:
                    for field in range(3):
                        waiting[level, place, field] = waiting[level, place - 1, field]
                    place -= 1
                waiting[level, place, 0], waiting[level, place, 1] = bound, machine
                waiting[level, place, 2] = node
                waiting_count[level] += 1
    figures[LEVEL] = level
