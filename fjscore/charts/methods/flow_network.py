"""The flow network: a line of moments, with an arc over it for each job."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Layer, Line, Panel
from fjscore.charts.drawing.sketch import LineStyle, PointStyle, Sketch
from fjscore.charts.methods.job_rows import job_label
from fjscore.model import Job

HEIGHT = 340

_FREE = LineStyle(palette.GREY, 1.2, name="No flow")
_USED = LineStyle(palette.BLUE, 3, name="Flow")
_FORWARD = LineStyle(palette.ORANGE, 4, name="New path")
_BACKWARD = LineStyle(palette.PINK, 4, dashed=True, name="New path, backwards")
_NODE = PointStyle(palette.GREY, "circle", 22, place="inside")
_LABEL = PointStyle(palette.GREY, "circle", 0, place="above")
_ALONG = np.linspace(0, 1, 25)
_HEAD = 17  # the point of an arc that carries its arrowhead


class Arc(NamedTuple):
    """From one node to another. Without a job it joins neighbours, and means waiting."""

    tail: int
    head: int
    job: Job | None = None


def flow_chart(
    times: Sequence[int],
    job_arcs: Sequence[Arc],
    flow: Mapping[Arc, int],
    path: Collection[Arc] = (),
    title: str = "",
) -> Chart:
    """``times`` name the nodes. An arc of the ``path`` has its ends swapped if it is undone."""
    level = _levels(job_arcs)
    marks, layers = Sketch(Axis(-0.3, len(times) - 0.7, ticks={}, grid=False)), list[Layer]()
    for arc in [*(Arc(node, node + 1) for node in range(len(times) - 1)), *job_arcs]:
        style = _USED if flow.get(arc) else _FREE
        height, along = level.get(arc, 0), _ALONG
        if arc in path:
            style = _FORWARD
        elif Arc(arc.head, arc.tail, arc.job) in path:
            style, along = _BACKWARD, _ALONG[::-1]
        x = arc.tail + (arc.head - arc.tail) * along
        y = height * (1 - np.abs(2 * along - 1) ** 3)
        name = "" if any(layer.name == style.name for layer in layers) else style.name
        layers.append(Line(x, y, style.colour, style.width, style.dashed, name, [_HEAD]))
        label = job_label(arc.job) if arc.job else f"{flow[arc]} idle" if flow.get(arc) else ""
        place = _LABEL._replace(place="below" if height < 0 else "above")
        marks.point(place, (arc.tail + arc.head) / 2, height, label=label)
    for node, time in enumerate(times):
        marks.point(_NODE, node, 0, [f"Time {time}"], str(time))
    heights = [0, *level.values()]
    y_axis = Axis(min(heights) - 0.9, max(heights) + 0.9, ticks={}, grid=False)
    return Chart([Panel(marks.x_axis, y_axis, layers + marks.layers())], HEIGHT, title)


def _levels(arcs: Sequence[Arc]) -> dict[Arc, int]:
    """Short arcs first, each at the free height nearest the line: 1, -1, 2, -2 and so on."""
    level: dict[Arc, int] = {}
    for arc in sorted(arcs, key=lambda arc: arc.head - arc.tail):
        used = {h for other, h in level.items() if other.tail < arc.head and arc.tail < other.head}
        heights = (sign * size for size in range(1, len(arcs) + 1) for sign in (1, -1))
        level[arc] = next(height for height in heights if height not in used)
    return level
