"""One group's search, in steps: the root, then the tree in turns with the search for plans."""

from collections.abc import Iterator
from concurrent.futures import Executor

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.diving import Start
from fjscore.fixed.engine.paths.exact_relaxation import ExactRelaxation
from fjscore.fixed.engine.paths.improving import Improver
from fjscore.fixed.engine.paths.pricer import Pricer
from fjscore.fixed.engine.paths.relaxation import Relaxation
from fjscore.fixed.engine.paths.rough_relaxation import RoughRelaxation
from fjscore.fixed.engine.paths.tree import Tree
from fjscore.fixed.network.plan import Duties
from fjscore.fixed.network.search import NetworkPartSearch, NetworkSearch


class Solver:
    """Turns are measured in effort, not in time, so one seed gives one run.

    In a long search a second thread also looks for plans. It has a search of its own, and the two
    exchange their findings between turns.
    """

    def __init__(self, search: NetworkSearch, tree: Tree, duties: Duties, diving: bool) -> None:
        self.search, self._tree, self._diving = search, tree, diving
        self._pricer = Pricer(search.network, search.monitor.stop_flag)
        self._improver: Improver | None = None
        self._second: tuple[Improver, Iterator[None]] | None = None
        self._second_due = 0.0
        self._steps = self._search_all(duties)
        self._root_profit = 0.0
        self._is_rough_done = False
        self.is_over = False

    def take_turn(self, thread: Executor) -> None:
        search, pricer, began = self.search, self._pricer, self._pricer.effort
        if self._improver and not self._second and began > tuning.SECOND_THREAD_AFTER:
            own = NetworkPartSearch(search.network, search.monitor), pricer.twin()
            second = Improver(*own, [search.monitor.seed, 1], self._improver.root)
            self._second, self._second_due = (second, second.steps()), second.pricer.effort
        finding = None
        if self._second and self._improver and self._has_hope:
            second = self._second[0]
            second.root, self._second_due = self._improver.root, self._second_due + tuning.TURN
            second.search.tighten(search.bound)
            if search.plan is not None:
                second.search.offer(search.plan)
            finding = thread.submit(self._run_second)
        while pricer.effort < began + tuning.TURN and not self.is_over:
            self.is_over = next(self._steps, True) or search.done
        if finding:
            self._second_due += max(pricer.effort - began - tuning.TURN, 0)
            if (plan := finding.result()) is not None:
                search.offer(plan)
        self.is_over |= search.done

    def _run_second(self) -> Duties | None:
        assert self._second
        second, steps = self._second
        while second.pricer.effort < self._second_due and not second.search.done:
            next(steps)
        return second.search.plan

    def _search_all(self, duties: Duties) -> Iterator[None]:
        """The proof leads, and the search for plans catches up with its share of the effort."""
        plans: Iterator[None] | None = None
        pricer, before, owed = self._pricer, self._pricer.effort, 0.0
        for _ in self._prove(duties):
            if improver := self._improver:
                plans = plans or improver.steps()
                owed += self._plan_share * (pricer.effort - before)
                while owed > 0 or (self._tree.root_state is None and not improver.has_dived):
                    before = pricer.effort
                    next(plans)
                    owed = max(owed - pricer.effort + before, -tuning.TURN)
                    yield
            yield
            before = pricer.effort

    @property
    def _has_hope(self) -> bool:
        """Whether the root's relaxation, as far as it is solved, leaves room for a better plan."""
        return self._tree.root_state is None or self.search.can_improve(self._root_profit)

    @property
    def _plan_share(self) -> float:
        """Of the proof's effort. The tree does little for a large instance."""
        if not self._has_hope:
            return 0
        if self._improver and not self._improver.has_dived:
            return tuning.FIRST_DIVE_SHARE
        is_large = self.search.network.job_count > tuning.TREE_JOBS
        if is_large and self._is_rough_done:
            return tuning.LARGE_PLAN_SHARE
        return tuning.PLAN_SHARE_BESIDE_THREAD if self._second else 1

    def _prove(self, duties: Duties) -> Iterator[None]:
        search, network, monitor = self.search, self.search.network, self.search.monitor
        whole, prices = Restrictions(network), None
        monitor.activity = "Generating duties"
        if network.job_count > tuning.SIMPLEX_JOBS:
            rough = RoughRelaxation(search, self._pricer, whole, duties)
            rough.enter(whole, search.bound)
            yield from self._solve_root(rough)
            duties, prices = rough.master.best_columns(rough.kept // 2), rough.master.duals
            self._is_rough_done = True
        relaxation = ExactRelaxation(search, self._pricer, whole, [*duties, *(search.plan or ())])
        relaxation.enter(whole, search.bound, prices)
        yield from self._solve_root(relaxation)
        monitor.activity = "Branching"
        tree = self._tree
        tree.add_root(relaxation.state)
        yield
        while tree and not (search.closed or search.is_stalled or monitor.out_of_nodes()):
            yield from tree.expand_in_steps(relaxation)
            if self._improver and search.can_improve(relaxation.state.bound):
                self._improver.node = Start.of(relaxation)
            yield

    def _solve_root(self, relaxation: Relaxation) -> Iterator[None]:
        search = self.search
        while not relaxation.is_over:
            relaxation.step()
            search.tighten(relaxation.state.bound)
            self._tree.root_state = relaxation.state
            self._root_profit = relaxation.profit + tuning.ROUGH_ERROR * relaxation.master.typical
            is_rough = isinstance(relaxation, RoughRelaxation)
            is_ready = relaxation.state.finished or relaxation.rounds > tuning.ROUNDS_TO_DIVE
            is_ready |= is_rough and relaxation.is_steady(tuning.STEADY_ROUNDS, tuning.DIVE_STEADY)
            if self._diving and is_ready and relaxation.state.primal and not search.done:
                if self._improver is None:
                    seed = [search.monitor.seed, 0]
                    self._improver = Improver(search, self._pricer, seed, Start.of(relaxation))
                elif relaxation.state.finished or (is_rough and relaxation.rounds % 10 == 0):
                    self._improver.root = Start.of(relaxation)
            yield
