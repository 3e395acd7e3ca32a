"""Who is still there. The runs of a visitor who has left are ended."""

import re
import threading
import time
from collections.abc import Callable

from fjscore.workers import Call, Pool

GRACE = 20.0  # seconds; a page that was reloaded, or lost its connection, is back by then
WATCH_SECONDS = 1.0
FORGET_AFTER = 600.0  # seconds

LOST_TOUCH = "This was ended, as its page had lost touch with the server."


_TAB = re.compile(r"\bfjscore-tab\.([0-9a-f]{32})\b")  # as tab.js sends it
_sessions: dict[str, str] = {}  # the latest of each tab


def visitor() -> str | None:
    """Whose page is being drawn in this thread: a tab, or failing that a session."""
    return named_tab() or _session()


def named_tab() -> str | None:
    """The secret name of the tab whose page is being drawn, which is noted as present."""
    import streamlit as st

    if not (session := _session()):
        return None
    if not (found := _TAB.search(st.context.headers.get("Sec-WebSocket-Protocol", ""))):
        return None
    _sessions[owner := f"tab {found[1]}"] = session
    return owner


def forget(owner: str) -> None:
    _sessions.pop(owner, None)


def _session() -> str | None:
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    context = get_script_run_ctx(suppress_warning=True)
    return context.session_id if context else None


def is_connected(owner: str) -> bool:
    from streamlit import runtime

    return runtime.get_instance().is_active_session(_sessions.get(owner, owner))


class Presence:
    def __init__(self, is_connected: Callable[[str], bool] = is_connected) -> None:
        self._is_connected = is_connected
        self._missed_since: dict[str, float] = {}
        self._watching = False

    def has_left(self, owner: object) -> bool:
        """The grace counts from when the visitor is first missed."""
        if not self._watching or not isinstance(owner, str):
            return False
        if self._is_connected(owner):
            self._missed_since.pop(owner, None)
            return False
        now = time.monotonic()
        return now - self._missed_since.setdefault(owner, now) >= GRACE

    def watch(self, pool: Pool) -> None:
        self._watching = True
        threading.Thread(target=self._watch, args=(pool,), daemon=True).start()

    def _watch(self, pool: Pool) -> None:
        while not pool.closed.wait(WATCH_SECONDS):
            for run in pool.runs:
                # A call is brief, and others may be waiting for the same one.
                if not isinstance(run.request, Call) and self.has_left(run.owner):
                    run.stop(LOST_TOUCH)
            for owner, since in list(self._missed_since.items()):
                if self._is_connected(owner) or time.monotonic() - since > FORGET_AFTER:
                    self._missed_since.pop(owner, None)
