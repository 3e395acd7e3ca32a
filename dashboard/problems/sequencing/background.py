"""Work that a view asks for beside the page's own run, done without holding up the page."""

import threading
from collections.abc import Callable, Iterable
from typing import Generic, TypeVar

import streamlit as st

from dashboard.server.solvers import pool
from dashboard.widgets import text
from fjscore.model import InputError
from fjscore.workers.run import Asked, Run

POLL_SECONDS = 0.5

Item = TypeVar("Item")


class Background(Generic[Item]):
    """Gathers what ``produce`` yields. ``asked`` tells what for, so that stale work is known."""

    def __init__(
        self, asked: object, produce: "Callable[[Background[Item]], Iterable[Item]]"
    ) -> None:
        self.asked, self.error = asked, ""
        self.items: list[Item] = []
        self._submit = pool().submit  # here, as only the page's own thread knows the visitor
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._gather, args=(produce,), daemon=True)
        self._thread.start()

    def _gather(self, produce: "Callable[[Background[Item]], Iterable[Item]]") -> None:
        try:
            for item in produce(self):
                self.items.append(item)
        except InputError as error:
            self.error = str(error)

    def wait(self, seconds: float = 0) -> bool:
        """Whether it has ended, after at most so long."""
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def stop(self) -> None:
        self._stop.set()

    def finished(self, asked: Asked) -> Run[Asked]:
        """Have a worker do it. Stopping, or a run that fails, ends the whole of the work."""
        run = self._submit(asked)
        while not run.wait(0.1) and not self._stop.is_set():
            pass
        if self._stop.is_set():
            run.stop()
            raise InputError("Stopped.")
        if run.error:
            raise InputError(run.error)
        return run


@st.fragment(run_every=POLL_SECONDS)
def until_done(work: Background[Item], saying: Callable[[int], str]) -> None:
    """Says how far it is, from the number of items, and redraws the page when it has ended."""
    if work.wait():
        st.rerun()
    text.quiet(saying(len(work.items)))
