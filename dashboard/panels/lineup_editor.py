"""Choosing the algorithms to set against each other, all from the registry."""

from collections.abc import Iterable
from functools import partial

import streamlit as st

from dashboard.problems.catalogue import obstacles
from dashboard.state.lineup import MOST_ENTRIES, Lineup, Slot
from dashboard.widgets import text
from dashboard.widgets.bound import parameter_fields
from fjscore.model import Instance
from fjscore.search.registry import find_algorithm


def lineup_editor(lineup: Lineup, instance: Instance, key: str) -> None:
    slots, reasons = lineup.slots(instance), obstacles(instance)
    with st.container(gap="xxsmall", key=f"{key}-lineup"):
        for slot, entry in zip(slots, lineup.entries(instance), strict=True):
            _slot_row(slots, slot, entry.label, instance, f"{key}-{slot.number}")

    def add(names: Iterable[str]) -> None:
        slots.extend(map(Slot, names))
        del slots[MOST_ENTRIES:]

    def add_chosen() -> None:
        add(filter(None, [st.session_state[f"{key}-add"]]))
        st.session_state[f"{key}-add"] = None

    def title(name: str) -> str:
        mark = " (does not apply)" if reasons[name] else ""
        return find_algorithm(name, instance.problem).title + mark

    full = len(slots) >= MOST_ENTRIES
    st.selectbox(
        "Add an algorithm",
        sorted(reasons, key=lambda name: bool(reasons[name])),
        index=None,
        format_func=title,
        key=f"{key}-add",
        on_change=add_chosen,
        placeholder=f"At most {MOST_ENTRIES} at once" if full else "Add an algorithm",
        label_visibility="collapsed",
        disabled=full,
    )
    chosen = {slot.algorithm for slot in slots}
    if (
        rest := [name for name in reasons if not reasons[name] and name not in chosen]
    ) and not full:
        st.button("Add all that apply", f"{key}-all", on_click=partial(add, rest), type="tertiary")


def _slot_row(slots: list[Slot], slot: Slot, label: str, instance: Instance, key: str) -> None:
    algorithm = find_algorithm(slot.algorithm, instance.problem)
    reason = algorithm.why_not(instance)

    def copy() -> None:
        if slot in slots:
            slots.insert(slots.index(slot) + 1, Slot(slot.algorithm, dict(slot.values)))

    def remove() -> None:
        slots[:] = [other for other in slots if other is not slot]

    with st.container(horizontal=True, vertical_alignment="center", gap="xxsmall", wrap=False):
        icon = ":material/block:" if reason else None
        menu = st.popover(label, icon=icon, width="stretch", key=f"{key}-menu")
        with menu, st.container(key=f"{key}-settings"):
            kind = "exact" if algorithm.exact else "heuristic"
            st.markdown(f"**{algorithm.title}** (`{algorithm.name}`, {kind})")
            text.quiet(f"{algorithm.explanation} Source: {algorithm.citation}")
            if reason:
                text.notice(f"It does not apply here. {reason}", "warning")
            if algorithm.parameters:
                st.button(
                    "Add a copy, to try other settings",
                    f"{key}-copy",
                    icon=":material/content_copy:",
                    on_click=copy,
                    disabled=len(slots) >= MOST_ENTRIES,
                )
            parameter_fields(algorithm.parameters, slot.values, key)
        st.button(
            f"Remove {label}",
            f"{key}-remove",
            icon=":material/close:",
            on_click=remove,
            type="tertiary",
            disabled=len(slots) == 1,
        )
