"""Keeping or dropping a table's rows by the values in any column, and the rows left out so far."""

from collections import Counter
from functools import partial

import numpy as np
import streamlit as st

from dashboard.panels.upload.state import Upload
from dashboard.widgets import text
from dashboard.widgets.bound import bound
from fjscore.explain.describe import counted
from fjscore.formats.errors import listed, quoted
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.faults import row_ranges

MOST_VALUES = 1000  # offered; any other can be typed
_WAYS = {"keep": "Keep only rows with", "drop": "Drop rows with"}


def row_choice(upload: Upload, height: int) -> None:
    assert upload.found.whole is not None
    columns = {column.name: column for column in upload.found.whole.columns}
    with st.container(height=height, border=False, gap="xsmall"):
        key = f"upload-rows-by-{id(upload)}"
        header = st.selectbox("Choose rows by", list(columns), None, key=key, width=320)
        with st.container(horizontal=True):
            for way in _WAYS if header else ():
                _values(upload, way, columns[str(header)])
        _in_force(upload)


def _chosen(upload: Upload, way: str) -> dict[str, tuple[str, ...]]:
    return dict(getattr(upload.checked(way), way))


def _choose(upload: Upload, way: str, header: str, values: list[str]) -> None:
    chosen = _chosen(upload, way) | {header: tuple(values)}
    upload.choose(way, {name: own for name, own in chosen.items() if own} or None)


def _values(upload: Upload, way: str, column: Column) -> None:
    (texts, codes), rows = column.distinct, Counter[str]()
    counts = np.bincount(codes, minlength=len(texts))
    for code in np.argsort(-counts, kind="stable")[:MOST_VALUES].tolist():
        rows[texts[code].strip()] += int(counts[code])
    chosen = list(dict.fromkeys(_chosen(upload, way).get(column.name, ())))
    bound(
        st.multiselect,
        _WAYS[way],
        chosen,
        partial(_choose, upload, way, column.name),
        f"upload-{way}-{column.name}",
        options=list(dict.fromkeys([*rows, *chosen])),
        format_func=lambda own: (own or "(empty)") + f" · {rows[own]:,}" * (own in rows),
        select_all=False,
        accept_new_options=len(texts) > MOST_VALUES,
        placeholder="Choose values",
    )


def _in_force(upload: Upload) -> None:
    line = partial(st.container, horizontal=True, vertical_alignment="center")
    for way, label in _WAYS.items():
        for header, values in _chosen(upload, way).items():
            with line():
                text.quiet(f"{label} {listed(map(quoted, values))} in {quoted(header)}.")
                undo = partial(_choose, upload, way, header, [])
                st.button("Undo", f"upload-undo-{way}-{header}", on_click=undo)
    text.section("Rows left out")
    for at, (reason, rows, choice) in enumerate(upload.found.left_out):
        with line():
            text.quiet(f"{counted(len(rows), 'row')}, as {reason}: {row_ranges(rows)}.")
            if choice:
                take = partial(upload.take, choice)
                st.button(text.literal(choice.label), f"upload-bring-back-{at}", on_click=take)
    text.quiet("" if upload.found.left_out else "None.")
