"""The Learn page: lessons played from the real algorithms, and exercises on them."""

import streamlit as st

from dashboard.learn.classroom import Classroom, classroom
from dashboard.learn.exercises import beat_view, counterexample_view, sheets_view
from dashboard.learn.inputs import jobs_menu, sidebar
from dashboard.learn.player import FOLDER
from dashboard.learn.steps import steps_view
from dashboard.widgets import text
from fjscore.lessons.catalogue import heading
from fjscore.lessons.link import VIEWS

_SHOW = {
    "steps": steps_view,
    "beat": beat_view,
    "counterexample": counterexample_view,
    "sheets": sheets_view,
}


def learn_page() -> None:
    room = classroom()
    room.follow_address()
    st.html(FOLDER / "style.css")
    with st.sidebar:
        sidebar(room)
    room.update_address()
    # Each part keeps its place whatever the others hold, so that the player is not made anew.
    with st.container(gap="xsmall"):
        _heading(room)
        if room.complaint:
            text.notice(room.complaint, "warning")
    _tabs(room)


def _heading(room: Classroom) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        with st.container(gap=None, key="title"):
            text.title(heading(room.key))
            below = " Scroll down for the notes." * (room.view == "steps")
            text.quiet(room.lesson.problem + below)
        st.button(
            "Leave presentation" if room.present else "Present",
            key="presenting" if room.present else "present",
            icon=":material/close:" if room.present else ":material/co_present:",
            on_click=setattr,
            args=(room, "present", not room.present),
        )
        jobs_menu(room)


def _tabs(room: Classroom) -> None:
    def changed() -> None:
        room.view = next(view for view in VIEWS if VIEWS[view] == st.session_state["activity"])

    st.session_state["activity"] = VIEWS[room.view]
    tabs = st.tabs(list(VIEWS.values()), key="activity", on_change=changed)
    with tabs[list(VIEWS).index(room.view)]:
        _SHOW[room.view](room)
