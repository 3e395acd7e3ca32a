"""Widgets that show a value kept elsewhere, so that it outlives them and the page they are on."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import streamlit as st

from fjscore.search.registry import Parameter, Value


def bound(
    widget: Callable[..., Any],
    label: str,
    value: Any,
    change: Callable[[Any], object],
    key: str,
    **options: Any,
) -> None:
    """Show ``value``, and call ``change`` with the user's new one before the page is redrawn."""

    def changed() -> None:
        # A browser may still report a widget that has gone, which Streamlit takes for a change.
        if st.session_state[key] not in (None, value):
            change(st.session_state[key])

    if st.session_state.get(key, value) != value:
        st.session_state[key] = value
    # A widget in a closed menu is built only when that opens, and then from its default.
    if widget.__name__ == "selectbox":
        options["index"] = None if value is None else list(options["options"]).index(value)
    else:
        options["default" if "options" in options else "value"] = value
    widget(label, key=key, on_change=partial(_unless_late, changed, key, value), **options)


def key_for(key: str, identity: str) -> str:
    """A key for a field of one draft alone.

    Every message from a browser has all its widgets' values. One that was sent before another
    instance was opened, and that Streamlit merges into a redraw, must find no field to change.
    """
    return f"{key}--{identity}"


def _unless_late(changed: Callable[[], None], key: str, value: Any) -> None:
    """A fragment's message has every widget's value, and may be older than the page's last drawing.

    What a user does to a widget outside any fragment reruns the whole page, so this is not that.
    """
    from streamlit.runtime.scriptrunner import get_script_run_ctx
    from streamlit.runtime.scriptrunner_utils.script_run_context import ThreadState

    context = get_script_run_ctx()
    if context and context.fragment_ids_this_run and not ThreadState.get().in_fragment_callback:
        st.session_state[key] = value
    else:
        changed()


def parameter_fields(parameters: Iterable[Parameter], values: dict[str, Value], key: str) -> None:
    """A field for each parameter. What the user changes is written into ``values``."""
    for parameter in parameters:
        widget: Callable[..., Any]
        options: dict[str, Any] = {"help": parameter.help}
        kind = type(parameter.default)
        if kind is bool:
            widget = st.toggle
        elif kind is str:
            widget, options["options"] = st.selectbox, parameter.choices
        else:
            widget = st.number_input
            options |= {"min_value": kind(parameter.low), "max_value": kind(parameter.high)}  # type: ignore[arg-type]
            options["format"] = "%g" if kind is float else "%d"
        value = values.get(parameter.name, parameter.default)
        change = partial(values.__setitem__, parameter.name)
        bound(widget, parameter.title, value, change, f"{key}-{parameter.name}", **options)
