"""The Schedule tab: the chart, and beside it the details of what was clicked."""

from functools import partial

import streamlit as st

from dashboard.solve.board import details
from dashboard.solve.board.component import board, link
from dashboard.solve.board.drawing import drawing_of
from dashboard.solve.downloads import gantt_form
from dashboard.solve.planning import why
from dashboard.state import editing
from dashboard.state.workspace import Answer, Workspace
from dashboard.widgets import poller, text
from fjscore.explain.words import reason_for
from fjscore.model import FixedInstance

LONGEST_SEARCH = 20.0  # seconds, for a question that nobody had to ask for, and for Repair


def search_seconds(work: Workspace) -> float:
    return min(work.settings.time_limit, LONGEST_SEARCH)


def schedule_view(work: Workspace, answer: Answer) -> None:
    seconds = search_seconds(work)
    if answer.result.objective is None or not len(answer.instance.jobs):
        why.no_schedule_view(work.planning, answer, seconds)
        return
    drawing, edit = drawing_of(answer), editing.edit_of(answer)
    instance, job, unit = drawing.instance, work.planning.job, work.board.machine
    with st.container():
        blamed = why.in_conflict(work.planning, answer, seconds)
    panel = None
    if job in drawing.columns.ids:
        assert job is not None
        panel = partial(details.job_details, work, answer, drawing, job, seconds)
        blamed = why.in_the_way(instance, edit.plan.schedule, job) or blamed
    elif unit and isinstance(instance, FixedInstance):
        lane = details.lane_of(instance, edit.plan, unit)
        panel = partial(details.machine_details, work, instance, edit.plan, lane) if lane else None
    reason = reason_for(instance, answer.result, None)
    with st.container(horizontal=True, wrap=False, key="schedule-and-job"):
        with st.container():
            board(work, blamed, reason)
        if panel:
            with st.container(border=True, width=280, gap="xsmall", key="job-panel"):
                panel()
    text.quiet(reason if work.board.message else "")
    if repair := work.planning.findings.repair.work:
        poller.live(lambda: None, lambda: repair.done)
    if link().wants_saving:
        link().wants_saving = False
        st.dialog("Save this chart")(gantt_form)(work, answer, "save-schedule")
