"""The page's one timer. It redraws the parts that show work under way, and the page at its end.

Streamlit addresses an element by its position, and a browser that is sent one for a position that
it lacks goes blank ("Bad delta path index"). A tick that arrives while the page is being drawn runs
straight afterwards, and first discards its fragment's unsent messages. Those of a later sibling, or
of a fragment within it, are still sent, and now lie beyond a gap. Hence:

- A live part is alone in a container of the page's own, and must hold no fragment (such as a
  chart's Save button). What has one is drawn by the page, which ``until`` redraws.
- The timer is set after the rest of the page, under a name that is new for each drawing. Streamlit
  ignores a tick under an older name, so a tick that counts comes from a browser that has the page.
"""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple, TypeVar
from uuid import uuid4

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

POLL_SECONDS = 0.5

Value = TypeVar("Value")


class _LivePart(NamedTuple):
    container: DeltaGenerator
    draw: Callable[[], object]
    outdated: Callable[[], object]
    seconds: float


_parts: ContextVar[list[_LivePart]] = ContextVar("live parts")


def live(
    draw: Callable[[], object],
    until: Callable[[], object] = lambda: False,
    seconds: float = POLL_SECONDS,
) -> None:
    """Draw here, and again at least every so many seconds. Once ``until``, redraw the page.

    Call it from the page itself, not from a dialog or another fragment.
    """
    _parts.get().append(_LivePart(st.container(), draw, until, seconds))


def throttled(make: Callable[[], Value], seconds: float) -> Callable[[], Value]:
    """For what is too costly to make at every tick: the same value for so many seconds."""
    value, due = make(), time.monotonic() + seconds

    def latest() -> Value:
        nonlocal value, due
        if time.monotonic() >= due:
            value, due = make(), max(due + seconds, time.monotonic())
        return value

    return latest


@contextmanager
def polling() -> Iterator[None]:
    """Draw the page within this. One with no live part gets no timer."""
    home = st.container(key="poller")  # first, so that it is there whatever becomes of the page
    parts: list[_LivePart] = []
    _parts.set(parts)
    name = st.session_state["poller-name"] = uuid4().hex
    yield
    if not parts:
        return
    first = True

    def tick() -> None:
        nonlocal first
        if st.session_state["poller-name"] != name:  # a page that failed leaves old names valid
            return
        # The first call ends the page's own drawing, which must be seen before it is replaced.
        if not first and any(part.outdated() for part in parts):
            st.rerun()
        first = False
        for part in parts:
            with part.container.container():
                part.draw()

    tick.__qualname__ = f"tick-{name}"  # Streamlit names a fragment after its function
    with home:
        st.fragment(tick, run_every=min(part.seconds for part in parts))()
