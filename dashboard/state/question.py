"""A question about an answer, which takes several solves."""

from collections.abc import Callable
from typing import Generic, TypeVar

from dashboard.server.solvers import pool
from fjscore.explain.budget import Budget, Enough
from fjscore.model import InputError, Instance, Result
from fjscore.workers import Background, Request

PATIENCE = 0.4  # seconds; one that ends this soon is never shown as under way

Found = TypeVar("Found")


class Solves(Background[Found]):
    """Those that answer what was ``asked``, within one budget of time."""

    def __init__(self, asked: object, seconds: float, ask: Callable[[Budget], Found]) -> None:
        self.asked, self.budget = asked, Budget(seconds, self._solve)
        self._submit = pool().submit
        super().__init__(lambda _: ask(self.budget))

    def stop(self) -> None:
        self.budget.stop.set()
        super().stop()

    def _solve(self, instance: Instance, seconds: float, enough: Enough) -> Result:
        run = self.wait_for(self._submit(Request(instance, time_limit=seconds)), enough)
        if run.error:
            raise InputError(run.error)
        return run.result or self.budget.unknown(instance)


class Question(Generic[Found]):
    """The latest finding on one matter. A failure leaves the finding before it in place."""

    def __init__(self) -> None:
        self.asked: object = None  # what ``found`` answers
        self.found: Found | None = None
        self.work: Solves[Found] | None = None  # under way, or failed

    def ask(self, asked: object, seconds: float, ask: Callable[[Budget], Found]) -> Found | None:
        """The finding for ``asked``, or None until there is one. Asking again starts nothing."""
        if self.work and self.work.asked != asked:
            self.abandon()
        if self.asked != asked and not self.work:
            self.work = Solves(asked, seconds, ask)
            self.work.wait(PATIENCE)
        self.collect()
        return self.found if self.asked == asked else None

    def collect(self) -> None:
        if (work := self.work) and work.done and not work.error:
            self.asked, self.found, self.work = work.asked, work.value, None

    def abandon(self) -> None:
        if self.work:
            self.work.stop()
        self.work = None

    def again(self) -> None:
        """Have the next ``ask`` start afresh."""
        self.abandon()
        self.asked = None
