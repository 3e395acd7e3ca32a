"""Pieces that the planning views share."""

from collections.abc import Callable, Sequence
from html import escape
from typing import Any

import streamlit as st

from dashboard.state.question import Question
from dashboard.widgets import poller, text, wording
from dashboard.widgets.bound import bound
from fjscore.explain.describe import counted
from fjscore.explain.overrides import job_ids
from fjscore.model import Instance, Schedule

MOST_ROWS = 300
MOST_LISTED_JOBS = 2000  # beyond this a list slows the browser, and the id is typed


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    text.table(header, rows[:MOST_ROWS])
    if len(rows) > MOST_ROWS:
        text.quiet(f"These are the first {MOST_ROWS:,} of {len(rows):,}.")


def finding(sentence: str, detail: str, tone: text.Tone) -> None:
    """Smaller than the page's answer, which stays in view above it."""
    st.html(
        f'<div class="fj-card fj-notice fj-finding fj-{tone}" role="status">'
        f"<strong>{escape(sentence)}</strong> {escape(detail)}</div>"
    )


def question_state(question: Question[Any], doing: str, key: str) -> None:
    """What stands in for the finding until there is one."""
    if not (work := question.work):
        return
    if work.done and work.error:
        text.notice(work.error, "error")
        st.button("Try again", on_click=question.again, key=f"{key}-again")
        return

    def draw() -> None:
        solves = work.budget.solves
        text.notice(f"{doing}…" + (f" {counted(solves, 'solve')} so far." if solves > 1 else ""))

    with st.container(horizontal=True, vertical_alignment="center"):
        poller.live(draw, lambda: work.done)
        st.button("Stop this", on_click=work.stop, disabled=work.stopping, key=f"{key}-stop")


def job_picker(
    label: str,
    instance: Instance,
    schedule: Schedule,
    job: str | None,
    choose: Callable[[str | None], None],
    key: str,
) -> None:
    """Rejected jobs come first."""
    ids, placed = job_ids(instance), set(schedule.job.tolist())
    asked, label = wording.spoken(label, instance.nouns), wording.label(label, instance.nouns)
    look = {"label_visibility": "collapsed", "placeholder": asked, "width": 250}
    if len(ids) > MOST_LISTED_JOBS:
        look["placeholder"] = f"{asked}: type its id"
        bound(st.text_input, label, job or "", lambda typed: choose(typed or None), key, **look)
        if job and job not in ids:
            text.quiet(f"There is no {instance.nouns.job.one} {job}.")
        return
    rejected = set(ids) - placed if instance.maximise else set()
    bound(
        st.selectbox,
        label,
        job if job in ids else None,
        choose,
        key,
        options=sorted(ids, key=lambda name: name not in rejected),
        format_func=lambda name: f"{name} (rejected)" if name in rejected else name,
        **look,
    )
