"""The sidebar's fields, in which one value is typed for the instance or for every machine."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from dashboard.problems.fixed.break_form import BREAKS, break_form, with_pause, with_rest
from dashboard.problems.fixed.draft import FixedDraft
from dashboard.widgets import text
from dashboard.widgets.bound import bound, key_for
from dashboard.widgets.wording import spoken, tab_title
from fjscore.formats.errors import quoted
from fjscore.formats.text.times import parse_length
from fjscore.model import Break, InputError
from fjscore.model.limits import LARGEST_VALUE
from fjscore.model.numbers import plain
from fjscore.rules.fleet import COUNT
from fjscore.rules.rule import Field, Kind

MOST_PLACES_OFFERED = 5000


def sidebar_field(draft: FixedDraft, field: Field) -> None:
    """Nothing for a field that only a grid can hold."""
    if field is COUNT:
        _count(draft)
    elif field is BREAKS:
        _breaks(draft)
    elif field.kind in (Kind.LIMIT, Kind.GAP):
        _length(draft, field)
    elif field.kind is Kind.CHOICE:
        _menu(draft, field, {own: own.replace("-", " ").capitalize() for own in field.choices})
    elif field.name == "base" and (places := _places(draft)):
        _menu(draft, field, places, placeholder="By type" if field.is_set(draft.full) else "Choose")
    elif field.name == "speed" and draft.full.places and draft.full.time_scale.kind != "number":
        _number(draft, field)
    if field.name in draft.complaints:
        text.notice(draft.complaints[field.name], "error")


def _line(
    draft: FixedDraft, widget: Any, label: str, value: Any, change: Any, key: str, **options: Any
) -> None:
    """The label on the left and the field on the right. Rows that wait to be mended lock it."""
    options = {"width": 118, "disabled": bool(draft.error)} | options
    with st.container(horizontal=True, vertical_alignment="center", wrap=False):
        text.quiet(label)
        key = key_for(key, draft.identity)
        bound(widget, label, value, change, key, label_visibility="collapsed", **options)


def _length(draft: FixedDraft, field: Field) -> None:
    value, title = draft.common(field.name), field.headings[0].title
    shown = "" if value is None else draft.full.time_scale.length(value)
    change = partial(draft.type_length, field.name)
    _line(draft, st.text_input, title, shown, change, f"{field.name}-length", placeholder="By type")


def _number(draft: FixedDraft, field: Field) -> None:
    def change(typed: str) -> None:
        draft.attempt(field.name, lambda: draft.set_for_all(field.name, _typed_number(typed)))

    value, title = draft.common(field.name), field.headings[0].title
    shown = "" if value is None else str(plain(value))
    _line(draft, st.text_input, title, shown, change, f"{field.name}-number", placeholder="None")


def _typed_number(typed: str) -> float | None:
    try:
        return plain(float(typed.replace(",", "."))) if typed.strip() else None
    except (ValueError, OverflowError):
        raise InputError(f"{quoted(typed)} is not a number.") from None


def _menu(draft: FixedDraft, field: Field, titles: dict[str, str], **options: Any) -> None:
    title, value, key = field.headings[0].title, draft.common(field.name), f"{field.name}-choice"
    options |= {"options": list(titles), "format_func": titles.get, "width": 180}
    _line(draft, st.selectbox, title, value, partial(draft.set_for_all, field.name), key, **options)


def _places(draft: FixedDraft) -> dict[str, str]:
    """Every place that the instance knows, by name. Places that share a name show their ids too."""
    full = draft.full
    known = {*(full.jobs.origin or ()), *(full.jobs.destination or ()), *full.positions}
    known.update(*full.listed_legs, (machine.base for machine in full.machines))
    names = {place: full.place_name(place) for place in filter(None, known)}
    if len(names) > MOST_PLACES_OFFERED:
        return {}
    titles = {
        place: name if name == place else f"{name} ({place})" for place, name in names.items()
    }
    return dict(sorted(titles.items(), key=lambda item: item[1]))


def _count(draft: FixedDraft) -> None:
    if len(draft.full.machines) > 1:
        tab = tab_title("Machines", draft.full.nouns)
        text.quiet(f"Set how many there are of each type under {tab}.")
        return
    count, change = draft.full.count_of(draft.full.machines[0]), partial(draft.set_for_all, "count")
    limits = {"min_value": 0, "max_value": LARGEST_VALUE}
    label = spoken("Number of machines", draft.full.nouns)
    _line(draft, st.number_input, label, count, change, "count", **limits)


def _breaks(draft: FixedDraft) -> None:
    if (form := break_form(draft.instance)) is None:
        text.quiet(f"They are listed under {BREAKS.label}.")
        return
    pause = partial(_break_part, draft, form.pause, with_pause)
    rest = partial(_break_part, draft, form.rest, with_rest)
    pause("length", "A break of")
    if form.pause:
        pause("working_time", "After work of")
    rest("length", "Rest between shifts")
    if form.rest:
        rest("working_time", "Work in a shift")
        rest("spread_time", "Length of a shift")


def _break_part(
    draft: FixedDraft, entry: Break | None, changed: Callable[..., Any], part: str, label: str
) -> None:
    scale, value = draft.full.time_scale, entry and getattr(entry, part)

    def take(typed: str) -> None:
        length = parse_length(typed, scale) if typed.strip() else None
        draft.adopt(changed(draft.instance, part, length))
        draft.keep_on("breaks")

    def change(typed: str) -> None:
        draft.attempt(BREAKS.name, partial(take, typed))

    shown, key = "" if value is None else scale.length(value), f"{changed.__name__}-{part}"
    _line(draft, st.text_input, label, shown, change, key, placeholder="None")
