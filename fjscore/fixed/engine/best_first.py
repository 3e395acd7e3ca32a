"""The search tree: best bound first, and among equal rounded bounds the deepest node first."""

import heapq
import math
from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import Any, Generic, NamedTuple, TypeVar

from fjscore.fixed.profit_search import ProfitSearch
from fjscore.model import Row
from fjscore.model.trace import BOUND, BRANCHED, INFEASIBLE, OPEN, SOLUTION

Prices = TypeVar("Prices")
Column = TypeVar("Column")


@dataclass
class NodeState(Generic[Prices, Column]):
    """How far column generation came at a node."""

    bound: float
    prices: Prices | None  # those that gave the best bound
    primal: list[tuple[Column, float]]
    finished: bool = False  # more rounds cannot lower the rounded bound
    infeasible: bool = False


class OpenNode(NamedTuple):
    decisions: tuple[Any, ...]
    bound: float
    prices: Any
    record: int | None  # its id in the trace


class BestFirstTree(ABC, Generic[Prices, Column]):
    """Holds the open nodes and keeps the search's bound at the best of theirs."""

    def __init__(
        self, search: ProfitSearch[Any], parent: int | None = None, title: str = "Root"
    ) -> None:
        """In the trace, its root may hang from a ``parent``."""
        self._search, self._parent, self._title = search, parent, title
        self._depth = int(parent is not None)
        self._queue: list[tuple[tuple[float, ...], int, OpenNode]] = []
        self._waiting_bounds: Counter[int] = Counter()  # rounded
        self._age = count()
        self._unsettled = -math.inf  # the best bound of the nodes that could not be ended

    def __bool__(self) -> bool:
        return bool(self._queue)

    def add_root(self, root: NodeState[Prices, Column]) -> None:
        record = self._search.monitor.keep_node(self._parent, self._depth, self._title, None)
        self._settle(OpenNode((), root.bound, None, record), root, found_here=self._search.closed)

    def _next_node(self) -> OpenNode:
        node = heapq.heappop(self._queue)[2]
        self._waiting_bounds -= Counter([math.floor(node.bound)])
        return node

    def close(self) -> None:
        """Record the fate of the nodes still waiting."""
        for _, _, node in self._queue:
            self._record(node, node.bound, OPEN if self._search.can_improve(node.bound) else BOUND)
        self._queue.clear()
        self._waiting_bounds.clear()

    def _rank(self, node: OpenNode) -> tuple[float, ...]:
        """The least comes first; among equals, the newest."""
        return (-math.floor(node.bound),)

    @abstractmethod
    def _branches(self, primal: list[tuple[Column, float]]) -> Sequence[Any] | None:
        """Decisions that between them keep every plan, the likeliest first."""

    @abstractmethod
    def _describe(self, decision: Any) -> str: ...

    @abstractmethod
    def _rows(self, duties: list[Column]) -> tuple[Row, ...]:
        """A partial schedule to show."""

    def _settle(self, node: OpenNode, state: NodeState[Prices, Column], found_here: bool) -> str:
        search = self._search
        if not search.can_improve(state.bound):
            outcome = INFEASIBLE if state.infeasible else SOLUTION if found_here else BOUND
        elif state.finished and (branches := self._branches(state.primal)):
            outcome = BRANCHED
            for decision in reversed(branches):
                self._push(node, decision, state)
        else:  # stopped, or beyond the precision of the LP
            outcome, self._unsettled = OPEN, max(self._unsettled, state.bound)
        self._record(node, state.bound, outcome, state.primal)
        best_waiting = max(self._waiting_bounds, default=-math.inf)
        search.tighten(max(best_waiting, self._unsettled, search.profit))
        return outcome

    def _push(self, parent: OpenNode, decision: Any, state: NodeState[Prices, Column]) -> None:
        search, decisions, record = self._search, (*parent.decisions, decision), None
        if parent.record is not None:
            text = self._describe(decision)
            record = search.monitor.keep_node(
                parent.record, self._depth + len(decisions), text, None
            )
        child = OpenNode(decisions, state.bound, state.prices, record)
        heapq.heappush(self._queue, (self._rank(child), -next(self._age), child))
        self._waiting_bounds[math.floor(state.bound)] += 1

    def _record(
        self,
        node: OpenNode,
        bound: float,
        outcome: str,
        primal: list[tuple[Column, float]] | None = None,
    ) -> None:
        search = self._search
        shown = None if outcome == INFEASIBLE or math.isinf(bound) else search.value(bound)
        if node.record is not None:
            # Its partial schedule is the duties that the relaxation uses more than half.
            rows = self._rows([duty for duty, share in primal or () if share > 0.501])
            search.monitor.end_node(node.record, shown, outcome, rows)
        search.monitor.count_nodes({(self._depth + len(node.decisions), outcome): 1})
