"""The plan for those who work it: printed pages, a page for each machine, and a calendar."""

from datetime import date

import streamlit as st

from dashboard.state.workspace import Workspace
from dashboard.widgets import text
from dashboard.widgets.chart_files import file_button
from fjscore.charts.drawing.paper import PAPERS
from fjscore.export.agenda import real_scale
from fjscore.export.calendar import MEDIA_TYPE, calendar_file
from fjscore.export.schedule import ScheduleExport

PDF = "application/pdf"


def hand_out(work: Workspace, export: ScheduleExport, stem: str) -> None:
    title, kind = work.source.title, real_scale(export).kind
    text.section("Hand out")
    with st.container(horizontal=True):
        paper = st.selectbox("Paper", list(PAPERS), format_func=str.capitalize, key="paper")
        day = None
        if kind == "clock" and not (export.source and export.source.feed):
            day = st.date_input("The plan's day", date.today(), key="calendar-date")

    # Matplotlib is slow to load, and the first screen does not need it.
    def pages() -> bytes:
        from fjscore.export.gantt_pages import Paging, gantt_pages

        return gantt_pages(export, title, work.board.shown(False), Paging(paper))

    def sheets() -> bytes:
        from fjscore.export.handouts import handouts

        return handouts(export, title, paper)

    with st.container(horizontal=True):
        file_button("Chart as pages", pages, f"{stem}-pages.pdf", PDF)
        file_button("Handouts", sheets, f"{stem}-handouts.pdf", PDF)
        if kind != "number":
            name = f"{stem}.ics"
            file_button("Calendar", lambda: calendar_file(export, title, day), name, MEDIA_TYPE)
    text.quiet(
        "The pages show what the chart does: its colours, filter and time. The handouts have a "
        f"page for each {export.instance.nouns.machine.one}."
    )
