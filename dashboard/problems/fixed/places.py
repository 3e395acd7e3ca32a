"""The views of a plan with places: a map of one duty, and the time-distance chart."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from dashboard.widgets import text
from dashboard.widgets.chart_view import show_chart
from dashboard.widgets.time_window import time_window
from fjscore.charts.drawing.chart import Chart
from fjscore.charts.drawing.lanes import Lane
from fjscore.charts.places.duty_map import duty_map
from fjscore.charts.places.overview import place_charts
from fjscore.charts.places.routes import routes_of, widest_duty, working_lanes
from fjscore.charts.places.time_distance import CROWD, time_distance_chart
from fjscore.charts.schedules.activities import times_in_words, totals_of
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, Result

MAP, TIME_DISTANCE = "Map", "Time and distance"
DUTIES, ROUTE, EVERYTHING = "Chosen duties", "A route", "Everything"
_SHOWN = "place-charts"


def tabs(instance: FixedInstance, table: SourceTable | None) -> dict[str, Callable[..., None]]:
    if not instance.has_places:
        return {}
    return {MAP: map_view, TIME_DISTANCE: partial(time_distance_view, table=table)}


def charts(instance: FixedInstance, result: Result) -> dict[str, Callable[..., Chart]]:
    """As they were last shown for this result."""
    usual = place_charts(instance, result.schedule).values()
    return dict(zip((MAP, TIME_DISTANCE), usual, strict=False)) | _shown(result)


def map_view(instance: FixedInstance, result: Result, _: object) -> None:
    if not (lanes := _lanes(instance, result)):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        at = st.selectbox(
            "Duty",
            range(len(lanes)),
            widest_duty(instance, lanes),
            format_func=lambda at: lanes[at].label,
            key=_key("map-duty", result),
            label_visibility="collapsed",
            width=240,
        )
        text.quiet(_duty_in_words(instance, lanes[at]))
    _show(result, MAP, partial(duty_map, instance, lanes[at]), f"Map of {lanes[at].label}")
    text.quiet("Arrows join the two ends of each job and leg. They do not follow the roads.")


def time_distance_view(
    instance: FixedInstance, result: Result, _: object, table: SourceTable | None
) -> None:
    if not (lanes := _lanes(instance, result)):
        return
    jobs, subject = None, "all duties"
    with st.container(horizontal=True, vertical_alignment="center"):
        choice = st.segmented_control(
            "Show",
            (EVERYTHING, ROUTE, DUTIES),
            default=ROUTE if len(result.schedule) > CROWD else EVERYTHING,
            required=True,
            key=_key("time-distance-of", result),
            label_visibility="collapsed",
        )
        if choice == ROUTE:
            routes = routes_of(instance, table)
            route = st.selectbox(
                "Route",
                list(routes),
                format_func=lambda name: (
                    f"{name} ({instance.nouns.job.counted(len(routes[name]))})"
                ),
                key=_key("time-distance-route", result),
                label_visibility="collapsed",
            )
            jobs, subject = routes[route], f"route {route}"
            lanes = [lane for lane in lanes if not jobs.isdisjoint(instance.jobs.id[lane.jobs])]
        labels = [lane.label for lane in lanes]
        followed = st.multiselect(
            "Duties",
            labels,
            [labels[widest_duty(instance, lanes)]] if choice == DUTIES else [],
            placeholder="Choose duties to follow",
            key=_key(f"time-distance-duties-{choice}-{subject}", result),
            label_visibility="collapsed",
        )
    if choice == DUTIES and followed:
        lanes, subject = [lane for lane in lanes if lane.label in followed], ", ".join(followed)
    window = time_window(instance, result.schedule, "time-distance")
    draw = partial(time_distance_chart, instance, lanes, jobs, window, followed)
    _show(result, TIME_DISTANCE, draw, f"Time and distance, {subject}")
    text.quiet("A sloping line is a journey. The places are set in a line, near ones together.")


def _lanes(instance: FixedInstance, result: Result) -> list[Lane]:
    lanes = working_lanes(instance, result.schedule) if instance.has_places else []
    if not lanes:
        text.notice("The last answer has no duty with places to draw.")
    return lanes


def _key(name: str, result: Result) -> str:
    """A choice among an earlier answer's duties must not carry over."""
    return f"{name}-{hash(result.seconds)}"


def _shown(result: Result) -> dict[str, Callable[..., Chart]]:
    key, shown = st.session_state.get(_SHOWN, (None, {}))
    return shown if key == _key(_SHOWN, result) else {}


def _show(result: Result, name: str, draw: Callable[..., Chart], description: str) -> None:
    st.session_state[_SHOWN] = _key(_SHOWN, result), _shown(result) | {name: draw}
    show_chart(draw(), name.lower().replace(" ", "-"), description)


def _duty_in_words(instance: FixedInstance, lane: Lane) -> str:
    totals, length = totals_of(instance, lane), instance.time_scale.length
    return (
        f"{instance.nouns.job.counted(len(lane.jobs))}, "
        f"{times_in_words(instance, totals.begin, totals.end)}. "
        f"Works {length(totals.work)}, of which {length(totals.travel)} is empty running, and "
        f"waits {length(totals.wait)}."
    )
