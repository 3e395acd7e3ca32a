"""Further tables, from sheets or from files."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.panels.upload.state import Upload
from dashboard.widgets import text
from dashboard.widgets.bound import bound
from fjscore.formats import File

_SECOND_TABLES: dict[str | None, str] = {
    "one-machine": "Precedences or downtime",
    "job-shop": "Downtime",
}


def second_sheets(upload: Upload) -> None:
    jobs = upload.found.grid and upload.found.grid.name
    used = dict.fromkeys(own.grid.name for own in upload.found.faults if own.grid.name != jobs)
    bound(
        st.multiselect,
        "Second tables, from sheets",
        upload.options.get("extra_sheet", [name for name in used if name in upload.sheets]),
        partial(upload.choose, "extra_sheet"),
        "upload-extra-sheet",
        options=upload.sheets,
        select_all=False,
        placeholder="None",
    )


def takes_second_tables(upload: Upload) -> bool:
    if upload.found.feed or upload.extras:  # one that is refused must be removable
        return True
    return upload.is_table and upload.found.problem != "early-tardy"


def second_files(upload: Upload, then: Callable[[], None] | None = None) -> None:
    """A file takes the place of an attached one of its name. ``then`` follows any change."""
    key = f"upload-extra-{id(upload)}-{upload.revision}-{bool(then)}"

    def attach(files: list[File]) -> None:
        upload.attach(list({file.name: file for file in files}.values()))
        if then:
            then()

    def received() -> None:
        attach([*upload.extras, *(File(f.name, f.getvalue()) for f in st.session_state[key])])

    label = _SECOND_TABLES.get(upload.found.problem, "Machines, places, travel times or breaks")
    st.file_uploader(label, key=key, on_change=received, accept_multiple_files=True)
    for at, file in enumerate(upload.extras):
        others = [own for own in upload.extras if own is not file]
        label = text.literal(f"Remove {file.name}")
        st.button(label, f"{key}-{at}", on_click=attach, args=(others,), icon=":material/close:")
