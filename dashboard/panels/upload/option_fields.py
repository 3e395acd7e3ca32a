"""A field for any option of the reader, by the kind of value that it takes.

An option that has no words here goes by its own name, so a new one can be set at once.
"""

from collections.abc import Callable, Mapping
from datetime import date
from functools import partial
from typing import Any, get_args, get_type_hints

import streamlit as st

from dashboard.panels.upload.state import Upload
from dashboard.widgets.bound import bound
from fjscore.formats.options import CHOICES, MOST_MACHINES, Options
from fjscore.formats.text.decoding import ENCODINGS

PROBLEM_TITLES = {
    "tactical": "Fixed times: fewest machines",
    "operational": "Fixed times: most value",
    "early-tardy": "Early and late costs",
    "one-machine": "One machine with deadlines",
    "job-shop": "Job shop",
}
_LABELS = {
    "all_day": "All-day events",
    "bare_times": "Times such as 730 or 45500",
    "date_order": "Order of dates",
    "duration_unit": "Unit of durations",
    "header_row": "Row of the header",
    "last_day": "A job's last day",
    "machines": "Number of machines",
    "one_job_per": "One job for each",
    "open_until": "An empty end means",
    "origin": "Work can begin at",
    "rate": "Rates of exchange",
    "since": "First day to read",
    "skip_bad_rows": "Leave out what cannot be read",
    "speed": "Speed, km/h",
    "supply": "Machines with no count",
    "travel_unit": "Unit of travel times",
    "travel_ways": "A travel time holds",
    "until": "Last day to read",
}
_UNITS = {"s": "Seconds", "min": "Minutes", "h": "Hours", "d": "Days"}
_VALUES = {
    "all_day": {"keep": "Are jobs", "drop": "Are left out"},
    "bare_times": {"clock": "Clock times", "dates": "Spreadsheet dates", "plain": "Plain numbers"},
    "date_order": {"dmy": "Day first (31/12)", "mdy": "Month first (12/31)", "ymd": "Year first"},
    "decimal_mark": {".": "Point (1,234.5)", ",": "Comma (1.234,5)"},
    "duration_unit": _UNITS,
    "encoding": {name: f"{title} ({name})" for name, title in ENCODINGS.items()},
    "last_day": {"included": "Counts", "excluded": "Is free for the next job"},
    "supply": {"one-each": "One of each", "unlimited": "As many as needed"},
    "travel_unit": _UNITS,
    "travel_ways": {"both": "Both ways", "listed": "Only as listed"},
}
_HINTS = {
    "header_row": "Automatic; 0 for none",
    "machines": "How many there are",
    "open_until": "2024-03-31 18:00",
    "origin": "2024-03-01 08:00",
    "rate": "EUR=0.85; USD=0.8",
}
_TYPES = get_type_hints(Options)
_AUTOMATIC = ""


def option_field(upload: Upload, option: str) -> None:
    label, kind = _LABELS.get(option, _in_words(option)), _TYPES.get(option, str)
    value, hint = upload.options.get(option), _HINTS.get(option, "Automatic")
    if values := CHOICES.get(option) or _VALUES.get(option):
        titles = {own: _VALUES.get(option, {}).get(own, _in_words(own)) for own in values}
        menu(upload, option, label, {_AUTOMATIC: "Automatic"} | titles, _AUTOMATIC)
    elif option == "one_job_per":
        _one_job_per(upload, label)
    elif option == "rate":
        shown = "; ".join(f"{currency}={rate}" for currency, rate in (value or {}).items())
        _typed(upload, st.text_input, option, label, shown, _rates, placeholder=hint)
    elif kind is bool:
        bound(st.checkbox, label, bool(value), partial(upload.choose, option), f"upload-{option}")
    elif int in get_args(kind):
        limits = {"min_value": int(option != "header_row"), "max_value": MOST_MACHINES}
        _typed(upload, st.number_input, option, label, value, int, placeholder=hint, **limits)
    elif date in get_args(kind):
        days = {"min_value": date.min, "max_value": date.max, "format": "YYYY-MM-DD"}
        day = getattr(upload.checked(option), option)
        _typed(upload, st.date_input, option, label, day, str, **days)
    else:
        shown = "" if value is None else str(value)
        _typed(upload, st.text_input, option, label, shown, str, placeholder=hint)


def _in_words(name: str) -> str:
    return name.replace("_", " ").replace("-", " ").capitalize()


def menu(upload: Upload, option: str, label: str, titles: Mapping[str, str], usual: Any) -> None:
    bound(
        st.selectbox,
        label,
        next((own for own in (upload.options.get(option), usual) if own in titles), None),
        lambda value: upload.choose(option, value or None),
        f"upload-{option}",
        options=list(titles),
        format_func=titles.get,
    )


def _one_job_per(upload: Upload, label: str) -> None:
    values = [None, "", *upload.headers]
    titles, value = ["Automatic", "Row", *upload.headers], upload.options.get("one_job_per")
    bound(
        st.selectbox,
        label,
        values.index(value) if value in values else None,
        lambda at: upload.choose("one_job_per", values[at]),
        "upload-one_job_per",
        options=range(len(values)),
        format_func=titles.__getitem__,
    )


def _rates(typed: str) -> dict[str, str]:
    """The reader names whatever is wrong with them."""
    pairs = (own.partition("=") for own in typed.split(";") if own.strip())
    return {currency.strip(): rate.strip() for currency, _, rate in pairs}


def _typed(
    upload: Upload,
    widget: Any,
    option: str,
    label: str,
    value: Any,
    read: Callable[[Any], Any],
    **settings: Any,
) -> None:
    """A field that may be emptied, which leaves the option to the reader."""
    key = f"upload-{option}-{id(upload)}-{value}"

    def changed() -> None:
        typed = st.session_state[key]
        upload.choose(option, None if typed in (None, "") else read(typed))

    widget(label, value=value, key=key, on_change=changed, **settings)
