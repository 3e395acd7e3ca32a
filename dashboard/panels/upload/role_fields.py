"""The fields that say what each column of a table is for."""

from functools import partial

import streamlit as st

from dashboard.panels.upload.state import Upload
from dashboard.widgets import text
from dashboard.widgets.bound import bound
from fjscore.formats.options import OWN_FLAG, TWO_COLUMNS

_TITLES = {
    "id": "Name",
    "after": "Predecessors",
    "eligible": "Eligible machines",
    "origin": "From",
    "destination": "To",
    "needs": "Machines needed",
    "from_lat": "From latitude",
    "from_lon": "From longitude",
    "to_lat": "To latitude",
    "to_lon": "To longitude",
}


def role_title(role: str) -> str:
    return _TITLES.get(role, role.replace("_", " ").capitalize())


def role_field(upload: Upload, role: str) -> None:
    headers = upload.headers
    chosen = upload.checked(*OWN_FLAG, "column").named(role)
    recognised = upload.found.roles.get(role, ())
    label, change = f"{role_title(role)} column", partial(upload.choose_columns, role)
    if role in TWO_COLUMNS:
        bound(
            st.multiselect,
            label,
            [header for header in chosen or () if header in headers],
            lambda picked: change(picked or None),
            f"upload-{role}",
            options=headers,
            max_selections=2,
            select_all=False,
            placeholder=" with ".join(recognised) or "One, or a date and a time",
        )
    elif len(in_force := recognised if chosen is None else chosen) > 1:
        text.quiet(f"{role_title(role)} columns: {', '.join(in_force)}")
    else:
        is_open = chosen is None and not upload.found.roles
        bound(
            st.selectbox,
            label,
            None if is_open else next((h for h in in_force if h in headers), ""),
            lambda header: change([header] * bool(header)),
            f"upload-{role}",
            options=["", *headers],
            format_func=lambda header: header or "None",
            placeholder="Automatic",
        )


def ignored_field(upload: Upload) -> None:
    ignored = list(upload.checked("ignore").ignore)
    bound(
        st.multiselect,
        "Columns left out on purpose",
        list(dict.fromkeys(ignored)),
        lambda headers: upload.choose("ignore", headers or None),
        "upload-ignore",
        options=list(dict.fromkeys([*upload.headers, *ignored])),
        select_all=False,
        placeholder="None",
    )
