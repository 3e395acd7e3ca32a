"""A request or a call on its way through a pool."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, Generic, TypeVar

from fjscore.model import Progress, Result
from fjscore.workers.messages import Call, Outcome, Request

Asked = TypeVar("Asked", Request, Call)


class Run(Generic[Asked]):
    """Only the pool writes here; any thread may read.

    Once ``done`` it has a ``result``, a call's ``value`` or an ``error``, or none of them if it
    was stopped before its search began. ``uncompiled`` tells that it ran as plain Python, so its
    time is not typical; ``accompanied``, that another run was under way at the same time.
    """

    def __init__(self, request: Asked, owner: Hashable, stop: Callable[["Run"], None]) -> None:
        self.request: Asked = request
        self.owner = owner
        self.started = False
        self.stopping = False
        self.uncompiled = False
        self.accompanied = False
        self.progress: Progress | None = None
        self.result: Result | None = None
        self.value: Any = None
        self.error: str | None = None
        self.remark = ""  # why it was stopped, if its owner did not ask

        self.turn = 0
        self.long = False  # it has searched for longer than a short run does
        self.has_slot = False  # and may keep a worker all the same
        self.declined = False  # by a worker that lacked its kernels
        self.outgrew_fallback = False
        self.best_so_far = Outcome()  # from before it went back to the queue

        self._stop = stop
        self._done = threading.Event()

    @property
    def done(self) -> bool:
        return self._done.is_set()

    @property
    def seconds(self) -> float:
        """Of search, in this attempt, when it last reported."""
        progress = self.progress
        return progress.seconds if progress else 0.0

    def wait(self, seconds: float | None = None) -> bool:
        """Wait at most so long for the end, and tell whether it has come."""
        return self._done.wait(seconds)

    def stop(self, remark: str = "") -> None:
        """Ask for the best schedule so far. This returns at once; the answer follows."""
        self.remark = self.remark or remark
        self._stop(self)

    def better_of(self, outcome: Outcome) -> Outcome:
        """This outcome, unless there was a better schedule before it went back to the queue."""
        asked, now, before = self.request, outcome.result, self.best_so_far.result
        if isinstance(asked, Call) or outcome.error or not before or before.objective is None:
            return outcome
        if not now or now.objective is None:
            return self.best_so_far
        gain = (now.objective - before.objective) * (1 if asked.instance.maximise else -1)
        if now.objective_name != before.objective_name:  # one meets the deadlines, and one is late
            gain = 1 if now.objective_name == asked.instance.objective_name else -1
        return outcome if gain >= 0 else self.best_so_far

    def finish(self, outcome: Outcome) -> None:
        if not self.done:
            self.result, self.error, self.value = outcome.result, outcome.error, outcome.value
            self._done.set()
