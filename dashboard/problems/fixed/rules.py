"""The variant, the goal, and a switch for each rule."""

from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from dashboard.problems.fixed.draft import FixedDraft
from dashboard.widgets import text
from dashboard.widgets.bound import bound
from fjscore.formats.errors import listed
from fjscore.model.limits import LARGEST_VALUE
from fjscore.rules import RULES, rules_of
from fjscore.rules.fleet import COUNT
from fjscore.rules.rule import Field, Kind, Rule
from fjscore.rules.variants import VARIANTS, variant_of

GOALS = {"operational": "Most value", "tactical": "Least cost"}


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
    for rule in RULES.values():
        with st.container():
            if rule.name in draft.on or draft.full.problem in rule.offered:
                _switch(draft, rule, locked)


def _switch(draft: FixedDraft, rule: Rule, locked: bool) -> None:
    on, change = rule.name in draft.on, partial(draft.switch, rule.name)
    bound(
        st.toggle, rule.words.switch, on, change, rule.name, help=rule.words.help, disabled=locked
    )
    if not on:
        return
    lengths = [field for field in rule.fields if field.kind in (Kind.LIMIT, Kind.GAP)]
    for field in lengths:
        _length_field(draft, field, locked)
    if COUNT in rule.fields:
        _count_field(draft, locked)
    elif not lengths and rule.name not in rules_of(draft.full):
        text.notice(f"This has no effect yet. Fill in {_where_entered(rule)}.", "warning")


def _where_entered(rule: Rule) -> str:
    """'“Available from” and “Available to” under Machines'"""
    titles = {
        grid: [f"“{h.title}”" for f in rule.fields if f.owner == owner for h in f.headings]
        for owner, grid in (("job", "Jobs"), ("machine", "Machines"))
    }
    return ", or ".join(f"{listed(own)} under {grid}" for grid, own in titles.items() if own)


def _length_field(draft: FixedDraft, field: Field, locked: bool) -> None:
    value, title = draft.common(field.name), field.headings[0].title
    with _labelled(title):
        bound(
            st.text_input,
            title,
            "" if value is None else draft.full.time_scale.length(value),
            partial(draft.type_length, field.name),
            f"{field.name}-length",
            placeholder="By type",
            label_visibility="collapsed",
            width=118,
            disabled=locked,
        )
    if field.name in draft.complaints:
        text.notice(draft.complaints[field.name], "error")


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
