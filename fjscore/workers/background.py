"""Work that takes several runs, led by a thread so that its caller need not wait.

One run needs no thread: a ``Run`` has the same ``done``, ``wait``, ``stop``, ``stopping``,
``value`` and ``error``. Neither knows anything of a page.
"""

import logging
import threading
import weakref
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from fjscore.model import InputError, Progress
from fjscore.workers.run import Asked, Run

PROGRESS_SECONDS = 0.05  # between two looks at whether a run has come far enough

Value = TypeVar("Value")


class Background(Generic[Value]):
    """Starts ``work`` at once, with itself as the argument. Any thread may read or stop it.

    Once ``done``, it has the ``value`` that the work returned, or the ``error`` that it raised.
    """

    def __init__(self, work: Callable[[Any], Value]) -> None:
        self.value: Value | None = None
        self.error = ""
        self._awaited: set[Run] = set()
        self._stop = threading.Event()
        self._done = threading.Event()
        threading.Thread(target=self._main, args=(work,), daemon=True).start()

    @property
    def done(self) -> bool:
        return self._done.is_set()

    @property
    def stopping(self) -> bool:
        return self._stop.is_set()

    def wait(self, seconds: float | None = None) -> bool:
        """Wait at most so long for the end, and tell whether it has come."""
        return self._done.wait(seconds)

    def stop(self) -> None:
        """Stop the runs that it waits for, now or later. This returns at once."""
        self._stop.set()
        for run in self._awaited.copy():
            run.stop()

    # For the work itself

    def wait_for(
        self, run: Run[Asked], enough: Callable[[Progress], bool] | None = None
    ) -> Run[Asked]:
        """The run, once it has ended. It is stopped early if its progress is ``enough``."""
        self._awaited.add(run)  # before looking at ``stopping``, so that no Stop falls between
        if self.stopping:
            run.stop()
        while not run.wait(PROGRESS_SECONDS if enough else None):
            if enough and (progress := run.progress) and enough(progress):
                run.stop()
        self._awaited.discard(run)
        return run

    def in_parallel(self, part: Callable[[], object], count: int) -> None:
        """Call it from so many threads, and wait for all. An error in one stops the others."""
        threads = [
            threading.Thread(target=self._guarded, args=(part,), daemon=True) for _ in range(count)
        ]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join()

    def _main(self, work: Callable[[Any], Value]) -> None:
        try:
            self.value = self._guarded(lambda: work(self))
        finally:
            self._done.set()

    def _guarded(self, part: Callable[[], Any]) -> Any:
        try:
            return part()
        except InputError as error:
            self.error = self.error or str(error)
        except Exception as error:  # the caller must hear of it, or it would show nothing at all
            logging.getLogger(__name__).exception("Work in the background failed.")
            self.error = self.error or f"This failed. {type(error).__name__}: {error}"
        self.stop()
        return None


class StopWhenDropped:
    """Whoever holds this owns the work: it is stopped once nobody does."""

    def __init__(self, work: Background[Any]) -> None:
        weakref.finalize(self, work.stop)
