"""Saving a chart as a file, with a title and a size. The file is made only when it is asked for."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import partial

import streamlit as st

from fjscore.charts.drawing.chart import Chart
from fjscore.charts.drawing.files import FORMATS, SIDES, Size, export
from fjscore.export.caveats import chart_with

OWN_SIZE = "Other size"
SIZES: dict[str, Size | None] = {
    "Fitted to the chart": None,
    "Slide (16:9)": (960, 540),
    "Paper, 17 cm wide": (642, 400),
    "A4 landscape": (1122, 794),
    OWN_SIZE: None,
}
LONGEST_TITLE = 300

_caveats: ContextVar[Sequence[str]] = ContextVar("caveats", default=())


@contextmanager
def saved_with(caveats: Sequence[str]) -> Iterator[None]:
    """A chart drawn within this has the caveats in the files that its Save button makes."""
    before = _caveats.set(caveats)
    try:
        yield
    finally:
        _caveats.reset(before)


def file_stem(title: str) -> str:
    words = re.findall(r"\w+", re.sub(r"\.(csv|tsv|json|xlsx)$", "", title.lower()))
    return "-".join(words)[:60] or "instance"


def file_button(
    label: str, data: Callable[[], str | bytes], name: str, media_type: str, key: str | None = None
) -> None:
    st.download_button(label, data, name, media_type, key=key, on_click="ignore", width="stretch")


def chart_file_form(draw: Callable[[], Chart], title: str, stem: str, key: str) -> None:
    """``title`` is what is offered; an emptied field gives a chart with none."""
    offered = " ".join(title.split())[:LONGEST_TITLE]
    title = st.text_input("Title", offered, LONGEST_TITLE, key=f"{key}-title-{hash(offered)}")
    with st.container(horizontal=True):
        size = SIZES[name := st.selectbox("Size", list(SIZES), key=f"{key}-size")]
        if name == OWN_SIZE:
            width, height = (
                st.number_input(f"{side} (pixels)", *SIDES, usual, 50, key=f"{key}-{side}")
                for side, usual in (("Width", 1000), ("Height", 600))
            )
            size = (width, height)

    def file(format: str) -> bytes:
        return export(replace(draw(), title=title), format, size)

    with st.container(horizontal=True):
        for format, media_type in FORMATS.items():
            name = f"{stem}.{format}"
            file_button(format.upper(), partial(file, format), name, media_type, f"{key}-{format}")


def save_button(chart: Chart, key: str, description: str) -> None:
    """A button in the corner of a chart on the page, which saves just that chart."""
    _save_button(chart_with(chart, _caveats.get()), key, description)


@st.fragment
def _save_button(chart: Chart, key: str, description: str) -> None:
    with st.container(key=f"save-corner-{key}", width="content"):
        pressed = st.button("Save", f"save-{key}", icon=":material/image:", type="tertiary")
    if pressed:
        form = st.dialog("Save this chart")(chart_file_form)
        form(lambda: chart, chart.title or description, file_stem(description), f"save-{key}")
