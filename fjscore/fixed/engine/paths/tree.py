"""The search tree over the relaxation of paths."""

from collections.abc import Sequence

from fjscore.fixed.engine.best_first import BestFirstTree, OpenNode
from fjscore.fixed.engine.paths.branching import choose_branches
from fjscore.fixed.engine.paths.decisions import Decision, Restrictions
from fjscore.fixed.engine.paths.master import Primal
from fjscore.fixed.engine.paths.pricer import Duals
from fjscore.fixed.engine.paths.relaxation import Relaxation, Relaxed
from fjscore.fixed.engine.paths.rounding import packed
from fjscore.fixed.engine.tuning import MOST_ROWS
from fjscore.fixed.network.plan import Duty, schedule_of
from fjscore.model import Row


class Tree(BestFirstTree[Duals, Duty]):
    def __init__(self, relaxation: Relaxation) -> None:
        super().__init__(relaxation.search)
        self._relaxation, self._network = relaxation, relaxation.network

    def _solve(self, node: OpenNode) -> Relaxed:
        self._relaxation.enter(Restrictions(self._network, node.decisions))
        return self._relaxation.solve(node.bound, node.prices)

    def _branches(self, primal: Primal) -> Sequence[Decision] | None:
        return choose_branches(self._network, primal)

    def _describe(self, decision: Decision) -> str:
        return decision.describe(self._network)

    def _rows(self, duties: list[Duty]) -> tuple[Row, ...]:
        network = self._network
        if network.needs.sum() > MOST_ROWS:
            return ()
        return tuple(schedule_of(network, packed(network, Restrictions(network), duties)))
