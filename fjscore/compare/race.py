"""A comparison on its way through a pool of workers."""

import threading
from collections.abc import Callable

from fjscore.compare.record import Comparison
from fjscore.model import InputError
from fjscore.workers import Background, Request, Run


class Race(Background[None]):
    """Submits one entry at a time, so that none slows another.

    Stopping it ends the current entry with its best schedule, and starts no other.
    """

    def __init__(self, comparison: Comparison, submit: Callable[[Request], Run]) -> None:
        self._submit = submit
        self._lock = threading.Lock()
        self._settled = comparison
        self._current: tuple[int, Run] | None = None
        super().__init__(Race._work)

    @property
    def comparison(self) -> Comparison:
        """As it stands, with the progress of the entry that is running."""
        with self._lock:
            if self._current and self._current[1].started:
                place, run = self._current
                return self._settled.updated(place, state="running", progress=run.progress)
            return self._settled

    @property
    def run(self) -> Run | None:
        """The one that is under way, or in the queue."""
        current = self._current
        return current[1] if current else None

    def skip(self) -> None:
        """End the current entry with its best schedule, and go on to the next."""
        if run := self.run:
            run.stop()

    def _work(self) -> None:
        for place in self._settled.waiting:
            with self._lock:
                run = self._start(place)
            if run:
                self.wait_for(run)
                state = "done" if run.result else "failed" if run.error else "skipped"
                with self._lock:
                    self._current = None
                    self._settled = self._settled.updated(
                        place,
                        state=state,
                        result=run.result,
                        reason=run.error or run.remark,
                        accompanied=run.accompanied,
                    )

    def _start(self, place: int) -> Run | None:
        asked, entry = self._settled, self._settled.attempts[place].entry
        if self.stopping:
            self._settled = asked.updated(place, state="skipped")
            return None
        arguments = (entry.algorithm, asked.time_limit, asked.seed, entry.parameters)
        try:
            run = self._submit(Request(asked.instance, *arguments, timed=True))
        except InputError as refusal:
            self._settled = asked.updated(place, state="failed", reason=str(refusal))
            return None
        self._current = (place, run)
        return run
