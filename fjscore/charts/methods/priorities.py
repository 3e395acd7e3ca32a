"""Priority curves of a dispatch rule."""

from collections.abc import Collection, Mapping

import numpy as np

from fjscore.charts.comparisons.series import series_styles
from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Area, Axis, Chart, Layer, Panel
from fjscore.charts.drawing.edits import INSTANT
from fjscore.charts.drawing.sketch import LineStyle, Sketch
from fjscore.charts.drawing.ticks import whole_ticks
from fjscore.model.arrays import FloatArray

HEIGHT = 260

_FADED = LineStyle(palette.GREY, 0.5, depth=0)


def priorities_chart(
    x_axis: Axis,
    x: FloatArray,
    curves: Mapping[str, FloatArray],
    *,
    title: str,
    at: float | None = None,
    faded: Collection[str] = (),
    strong: str = "",
    shaded: tuple[float, float] | None = None,
    reach: tuple[float, float] | None = None,
) -> Chart:
    """Each curve has a marker where it crosses the line ``at``. ``shaded`` is a look-ahead.

    ``reach`` is the range of priorities to leave room for, if not that of the curves.
    """
    low, high = reach or (min(map(np.min, curves.values())), max(map(np.max, curves.values())))
    room = 0.08 * (high - low) or 1
    low, high = min(low, 0) - room, high + room
    ticks = whole_ticks(10 * low, 10 * high, 5)
    y_axis = Axis(low, high, ticks={tenths / 10: f"{tenths / 10:g}" for tenths in ticks})
    sketch, behind = Sketch(x_axis), list[Layer]()
    for name, (line, marker) in series_styles(curves).items():
        line = line._replace(width=3.5 if name == strong else 1.6)
        sketch.line(_FADED if name in faded else line, *zip(x, curves[name], strict=True))
        if at is not None and name not in faded:
            value = float(np.interp(at, x, curves[name]))
            sketch.point(marker, at, value, [name, f"Priority {value:.2f}"])
    if at is not None:
        sketch.line(INSTANT, (at, low), (at, high))
    if shaded:
        left, right = np.clip(shaded, x_axis.first, x_axis.last)
        corners = np.array([left, right, right, left]), np.array([low, low, high, high])
        behind.append(Area(*corners, palette.GREY, "Look-ahead"))
    return Chart([Panel(x_axis, y_axis, [*behind, *sketch.layers()])], HEIGHT, title)
