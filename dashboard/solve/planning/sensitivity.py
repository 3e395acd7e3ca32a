"""The best value against the number of machines, a limit of theirs, a break or the speed."""

import re
from functools import partial
from typing import Any

import streamlit as st

from dashboard.solve.planning import parts
from dashboard.state.planning import EVERY_TYPE
from dashboard.state.workspace import Answer, Workspace
from dashboard.widgets import text
from dashboard.widgets.bound import bound
from dashboard.widgets.chart_view import show_chart
from fjscore.charts.planning.explanations import sweep_chart, sweep_in_words
from fjscore.explain.describe import in_nouns
from fjscore.explain.quantities import COUNT, QUANTITIES, quantities_of, types_with
from fjscore.explain.sensitivity import sweep, usual_settings
from fjscore.formats.errors import quoted
from fjscore.formats.text.times import parse_length
from fjscore.model import FixedInstance, InputError

TAB = "Sensitivity"
MOST_SETTINGS = 40


def sensitivity_view(work: Workspace, answer: Answer) -> None:
    instance, question = answer.request.instance, work.planning.findings.sweep
    assert isinstance(instance, FixedInstance)
    quantity, machine, typed = _form(work.planning.forms.setdefault("sweep", {}), instance)
    try:
        settings = _settings(instance, quantity, typed) or usual_settings(
            instance, quantity, machine
        )
    except InputError as error:
        text.notice(str(error), "error")
        return
    ask = partial(sweep, instance, quantity, machine, settings)
    if found := question.ask((quantity, machine, settings), work.settings.time_limit, ask):
        parts.finding("", sweep_in_words(instance, found), "info")
        show_chart(sweep_chart(instance, found), "sensitivity", "The best value for each setting")
        if any(point.status in ("feasible", "unknown") for point in found.points):
            text.quiet("The points share the time limit under Settings. Some needed more.")
            st.button("Plot again", on_click=question.again)
    parts.question_state(question, f"Solving for {len(settings)} settings", "sweep")


def _form(form: dict[str, Any], instance: FixedInstance) -> tuple[str, str | None, str]:
    def change(name: str, value: str) -> None:
        form.update({"typed": "", name: value})

    labels = {
        name: text.literal(in_nouns(QUANTITIES[name].label, instance.nouns))
        for name in quantities_of(instance)
    }
    quantity = form["quantity"] if form.get("quantity") in labels else COUNT
    ids = [machine.id for machine in types_with(instance, quantity)]
    types = [EVERY_TYPE] * (quantity != COUNT or len(ids) == 1) + ids * (len(ids) > 1)
    machine = form["machine"] if form.get("machine") in types else types[0]
    typed, hidden = form.get("typed", ""), {"label_visibility": "collapsed"}
    timed = QUANTITIES[quantity].is_time and instance.time_scale.kind != "number"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        look = {"options": list(labels), "format_func": labels.get, "required": True}
        vary = partial(change, "quantity")
        bound(st.segmented_control, "Vary", quantity, vary, "sweep-quantity", **look, **hidden)
        if len(types) > 1:
            look = {
                "options": types,
                "format_func": lambda name: name or "Every type",
                "width": 180,
            }
            of_type = partial(change, "machine")
            bound(st.selectbox, "Type", machine, of_type, "sweep-type", **look, **hidden)
        look = {"placeholder": f"Other values, such as {'6h, 7.5h' if timed else '4, 6, 8'}"}
        values = partial(change, "typed")
        bound(st.text_input, "Values", typed, values, "sweep-values", **look, **hidden)
    return quantity, machine or None, typed


def _settings(instance: FixedInstance, quantity: str, typed: str) -> list[int]:
    entries = [entry.strip() for entry in re.split("[,;]", typed) if entry.strip()]
    if len(entries) > MOST_SETTINGS:
        raise InputError(f"Give at most {MOST_SETTINGS} values, with commas between them.")
    if QUANTITIES[quantity].is_time:
        return sorted({parse_length(entry, instance.time_scale) for entry in entries})
    for entry in entries:
        is_whole = re.fullmatch("[0-9]{1,9}", entry)
        if quantity == COUNT and not is_whole:
            machines = instance.nouns.machine.many
            raise InputError(f"{quoted(entry)} is not a number of {machines}, such as 4.")
        if quantity != COUNT and not (is_whole and int(entry)):
            raise InputError(f"{quoted(entry)} is not a whole number above 0, such as 25.")
    return sorted(set(map(int, entries)))
