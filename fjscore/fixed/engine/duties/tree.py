"""The search tree: best bound first, and among equal rounded bounds the deepest node first."""

import heapq
import math
from collections import Counter
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from fjscore.fixed.engine.duties.branching import choose_branches
from fjscore.fixed.engine.duties.decisions import Decision, Restrictions
from fjscore.fixed.engine.duties.duty import Primal, plan_of
from fjscore.fixed.engine.duties.master import Duals
from fjscore.fixed.engine.duties.relaxation import Relaxation, Relaxed
from fjscore.fixed.engine.tuning import MOST_ROWS
from fjscore.fixed.plans import schedule_of
from fjscore.model.trace import BOUND, BRANCHED, INFEASIBLE, OPEN, SOLUTION


class OpenNode(NamedTuple):
    decisions: tuple[Decision, ...]
    bound: float
    prices: Duals | None
    record: int | None  # its id in the trace


class Tree:
    """Holds the open nodes and keeps the search's bound at the best of theirs.

    A subclass may change the order of the nodes (``_rank``) and the branching (``_branches``).
    """

    def __init__(self, relaxation: Relaxation) -> None:
        self._search, self._relaxation = relaxation.search, relaxation
        self._queue: list[tuple[tuple[float, ...], int, OpenNode]] = []
        self._waiting_bounds: Counter[int] = Counter()  # rounded
        self._age = count()
        self._unsettled = -math.inf  # the best bound of the nodes that could not be ended

    def __bool__(self) -> bool:
        return bool(self._queue)

    def add_root(self, root: Relaxed) -> None:
        record = self._search.monitor.keep_node(None, 0, "Root", None)
        self._settle(OpenNode((), root.bound, None, record), root, found_here=self._search.closed)

    def expand(self) -> Relaxed | None:
        """Solve the next node. Returns its relaxation if it was branched."""
        search, node = self._search, heapq.heappop(self._queue)[2]
        self._waiting_bounds -= Counter([math.floor(node.bound)])
        self._relaxation.enter(Restrictions(self._relaxation.problem, node.decisions))
        before = search.profit
        state = self._relaxation.solve(node.bound, node.prices)
        return state if self._settle(node, state, search.profit > before) == BRANCHED else None

    def close(self) -> None:
        """Record the fate of the nodes still waiting."""
        for _, _, node in self._queue:
            self._record(node, node.bound, OPEN if self._search.can_improve(node.bound) else BOUND)
        self._queue.clear()
        self._waiting_bounds.clear()

    def _rank(self, node: OpenNode) -> tuple[float, ...]:
        """The least comes first; among equals, the newest."""
        return (-math.floor(node.bound),)

    def _branches(self, primal: Primal) -> Sequence[Decision] | None:
        return choose_branches(self._search.problem, primal)

    def _settle(self, node: OpenNode, state: Relaxed, found_here: bool) -> str:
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

    def _push(self, parent: OpenNode, decision: Decision, state: Relaxed) -> None:
        search, decisions, record = self._search, (*parent.decisions, decision), None
        if parent.record is not None:
            text = decision.describe(search.problem)
            record = search.monitor.keep_node(parent.record, len(decisions), text, None)
        child = OpenNode(decisions, state.bound, state.prices, record)
        heapq.heappush(self._queue, (self._rank(child), -next(self._age), child))
        self._waiting_bounds[math.floor(state.bound)] += 1

    def _record(
        self, node: OpenNode, bound: float, outcome: str, primal: Primal | None = None
    ) -> None:
        search = self._search
        shown = None if outcome == INFEASIBLE or math.isinf(bound) else search.value(bound)
        if node.record is not None:
            # Its partial schedule is the duties that the relaxation uses more than half.
            plan = plan_of(search.problem, (duty for duty, share in primal or () if share > 0.501))
            rows = (
                tuple(schedule_of(search.problem, plan))
                if search.problem.job_count <= MOST_ROWS
                else ()
            )
            search.monitor.end_node(node.record, shown, outcome, rows)
        search.monitor.count_nodes({(len(node.decisions), outcome): 1})
