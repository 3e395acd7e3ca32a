"""The tabs of a comparison. Each shows whatever results there are so far."""

from dataclasses import replace

import streamlit as st

from dashboard.widgets import text
from dashboard.widgets.chart_view import show_chart
from dashboard.widgets.tables import abreast, caption, show_table
from fjscore.charts.comparisons import comparison as charts
from fjscore.charts.comparisons.ladder import ladder_chart
from fjscore.charts.comparisons.race import courses, race_chart
from fjscore.compare import Comparison, differences, summary
from fjscore.explain.describe import amount, counted

SCHEDULES_AT_FIRST = 6
ALL = "All"


def results_view(comparison: Comparison) -> None:
    show_table(summary.results_table(comparison), "results")
    if courses(comparison):
        chart, description = race_chart(comparison), "Each algorithm's value and bound over time"
        show_chart(replace(chart, note=""), "race", description, grow=False)
        text.quiet(f"The large marker is where a run ended. {chart.note}")


def schedules_view(comparison: Comparison) -> None:
    if not (labels := charts.scheduled(comparison)):
        text.notice("There is no schedule to show.")
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        base = st.selectbox("Baseline", labels, width=290)
        others = [label for label in labels if label != base]
        others.sort(key=lambda label: not charts.differences(comparison, label, [base]))
        every = ALL if len(labels) <= SCHEDULES_AT_FIRST else f"The first {SCHEDULES_AT_FIRST - 1}"
        other = st.selectbox("Beside", [every, *others], width=290)
        layout = st.segmented_control(
            "Layout",
            ("Side by side", "Stacked"),
            default="Side by side",
            required=True,
            key="layout",
            label_visibility="collapsed",
            persist_state="session",
        )
    shown = [base, *(others[: SCHEDULES_AT_FIRST - 1] if other == every else [other])]
    text.quiet(f"Framed are the jobs {differences.meaning(comparison.instance)}.")
    across = 2 if layout == "Side by side" and len(shown) > 1 else 1
    for place, label in abreast(list(enumerate(shown)), across):
        result = comparison.results[label]
        differing = counted(len(charts.differences(comparison, label, shown)), "job")
        worth = amount(comparison.instance, result.objective_name, result.objective)
        value = f"{result.objective_name.replace('_', ' ')} {worth}"
        caption(label, f"· {value} · {f'differs on {differing}' if place else 'baseline'}")
        chart = charts.compared_schedule(comparison, label, shown)
        if across > 1:  # the time axis needs all the room
            chart = replace(chart, panels=chart.panels[:1])
        show_chart(chart, f"compared-{place}", f"Schedule by {label}", share=1 / across, grow=False)


def trees_view(comparison: Comparison) -> None:
    table = summary.trees_table(comparison)
    if not table.rows:
        text.notice("No algorithm has searched a tree.")
        return
    show_table(table, "trees", most_rows=16)
    drawn = list(enumerate(charts.depth_charts(comparison).items()))
    for place, (label, chart) in abreast(drawn, 2):
        caption(label)
        show_chart(chart(), f"depths-{place}", f"Nodes by depth for {label}", share=0.5, grow=False)


def bounds_view(comparison: Comparison) -> None:
    table = summary.ladder_table(comparison)
    if not table.rows:
        text.notice("There is no value or bound to show.")
        return
    sides = ("above", "below")[:: 1 if comparison.instance.maximise else -1]
    text.quiet("Bounds lie {} the optimum, and schedules {} it. Nearer is better.".format(*sides))
    show_chart(ladder_chart(comparison), "ladder", "Every bound around the optimum", grow=False)
    if relaxations := charts.relaxation_charts(comparison):
        text.section("The relaxation behind a bound")
        name = st.selectbox(
            "Relaxation", list(relaxations), label_visibility="collapsed", width=520
        )
        show_chart(relaxations[name](), "relaxation", f"The relaxation of {name}", grow=False)
    with st.expander("The ladder as a table"):
        show_table(table, "bounds")


VIEWS = {
    "Results": results_view,
    "Schedules": schedules_view,
    "Search trees": trees_view,
    "Bounds": bounds_view,
}
