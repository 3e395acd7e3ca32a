"""Column generation: the duties that the master knows, and its value closing in on the bound."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Panel
from fjscore.charts.drawing.sketch import BarStyle, LineStyle, PointStyle, Sketch
from fjscore.charts.drawing.ticks import whole_ticks
from fjscore.charts.drawing.view import lane_axis, time_axis
from fjscore.explain.describe import number
from fjscore.model import Job, TimeScale

_USED = BarStyle(0.8, palette.GREEN, name="In the mix")
_UNUSED = BarStyle(0.8, palette.GREY, "outline", name="Not used")
_NEW = BarStyle(0.8, palette.BLUE, name="New")
_MIX = PointStyle(palette.GREEN, "circle", 6, "Mix")
_BOUND = PointStyle(palette.ORANGE, "diamond", 7, "Bound")


class Column(NamedTuple):
    jobs: Sequence[Job]
    share: float


def duties_chart(
    jobs: Sequence[Job], columns: Sequence[Column], lanes: int, last_is_new: bool
) -> Chart:
    """A lane for each duty, with its share in the mix beside it, and room for so many ``lanes``."""
    first, last = min(job.start for job in jobs), max(job.end for job in jobs)
    sketch = Sketch(time_axis(TimeScale(), first, last))
    shares = Sketch(Axis(0, 1.04, ticks={0.5: "Share"}, grid=False, opposite=True))
    names, ticks = [""] * lanes, dict[float, str]()
    for y, (own, share) in enumerate(columns):
        style = _NEW if last_is_new and y == len(columns) - 1 else _USED if share else _UNUSED
        names[y] = f"Duty {y + 1} ({number(sum(job.weight for job in own))})"
        for job in own:
            sketch.bar(style, job.start, job.end, y, [job.id, names[y]], job.id)
        if share:
            shares.bar(_USED._replace(name=""), 0, share, y)
            ticks[y] = number(round(share, 2))
    y_axis, height = lane_axis(names)
    panels = [
        Panel(sketch.x_axis, y_axis, sketch.layers(), 0.9),
        Panel(shares.x_axis, replace(y_axis, ticks=ticks, opposite=True), shares.layers(), 0.1),
    ]
    return Chart(panels, height, "Known duties")


def closing_chart(course: Sequence[tuple[float, float]], mixes: int, bounds: int) -> Chart:
    """``course`` has the mix's value and the bound of each round; so many of each are drawn."""
    sketch = Sketch(Axis(0.5, len(course) + 0.5, ticks=whole_ticks(1, len(course), 6), grid=False))
    for side, (style, known) in enumerate(((_MIX, mixes), (_BOUND, bounds))):
        points = [(float(at), values[side]) for at, values in enumerate(course[:known], 1)]
        sketch.line(LineStyle(style.colour, 2), *points)
        for at, value in points:
            sketch.point(style, at, value, [f"{style.name} {number(round(value, 2))}"])
    top = max(bound for _, bound in course)
    return Chart(
        [Panel(sketch.x_axis, Axis(-0.05 * top, 1.08 * top), sketch.layers())], 170, "By round"
    )
