"""Why the answer is as it is: why there is no schedule, and why a job is rejected."""

from functools import partial

import streamlit as st

from dashboard.solve.planning import parts
from dashboard.solve.planning.what_if import go_to_what_if
from dashboard.state.board import Message
from dashboard.state.planning import Planning
from dashboard.state.workspace import Answer
from dashboard.widgets.chart_view import show_chart
from dashboard.widgets.time_window import time_window
from dashboard.widgets.wording import label, spoken
from fjscore.charts.planning.explanations import answer_chart
from fjscore.explain.conflict import Conflict, find_conflict, is_impossible
from fjscore.explain.editing.plan import job_index
from fjscore.explain.overrides import Override
from fjscore.explain.rejection import blockers, blockers_in_words
from fjscore.explain.what_if import what_if
from fjscore.explain.words import effect, knock_on, reason_for
from fjscore.model import FixedInstance, Instance, Job, Nouns, Result, Schedule


def no_schedule_view(planning: Planning, answer: Answer, seconds: float) -> None:
    instance, result = answer.instance, answer.result
    with st.container():
        conflict = _conflict(planning, answer, seconds)
    window = time_window(instance, result.schedule, "schedule")
    chart = answer_chart(instance, result, conflict, window)
    show_chart(chart, "schedule", "Gantt chart of the schedule")


def in_conflict(planning: Planning, answer: Answer, seconds: float) -> Message | None:
    """The jobs whose deadlines cannot all be met, once they are found."""
    conflict = _conflict(planning, answer, seconds)
    return Message("In conflict", jobs=tuple(conflict.jobs)) if conflict else None


def _conflict(planning: Planning, answer: Answer, seconds: float) -> Conflict | None:
    instance, result, question = answer.instance, answer.result, planning.findings.conflict
    if not is_impossible(result):
        return None
    if conflict := question.ask(True, seconds, partial(find_conflict, instance, result)):
        parts.finding("Why:", reason_for(instance, result, conflict), "warning")
    parts.question_state(question, "Looking for a few jobs that cannot hold together", "conflict")
    return conflict


def in_the_way(instance: Instance, schedule: Schedule, job: str) -> Message | None:
    """Of a job that is rejected."""
    if not isinstance(instance, FixedInstance) or job in schedule.job:
        return None
    found = blockers(instance, schedule, instance.jobs[job_index(instance, job)])
    return Message("In its way", jobs=tuple(other for each in found for other in each.jobs))


def why_rejected(
    planning: Planning, instance: FixedInstance, result: Result, job: Job, seconds: float
) -> None:
    override, question = Override("require", job.id), planning.findings.forced
    found = blockers(instance, result.schedule, job)
    parts.finding("Rejected.", blockers_in_words(found, job.needs, instance.nouns), "info")
    if outcome := question.ask(override, seconds, partial(what_if, instance, result, [override])):
        told = f"{effect(instance, result, outcome)} {knock_on(instance, result, outcome)}"
        parts.finding("If it is forced in:", told, "warning")
    parts.question_state(question, "Working out what it would cost", "forced")
    if outcome and outcome.result.objective is not None:
        st.button(
            label("Require this job", instance.nouns),
            on_click=go_to_what_if,
            args=(planning, override),
            width="stretch",
        )
    with st.expander(label("Machine by machine", instance.nouns)):
        parts.table(
            (spoken("Machine", instance.nouns), "In the way"),
            [(each.machine, each.reason) for each in found],
        )


def what_if_buttons(planning: Planning, job: str, nouns: Nouns) -> None:
    """For a job that has its place."""
    exclude = partial(go_to_what_if, planning, Override("exclude", job))
    st.button(label("Exclude this job", nouns), on_click=exclude, width="stretch")
    pin = partial(go_to_what_if, planning, None, job)
    st.button(label("Pin it to a machine", nouns), on_click=pin, width="stretch")
