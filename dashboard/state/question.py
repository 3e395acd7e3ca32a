"""A question that takes several solves. A thread of its own puts them to the workers in turn."""

import logging
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

import streamlit as st

from dashboard.server.solvers import pool
from dashboard.widgets import text
from fjscore.explain.budget import Budget, Enough
from fjscore.explain.describe import counted
from fjscore.model import InputError, Instance, Result
from fjscore.workers import Request

PATIENCE = 0.4  # seconds; one that ends this soon is never shown as under way
POLL_SECONDS = 0.5
WATCH_SECONDS = 0.05

Found = TypeVar("Found")


class Inquiry(Generic[Found]):
    """Once ``done``, it has what it ``found``, or an ``error``."""

    def __init__(self, asked: object, seconds: float, ask: Callable[[Budget], Found]) -> None:
        self.asked, self.error = asked, ""
        self.found: Found | None = None
        self.budget = Budget(seconds, self._solve)
        self._submit = pool().submit
        self._thread = threading.Thread(target=self._work, args=(ask,), daemon=True)
        self._thread.start()

    @property
    def done(self) -> bool:
        return not self._thread.is_alive()

    def wait(self, seconds: float = PATIENCE) -> None:
        self._thread.join(seconds)

    def stop(self) -> None:
        self.budget.stop.set()

    def _work(self, ask: Callable[[Budget], Found]) -> None:
        try:
            self.found = ask(self.budget)
        except InputError as error:
            self.error = str(error)
        except Exception as error:  # the page must hear of it, or it would show nothing at all
            logging.getLogger(__name__).exception("A question about the answer failed.")
            self.error = f"This failed, which is a bug. {type(error).__name__}: {error}"

    def _solve(self, instance: Instance, seconds: float, enough: Enough) -> Result:
        run = self._submit(Request(instance, time_limit=seconds))
        while not run.wait(WATCH_SECONDS):
            if self.budget.stop.is_set() or (run.progress and enough(run.progress)):
                run.stop()
        if run.error:
            raise InputError(run.error)
        return run.result or self.budget.unknown(instance)


class Question(Generic[Found]):
    """The latest finding on one matter. A failure leaves the finding before it in place."""

    def __init__(self) -> None:
        self.asked: object = None  # what ``found`` answers
        self.found: Found | None = None
        self.inquiry: Inquiry[Found] | None = None  # under way, or failed

    def ask(self, asked: object, seconds: float, ask: Callable[[Budget], Found]) -> Found | None:
        """The finding for ``asked``, or None until there is one. Asking again starts nothing."""
        if self.inquiry and self.inquiry.asked != asked:
            self.abandon()
        if self.asked != asked and not self.inquiry:
            self.inquiry = Inquiry(asked, seconds, ask)
            self.inquiry.wait()
        self.collect()
        return self.found if self.asked == asked else None

    def collect(self) -> None:
        if (inquiry := self.inquiry) and inquiry.done and not inquiry.error:
            self.asked, self.found, self.inquiry = inquiry.asked, inquiry.found, None

    def abandon(self) -> None:
        if self.inquiry:
            self.inquiry.stop()
        self.inquiry = None

    def again(self) -> None:
        """Have the next ``ask`` start afresh."""
        self.abandon()
        self.asked = None

    def show_state(self, doing: str, key: str) -> None:
        """What stands in for the finding until there is one."""
        if self.inquiry and self.inquiry.done and self.inquiry.error:
            text.notice(self.inquiry.error, "error")
            st.button("Try again", on_click=self.again, key=f"{key}-again")
        elif self.inquiry:
            _under_way(self.inquiry, doing, key)


@st.fragment(run_every=POLL_SECONDS)
def _under_way(inquiry: Inquiry[Found], doing: str, key: str) -> None:
    if inquiry.done:
        st.rerun()
    solves, stopping = inquiry.budget.solves, inquiry.budget.stop.is_set()
    with st.container(horizontal=True, vertical_alignment="center"):
        text.notice(f"{doing}…" + (f" {counted(solves, 'solve')} so far." if solves > 1 else ""))
        st.button("Stop this", on_click=inquiry.stop, disabled=stopping, key=f"{key}-stop")
