"""The way to a proof, in steps: the root roughly if it is large, the root exactly, the tree."""

from collections.abc import Iterator

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.diving import Start
from fjscore.fixed.engine.paths.exact_relaxation import ExactRelaxation
from fjscore.fixed.engine.paths.pricer import Pricer
from fjscore.fixed.engine.paths.relaxation import Relaxation
from fjscore.fixed.engine.paths.rough_relaxation import RoughRelaxation
from fjscore.fixed.engine.paths.tree import Tree
from fjscore.fixed.network.plan import Duties
from fjscore.fixed.network.search import NetworkSearch


class Proof:
    def __init__(self, search: NetworkSearch, pricer: Pricer, tree: Tree) -> None:
        self._search, self._pricer, self._tree = search, pricer, tree
        self.root: Start | None = None  # once it is good enough to dive from
        self.node: Start | None = None  # the last that was branched
        self.is_exact = self.is_branching = False
        self._root_profit = search.bound

    @property
    def has_hope(self) -> bool:
        """Whether the root's relaxation, as far as it is solved, leaves room for a better plan."""
        return self.is_branching or self._search.can_improve(self._root_profit)

    def steps(self, duties: Duties) -> Iterator[None]:
        search, monitor, tree = self._search, self._search.monitor, self._tree
        whole, prices = Restrictions(search.network), None
        monitor.activity = "Generating duties"
        if search.network.job_count > tuning.SIMPLEX_JOBS:
            rough = RoughRelaxation(search, self._pricer, whole, duties)
            rough.enter(whole, search.bound)
            yield from self._solve_root(rough)
            duties, prices = rough.master.best_columns(rough.kept // 2), rough.master.duals
        self.is_exact = True
        relaxation = ExactRelaxation(search, self._pricer, whole, [*duties, *(search.plan or ())])
        relaxation.enter(whole, search.bound, prices)
        yield from self._solve_root(relaxation)
        tree.add_root(relaxation.state)
        self.is_branching, monitor.activity = True, "Diving and branching"
        yield
        while tree and not (search.closed or search.is_stalled or monitor.out_of_nodes()):
            yield from tree.expand_in_steps(relaxation)
            if relaxation.state.primal and search.can_improve(relaxation.state.bound):
                self.node = Start.of(relaxation)
            yield

    def _solve_root(self, relaxation: Relaxation) -> Iterator[None]:
        search, state, has_rough_root = self._search, relaxation.state, self.root is not None
        self._tree.root_state = state
        while not relaxation.is_over:
            relaxation.step()
            search.tighten(state.bound, "Relaxation over duties" if state.finished else "")
            is_ready = relaxation.is_nearly_solved and not has_rough_root
            if state.primal and (state.finished or is_ready):
                self._root_profit = relaxation.profit + relaxation.error
                if (
                    state.finished
                    or not self.root
                    or relaxation.rounds % tuning.ROUNDS_A_START == 0
                ):
                    self.root = Start.of(relaxation)
            yield
