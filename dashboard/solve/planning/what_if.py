"""Pin, require or exclude jobs, solve again, and see what changed."""

from functools import partial
from typing import Any

import streamlit as st

from dashboard.panels.results import TONES
from dashboard.solve.planning import parts
from dashboard.state.planning import Planning
from dashboard.state.workspace import Answer, Workspace
from dashboard.widgets import text
from dashboard.widgets.bound import bound
from dashboard.widgets.chart_view import show_chart
from dashboard.widgets.time_window import time_window
from dashboard.widgets.wording import spoken
from fjscore.charts.planning.explanations import what_if_chart
from fjscore.explain.overrides import ANY_UNIT, Override, kinds_for, override_in_words, target_name
from fjscore.explain.what_if import WhatIf, what_if
from fjscore.explain.words import changes, effect, knock_on
from fjscore.model import FixedInstance, Instance, Result, Schedule

TAB = "What if"
KINDS = {"pin": "Pin it to", "require": "Require it", "exclude": "Exclude it"}
SPARE_UNITS = 20  # of a type, offered beyond those at work


def go_to_what_if(planning: Planning, override: Override | None, to_pin: str | None = None) -> None:
    if override:
        planning.add(override)
    else:
        planning.forms["override"] = {"job": to_pin, "kind": "pin"}
    st.session_state["view"] = TAB


def what_if_view(work: Workspace, answer: Answer) -> None:
    instance, before, planning = answer.instance, answer.result, work.planning
    _form(planning, instance, before.schedule)
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        for place, override in enumerate(planning.overrides):
            _chip(planning, instance, override, place)
    if not planning.overrides:
        can = "pin it to a machine, require it or exclude it" if instance.maximise else ""
        can = can or ("pin it to a machine or exclude it" if "pin" in kinds_for(instance) else "")
        advice = spoken(f"Choose a job, {can or 'exclude it'}", instance.nouns)
        text.notice(
            f"{advice}, and re-solve to see what changes. You can add "
            "several in turn. The answer above stays as it is, to compare with."
        )
        return
    question, ask = (
        planning.findings.what_if,
        partial(what_if, instance, before, planning.overrides),
    )
    if outcome := question.ask(planning.overrides, work.settings.time_limit, ask):
        _outcome(instance, before, outcome)
    parts.question_state(question, "Solving again", "what-if")


def _form(planning: Planning, instance: Instance, schedule: Schedule) -> None:
    form, kinds = planning.forms.setdefault("override", {}), kinds_for(instance)
    targets = _targets(instance, schedule)
    job = form.get("job")
    kind: Any = form["kind"] if form.get("kind") in kinds else kinds[0]
    target = form["target"] if form.get("target") in targets else next(iter(targets), None)

    def choice(label: str, name: str, value: Any, titles: dict[Any, str], width: int) -> None:
        look = {"format_func": titles.get, "label_visibility": "collapsed", "width": width}
        change = partial(form.__setitem__, name)
        bound(st.selectbox, label, value, change, f"override-{name}", options=list(titles), **look)

    def re_solve() -> None:
        # From the form, not from this run's values: a choice may arrive together with the click.
        if chosen := form.pop("job", None):
            wanted = form["kind"] if form.get("kind") in kinds else kind
            where = form["target"] if form.get("target") in targets else target
            planning.add(Override(wanted, chosen, *(where if wanted == "pin" and where else ())))
        planning.findings.what_if.again()

    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        choose = partial(form.__setitem__, "job")
        parts.job_picker("Choose a job", instance, schedule, job, choose, "override-job")
        choice("What to do with it", "kind", kind, {own: KINDS[own] for own in kinds}, 140)
        if kind == "pin":
            choice("Machine", "target", target, targets, 200)
        st.button(
            "Re-solve", type="primary", on_click=re_solve, disabled=not (job or planning.overrides)
        )


def _targets(instance: Instance, schedule: Schedule) -> dict[tuple[str, int], str]:
    if not isinstance(instance, FixedInstance):
        return {}
    worked: dict[str, set[int]] = {machine.id: set() for machine in instance.machines}
    for name, unit in zip(schedule.machine.tolist(), schedule.unit.tolist(), strict=True):
        worked[name].add(unit)
    targets = []
    for machine in instance.machines:
        stock, used = instance.count_of(machine), len(worked[machine.id])
        most = used + 1 if stock is None else min(stock, used + SPARE_UNITS)
        units = sorted(worked[machine.id] | set(range(1, most + 1)))
        choice_of_units = len(instance.machines) > 1 and stock not in (0, 1)
        targets += [(machine.id, unit) for unit in [ANY_UNIT] * choice_of_units + units]
    return {target: target_name(instance, *target) for target in targets}


def _chip(planning: Planning, instance: Instance, override: Override, place: int) -> None:
    look: dict[str, Any] = {"vertical_alignment": "center", "gap": "xsmall", "width": "content"}
    with st.container(horizontal=True, key=f"override-chip-{place}", **look):
        text.quiet(override_in_words(instance, override), width="content")
        remove = partial(planning.remove, override.job)
        st.button("Remove", on_click=remove, type="tertiary", key=f"remove-override-{place}")


def _outcome(instance: Instance, before: Result, outcome: WhatIf) -> None:
    after = outcome.result
    told = effect(instance, before, outcome), knock_on(instance, before, outcome)
    parts.finding(*told, TONES[after.status])
    window = time_window(instance, after.schedule, "what-if")
    chart = what_if_chart(instance, before, outcome, window)
    show_chart(chart, "what-if", "Gantt chart of the what-if plan", grow=False)
    if after.objective is not None and (
        changed := changes(instance, before.schedule, after.schedule)
    ):
        with st.expander(f"What changed: {text.literal(instance.nouns.job.counted(len(changed)))}"):
            rows = [(job, was or "–", now or "–") for job, was, now in changed]
            parts.table((spoken("Job", instance.nouns), "Before", "After"), rows)
