"""How a schedule is to be shown, and the frame that all charts of schedules share."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from fjscore.charts.drawing.chart import Axis, shortened
from fjscore.model import Row, Schedule, TimeScale
from fjscore.model.limits import DATETIME_RANGE

SCREEN_HEIGHT = 430  # what a small screen shows without scrolling
FRAME_HEIGHT = 64  # the legend and the time axis
TALLEST = 900
LABEL_HEIGHT = 12


class View(NamedTuple):
    """See ``schedule_chart``."""

    marked: Mapping[str, str]
    time_range: tuple[float, float] | None
    alongside: Sequence[Schedule]
    partial: bool
    by_job: bool
    critical: Sequence[Row] | None
    groups: Mapping[str, str] | None


def time_axis(scale: TimeScale, low: float, high: float) -> Axis:
    """From one time to the other, with a little room at each end."""
    room = max(high - low, 1) / 80
    low, high = low - room, max(high, low + 1) + room
    if scale.kind == "datetime":
        low, high = max(low, DATETIME_RANGE[0]), min(high, DATETIME_RANGE[1])
    return Axis(low, high, time_scale=scale, opposite=True)


def axis_over(
    scale: TimeScale, schedule: Schedule, view: View, work: Iterable[int], dates: Iterable[int]
) -> Axis:
    """An axis that holds the schedules, the times in ``work``, and those ``dates`` that are near.

    One far-off deadline must not squeeze the whole schedule into a corner.
    """
    if view.time_range:
        return time_axis(scale, *view.time_range)
    times = list(work)
    for shown in (schedule, *view.alongside):
        if len(shown):
            times += [int(shown.start.min()), int(shown.end.max())]
    low, high = min(times, default=0), max(times, default=1)
    reach = (high - low) / 2
    near = [date for date in dates if low - reach <= date <= high + reach]
    return time_axis(scale, min([low, *near]), max([high, *near]))


def lane_axis(labels: Sequence[str], first_size: int = 1) -> tuple[Axis, int]:
    """An axis with lanes at 0, 1, 2, ... from the top, and a height for the chart.

    The first lane reaches upwards to ``first_size``. Where lanes are too thin for a label each,
    every so many have one.
    """
    extra = first_size - 1
    rows = max(len(labels), 1) + extra + 0.2
    pixels = min(52, max((SCREEN_HEIGHT - FRAME_HEIGHT) / rows, min(3.5, TALLEST / rows)))
    named = range(0, len(labels), math.ceil(LABEL_HEIGHT / pixels))
    ticks = {row or -extra / 2: shortened(labels[row], 28) for row in named}
    axis = Axis(rows - extra - 0.6, -extra - 0.6, ticks=ticks, grid=False)
    return axis, max(160, round(FRAME_HEIGHT + rows * pixels))
