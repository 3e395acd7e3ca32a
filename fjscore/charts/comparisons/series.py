"""What the charts of several algorithms share: a look for each, and their axes."""

import math
from collections.abc import Callable, Iterable

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Symbol, shortened
from fjscore.charts.drawing.sketch import LineStyle, PointStyle
from fjscore.charts.drawing.ticks import objective_ticks
from fjscore.compare.record import Comparison

LONGEST_NAME = 48

_SYMBOLS: tuple[Symbol, ...] = (
    "circle",
    "square",
    "diamond",
    "up",
    "star",
    "cross",
    "down",
    "plus",
)


def series_styles(labels: Iterable[str]) -> dict[str, tuple[LineStyle, PointStyle]]:
    """Colours and symbols cycle out of step, so that no pair comes again soon."""
    styles = {}
    for place, label in enumerate(labels):
        colour = palette.SERIES[place % len(palette.SERIES)]
        marker = PointStyle(
            colour, _SYMBOLS[place % len(_SYMBOLS)], 9, shortened(label, LONGEST_NAME)
        )
        styles[label] = (LineStyle(colour, 2), marker)
    return styles


def log_axis(low: float, high: float, title: str, name: Callable[[float], str]) -> Axis:
    """Places on it are base-10 logarithms. ``name`` writes the value at a tick."""
    first, last = math.log10(low), math.log10(max(high, 2 * low))
    factors = (1,) if last - first > 3 else (1, 2, 5)
    powers = range(math.floor(first), math.ceil(last) + 1)
    values = (factor * 10.0**power for power in powers for factor in factors)
    room = (last - first) / 40
    ticks = {at: name(v) for v in values if first - room <= (at := math.log10(v)) <= last + room}
    return Axis(first - room, last + room, title, ticks)


def objective_axis(comparison: Comparison, low: float, high: float) -> Axis:
    name = comparison.objective_name
    ticks = objective_ticks(comparison.instance.time_scale, name, low, high)
    return Axis(low, high, name.replace("_", " ").capitalize(), ticks)


def staircase(points: list[tuple[float, float]], end: float) -> list[tuple[float, float]]:
    """The corners of a line on which each value holds until the next, or until ``end``."""
    nexts = [x for x, _ in points[1:]] + [end]
    return [
        corner for (x, y), to in zip(points, nexts, strict=False) for corner in ((x, y), (to, y))
    ]
