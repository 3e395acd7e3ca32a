"""The grids of jobs, machine types and the rules' lists. A rule's data shows while it is on."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st
from streamlit.column_config import NumberColumn, TextColumn

from dashboard.problems.fixed.draft import FixedDraft
from dashboard.problems.fixed.tables import LISTS, TYPE
from dashboard.widgets import text
from dashboard.widgets.cells import NOTHING
from dashboard.widgets.grid import HOW_TO_EDIT, grid, too_large
from fjscore.rules import RULES, fields_on, rules_of
from fjscore.rules.rule import Field, Heading, Kind, Owner

Columns = dict[str, tuple[Any, tuple[str, ...]]]

_HOW_TO_WRITE = {
    Kind.NAMES: f"Separate them with commas. Empty means any; {NOTHING} means none.",
    Kind.SPELLS: "Write them as in 10:00 to 11:00; 14:00 to 15:30.",
}


def _column(field: Field, heading: Heading) -> Any:
    column = NumberColumn if field.kind in (Kind.WHOLE, Kind.NUMBER) else TextColumn
    return column(help=f"{heading.help} {_HOW_TO_WRITE.get(field.kind, '')}".strip() or None)


def _rule_columns(owner: Owner) -> Columns:
    rule_of = {field: name for name, rule in RULES.items() for field in rule.fields}
    return {
        heading.title: (_column(field, heading), (rule_of[field],))
        for field in fields_on(owner)
        for heading in field.headings
    }


# Each column, with the rules or goals that call for it; none if it always shows.
_JOBS: Columns = {
    "Job": (TextColumn(help="A name that no other job has."), ()),
    "Start": (TextColumn(), ()),
    "End": (TextColumn(help="Another job may start at this very time."), ()),
    "Weight": (NumberColumn(help="What it is worth. Empty means 1."), ("operational",)),
    **_rule_columns("job"),
}
_MACHINES: Columns = {
    TYPE: (TextColumn(help="A name that no other type has."), ()),
    "Count": (
        NumberColumn(min_value=0, step=1, help="Empty means 1 for most value, else no limit."),
        ("operational", "fleet"),
    ),
    "Cost": (NumberColumn(min_value=0, help="Of each one used. Empty means 1."), ("tactical",)),
    **_rule_columns("machine"),
}


def jobs_grid(draft: FixedDraft) -> None:
    if not too_large(len(draft.full.jobs)):
        _grid(draft, "Jobs", _JOBS)
        text.quiet(f"{HOW_TO_EDIT} Switch a rule on to see its columns.")


def machines_grid(draft: FixedDraft) -> None:
    _grid(draft, "Machines", _MACHINES)
    text.quiet(f"{HOW_TO_EDIT} Switch a rule on to see its columns.")


def rule_grids(draft: FixedDraft) -> dict[str, Callable[[FixedDraft], None]]:
    """A tab for each rule in force that has lists of its own."""
    return {
        name.capitalize(): partial(_list_grids, lists)
        for name, rule in RULES.items()
        if name in _in_force(draft) and (lists := [f for f in rule.fields if f.label in LISTS])
    }


def _list_grids(fields: list[Field], draft: FixedDraft) -> None:
    for field, place in zip(fields, st.columns(len(fields)), strict=True):
        assert field.record
        columns: Columns = {
            heading.title: (_column(part, heading), ())
            for part in field.record.parts
            for heading in part.headings
        }
        if field.owner == "machine":
            columns = {TYPE: (TextColumn(help="Empty means every type."), ()), **columns}
        with place:
            text.section(field.label)
            if not too_large(sum(map(len, field.values(draft.full)))):
                _grid(draft, field.label, columns)
    by_type = any(field.owner == "machine" for field in fields)
    text.quiet(HOW_TO_EDIT + " A row that names no type is for every type." * by_type)


def _in_force(draft: FixedDraft) -> frozenset[str]:
    # The fault in a faulty edit may lie in the data of a rule that is off.
    return draft.on | {draft.full.problem} | (rules_of(draft.full) if draft.error else set())


def _grid(draft: FixedDraft, name: str, columns: Columns) -> None:
    in_force = _in_force(draft)
    shown = [title for title, (_, uses) in columns.items() if not uses or in_force & set(uses)]
    config = {title: column for title, (column, _) in columns.items()}
    grid(name, draft.revision, partial(draft.rows, name), partial(draft.edit, name), config, shown)
