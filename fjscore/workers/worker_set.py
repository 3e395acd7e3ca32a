"""Which processes a pool keeps.

One solver compiles what is most needed, and the others start once they can load its work from the
cache. A compiler prepares the rest at low priority. The fallback needs no compiling, so it
bridges both waits, and it stays for calls.
"""

import time
from collections.abc import Callable, Iterator

from fjscore.workers.messages import COMPILER, FALLBACK, SOLVER
from fjscore.workers.process import Worker

MOST_FAILED_STARTS = 3
LOWEST_PRIORITY = 19


class WorkerSet:
    """``start`` takes a role and a niceness. The pool's lock guards it."""

    def __init__(
        self,
        size: int,
        fallback: bool,
        compiler: bool,
        niceness: int,
        head_start: float,
        start: Callable[[str, int], Worker],
    ) -> None:
        self.warmed_up = False  # a solver has been ready
        self.failed_starts = 0
        self._size, self._fallback, self._compiler_due = size, fallback, compiler
        self._niceness, self._start = niceness, start
        self._others_from = time.monotonic() + head_start
        self._workers: list[Worker] = []

    def __iter__(self) -> Iterator[Worker]:
        return iter(tuple(self._workers))

    def of(self, role: str) -> list[Worker]:
        return [worker for worker in self._workers if worker.role == role]

    @property
    def cannot_start(self) -> bool:
        return self.failed_starts >= MOST_FAILED_STARTS

    def fill(self) -> None:
        if self.cannot_start:
            return
        cold, due = any(worker.compiling for worker in self), time.monotonic() >= self._others_from
        wanted = {
            FALLBACK: int(self._fallback and (cold or due)),
            SOLVER: self._size if self.warmed_up and due else 1,
        }
        for role, count in wanted.items():
            for _ in range(count - len(self.of(role))):
                self._workers.append(self._start(role, self._niceness))
        if self._compiler_due and (cold or (self.warmed_up and due)):
            self._compiler_due = False
            self._workers.append(self._start(COMPILER, LOWEST_PRIORITY))

    def end(self, worker: Worker) -> None:
        self._workers.remove(worker)
        worker.process.kill()
