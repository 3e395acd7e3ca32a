"""Check my own schedule: every broken rule, and how far it is from the best."""

from functools import partial

import streamlit as st

from dashboard.server.hosting import admit_file
from dashboard.solve.planning import parts
from dashboard.state.planning import Planning
from dashboard.state.workspace import Answer, Workspace
from dashboard.widgets import text
from dashboard.widgets.bound import bound
from dashboard.widgets.chart_view import show_chart
from dashboard.widgets.time_window import time_window
from fjscore.charts.planning.explanations import own_chart
from fjscore.explain.describe import counted
from fjscore.explain.review import review
from fjscore.formats.schedules.schedule_file import read_schedule, schedule_grid
from fjscore.formats.schedules.schedule_table import schedule_in_column
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, InputError, Instance

TAB = "My schedule"


def own_view(work: Workspace, answer: Answer) -> None:
    instance, planning, table = answer.instance, work.planning, work.source.table
    holds = "machine" if isinstance(instance, FixedInstance) else "start"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        _column_picker(planning, instance, table, holds)
        with st.popover("Upload a schedule", icon=":material/upload:"):
            receive = partial(_receive, planning, instance, table)
            st.file_uploader(
                "A CSV or Excel table, or a JSON result", key="own-file", on_change=receive
            )
    with st.container():
        if planning.own_error:
            still = "\nThe schedule below is the one from before." if planning.own else ""
            text.notice(planning.own_error + still, "error")
    if planning.own is None:
        source = (
            "Choose the column of your table"
            if table
            else "Upload a table with job ids and a column"
        )
        text.notice(
            f"Have you made a plan of your own? {source} that gives each job's {holds}. It is "
            "checked against every rule, and compared with the answer above."
        )
        return
    found = review(instance, planning.own, answer.result)
    parts.finding(found.sentence, found.standing, "error" if found.faults else "good")
    chart = own_chart(instance, planning.own, time_window(instance, planning.own.schedule, "own"))
    if found.faults:
        with st.expander(f"The {counted(len(found.faults), 'fault')}", len(found.faults) <= 3):
            parts.table((), [(fault.message,) for fault in found.faults])
    show_chart(chart, "own", "Gantt chart of your own schedule", grow=False)


def _column_picker(
    planning: Planning, instance: Instance, table: SourceTable | None, holds: str
) -> None:
    """Offers the columns of the uploaded schedule, if any, and those of the jobs' own table."""
    form = planning.forms.setdefault("own", {})
    options = [(True, header) for header in form.get("headers", ())]
    options += [(False, header) for header in (table.headers if table else ())]

    def choose(option: tuple[bool, str]) -> None:
        form["column"], (uploaded, header) = option, option
        if uploaded:
            _read_file(planning, instance, table, header)
        elif table:
            planning.read_own(partial(schedule_in_column, table, header), instance)

    if options:
        bound(
            st.selectbox,
            f"Column with each job's {holds}",
            form.get("column"),
            choose,
            "own-column",
            options=options,
            format_func=lambda own: f"{own[1]} (in {form['file'][1]})" if own[0] else own[1],
            placeholder=f"Column with each job's {holds}",
            label_visibility="collapsed",
            width=320,
        )


def _receive(planning: Planning, instance: Instance, table: SourceTable | None) -> None:
    if file := st.session_state["own-file"]:
        take_file(planning, instance, table, file.getvalue(), file.name)


def take_file(
    planning: Planning, instance: Instance, table: SourceTable | None, data: bytes, name: str
) -> None:
    try:
        admit_file(data)
        grid = schedule_grid(data, name)
    except InputError as error:
        planning.own_error = str(error)
        return
    headers = [column.name for column in grid.columns] if grid else []
    planning.forms["own"] = {"file": (data, name), "headers": headers}
    _read_file(planning, instance, table, None)


def _read_file(
    planning: Planning, instance: Instance, table: SourceTable | None, column: str | None
) -> None:
    data, name = planning.forms["own"]["file"]
    calendar = table.calendar if table else None
    planning.read_own(
        partial(read_schedule, data, name, column=column, calendar=calendar), instance
    )
