"""The Scenarios tab: keep the instance and its plan under a name, and set two side by side."""

from dataclasses import replace
from functools import partial

import streamlit as st

from dashboard.problems.catalogue import views_for
from dashboard.state import history
from dashboard.state.workspace import Answer, Snapshot, Workspace
from dashboard.widgets import text
from dashboard.widgets.bound import bound
from dashboard.widgets.chart_view import show_chart
from fjscore.charts.drawing.chart import Chart
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.explain import describe
from fjscore.explain.overrides import job_ids
from fjscore.model import FixedInstance, InputError, Schedule

TAB = "Scenarios"
NOW = ""  # no scenario's name is empty


def scenarios_view(work: Workspace) -> None:
    form = work.forms.setdefault("scenarios", {})
    with (
        st.form("new-scenario", border=False),  # so that Enter keeps it too
        st.container(horizontal=True, vertical_alignment="center", gap="xsmall"),
    ):
        hint = f"Scenario {len(work.scenarios) + 1}"
        look = {"max_chars": history.LONGEST_NAME, "label_visibility": "collapsed", "width": 250}
        st.text_input("Name of the scenario", key="scenario-name", placeholder=hint, **look)  # type: ignore[call-overload]
        st.form_submit_button("Keep as a scenario", on_click=_keep, args=(work, hint))
        text.quiet("A scenario holds the instance, its rules and its plan as they are now.")
    with st.container(gap="xsmall"):
        if error := form.pop("error", ""):
            text.notice(error, "error")
        for place, (name, kept) in enumerate(work.scenarios.items()):
            _line(work, name, kept, place)
    if work.scenarios:
        _side_by_side(work)


def _keep(work: Workspace, usual: str) -> None:
    name = st.session_state["scenario-name"].strip()
    while not name and usual in work.scenarios:
        usual += "+"
    try:
        history.keep_scenario(work, name or usual)
        st.session_state["scenario-name"] = ""
    except InputError as error:
        work.forms["scenarios"]["error"] = str(error)


def _line(work: Workspace, name: str, kept: Snapshot, place: int) -> None:
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        text.quiet(f"{name}: {_sentence(kept)}")
        opened = partial(history.open_scenario, work, name)
        st.button("Open", f"scenario-open-{place}", on_click=opened, type="tertiary")
        deleted = partial(work.scenarios.pop, name, None)
        st.button("Delete", f"scenario-delete-{place}", on_click=deleted, type="tertiary")  # type: ignore[arg-type]


def _sentence(kept: Snapshot) -> str:
    if not (answer := kept.answer):
        return "Not solved yet."
    stale = " The inputs have changed since." * (answer.request.instance != kept.draft.instance)
    return describe.answer(answer.instance, answer.result) + stale


def _side_by_side(work: Workspace) -> None:
    form, all_ = work.forms["scenarios"], {NOW: history.snapshot(work), **work.scenarios}
    usual = {"Left": list(all_)[-1], "Right": NOW}
    names = {side: form[side] if form.get(side) in all_ else own for side, own in usual.items()}
    answers = [all_[name].answer for name in names.values()]
    for column, (side, name), other in zip(
        st.columns(2), names.items(), answers[::-1], strict=True
    ):
        with column, st.container(gap="xsmall"):
            bound(
                st.selectbox, side, name, partial(form.__setitem__, side), f"scenario-{side}",
                options=list(all_), format_func=lambda own: own or "As it is now",
                label_visibility="collapsed",
            )  # fmt: skip
            if not (answer := all_[name].answer):
                text.notice("Not solved yet.")
                continue
            views = views_for(answer.instance)
            figures = views.figures(answer.instance, answer.result).items()
            about = [views.summary(answer.instance), *(f"{own}: {value}" for own, value in figures)]
            text.notice(f"{_sentence(all_[name])}\n{' · '.join(about)}")
            is_open = all_[name].original is work.original  # else the time shown is another's
            chart = side_chart(answer, other, work.board.display.time_range if is_open else None)
            show_chart(
                chart, f"scenario-chart-{side}", name or "The plan now", grow=False, share=0.5
            )


def side_chart(answer: Answer, other: Answer | None, shown: tuple[float, float] | None) -> Chart:
    """Two plans for the same jobs share their axes and lanes, and what differs is framed."""
    instance, schedule = answer.instance, answer.result.schedule
    marked, both, times = {}, list[Schedule](), None
    if (
        other
        and type(other.instance) is type(instance)
        and job_ids(other.instance) == job_ids(instance)
    ):
        differing = set(schedule) ^ set(other.result.schedule)
        marked = dict.fromkeys(sorted({row.job for row in differing}), "Differs between the two")
        both, times = [schedule, other.result.schedule], shown
    chart = schedule_chart(
        instance, schedule, marked=marked, marked_as="Differs", alongside=both, time_range=times
    )
    return replace(chart, panels=chart.panels[:1]) if isinstance(instance, FixedInstance) else chart
