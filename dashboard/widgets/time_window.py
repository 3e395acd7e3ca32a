"""Choosing a stretch of time, where a schedule is too large to read as a whole."""

import numpy as np
import streamlit as st

from fjscore.charts.drawing.ticks import multiples, round_step
from fjscore.model import FixedInstance, Instance, Schedule
from fjscore.model.time_scale import DAY

FEWEST_ROWS = 1000  # below this, zooming in the chart does as well
STOPS = 1000


def time_window(instance: Instance, schedule: Schedule, key: str) -> tuple[int, int] | None:
    """The stretch that the user has chosen; None for the whole, or if there is no need to ask."""
    spans = instance.jobs if isinstance(instance, FixedInstance) else schedule
    if len(spans) <= FEWEST_ROWS:
        return None
    scale, first, last = instance.time_scale, int(np.min(spans.start)), int(np.max(spans.end))
    unit = 1 if scale.kind == "number" else DAY if last - first > 60 * DAY else 60
    step = unit * round_step((last - first) / STOPS / unit)
    stops = sorted({first, *multiples(step, first, last), last})
    if len(stops) < 3:
        return None
    low, high = st.select_slider(
        "Time shown",
        stops,
        (first, last),
        format_func=lambda time: scale.instant(time).removesuffix(" 00:00"),
        key=f"{key}-window-{first}-{last}",
        help="Narrow it to see single jobs.",
    )
    return None if (low, high) == (first, last) else (low, max(high, low + step))
