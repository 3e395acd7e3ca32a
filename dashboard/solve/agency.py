"""The plan that a feed's own blocks give, beside the answer."""

import streamlit as st

from dashboard.state.workspace import Answer, Workspace
from dashboard.widgets import text
from dashboard.widgets.chart_view import show_chart
from dashboard.widgets.time_window import time_window
from fjscore.charts.planning.explanations import own_chart
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.explain.agency_plan import Fleet, agency_plan, beside
from fjscore.model import FixedInstance

TAB = "Agency"
THEIRS, OURS = "The agency's blocks", "This plan"


def has_blocks(work: Workspace) -> bool:
    table = work.source.table
    return bool(table and table.feed and "block_id" in table.headers)


def agency_view(work: Workspace, answer: Answer) -> None:
    instance, schedule = answer.instance, answer.result.schedule
    if not (isinstance(instance, FixedInstance) and (plan := agency_plan(instance, answer.table))):
        text.notice("None of these trips has a block of its own in the feed.")
        return
    fleets = {THEIRS: plan.fleet} | ({OURS: Fleet.of(instance, schedule)} if len(schedule) else {})
    length = instance.time_scale.length
    left, right = st.columns([3, 2])
    with left:
        text.table(
            ("", "Trips", "Vehicles", "Most out at once", "Travel"),
            [
                (name, f"{f.trips:,}", f"{f.vehicles:,}", f"{f.most_out:,}", length(f.travel))
                for name, f in fleets.items()
            ],
        )
    with right:
        text.quiet(
            f"{beside(plan, instance)} One vehicle may work several blocks in a day, so compare "
            "the most out at once."
        )
    shown = left.segmented_control(
        "Chart", list(fleets), default=THEIRS, required=True, label_visibility="collapsed"
    )
    window = time_window(instance, schedule, "agency")
    if shown == THEIRS:
        chart = own_chart(plan.instance, plan.claim, window)
    else:
        chart = schedule_chart(instance, schedule, time_range=window)
    show_chart(chart, "agency", f"Gantt chart: {shown}", grow=False)
