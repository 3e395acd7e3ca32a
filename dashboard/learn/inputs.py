"""The choice of lesson, and its instance."""

from functools import partial
from random import Random
from typing import Any

import streamlit as st

from dashboard.learn.session import LearnSession
from dashboard.widgets import text
from dashboard.widgets.bound import bound, parameter_fields
from dashboard.widgets.grid import grid
from fjscore.lessons.catalogue import LESSONS, heading
from fjscore.lessons.tables import LONGEST_NAME, Column
from fjscore.search.registry import Value


class _Settings(dict[str, Value]):
    """Passes on what the fields write into it."""

    def __init__(self, session: LearnSession) -> None:
        super().__init__(session.setup.settings)
        self._room = session

    def __setitem__(self, name: str, value: Value) -> None:
        self._room.set(name, value)


def sidebar(session: LearnSession) -> None:
    lesson = session.lesson
    bound(
        st.selectbox, "Lesson", session.key, session.turn_to, "lesson", options=list(LESSONS),
        format_func=heading,
    )  # fmt: skip
    shown = next(
        (name for name in lesson.examples if lesson.example(name).rows == session.setup.rows), None
    )
    bound(
        st.selectbox, "Example", shown, lambda name: session.open(lesson.example(name)),
        f"example-{session.key}", options=list(lesson.examples), placeholder="Your own jobs",
    )  # fmt: skip
    parameter_fields(lesson.parameters, _Settings(session), f"parameter-{session.key}")
    st.button("Draw random jobs", on_click=partial(_draw, session), width="stretch")
    text.quiet("All jobs here are invented.")


def jobs_menu(session: LearnSession) -> None:
    """It opens over the pseudocode, so that the chart can be watched while the jobs change."""
    menu = st.popover("Edit jobs", icon=":material/edit:", key="edit-jobs", on_change="rerun")
    if not menu.open:
        session.fault = ""  # the faulty cells go with the grid
        return
    with menu, st.container(key="jobs-menu", gap="xsmall"):
        with st.container():
            if session.fault:
                text.notice(f"{session.fault} The last sound jobs are still shown.", "error")
        _grid(session)


def _grid(session: LearnSession) -> None:
    lesson = session.lesson
    headings = lesson.table.headings
    columns = {"Job": st.column_config.TextColumn(max_chars=LONGEST_NAME, width=58)}
    columns |= {column.name: _column(column) for column in lesson.table.columns}
    rows = [dict(zip(headings, row, strict=True)) for row in session.setup.rows]
    grid("Lesson jobs", session.visit, lambda: rows, session.edit, columns, headings)
    text.quiet(f"Double-click a cell to change it. Up to {lesson.most_jobs} jobs.")


def _column(column: Column) -> Any:
    if not column.high:
        return st.column_config.TextColumn(width=185, help="Machines in order, with durations")
    words = f"A whole number from {column.low} to {column.high}"
    return st.column_config.NumberColumn(step=1, format="%d", help=words, width=68)


def _draw(session: LearnSession) -> None:
    lesson = session.lesson
    rows = lesson.table.random(Random(), len(lesson.example().rows))
    session.open(lesson.setup(rows, dict(session.setup.settings)))
