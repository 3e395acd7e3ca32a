"""The list of recent work, in the sidebar."""

import time

import streamlit as st

from dashboard.keeping.session import own_tab
from dashboard.keeping.tab import Tab
from dashboard.keeping.tabs import EXPIRY_SECONDS, all_tabs
from dashboard.keeping.work_file import About
from dashboard.widgets import text
from fjscore.explain.describe import counted
from fjscore.model import InputError

KEY = "recent-work"


def recent_work() -> None:
    """Nothing until there is some."""
    with st.container():
        if not (tab := own_tab()):
            return
        tab.keep()
        if tab.store.trouble:
            text.notice(tab.store.trouble, "warning")
        if entries := tab.store.entries():
            label, icon = f"Recent work ({len(entries)})", ":material/history:"
            menu = st.popover(label, icon=icon, width="stretch", key=KEY, on_change="rerun")
            if menu.open:
                with menu, st.container(key="recent-list", gap="xsmall"):
                    _list(tab, entries)


def _list(tab: Tab, entries: dict[str, About]) -> None:
    for name, about in entries.items():
        with st.container(horizontal=True, vertical_alignment="center", wrap=False, gap="xsmall"):
            when = "open here" if name == tab.name else _ago(time.time() - about.saved)
            text.entry(about.title, f"{about.summary} · {when}")
            st.button(
                "Open", f"open-{name}", on_click=_open, args=(tab, name), disabled=name == tab.name
            )
            st.button("Delete", f"delete-{name}", on_click=tab.store.delete, args=(name,))
    if folder := all_tabs().folder:
        text.quiet(f"Kept on this computer, in {folder.folder}.")
    else:
        text.quiet(
            f"Kept in the server's memory for this tab alone, until {EXPIRY_SECONDS // 60} minutes "
            "after you leave. Download a study to keep it longer."
        )
    if len(entries) > 1:
        with st.expander("Delete all"):
            label = f"Delete all {len(entries)} for good"
            st.button(label, on_click=_delete, args=(tab, list(entries)))


def _open(tab: Tab, name: str) -> None:
    st.session_state[KEY] = False
    try:
        all_tabs().take_up(tab, name)
        tab.work.forms["address"] = {"written": None}
    except InputError as error:
        tab.work.link_error = str(error)


def _delete(tab: Tab, names: list[str]) -> None:
    for name in names:
        tab.store.delete(name)


def _ago(seconds: float) -> str:
    for unit, length in (("day", 86_400), ("hour", 3600), ("minute", 60)):
        if seconds >= length:
            return f"{counted(int(seconds // length), unit)} ago"
    return "just now"
