"""Which day, modes and routes of a GTFS feed to plan. Each change is read and solved at once."""

from collections.abc import Mapping
from datetime import date
from functools import partial
from typing import Any

import streamlit as st

from dashboard.panels.upload.state import Upload
from dashboard.state.workspace import Workspace
from dashboard.widgets.bound import bound
from fjscore.explain.describe import counted
from fjscore.formats.feed_summary import FeedSummary, Route


def feed_choices(upload: Upload, feed: FeedSummary, work: Workspace) -> None:
    def choose(option: str, value: Any) -> None:
        upload.choose(option, value or None)
        upload.use(work)

    def several(option: str, label: str, titles: Mapping[str, str]) -> None:
        chosen = upload.options.get(option, [])
        bound(
            st.multiselect,
            label,
            [own for own in ([chosen] if isinstance(chosen, str) else chosen) if own in titles],
            partial(choose, option),
            f"upload-{option}",
            options=list(titles),
            format_func=titles.get,
            select_all=False,
            placeholder=f"All {len(titles):,} {label.lower()}",
            label_visibility="collapsed",
        )

    if days := {str(day): _day_title(day, trips) for day, trips in feed.days.items()}:
        bound(
            st.selectbox,
            "Day",
            str(feed.day) if str(feed.day) in days else None,
            partial(choose, "date"),
            "upload-date",
            options=list(days),
            format_func=days.get,
            placeholder="Choose a day",
            label_visibility="collapsed",
        )
    if len(modes := feed.mode_trips) > 1:
        titles = {mode: mode + _trips(feed, trips) for mode, trips in modes.items()}
        several("mode", "Modes", titles)
    if len(feed.routes) > 1:
        several("route", "Routes", {route.id: _route_title(feed, route) for route in feed.routes})


def _day_title(day: date, trips: int) -> str:
    return f"{day:%a} {day} · {counted(trips, 'trip')}"


def _route_title(feed: FeedSummary, route: Route) -> str:
    name = " ".join(dict.fromkeys(filter(None, (route.name, route.long_name))))
    return name + _trips(feed, feed.route_trips.get(route.id, 0))


def _trips(feed: FeedSummary, count: int) -> str:
    return f" · {counted(count, 'trip')}" if feed.day else ""
