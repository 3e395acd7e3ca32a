"""The caveats beside an answer, each with a button for every way to settle it."""

from collections.abc import Callable, Sequence
from functools import partial

import streamlit as st

from dashboard.panels.upload import upload_on_page
from dashboard.state import rereading
from dashboard.state.workspace import Workspace
from dashboard.widgets import text
from fjscore.explain.describe import counted
from fjscore.model.caveat import Choice, choices_of
from fjscore.rules import caveats_of

IN_VIEW = 3


def caveat_list(work: Workspace, sentences: Sequence[str] | None = None) -> None:
    """Those of an answer, or else of the instance. Only those that still hold have buttons."""
    holding = {str(caveat): caveat for caveat in caveats_of(work.instance)}
    shown = list(holding if sentences is None else sentences)
    if not shown:
        return
    lines = [
        partial(_line, work, sentence, holding.get(sentence, ""), number)
        for number, sentence in enumerate(shown)
    ]
    first = len(lines) if len(lines) <= IN_VIEW else IN_VIEW - 1
    with st.container(key="caveats", gap="xxsmall"):
        for line in lines[:first]:
            line()
        if rest := lines[first:]:
            with st.expander(f"And {counted(len(rest), 'more caveat')}", type="compact"):
                for line in rest:
                    line()


def _line(work: Workspace, sentence: str, caveat: str, number: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        text.caveat(sentence)
        for at, choice in enumerate(choices_of(caveat)):
            if way := _way_to_take(work, caveat, choice):
                take, warning = way
                st.button(
                    text.literal(choice.label),
                    key=f"settle-{number}-{at}",
                    on_click=take,
                    help=warning,
                    disabled=bool(work.draft.error),
                )


def _way_to_take(
    work: Workspace, caveat: str, choice: Choice
) -> tuple[Callable[[], None], str | None] | None:
    """What takes the choice, and a warning. None if it needs a file that is no longer here."""
    if (upload := upload_on_page(work)) and caveat in work.original.caveats:
        warning = rereading.EDITS_LOST if rereading.has_edits(work) else None
        return partial(upload.settle, work, choice), warning
    if rereading.sets_only_rules(work, choice):
        return partial(rereading.set_rules, work, choice), None
    return None
