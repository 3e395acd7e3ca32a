"""The tabs in which an instance is edited."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.column_config import NumberColumn, TextColumn

from dashboard.problems.sequencing.draft import SequencingDraft
from dashboard.problems.sequencing.rules import SWITCHES
from dashboard.problems.sequencing.tables import GRIDS, RATE, ROUTE, Column, records_of
from dashboard.widgets import text
from dashboard.widgets.grid import HOW_TO_EDIT, grid, too_large


def _tab(names: tuple[str, ...], draft: SequencingDraft) -> None:
    for name, place in zip(names, st.columns(range(1, len(names) + 1)), strict=True):
        with place:
            _grid(name, draft)
    off = [SWITCHES[rule][0] for rule in sorted(draft.off) if SWITCHES[rule][2] in names]
    text.quiet(HOW_TO_EDIT + (f" Switched off, so not in force: {'; '.join(off)}." if off else ""))


def _grid(name: str, draft: SequencingDraft) -> None:
    if not too_large(len(records_of(draft.full)[name])):
        config = {column.title: _config(column) for column in GRIDS[draft.full.problem][name]}
        rows, change = partial(draft.rows, name), partial(draft.edit, name)
        grid(name, draft.revision, rows, change, config, list(config))


def _config(column: Column) -> object:
    if column.kind is RATE:
        return NumberColumn(help=column.help)
    return TextColumn(help=column.help, width="large" if column.kind is ROUTE else None)


def _tabs(*tabs: tuple[str, ...]) -> dict[str, Callable[[SequencingDraft], None]]:
    return {" & ".join(names).capitalize(): partial(_tab, names) for names in tabs}


TABS = {
    "early-tardy": _tabs(("Jobs",)),
    "one-machine": _tabs(("Jobs",), ("Precedences",), ("Downtime",)),
    "job-shop": _tabs(("Jobs",), ("Machines", "Downtime")),
}
