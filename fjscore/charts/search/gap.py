"""Bounds coming down and schedules coming up, with the gap that holds the optimum between them."""

from collections.abc import Sequence

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Area, Axis, Chart, Layer, Panel
from fjscore.charts.drawing.sketch import LineStyle, PointStyle, Sketch
from fjscore.charts.drawing.view import lane_axis
from fjscore.explain.describe import number
from fjscore.model import Estimate

_EDGE = LineStyle(palette.GREEN, 1.5)
_BOUND = PointStyle(palette.ORANGE, "diamond", 12, "Proved bound")
_SCHEDULE = PointStyle(palette.BLUE, "circle", 11, "A schedule's value")


def gap_chart(
    estimates: Sequence[Estimate], known: int, best: float | None, bound: float, title: str = ""
) -> Chart:
    """A row for each estimate of a maximum. Only the first ``known`` are drawn yet."""
    values = [estimate.value for estimate in estimates]
    room = 0.05 * (max(values) - min(values)) or 1
    sketch = Sketch(Axis(min(values) - room, max(values) + room, opposite=True))
    names = [f"{e.name}: {number(round(e.value, 2))}" for e in estimates[:known]]
    y_axis, height = lane_axis(names + [""] * (len(estimates) - known))
    for y, estimate in enumerate(estimates[:known]):
        sketch.point(_BOUND if estimate.is_bound else _SCHEDULE, estimate.value, y, [names[y]])
    low, high = sketch.x_axis.first if best is None else best, bound
    for edge in {high} if best is None else {low, high}:
        sketch.line(_EDGE, (edge, y_axis.first), (edge, y_axis.last))
    x, y_corners = np.array([low, high, high, low]), np.repeat([y_axis.first, y_axis.last], 2)
    gap: Layer = Area(x, y_corners, palette.GREEN, "The optimum lies here")
    return Chart([Panel(sketch.x_axis, y_axis, [gap, *sketch.layers()])], height, title)
