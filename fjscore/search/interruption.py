"""Ctrl-C during a solve.

Python handles signals in its main thread, and only between bytecodes. A kernel there would not
hear one, and the exception would then be raised while Numba builds the kernel's result, which can
crash. So the main thread only waits, and another does the work.
"""

import os
import queue
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from contextvars import copy_context
from functools import partial
from typing import Any, TypeVar

Value = TypeVar("Value")

WAKE_SECONDS = 0.05  # on Windows a signal does not end a wait


def interruptibly(work: Callable[[], Value], cancel: Callable[[], None]) -> Value:
    """Return ``work()``. If a signal handler raises, cancel the work, let it end, and raise that.

    A second Ctrl-C gives up waiting for it to end.
    """
    in_main_thread = threading.current_thread() is threading.main_thread()
    # A profiler sees only the thread in which it was started.
    if not (in_main_thread and callable(signal.getsignal(signal.SIGINT))) or sys.getprofile():
        return work()
    thread = _idle.pop() if _idle else _SolverThread()
    try:
        value, failure = thread.outcome_of(partial(copy_context().run, work))
    except BaseException:
        cancel()
        thread.end()
        raise
    _idle.append(thread)
    if failure:
        raise failure
    return value


class _SolverThread(threading.Thread):
    """Kept between solves, as HiGHS sets up a pool of its own for each new thread that calls it."""

    def __init__(self) -> None:
        super().__init__(name="fjscore-solver", daemon=True)
        self._tasks: queue.SimpleQueue[Callable[[], Any] | None] = queue.SimpleQueue()
        self._outcomes: queue.SimpleQueue[tuple[Any, BaseException | None]] = queue.SimpleQueue()

    def run(self) -> None:
        while task := self._tasks.get():
            try:
                self._outcomes.put((task(), None))
            except BaseException as failure:  # raised again in the caller's thread
                self._outcomes.put((None, failure))
            del task  # it holds the instance

    def outcome_of(self, task: Callable[[], Any]) -> tuple[Any, BaseException | None]:
        if self.ident is None:
            self.start()
        self._tasks.put(task)
        while True:
            with suppress(queue.Empty):
                return self._outcomes.get(timeout=WAKE_SECONDS)

    def end(self) -> None:
        self._tasks.put(None)
        while self.is_alive():
            self.join(WAKE_SECONDS)


_idle: list[_SolverThread] = []
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_idle.clear)
