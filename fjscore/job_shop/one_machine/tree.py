"""Where Carlier's search reports its nodes, and asks whether to go on."""

import math

from fjscore.job_shop.one_machine.problem import OneMachine
from fjscore.job_shop.search import FAR
from fjscore.model.arrays import IntArray
from fjscore.model.trace import Stage
from fjscore.search.monitor import Monitor

KEPT_ROWS = 200_000  # over all nodes
NAMED_JOBS = 4

Decision = tuple[int, str, IntArray]  # a job, "before" or "after", and other jobs


class Tree:
    """A search that only counts its nodes, as when the machine is part of a job shop."""

    def __init__(self, monitor: Monitor, most_nodes: float, counted: bool = True) -> None:
        self.monitor, self.nodes_left, self._counted = monitor, most_nodes, counted

    @property
    def exhausted(self) -> bool:
        return self.nodes_left <= 0 or self.monitor.out_of_nodes()

    def open(self, parent: int | None, depth: int, decision: Decision | str) -> int | None:
        return None

    def close(
        self, node: int | None, depth: int, bound: int, outcome: str, starts: IntArray | None
    ) -> None:
        self.nodes_left -= 1
        self.monitor.node_count += self._counted

    def stage(self, stage: Stage) -> None:
        """Only a whole problem's stages are kept."""


class KeptTree(Tree):
    """Keeps the first nodes in the trace, each with its longest-tail schedule."""

    def __init__(self, monitor: Monitor, problem: OneMachine, most_nodes: float = math.inf) -> None:
        super().__init__(monitor, most_nodes)
        self._problem, self._rows_left = problem, KEPT_ROWS

    def open(self, parent: int | None, depth: int, decision: Decision | str) -> int | None:
        if not self.monitor.room_for_nodes:
            return None
        text = decision if isinstance(decision, str) else self._describe(*decision)
        return self.monitor.keep_node(parent, depth, text, None)

    def close(
        self, node: int | None, depth: int, bound: int, outcome: str, starts: IntArray | None
    ) -> None:
        self.nodes_left -= 1
        self.monitor.count_nodes({(depth, outcome): 1})
        if node is not None:
            jobs = len(self._problem.names)
            shown = starts is not None and self._rows_left >= jobs
            rows = self._problem.rows(starts[:jobs]) if starts is not None and shown else ()
            self._rows_left -= len(rows)
            self.monitor.end_node(node, bound if abs(bound) < FAR // 2 else None, outcome, rows)

    def stage(self, stage: Stage) -> None:
        self.monitor.keep_stage(stage)

    def _describe(self, job: int, side: str, others: IntArray) -> str:
        named = ", ".join(map(self._name, others[:NAMED_JOBS].tolist()))
        more = f" and {len(others) - NAMED_JOBS} more" if len(others) > NAMED_JOBS else ""
        return f"{self._name(job)} {side} {named}{more}"

    def _name(self, job: int) -> str:
        names = self._problem.names
        return names[job] if job < len(names) else f"downtime {job - len(names) + 1}"
