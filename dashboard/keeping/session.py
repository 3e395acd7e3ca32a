"""Joining Streamlit's session, which a reload ends, to the tab, which it does not."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from dashboard.keeping.tab import Tab
from dashboard.keeping.tabs import all_tabs
from dashboard.server.presence import named_tab
from dashboard.state import links

ALSO_KEPT = ("experiments", "days", "days-form", "tau-curve")  # through a reload only


def own_tab() -> Tab | None:
    """None for a client that does not name its tab."""
    return st.session_state.get("tab")


@contextmanager
def keeping() -> Iterator[None]:
    """Draw the page within this."""
    if owner := named_tab():
        query = st.query_params.to_dict()
        tab = all_tabs().arrive(owner, by_link=bool(query))
        with tab.lock:
            if own_tab() is not tab:
                _come_back(tab, query)
            st.session_state.update(tab=tab, workspace=tab.work, compare=tab.comparing)
    yield
    if owner:
        tab.keep()
        tab.other = {key: st.session_state[key] for key in ALSO_KEPT if key in st.session_state}
        tab.view = st.session_state.get("view", tab.view)


def _come_back(tab: Tab, query: dict[str, str]) -> None:
    """A link to something else is followed, and what was open stays among the recent work."""
    work = tab.work
    st.session_state.update(tab.other)
    if not links.names_an_instance(query):
        if tab.is_kept:  # so that its link, if it has one, is written again
            work.forms["address"] = {"written": None}
    elif (tab.is_kept or "address" in work.forms) and query == links.link_of(work):
        work.forms["address"] = {"written": query, "ever": True}
    else:
        before, forms = work.original, dict(work.forms)
        tab.keep()
        for name in ("address", "upload", "picker"):
            work.forms.pop(name, None)
        links.follow_address(work)
        if work.original is before:
            work.forms = forms | {"address": work.forms["address"]}
        return
    if tab.view in (form := work.forms.get("tabs", {})).get("names", ()):
        form["first"] = tab.view
