"""The job shop's own views: by job, the order of bottlenecks, and the disjunctive graph."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.problems.sequencing.days import days_view
from dashboard.widgets import text
from dashboard.widgets.chart_files import file_button, file_stem
from dashboard.widgets.chart_view import show_chart
from dashboard.widgets.time_window import time_window
from fjscore.charts.drawing.chart import Chart
from fjscore.charts.methods.bottlenecks import bottlenecks_chart
from fjscore.charts.schedules.disjunctive import MOST_OPERATIONS, disjunctive_chart
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.export import graphml
from fjscore.model import JobShopInstance, Result

SolveWith = Callable[[str], None]


def by_job_view(instance: JobShopInstance, result: Result, _: SolveWith) -> None:
    window = time_window(instance, result.schedule, "by-job")
    chart = schedule_chart(instance, result.schedule, by_job=True, time_range=window)
    show_chart(chart, "by-job", "Gantt chart with a row for each job")
    text.quiet("Gaps in a row are time that the job spends waiting. Framed work sets the result.")


def bottlenecks_view(instance: JobShopInstance, result: Result, solve_with: SolveWith) -> None:
    if not _chose_bottlenecks(result):
        text.notice(
            "Shifting bottleneck fixes the machines one by one, worst first. This run did not."
        )
        st.button(
            "Solve by shifting bottleneck", on_click=solve_with, args=("shifting-bottleneck",)
        )
        return
    show_chart(
        bottlenecks_chart(instance, result.trace.stages), "bottlenecks", "The order of bottlenecks"
    )
    text.quiet(
        "At each step every open machine is solved alone, around those already fixed. A cell gives "
        "its makespan, or how late it is. The latest, or else the longest, is fixed next."
    )


def graph_view(instance: JobShopInstance, result: Result, _: SolveWith) -> None:
    if not len(result.schedule):
        text.notice("There is no schedule to draw.")
        return
    if len(result.schedule) > MOST_OPERATIONS:
        text.notice(
            f"The graph is drawn for up to {MOST_OPERATIONS} operations, and this shop has "
            f"{len(result.schedule):,}. The Schedule tab frames the critical path."
        )
    else:
        show_chart(disjunctive_chart(instance, result.schedule), "graph", "The disjunctive graph")
        text.quiet(
            "A node is an operation, with its duration. Grey arcs follow a job's route; coloured "
            "arcs are the order chosen on a machine. The critical path sets the result."
        )
    with st.container(width="content"):
        file_button(
            "Graph (GraphML)",
            partial(graphml.disjunctive_graphml, instance, result.schedule),
            f"{file_stem(instance.name)}-graph.graphml",
            graphml.MEDIA_TYPE,
        )


def _chose_bottlenecks(result: Result) -> bool:
    return any(stage.kind == "bottleneck" for stage in result.trace.stages)


def charts(instance: JobShopInstance, result: Result) -> dict[str, Callable[..., Chart]]:
    schedule = result.schedule
    found = {"By job": partial(schedule_chart, instance, schedule, by_job=True)}
    if _chose_bottlenecks(result):
        found["Bottlenecks"] = partial(bottlenecks_chart, instance, result.trace.stages)
    if 0 < len(schedule) <= MOST_OPERATIONS:
        found["Graph"] = partial(disjunctive_chart, instance, schedule)
    return dict(found)


VIEWS = {
    "By job": by_job_view,
    "Bottlenecks": bottlenecks_view,
    "Graph": graph_view,
    "Day by day": days_view,
}
