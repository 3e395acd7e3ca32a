"""How a compiled tree search reports its nodes to the monitor.

The kernel calls ``log_node`` for every node. It should return to Python every few hundredths of a
second, keeping its stack in arrays, so that ``NodeRecorder.flush`` can show its progress.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from fjscore.model import Row
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import kernel
from fjscore.search.monitor import Monitor

NOT_KEPT = -1  # also the root's parent


class NodeLog(NamedTuple):
    counts: IntArray  # by depth and outcome, since the last flush
    kept: IntArray  # by node: parent, depth, outcome, and the two numbers of its decision
    values: FloatArray  # by node: its bound and the incumbent, NaN where there is none
    totals: IntArray  # the number of nodes kept, and of all nodes


@kernel
def log_node(
    log: NodeLog, parent: int, depth: int, outcome: int, what: int, where: int, bound: float,
    incumbent: float,
) -> int:  # fmt: skip
    """Count a node, and return the id by which its children name it, or NOT_KEPT."""
    log.counts[depth, outcome] += 1
    log.totals[1] += 1
    node = log.totals[0]
    if node == len(log.kept):
        return NOT_KEPT
    log.kept[node, 0], log.kept[node, 1], log.kept[node, 2] = parent, depth, outcome
    log.kept[node, 3], log.kept[node, 4] = what, where
    log.values[node, 0], log.values[node, 1] = bound, incumbent
    log.totals[0] += 1
    return node


@kernel
def change_outcome(log: NodeLog, node: int, depth: int, before: int, after: int) -> None:
    """Revise a logged node's outcome, as when a branched node's turn comes too late."""
    log.counts[depth, before] -= 1
    log.counts[depth, after] += 1
    if node != NOT_KEPT:
        log.kept[node, 2] = after


class NodeRecorder:
    """Carries a log's nodes over to the monitor.

    ``outcomes`` names the outcome codes. ``describe(depth, what, where)`` gives a decision's text
    and the rows that it adds to the partial schedule. ``value`` turns the kernel's figures into
    the objective's.
    """

    def __init__(
        self,
        monitor: Monitor,
        outcomes: Sequence[str],
        deepest: int,
        describe: Callable[[int, int, int], tuple[str, tuple[Row, ...]]],
        value: Callable[[float], float] = float,
    ) -> None:
        self._monitor, self._outcomes = monitor, outcomes
        self._describe, self._value = describe, value
        self.log = NodeLog(
            np.zeros((deepest + 1, len(outcomes)), dtype=np.int64),
            np.zeros((monitor.room_for_nodes, 5), dtype=np.int64),
            np.zeros((monitor.room_for_nodes, 2)),
            np.zeros(2, dtype=np.int64),
        )

    def flush(self) -> None:
        """Report the counts so far."""
        counts = self.log.counts
        self._monitor.count_nodes(
            {(d, self._outcomes[o]): int(counts[d, o]) for d, o in np.argwhere(counts).tolist()}
        )
        counts[:] = 0

    def close(self) -> None:
        """Report the counts and the kept nodes. Call this once, when the search has ended."""
        self.flush()
        monitor, size = self._monitor, self.log.totals[0]
        ids: list[int | None] = []
        nodes = zip(self.log.kept[:size].tolist(), self.log.values[:size].tolist(), strict=True)
        for (parent, depth, outcome, what, where), figures in nodes:
            decision, rows = self._describe(depth, what, where) if depth else ("Root", ())
            bound, incumbent = (self._value(f) if math.isfinite(f) else None for f in figures)
            above = None if parent == NOT_KEPT else ids[parent]
            ids.append(
                monitor.keep_node(
                    above, depth, decision, bound, self._outcomes[outcome], incumbent, rows
                )
            )
