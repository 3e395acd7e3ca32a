"""The variant, the goal, and a switch for each rule."""

from functools import partial
from typing import NamedTuple

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.problems.fixed.draft import FixedDraft
from dashboard.widgets import text
from dashboard.widgets.bound import bound
from fjscore.model.limits import LARGEST_VALUE
from fjscore.rules import RULES, rules_of
from fjscore.rules.variants import VARIANTS, variant_of


class Switch(NamedTuple):
    """``field`` labels its length; ``where`` says where its data is entered, if in a grid."""

    label: str
    help: str
    field: str = ""
    where: str = ""


GOALS = {"operational": "Most value", "tactical": "Least cost"}
SWITCHES = {
    "working_time": Switch(
        "Limit working hours",
        "*Working time*: the durations of a machine's jobs add up to no more than this.",
        field="Working time",
    ),
    "spread_time": Switch(
        "Limit shift length",
        "*Spread time*: from the start of a machine's first job to the end of its last.",
        field="Spread time",
    ),
    "turnaround": Switch(
        "Pause between jobs",
        "*Turnaround*: the least gap between two jobs on one machine.",
        field="Turnaround",
    ),
    "eligibility": Switch(
        "Not every machine fits",
        "*Eligibility*: a job lists its machines, or a machine lists the job groups that it takes.",
        where="Fill in “May run on” under Jobs, or “Takes groups” under Machines.",
    ),
    "weights": Switch(
        "Value varies by machine",
        "*General weights*: what a job is worth depends on the machine that does it.",
        where="Fill in “Weight by machine” under Jobs.",
    ),
    "available": Switch(
        "Opening hours",
        "*Availability*: a machine works only between two times.",
        where="Fill in “Available from” and “Available to” under Machines.",
    ),
    "fleet": Switch("Limit the machines", "There are only so many machines of each type."),
}


def rule_switches(draft: FixedDraft) -> None:
    locked = bool(draft.error)  # rows that wait to be mended would undo a change made here
    variant = variant_of(draft.full.problem, draft.on)
    bound(
        st.selectbox,
        "Variant",
        variant and variant.name,
        draft.set_variant,
        "variant",
        options=list(VARIANTS),
        format_func=lambda name: f"{VARIANTS[name].title} ({name})",
        placeholder="Own mix of rules",
        label_visibility="collapsed",
        disabled=locked,
    )
    bound(
        st.segmented_control,
        "Goal",
        draft.full.problem,
        draft.set_goal,
        "goal",
        options=list(GOALS),
        format_func=GOALS.get,
        required=True,
        help="**Most value** (*operational*): the machines are given; accept the jobs of most "
        "weight.\n\n**Least cost** (*tactical*): serve every job with the fewest or cheapest "
        "machines.",
        width="stretch",
        disabled=locked,
    )
    # A container each, even if empty, so that no switch is moved when another comes or goes.
    with st.container():
        if draft.full.maximise:
            _count_field(draft, locked)
    for rule in RULES:
        with st.container():
            if rule in draft.on or rule != ("fleet" if draft.full.maximise else "weights"):
                _switch(draft, rule, locked)


def _switch(draft: FixedDraft, rule: str, locked: bool) -> None:
    switch, on = SWITCHES[rule], rule in draft.on
    change = partial(draft.switch, rule)
    bound(st.toggle, switch.label, on, change, rule, help=switch.help, disabled=locked)
    if on and switch.field:
        _length_field(draft, rule, locked)
    elif on and rule == "fleet":
        _count_field(draft, locked)
    elif on and rule not in rules_of(draft.full):
        text.notice(f"This has no effect yet. {switch.where}", "warning")


def _length_field(draft: FixedDraft, rule: str, locked: bool) -> None:
    value = draft.common(rule)
    with _labelled(SWITCHES[rule].field):
        bound(
            st.text_input,
            SWITCHES[rule].field,
            "" if value is None else draft.full.time_scale.length(value),
            partial(draft.type_length, rule),
            f"{rule}-length",
            placeholder="By type",
            label_visibility="collapsed",
            width=118,
            disabled=locked,
        )
    if rule in draft.complaints:
        text.notice(draft.complaints[rule], "error")


def _count_field(draft: FixedDraft, locked: bool) -> None:
    if len(draft.full.machines) > 1:
        text.quiet("Set how many there are of each type under Machines.")
        return
    with _labelled("Number of machines"):
        bound(
            st.number_input,
            "Number of machines",
            draft.full.count_of(draft.full.machines[0]),
            partial(draft.set_for_all, "count"),
            "count",
            min_value=0,
            max_value=LARGEST_VALUE,
            label_visibility="collapsed",
            width=118,
            disabled=locked,
        )


def _labelled(label: str) -> DeltaGenerator:
    """A line with the label on the left, for a field on the right."""
    line = st.container(horizontal=True, vertical_alignment="center", wrap=False)
    with line:
        text.quiet(label)
    return line
