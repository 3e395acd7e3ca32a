"""The search tree over the relaxation of paths."""

from collections.abc import Iterator, Sequence

from fjscore.fixed.engine.best_first import BestFirstTree
from fjscore.fixed.engine.paths.branching import choose_branches
from fjscore.fixed.engine.paths.decisions import Decision, Restrictions
from fjscore.fixed.engine.paths.master import Duals, Primal
from fjscore.fixed.engine.paths.relaxation import Relaxation, Relaxed
from fjscore.fixed.engine.paths.rounding import packed
from fjscore.fixed.engine.tuning import MOST_ROWS
from fjscore.fixed.network.group_search import GroupSearch
from fjscore.fixed.network.plan import Duty, schedule_of
from fjscore.model import Row
from fjscore.model.trace import BRANCHED


class Tree(BestFirstTree[Duals, Duty]):
    """Its owner may stop at any step, so ``close`` also ends the node that was being solved."""

    def __init__(self, search: GroupSearch, parent: int | None = None, title: str = "Root") -> None:
        super().__init__(search, parent, title)
        self._network = search.network
        self.root_state: Relaxed | None = Relaxed(search.bound, None, [])  # until it is added
        self._end_node = lambda: ""

    def add_root(self, root: Relaxed) -> None:
        self.root_state = None
        super().add_root(root)

    def expand_in_steps(self, relaxation: Relaxation) -> Iterator[None]:
        search, node = self._search, self._next_node()
        relaxation.enter(Restrictions(self._network, node.decisions), node.bound, node.prices)
        before, state = search.profit, relaxation.state
        self._end_node = lambda: self._settle(node, state, search.profit > before)
        while not relaxation.is_over:
            relaxation.step()
            yield
        self._end_node()
        self._end_node = lambda: ""

    def close(self) -> None:
        if self.root_state:
            self.root_state.finished = False
            self.add_root(self.root_state)
        self._end_node()
        super().close()

    def _branches(self, primal: Primal) -> Sequence[Decision] | None:
        return choose_branches(self._network, primal)

    def _describe(self, decision: Decision) -> str:
        return decision.describe(self._network)

    def _rows(self, duties: list[Duty]) -> tuple[Row, ...]:
        network = self._network
        if network.needs.sum() > MOST_ROWS:
            return ()
        return tuple(schedule_of(network, packed(network, Restrictions(network), duties)))


def trees_for(groups: list[GroupSearch]) -> list[Tree]:
    """In the trace, several hang from one root."""
    if len(groups) == 1:
        return [Tree(groups[0])]
    monitor = groups[0].monitor
    bound = groups[0].value(groups[0].bound)
    root = monitor.keep_node(None, 0, "Root", bound, BRANCHED, monitor.incumbent)
    monitor.count_nodes({(0, BRANCHED): 1})
    return [Tree(group, root, f"The jobs of {_names(group)}") for group in groups]


def _names(group: GroupSearch) -> str:
    others = group.network.type_count - 1
    return group.network.type_name(0) + f" and {others} more" * bool(others)
