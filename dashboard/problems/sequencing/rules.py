"""What the problem asks, and a switch for each of its rules."""

from functools import partial

import streamlit as st

from dashboard.problems.sequencing.draft import RULES, SequencingDraft
from dashboard.widgets import text, wording
from dashboard.widgets.bound import bound, key_for

_DEADLINES = "If the deadlines cannot all be met, the worst delay is kept least."
GOALS = {
    "early-tardy": "One machine works from time 0 without a pause. A job costs for each unit of "
    "time by which it ends before or after it is due. Find the cheapest order.",
    "one-machine": "One machine does the jobs one at a time. Find the order that gets them all "
    f"done soonest, tails included. {_DEADLINES}",
    "job-shop": "Each job follows its own route through the machines. Find the plan that gets "
    f"them all done soonest. {_DEADLINES}",
}
# For each rule: its label, what it means, and the tab that holds its data.
SWITCHES = {
    "early_cost": ("Finishing early costs", "Without it, this is *weighted tardiness*.", "Jobs"),
    "deadline": ("Deadlines", "A job should end by its *deadline*.", "Jobs"),
    "release": ("Jobs arrive over time", "No job starts before its *release*.", "Jobs"),
    "tail": ("Time needed afterwards", "A job's *tail* follows it off the machine.", "Jobs"),
    "precedences": (
        "Some jobs wait for others",
        "*Delayed precedences*: a job starts at least so long after another ends.",
        "Precedences",
    ),
    "unavailable": ("Downtime", "*Forbidden times*: no work may run in them.", "Downtime"),
}


def rule_switches(draft: SequencingDraft) -> None:
    text.quiet(wording.spoken(GOALS[draft.full.problem], draft.full.nouns))
    for rule in RULES[draft.full.problem]:
        label, meaning, grid = SWITCHES[rule]
        present = rule in draft.present
        tab = wording.tab_title(grid, draft.full.nouns, text.literal)
        hint = "Switching it off keeps its data." if present else f"Fill in its data under {tab}."
        bound(
            st.toggle,
            wording.label(label, draft.full.nouns),
            present and rule not in draft.off,
            partial(draft.switch, rule),
            key_for(f"rule-{rule}", draft.identity),
            help=f"{meaning} {hint}",
            disabled=bool(draft.error) or not present,
        )
