"""How a node ends, and the best schedule that a compiled search knows."""

from typing import NamedTuple, cast

import numpy as np

from fjscore.model import trace
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import kernel
from fjscore.search.node_log import NOT_KEPT, NodeLog, change_outcome

OUTCOMES = (
    trace.OPEN, trace.BRANCHED, trace.BOUND, trace.SOLUTION, trace.FILTER, trace.BEAM,
    "crowded out", "nested job", "equal nested job", "nested path", "earlier job", "later job",
    "idle gap", "uncontested job", "never first", "required jobs",
)  # fmt: skip
# NumPy integers, since Numba would compile a kernel apart for each plain int passed to it.
(
    OPEN, BRANCHED, BOUND, SOLUTION, FILTER, BEAM,
    CROWDED_OUT, NESTED_JOB, EQUAL_NESTED_JOB, NESTED_PATH, EARLIER_JOB, LATER_JOB,
    IDLE_GAP, UNCONTESTED_JOB, NEVER_FIRST, REQUIRED_JOBS,
) = cast("list[int]", np.arange(len(OUTCOMES)))  # fmt: skip
VALUE, UNCLAIMED, FOUND_AT, SOLVED = range(4)  # places in Best.figures


class Best(NamedTuple):
    """UNCLAIMED is 1 from when a schedule is found until its node is judged."""

    machine_of: IntArray
    figures: IntArray
    # The first kept nodes that ended in a schedule, and those schedules
    solved_nodes: IntArray
    solutions: IntArray


@kernel
def offer(best: Best, machine_of: IntArray, value: int) -> None:
    if value > best.figures[VALUE]:
        best.figures[VALUE], best.figures[UNCLAIMED] = value, 1
        for job in range(len(machine_of)):
            best.machine_of[job] = machine_of[job]


@kernel
def judge(log: NodeLog, best: Best, node: int, depth: int, bound: float) -> bool:
    """End an open node unless its bound leaves room for a better schedule. Tells if it does."""
    figures = best.figures
    found, stays_open = figures[UNCLAIMED], bound >= figures[VALUE] + 1
    if found:
        figures[UNCLAIMED], figures[FOUND_AT] = 0, log.totals[1]
    if not stays_open:
        end_open_node(log, best, node, depth, SOLUTION if found else BOUND)
    if node != NOT_KEPT:
        log.values[node, 0] = bound
        if found and not stays_open and figures[SOLVED] < len(best.solved_nodes):
            best.solved_nodes[figures[SOLVED]] = node
            for job in range(len(best.machine_of)):
                best.solutions[figures[SOLVED], job] = best.machine_of[job]
            figures[SOLVED] += 1
    return stays_open


@kernel
def end_open_node(log: NodeLog, best: Best, node: int, depth: int, outcome: int) -> None:
    change_outcome(log, node, depth, OPEN, outcome)
    if node != NOT_KEPT:
        log.values[node, 1] = best.figures[VALUE]
