"""An experiment under way."""

import threading
import time
from collections import deque
from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager

from fjscore.experiments.design import Design, Key, Task
from fjscore.experiments.findings import Findings
from fjscore.experiments.record import FAILED, Record
from fjscore.experiments.runners import Runner
from fjscore.workers import Background


def tasks_left(design: Design, records: Mapping[Key, Record]) -> list[Task]:
    """Those with no record, and those that failed."""
    settled = {key for key, record in records.items() if record.status != FAILED}
    return [task for key, task in design.tasks.items() if key not in settled]


class Experiment(Background[None]):
    """Runs what ``records`` lacks. Stopping it gives up only the runs under way.

    ``save`` is called with each record, one at a time. ``error`` says why it ended early.
    """

    def __init__(
        self,
        design: Design,
        records: Mapping[Key, Record],
        runner: AbstractContextManager[Runner],
        save: Callable[[Key, Record], None] | None = None,
    ) -> None:
        self.design = design
        self._tasks = deque(tasks_left(design, records))
        self._findings = Findings(design, dict(records))
        self._records = dict(records)
        self.finished = self._finished_before = design.size - len(self._tasks)
        self._findings_at = self.finished
        self._first_ended: float | None = None
        self._save = save
        self._lock = threading.Lock()
        super().__init__(lambda _: self._lead(runner))

    @property
    def findings(self) -> Findings:
        """The same object until another run ends, so what it has worked out is kept."""
        with self._lock:
            if self._findings_at != self.finished:
                self._findings = Findings(self.design, dict(self._records))
                self._findings_at = self.finished
            return self._findings

    @property
    def seconds_left(self) -> float | None:
        """At the pace since the first run ended, as that one may have waited for compiling."""
        paced = self.finished - self._finished_before - 1
        if self._first_ended is None or paced < 1:
            return None
        return (time.monotonic() - self._first_ended) / paced * (self.design.size - self.finished)

    def _lead(self, opening: AbstractContextManager[Runner]) -> None:
        if not self._tasks:
            return
        with opening as runner:
            self.in_parallel(lambda: self._work(runner), min(runner.width, len(self._tasks)))

    def _work(self, runner: Runner) -> None:
        while task := self._next_task():
            if (record := runner.run(task, self)) is None:
                self.stop()
                return
            with self._lock:
                if self._save:
                    self._save(task.key, record)
                self._records[task.key] = record
                self._first_ended = self._first_ended or time.monotonic()
                self.finished += 1

    def _next_task(self) -> Task | None:
        with self._lock:
            return self._tasks.popleft() if self._tasks and not self.stopping else None
