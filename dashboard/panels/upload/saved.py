"""Saving how a file was read, and reading another file the same way."""

from functools import partial

import streamlit as st

from dashboard.panels.upload.state import Upload
from dashboard.widgets import text
from dashboard.widgets.chart_files import file_button, file_stem
from fjscore.formats.options import Options
from fjscore.formats.saved_reading import reading_json, saved_options
from fjscore.model import InputError


def is_saved_reading(data: bytes) -> bool:
    return data.lstrip(b"{ \t\r\n").startswith(b'"fjscore_reading"')


def saved_readings(upload: Upload) -> None:
    key = f"upload-saved-{id(upload)}-{upload.revision}"
    if upload.reading:
        content = partial(reading_json, Options.of(upload.options), upload.found.date_order)
        name = f"{file_stem(upload.file.title)}-reading.json"
        file_button("Save how this file is read", content, name, "application/json")
        text.quiet("It holds your choices here, for the next file like this one.")
    if file := st.file_uploader("Read this file as saved before", key=key):
        try:
            upload.read_as(saved_options(file.getvalue()))
        except InputError as error:
            text.notice(str(error), "error")
        else:
            st.rerun()
