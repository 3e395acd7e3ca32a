"""Tabu search with path relinking, on several threads that share one pool of good schedules.

After Zhang, Li, Guan and Rao, 2007 (the neighbourhood N7) and Peng, Lü and Cheng, 2015 (path
relinking). Deadlines enter as tails, through the guess τ of Balas et al., §6.
"""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from fjscore.job_shop.dispatch import offer_dispatched
from fjscore.job_shop.engine.elite import Elite
from fjscore.job_shop.engine.walk import Walk
from fjscore.job_shop.graph import ONLY_DEADLINES
from fjscore.job_shop.search import Search
from fjscore.job_shop.shop import Shop, job_shop_algorithm
from fjscore.search.cp_sat import WORKERS
from fjscore.search.monitor import Monitor
from fjscore.search.registry import Parameter
from fjscore.system.resources import usable_cores

PATIENCE = Parameter(
    "patience",
    "Patience",
    300,
    "Stop after this many searches in a row find nothing better.",
    low=1,
    high=1_000_000,
)


@job_shop_algorithm(
    name="tabu",
    title="Tabu search",
    exact=False,
    citation="Zhang, Li, Guan and Rao, 2007; Peng, Lü and Cheng, 2015",
    explanation="Keeps moving one operation of the critical path, even for the worse, and forbids "
    "undoing recent moves. Each new search sets out from halfway between two of the best "
    "schedules so far.",
    parameters=(WORKERS, PATIENCE),
)
def tabu(search: Search[Shop], workers: int, patience: int) -> None:
    offer_dispatched(search)
    if not search.done:
        Tabu(search).run(thread_count(workers, search.monitor), patience)


def thread_count(workers: int, monitor: Monitor) -> int:
    """Under a node limit the default is one thread, so that one seed gives one run."""
    return workers or (1 if math.isfinite(monitor.node_limit) else usable_cores())


class Tabu:
    """Each move counts as a node. The kernels run without the GIL, and all else under a lock."""

    def __init__(self, search: Search[Shop]) -> None:
        self._search, self._elite = search, Elite(search.problem, search.monitor.seed)
        self._fruitless, self._halted = 0, False
        self._from_best = True
        # Compile in this thread, where the monitor's clock is held for it.
        Walk(search.problem, search.starts, ONLY_DEADLINES, 0).advance(0, search.monitor.stop_flag)

    def run(self, threads: int, patience: float) -> None:
        """Search until ``patience`` walks in a row have failed, or the run is over."""
        self._search.monitor.activity, self._fruitless = "Tabu search", 0
        with self.beside(threads - 1, patience):
            self._work(patience, None)

    @contextmanager
    def beside(
        self, threads: int, patience: float = math.inf, on_better: Callable[[], None] | None = None
    ) -> Iterator[None]:
        """Search on other threads while the body runs."""
        self._halted = False
        with ThreadPoolExecutor(max(threads, 1), "tabu") as pool:
            try:
                workers = [pool.submit(self._work, patience, on_better) for _ in range(threads)]
                yield
            finally:
                self._halted = True
        for worker in workers:
            worker.result()

    @property
    def _tau(self) -> int:
        score = self._search.score
        return ONLY_DEADLINES if score.tardiness else score.makespan - 1

    def _work(self, patience: float, on_better: Callable[[], None] | None) -> None:
        search, monitor = self._search, self._search.monitor
        while not (self._halted or search.done or self._fruitless >= patience):
            with search.lock:
                keys = (
                    search.starts if self._from_best else self._elite.next_start(monitor.stop_flag)
                )
                self._from_best, seed = False, int(self._elite.random.integers(2**62))
                self._fruitless += 1
            walk = Walk(search.problem, keys, self._tau, seed)
            while not (walk.ended or self._halted or search.done):
                moves = walk.advance(monitor.node_limit - monitor.node_count, monitor.stop_flag)
                with search.lock:
                    monitor.node_count += moves
                    if search.offer(walk.best):
                        self._fruitless = 0
                        if on_better:
                            on_better()
            with search.lock:
                self._elite.admit(walk.best, self._tau)
