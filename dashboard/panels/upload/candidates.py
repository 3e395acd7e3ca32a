"""The readings among which the reader cannot choose, each with a few rows as it would take them."""

from collections.abc import Sequence

import streamlit as st

from dashboard.panels.upload.state import Upload
from dashboard.widgets import text
from dashboard.widgets.tables import abreast
from fjscore.model.caveat import Choice, choices_of

NARROW = 3  # columns; two such tables fit side by side


def candidates(upload: Upload, height: int) -> None:
    choices = upload.candidates
    across = 2 if all(len(row) <= NARROW for own in choices for row in own.rows[:1]) else 1
    with st.container(height=height, border=False, gap="xsmall"):
        for at, choice in abreast(list(enumerate(choices)), across):
            with st.container(border=True, gap="xsmall"):
                _choice(upload, choice, f"candidate-{at}")


def caveats(upload: Upload, height: int) -> None:
    assert upload.reading
    with st.container(height=height, border=False, gap="xsmall"):
        for number, caveat in enumerate(upload.reading.instance.caveats):
            with st.container(border=True, gap="xsmall"):
                text.caveat(caveat)
                _side_by_side(upload, choices_of(caveat), f"upload-settle-{number}")


def _side_by_side(upload: Upload, choices: Sequence[Choice], key: str) -> None:
    with st.container(horizontal=True):
        for at, choice in enumerate(choices):
            with st.container(width="content", gap="xsmall"):
                _choice(upload, choice, f"{key}-{at}")


def _choice(upload: Upload, choice: Choice, key: str) -> None:
    st.button(text.literal(choice.label), key, on_click=upload.take, args=(choice,))
    if choice.rows:
        text.table(choice.rows[0], choice.rows[1:])
