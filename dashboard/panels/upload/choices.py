"""The fields that correct how a table is read. Each shows what is in force."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import streamlit as st

from dashboard.panels.upload.state import Upload
from dashboard.widgets import text
from dashboard.widgets.bound import bound
from fjscore.formats import File
from fjscore.formats.options import MOST_MACHINES, ROLES, TWO_COLUMNS, Options
from fjscore.formats.text.decoding import ENCODINGS
from fjscore.rules.rule import FIXED_PROBLEMS

PROBLEM_TITLES = {
    "tactical": "Fixed times: fewest machines",
    "operational": "Fixed times: most value",
    "early-tardy": "Early and late costs",
    "one-machine": "One machine with deadlines",
    "job-shop": "Job shop",
}
_ROLE_TITLES = {"id": "Name", "after": "Predecessors", "eligible": "Eligible machines"}
_SECOND_TABLES: dict[str | None, str] = {
    "one-machine": "Precedences or downtime",
    "job-shop": "Downtime",
}
_MENUS = {
    "date_order": (
        "Order of dates",
        {"dmy": "Day first (31/12)", "mdy": "Month first (12/31)", "ymd": "Year first"},
    ),
    "decimal_mark": ("Decimal mark", {".": "Point (1,234.5)", ",": "Comma (1.234,5)"}),
    "duration_unit": (
        "Unit of durations",
        {"s": "Seconds", "min": "Minutes", "h": "Hours", "d": "Days"},
    ),
    "encoding": ("Encoding", {name: f"{title} ({name})" for name, title in ENCODINGS.items()}),
}


def role_title(role: str) -> str:
    return _ROLE_TITLES.get(role, role.replace("_", " ").capitalize())


def choices(upload: Upload) -> None:
    """What the reader has asked about comes first, and stays there once it is answered."""
    fields, further = _usual_fields(upload), _further_fields(upload)
    asked = [name for name in upload.asked if name in fields | further]
    for name in dict.fromkeys([*asked, *fields]):
        (fields | further)[name]()
    with st.expander("More"):
        for name, field in further.items():
            if name not in asked:
                field()


def _usual_fields(upload: Upload) -> dict[str, Callable[[], None]]:
    grid, problem = upload.found.grid, upload.found.problem
    fields: dict[str, Callable[[], None]] = {}
    if len(upload.sheets) > 1:
        sheets = {name: name for name in upload.sheets}
        fields["sheet"] = partial(_menu, upload, "sheet", "Sheet", sheets, grid and grid.name)
    fields["problem"] = partial(_menu, upload, "problem", "Problem", PROBLEM_TITLES, problem)
    if "machines" in upload.asked and problem == "operational":
        fields["machines"] = partial(_number, upload, "machines", "Number of machines", 1)
    if grid is not None and problem:
        headers = [column.name for column in grid.columns]
        fields |= {role: partial(_role, upload, role, headers) for role in ROLES[problem]}
    return fields


def _further_fields(upload: Upload) -> dict[str, Callable[[], None]]:
    fields: dict[str, Callable[[], None]] = {
        name: partial(_menu, upload, name, label, {"": "Automatic"} | titles, "")
        for name, (label, titles) in _MENUS.items()
        if name != "encoding" or not upload.sheets
    }
    fields["header_row"] = partial(_number, upload, "header_row", "Row of the header", 0)
    if upload.found.problem not in FIXED_PROBLEMS:
        fields["origin"] = partial(_origin, upload)
    if takes_second_tables(upload):
        if len(upload.sheets) > 1:
            fields["extra_sheet"] = partial(_extra_sheets, upload)
        fields["extra"] = partial(second_files, upload)
    return fields


def _menu(upload: Upload, option: str, label: str, titles: Mapping[str, str], usual: Any) -> None:
    bound(
        st.selectbox,
        label,
        upload.options.get(option, usual if usual in titles else None),
        lambda value: upload.choose(option, value or None),
        f"upload-{option}",
        options=list(titles),
        format_func=titles.get,
    )


def _role(upload: Upload, role: str, headers: list[str]) -> None:
    chosen = Options.of(upload.options).named(role)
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


def _typed(upload: Upload, widget: Any, option: str, label: str, **settings: Any) -> None:
    """A field that may be emptied, which leaves the option to the reader."""
    key = f"upload-{option}-{id(upload)}-{upload.options.get(option)}"

    def changed() -> None:
        upload.choose(option, None if (value := st.session_state[key]) == "" else value)

    widget(label, value=upload.options.get(option), key=key, on_change=changed, **settings)


def _number(upload: Upload, option: str, label: str, least: int) -> None:
    hint = "How many there are" if least else "Automatic; 0 for none"
    limits = {"min_value": least, "max_value": MOST_MACHINES}
    _typed(upload, st.number_input, option, label, placeholder=hint, **limits)


def _origin(upload: Upload) -> None:
    _typed(upload, st.text_input, "origin", "Work can begin at", placeholder="2024-03-01 08:00")


def _extra_sheets(upload: Upload) -> None:
    used = [
        faults.grid.name for faults in upload.found.faults if faults.grid is not upload.found.grid
    ]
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
    return upload.found.problem != "early-tardy" or bool(upload.extras)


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
