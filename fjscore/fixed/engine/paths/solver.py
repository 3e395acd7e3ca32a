"""One group's search, in turns: the proof, and beside it the search for plans."""

from collections.abc import Iterator
from concurrent.futures import Executor

import numpy as np

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.effort import Effort
from fjscore.fixed.engine.paths.improving import Improver
from fjscore.fixed.engine.paths.pricer import Pricer
from fjscore.fixed.engine.paths.proof import Proof
from fjscore.fixed.engine.paths.replanning import Replanner
from fjscore.fixed.engine.paths.rounding import within
from fjscore.fixed.engine.paths.tree import Tree
from fjscore.fixed.network.plan import Duties
from fjscore.fixed.network.search import NetworkPartSearch, NetworkSearch

TOO_LARGE = (
    "There are too many ways from one job to another for a proof, so parts of the plan are "
    "improved in turn, and the bound only counts machines or weights."
)


def exact_turns(
    search: NetworkSearch, tree: Tree, duties: Duties, diving: bool, thread: Executor
) -> Iterator[None]:
    """Turns are measured in effort, not in time, so one seed gives one run.

    In a long search a second thread also looks for plans. It has a search of its own, and the two
    exchange their findings between turns.
    """
    pricer = Pricer(search.network, search.monitor.stop_flag, effort := Effort())
    proof, second, due = Proof(search, pricer, tree), None, 0.0
    steps = proof.steps(duties)
    if diving:
        steps = _with_plans(steps, proof, Improver(search, pricer))
    is_over = False
    while not (is_over or search.done):
        began, finding = effort.spent, None
        if diving and second is None and began > tuning.SECOND_THREAD_AFTER:
            within(pricer.rules, np.zeros(0, dtype=bool), ())  # compiles here, off the clock
            second = Improver(
                NetworkPartSearch(search.network, search.monitor), pricer.twin(), True
            )
        if second and proof.has_hope:
            second.root = proof.root
            second.search.tighten(search.bound)
            if search.plan is not None:
                second.search.offer(search.plan)
            if second.has_work:
                due += tuning.TURN
                finding = thread.submit(_improve, second, due)
        while effort.spent < began + tuning.TURN and not is_over:
            is_over = next(steps, True) or search.done
        if finding:
            due += max(effort.spent - began - tuning.TURN, 0)
            if (plan := finding.result()) is not None:
                search.offer(plan)
        yield


def _improve(improver: Improver, due: float) -> Duties | None:
    while improver.effort.spent < due and not improver.search.done:
        next(improver.steps)
    return improver.search.plan


def _with_plans(steps: Iterator[None], proof: Proof, improver: Improver) -> Iterator[None]:
    """The proof leads, and the search for plans catches up with its share of the effort."""
    effort, before, owed = improver.effort, improver.effort.spent, 0.0
    for _ in steps:
        improver.root, improver.node = proof.root, proof.node
        if improver.has_work and proof.has_hope:
            owed += _share(proof, improver) * (effort.spent - before)
            while owed > 0 or (proof.is_branching and not improver.dives):
                before = effort.spent
                next(improver.steps)
                owed = max(owed - effort.spent + before, -tuning.TURN)
                yield
        yield
        before = effort.spent


def _share(proof: Proof, improver: Improver) -> float:
    if not improver.dives:
        return tuning.FIRST_DIVE_SHARE
    if proof.is_exact and improver.search.network.job_count > tuning.TREE_JOBS:
        return tuning.HUGE_PLAN_SHARE
    has_second = improver.effort.spent > tuning.SECOND_THREAD_AFTER
    return tuning.PLAN_SHARE_BESIDE_THREAD if has_second else 1


def replanning_turns(search: NetworkSearch) -> Iterator[None]:
    """For a group whose whole graph would not fit in memory."""
    monitor = search.monitor
    monitor.note, monitor.activity = f"{monitor.note} {TOO_LARGE}".strip(), "Replanning parts"
    replanner = Replanner(search, Effort(), np.random.default_rng(monitor.seed))
    patience = search.network.job_count // tuning.JOBS_A_FAILURE
    while search.plan is not None and replanner.failures < patience and not search.done:
        for _ in replanner.replan(None):
            pass
        yield
