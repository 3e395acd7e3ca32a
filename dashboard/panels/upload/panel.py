"""The upload panel in the sidebar: a file, pasted text, or a template to start from."""

from functools import partial
from typing import Any

import streamlit as st

from dashboard.panels.upload.feed import feed_choices
from dashboard.panels.upload.option_fields import PROBLEM_TITLES
from dashboard.panels.upload.review import review
from dashboard.panels.upload.saved import is_saved_reading
from dashboard.panels.upload.second_tables import second_files, takes_second_tables
from dashboard.panels.upload.state import Upload
from dashboard.state.workspace import Workspace
from dashboard.widgets import text
from dashboard.widgets.bound import bound
from fjscore.formats.saved_reading import saved_options
from fjscore.formats.table.templates import RULE_TEMPLATE_TITLES, template_csv, template_workbook
from fjscore.model import InputError
from fjscore.model.caveat import Choice

_WORKBOOK = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"


def upload_panel(work: Workspace) -> None:
    form = work.forms.setdefault("upload", {})

    def receive(name: str, data: bytes) -> None:
        form["upload"] = upload = Upload(name, data)
        if not is_saved_reading(data):
            upload.options = form.pop("saved reading", {})
            upload.read_into(work)
            return
        try:
            form["saved reading"] = saved_options(data)
        except InputError as error:
            upload.error = str(error)

    def uploaded() -> None:
        form.pop("upload", None)
        if file := st.session_state["file"]:
            receive(file.name, file.getvalue())

    st.file_uploader(
        "A table, a GTFS zip, a calendar or a study",
        key="file",
        on_change=uploaded,
        help="A table needs a row for each job, with a start and an end or a duration: as numbers, "
        "clock times or dates. The templates show the other problems. GTFS feeds (.zip), "
        "calendars (.ics), JSON instances and benchmark files are read as they are.",
    )
    left, right = st.columns(2, gap="xsmall")
    if left.button("Paste", icon=":material/content_paste:", width="stretch"):
        form["pasting"] = True
    with right.popover("Templates", width="stretch"):
        _templates(form)
    upload: Upload | None = form.get("upload")
    with st.container():
        if "saved reading" in form:
            text.notice("The next file that you upload will be read as saved.")
            st.button("Forget the saved reading", on_click=form.pop, args=("saved reading",))
        if upload:
            _outcome(upload, work)
    if form.get("pasting"):
        stop = partial(form.pop, "pasting", None)
        st.dialog("Paste a table", width="medium", on_dismiss=stop)(_paste)(form, receive)
    elif upload and upload.in_review:
        review(upload, work)


def _outcome(upload: Upload, work: Workspace) -> None:
    if upload.found.feed:
        feed_choices(upload, upload.found.feed, work)
    if upload.error and not upload.in_review:
        text.notice(upload.error.partition("\n")[0], "error")
        for at, choice in enumerate(upload.candidates if upload.found.feed else ()):
            answer = partial(_answer, upload, choice, work)
            st.button(text.literal(choice.label), f"feed-answer-{at}", on_click=answer)
        text.quiet("The instance on the page is unchanged.")
    elif upload.source is work.source:
        for note in upload.cautions:
            text.notice(note, "warning")
    if (count := upload.found.instance_count) > 1:

        def pick(number: int) -> None:
            upload.choose("instance", number)
            upload.use(work)

        label, number = f"Instance, of the file's {count}", upload.options.get("instance", 1)
        bound(st.number_input, label, number, pick, "upload-instance", min_value=1, max_value=count)
    else:
        if upload.can_be_reviewed and st.button("Check how it was read", width="stretch"):
            upload.in_review = True
        if takes_second_tables(upload):
            attached = f" ({len(upload.extras)} added)" * bool(upload.extras)
            with st.popover(f"Add second tables{attached}", width="stretch"):
                second_files(upload, partial(upload.use_or_ask, work))


def _answer(upload: Upload, choice: Choice, work: Workspace) -> None:
    """A feed has no review in which to ask."""
    upload.take(choice)
    upload.use(work)


def _paste(form: dict[str, Any], receive: Any) -> None:
    with st.form("paste", border=False):
        form["pasted"] = st.text_area(
            "Cells copied from a spreadsheet, with their headers",
            form.get("pasted", ""),
            height=300,
            placeholder="Job\tStart\tEnd\nA\t08:00\t10:30\nB\t09:00\t12:00",
        )
        if st.form_submit_button("Read the table", type="primary"):
            form["pasting"] = False
            receive("Pasted table", form["pasted"].encode(errors="replace"))
            st.rerun()


def _templates(form: dict[str, Any]) -> None:
    problem = form.get("template", "operational")
    offered = PROBLEM_TITLES | RULE_TEMPLATE_TITLES
    titles = {"options": list(offered), "format_func": offered.get}
    change = partial(form.__setitem__, "template")
    bound(st.selectbox, "Template for", problem, change, "upload-template", width=330, **titles)
    for label, make, suffix, kind in (
        ("Excel, with every sheet", template_workbook, "xlsx", _WORKBOOK),
        ("CSV, with the jobs only", template_csv, "csv", "text/csv"),
    ):
        name = f"{problem}.{suffix}"
        st.download_button(label, partial(make, problem), name, kind, on_click="ignore", width=330)
