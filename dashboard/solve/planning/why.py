"""The schedule, and why it is as it is: for the whole, and for the job that is clicked."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.solve.planning import parts
from dashboard.solve.planning.what_if import go_to_what_if
from dashboard.state.planning import Planning
from dashboard.state.workspace import Answer, Workspace
from dashboard.widgets import text
from dashboard.widgets.chart_view import clicked, show_chart
from dashboard.widgets.time_window import time_window
from fjscore.charts.planning.explanations import answer_chart
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.explain.conflict import Conflict, find_conflict, is_impossible
from fjscore.explain.describe import number
from fjscore.explain.duties import machines_used, units_by_job
from fjscore.explain.overrides import Override, job_ids, target_name
from fjscore.explain.rejection import Blocker, blockers, blockers_in_words
from fjscore.explain.what_if import what_if
from fjscore.explain.words import effect, knock_on, reason_for
from fjscore.formats.errors import listed
from fjscore.model import FixedInstance, Job, Result, Schedule

LONGEST_SEARCH = 20.0  # seconds, for a question that nobody had to ask for
LANES_IN_VIEW = 25  # what stands below more than these is never seen


def schedule_view(work: Workspace, answer: Answer) -> None:
    instance, result, planning = answer.instance, answer.result, work.planning
    seconds = min(work.settings.time_limit, LONGEST_SEARCH)
    with st.container():
        conflict = _conflict(planning, answer, seconds)
    window = time_window(instance, result.schedule, "schedule")
    if not isinstance(instance, FixedInstance) or result.objective is None:
        chart = answer_chart(instance, result, conflict, window)
        show_chart(chart, "schedule", "Gantt chart of the schedule")
        return

    job, key = _chosen_job(planning, instance)
    rejected = job is not None and job.id not in result.schedule.job
    found = blockers(instance, result.schedule, job) if job and rejected else []
    if job:
        marked = {other: f"In the way of {job.id}" for each in found for other in each.jobs}
        marked[job.id] = "The job that you asked about"
        name = "It, and what blocks it" if len(marked) > 1 else "This job"
        chart = schedule_chart(
            instance, result.schedule, marked=marked, marked_as=name, time_range=window
        )
        chart = replace(chart, panels=chart.panels[:1])  # the loads make way for the answer
    else:
        chart = answer_chart(instance, result, None, window)
    with st.container(horizontal=True, wrap=False, key="schedule-and-job"):
        with st.container(gap="xsmall"):
            if is_long := machines_used(result.schedule) > LANES_IN_VIEW:
                _picker(planning, instance, result)
            show_chart(
                chart, key, "Gantt chart of the schedule", clickable=True, share=0.65 if job else 1
            )
            if not is_long:
                _picker(planning, instance, result)
        if job:
            with st.container(border=True, width=300, gap="xsmall", key="job-panel"):
                _heading(planning, instance, job)
                if rejected:
                    _why_rejected(planning, instance, result, job, found, seconds)
                else:
                    _where_placed(planning, instance, result.schedule, job)


def _picker(planning: Planning, instance: FixedInstance, result: Result) -> None:
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        choose = partial(setattr, planning, "job")
        parts.job_picker("Ask about a job", instance, result.schedule, planning.job, choose, "why")
        hint = (
            "Or click a job in the chart."
            + " A rejected one tells why it was left out." * instance.maximise
        )
        text.quiet(reason_for(instance, result, None) or hint)


def _conflict(planning: Planning, answer: Answer, seconds: float) -> Conflict | None:
    instance, result, question = answer.instance, answer.result, planning.findings.conflict
    if not is_impossible(result):
        return None
    if conflict := question.ask(True, seconds, partial(find_conflict, instance, result)):
        parts.finding("Why:", reason_for(instance, result, conflict), "warning")
    parts.question_state(question, "Looking for a few jobs that cannot hold together", "conflict")
    return conflict


def _chosen_job(planning: Planning, instance: FixedInstance) -> tuple[Job | None, str]:
    """With the chart's key, which changes when the chart must forget its last click."""
    forms = planning.forms
    key = f"schedule-{id(planning)}-{forms.get('closed', 0)}"
    if (click := clicked(key)) and click != forms.get("click"):
        planning.job = click
    forms["click"], ids = click, job_ids(instance)
    return (instance.jobs[ids.index(planning.job)] if planning.job in ids else None), key


def _heading(planning: Planning, instance: FixedInstance, job: Job) -> None:
    def close() -> None:
        planning.job, planning.forms["closed"] = None, planning.forms.get("closed", 0) + 1
        planning.findings.forced.abandon()

    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        text.title(job.id)
        st.button("Close", on_click=close, type="tertiary")
    show = instance.time_scale.instant
    worth = f", worth {number(job.weight)}" if instance.maximise and job.weights is None else ""
    text.quiet(f"{show(job.start)} to {show(job.end)}{worth}.")
    if instance.has_places:
        here, there = map(instance.place_name, (job.origin, job.destination))
        text.quiet(f"At {here}." if job.origin == job.destination else f"From {here} to {there}.")


def _why_rejected(
    planning: Planning,
    instance: FixedInstance,
    result: Result,
    job: Job,
    found: list[Blocker],
    seconds: float,
) -> None:
    override, question = Override("require", job.id), planning.findings.forced
    parts.finding("Rejected.", blockers_in_words(found, job.needs, instance.nouns), "info")
    if outcome := question.ask(override, seconds, partial(what_if, instance, result, [override])):
        told = f"{effect(instance, result, outcome)} {knock_on(instance, result, outcome)}"
        parts.finding("If it is forced in:", told, "warning")
    parts.question_state(question, "Working out what it would cost", "forced")
    if outcome and outcome.result.objective is not None:
        st.button(
            "Require this job", on_click=go_to_what_if, args=(planning, override), width="stretch"
        )
    with st.expander("Machine by machine"):
        parts.table(("Machine", "In the way"), [(each.machine, each.reason) for each in found])


def _where_placed(
    planning: Planning, instance: FixedInstance, schedule: Schedule, job: Job
) -> None:
    names = [target_name(instance, *unit) for unit in sorted(units_by_job(schedule)[job.id])]
    parts.finding(f"On {listed(names)}.", "", "good")
    exclude = partial(go_to_what_if, planning, Override("exclude", job.id))
    st.button("Exclude this job", on_click=exclude, width="stretch")
    pin = partial(go_to_what_if, planning, None, job.id)
    st.button("Pin it to a machine", on_click=pin, width="stretch")
