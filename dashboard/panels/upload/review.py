"""The window that shows how a table was read, asks what is unclear, and takes corrections."""

from functools import partial

import streamlit as st

from dashboard.panels.upload import candidates, preview
from dashboard.panels.upload.choices import choices
from dashboard.panels.upload.mending import bad_row_count, mending
from dashboard.panels.upload.row_choice import row_choice
from dashboard.panels.upload.saved import saved_readings
from dashboard.panels.upload.state import Upload
from dashboard.state import rereading
from dashboard.state.workspace import Workspace
from dashboard.widgets import text
from fjscore.explain import describe

HEIGHT = 400


def review(upload: Upload, work: Workspace) -> None:
    close = partial(setattr, upload, "in_review", False)
    title = f"How your {'table' if upload.is_table else 'file'} is read"
    st.dialog(title, width="large", on_dismiss=close)(_window)(upload, work)


def _window(upload: Upload, work: Workspace) -> None:
    bad = bad_row_count(upload)
    with st.container(horizontal=True, vertical_alignment="center"):
        _verdict(upload, bad)
        with st.popover("Saved readings"), st.container(width=360, gap="xsmall"):
            saved_readings(upload)
        if st.button("Use these jobs", type="primary", disabled=not upload.reading):
            upload.use(work)
            st.rerun()
    if upload.source is work.source and rereading.has_edits(work):
        text.notice(rereading.EDITS_LOST, "warning")
    left, right = st.columns([1, 3])
    with left, st.container(height=HEIGHT + 50, border=False, gap="xsmall"):
        choices(upload)
    doubts = upload.reading and upload.reading.instance.caveats
    views = {
        "Choose a reading": candidates.candidates if _offers_readings(upload) else None,
        "Bad rows": mending if bad else None,
        "Caveats": candidates.caveats if doubts else None,
        "Jobs as understood": preview.jobs if upload.reading else None,
        "Your table": preview.table if upload.headers else None,
        "Keep or drop rows": row_choice if upload.headers else None,
        "Notes": preview.notes if upload.found.notes else None,
    }
    shown = {name: view for name, view in views.items() if view}
    with right:
        # A new key brings the first tab to the front when that is another one.
        tabs = st.tabs(list(shown), key=f"upload-{next(iter(shown))}") if shown else ()
        for view, tab in zip(shown.values(), tabs, strict=True):
            with tab:
                view(upload, HEIGHT)


def _offers_readings(upload: Upload) -> bool:
    """Bad rows have their own tab, where they can also be mended."""
    only_skips = all("skip_bad_rows" in choice.options for choice in upload.candidates)
    return bool(upload.candidates) and not (only_skips and bad_row_count(upload))


def _verdict(upload: Upload, bad: int) -> None:
    if upload.reading:
        skipped = f" {describe.counted(bad, 'bad row')} will be left out." * bool(bad)
        summary = describe.summary(upload.reading.instance).rstrip(".")
        count = len(upload.reading.instance.caveats)
        doubts = f" {describe.counted(count, 'caveat')}." * bool(count and not bad)
        text.notice(f"{summary}.{skipped}{doubts}", "warning" if bad or count else "good")
    elif bad and "\n" in upload.error:  # the rows themselves are in the grid
        lines = (line for line in upload.error.splitlines() if not line.startswith(("Row", "And")))
        text.notice(" ".join(lines) or upload.error.partition("\n")[0], "error")
    else:
        text.notice(upload.error + " Choose below." * upload.is_asking, "error")
