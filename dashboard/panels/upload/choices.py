"""The fields that correct how a file is read, from the reader's own lists of roles and options."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.panels.upload.option_fields import PROBLEM_TITLES, menu, option_field
from dashboard.panels.upload.role_fields import ignored_field, role_field
from dashboard.panels.upload.second_tables import second_files, second_sheets, takes_second_tables
from dashboard.panels.upload.state import Upload
from fjscore.formats.options import CALENDAR_OPTIONS, OWN_FLAG, ROLES, RULE_OPTIONS, TABLE_OPTIONS
from fjscore.rules.rule import FIXED_PROBLEMS

Fields = dict[str, Callable[[], None]]

# These have fields of their own, here or under the tabs of rows.
_NOT_PLAIN = (
    *OWN_FLAG,
    "column",
    "ignore",
    "keep",
    "drop",
    "sheet",
    "extra_sheet",
    "skip_bad_rows",
)
_MOST_ROLES_UNFOLDED = 7


def choices(upload: Upload) -> None:
    """What the reader has asked about comes first, and stays there once it is answered."""
    usual, roles, further = _usual_fields(upload), _role_fields(upload), _further_fields(upload)
    every = usual | roles | further
    first = [name for name in upload.asked if name in every]
    first += [*usual, *(role for role in roles if len(roles) <= _MOST_ROLES_UNFOLDED)]
    first += [role for role in roles if role in (*OWN_FLAG, "id")]
    for name in dict.fromkeys(first):
        every[name]()
    for title, fields in (("Other columns", roles), ("More", further)):
        if folded := [field for name, field in fields.items() if name not in first]:
            with st.expander(title):
                for field in folded:
                    field()


def _usual_fields(upload: Upload) -> Fields:
    grid, problem = upload.found.grid, upload.found.problem
    fields: Fields = {}
    if len(upload.sheets) > 1:
        sheets = {name: name for name in upload.sheets}
        fields["sheet"] = partial(menu, upload, "sheet", "Sheet", sheets, grid and grid.name)
    if upload.is_table or "problem" in upload.asked:
        fields["problem"] = partial(menu, upload, "problem", "Problem", PROBLEM_TITLES, problem)
    # Rules are the sidebar's, unless the reading itself turned on them.
    names = [name for name in RULE_OPTIONS if name in (*upload.asked, *upload.options)]
    if upload.is_table and problem != "operational" and "machines" not in upload.options:
        names = [name for name in names if name != "machines"]
    if upload.is_calendar:
        names += [*CALENDAR_OPTIONS, *(name for name in upload.asked if name == "skip_bad_rows")]
    return fields | {name: partial(option_field, upload, name) for name in names}


def _role_fields(upload: Upload) -> Fields:
    """A role that has no option of its own is known as 'column.ROLE'."""
    if not (upload.headers and (problem := upload.found.problem)):
        return {}
    return {
        role if role in (*OWN_FLAG, "id") else f"column.{role}": partial(role_field, upload, role)
        for role in ROLES[problem]
    }


def _further_fields(upload: Upload) -> Fields:
    unfit = {*_NOT_PLAIN, *["encoding"] * bool(upload.sheets)}
    if upload.found.problem in FIXED_PROBLEMS and "origin" not in upload.options:
        unfit.add("origin")
    names = [name for name in (*TABLE_OPTIONS * upload.is_table, "encoding") if name not in unfit]
    fields: Fields = {"ignore": partial(ignored_field, upload)} if upload.headers else {}
    fields |= {name: partial(option_field, upload, name) for name in names}
    if takes_second_tables(upload):
        if len(upload.sheets) > 1:
            fields["extra_sheet"] = partial(second_sheets, upload)
        fields["extra"] = partial(second_files, upload)
    return fields
