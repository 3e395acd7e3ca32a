"""Every upper and lower bound on one scale, each tied to the optimum."""

from dataclasses import replace

import numpy as np

from fjscore.charts.comparisons.series import objective_axis
from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Area, Axis, Chart, Layer, Panel, shortened
from fjscore.charts.drawing.sketch import LineStyle, PointStyle, Sketch
from fjscore.compare.ladder import rungs
from fjscore.compare.record import Comparison

RUNG_HEIGHT = 22
FRAME_HEIGHT = 90

_BOUND = PointStyle(palette.ORANGE, "diamond", 11, "Proved bound")
_SCHEDULE = PointStyle(palette.BLUE, "circle", 10, "A schedule's value")
_OPTIMUM = LineStyle(palette.GREEN, 2, name="Optimum")


def ladder_chart(comparison: Comparison, title: str = "") -> Chart:
    ladder, standing = rungs(comparison), comparison.standing
    values = [rung.value for rung in ladder] or [0]
    room = 0.04 * (max(values) - min(values)) or 1
    x_axis = objective_axis(comparison, min(values) - room, max(values) + room)
    sketch, number = Sketch(replace(x_axis, opposite=True)), comparison.amount
    top, bottom, behind = -0.6, len(ladder) - 0.4, list[Layer]()
    best, bound = standing.best, standing.bound
    if best is not None and standing.proved:
        sketch.line(_OPTIMUM._replace(name=f"Optimum: {number(best)}"), (best, top), (best, bottom))
    elif best is not None and bound is not None:
        x, y = np.array([(best, top), (bound, top), (bound, bottom), (best, bottom)]).T
        behind.append(Area(x, y, palette.GREEN, "The optimum lies here"))
    for row, rung in enumerate(ladder):
        style = _BOUND if rung.is_bound else _SCHEDULE
        if best is not None:
            sketch.line(LineStyle(style.colour, 1), (best, row), (rung.value, row))
        hover = (rung.name, number(rung.value), *(f"From {name}" for name in rung.sources[:5]))
        sketch.point(style, rung.value, row, hover)
    ticks = {
        float(row): f"{shortened(rung.name, 56)}   {number(rung.value)}"
        for row, rung in enumerate(ladder)
    }
    y_axis = Axis(bottom, top, ticks=ticks, grid=False)
    height = FRAME_HEIGHT + RUNG_HEIGHT * max(len(ladder), 3)
    return Chart([Panel(sketch.x_axis, y_axis, [*behind, *sketch.layers()])], height, title)
