"""Draws a chart for print, on white. It needs no browser, and keeps clear of pyplot's state."""

import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import XAxis, YAxis
from matplotlib.collections import PolyCollection
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure, SubFigure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.patches import Patch

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import (
    WIDTH,
    Area,
    Axis,
    Bars,
    Chart,
    Layer,
    Line,
    Points,
    fitting_labels,
    label_width,
)
from fjscore.charts.drawing.fonts import fonts_for
from fjscore.charts.drawing.paper import FOOTER, MARGIN
from fjscore.charts.drawing.ticks import time_ticks

DPI = 96
POINTS = 72 / DPI  # in a pixel
TITLE_LETTERS = 100  # on a line of the usual width
NOTE_LETTERS = 150

_MARKERS = {
    "circle": "o", "ring": "o", "square": "s", "diamond": "D", "star": "*", "cross": "X",
    "up": "^", "down": "v", "right": ">", "plus": "P",
}  # fmt: skip


def settings(chart: Chart) -> dict[Any, Any]:
    """Matplotlib's settings while a figure is built and saved."""
    return font_settings(fonts_for(chart).families)


def font_settings(families: Sequence[str]) -> dict[Any, Any]:
    return {
        "font.family": list(families),
        "font.size": 11.5 * POINTS,
        "text.parse_math": False,
        "text.usetex": False,
        "text.color": palette.INK,
        "axes.formatter.useoffset": False,
        "figure.autolayout": False,
        "figure.constrained_layout.use": False,
        "hatch.linewidth": 0.5,
        "pdf.fonttype": 42,  # text stays searchable, and publishers accept it
        "svg.hashsalt": "fjscore",
    }


def matplotlib_figure(
    chart: Chart, size: tuple[float, float] | None = None, footer: str | None = None
) -> Figure:
    """With a ``footer`` it is a sheet of paper, which has margins."""
    margin = 0 if footer is None else MARGIN
    width = int(size[0] - 2 * margin) if size else WIDTH
    title = textwrap.wrap(chart.title, TITLE_LETTERS * width // WIDTH, max_lines=3)
    note = textwrap.wrap(
        f"{chart.note} {fonts_for(chart).caveat}".strip(), NOTE_LETTERS * width // WIDTH
    )
    height = size[1] if size else chart.height + 24 * len(title) + 20 * len(note) + 16
    inches = (size[0] if size else width) / DPI, height / DPI
    layout = ConstrainedLayoutEngine()
    figure: Any = (sheet := Figure(inches, DPI, facecolor="white", layout=layout))
    if size and footer is not None:
        figure = _within_margins(sheet, size, footer)
    shares = [panel.share for panel in chart.panels]
    plots = figure.subplots(1, len(shares), width_ratios=shares, squeeze=False)[0]
    legend: list[tuple[Artist, str]] = []
    for plot, panel in zip(plots, chart.panels, strict=True):
        plot.set(xlim=(panel.x.first, panel.x.last), ylim=(panel.y.first, panel.y.last))
        plot.set_frame_on(False)
        if panel.true_aspect:
            plot.set_aspect("equal")
        _axis(plot.xaxis, panel.x, "top")
        _axis(plot.yaxis, panel.y, "right")
        for depth, layer in enumerate(panel.layers, 3):
            sample = _draw(plot, layer, depth)
            if layer.name:
                legend.append((sample, layer.name))
        for label in plot.texts if panel.true_aspect else ():  # on a map, lines cross the names
            label.set_bbox({"facecolor": "white", "alpha": 0.75, "linewidth": 0, "pad": 0.5})
    if title:
        figure.suptitle("\n".join(title), x=0.008, ha="left", size=15 * POINTS, weight="bold")
    if legend or note:
        handles, names = [sample for sample, _ in legend], [name for _, name in legend]
        columns = max(1, int(width // (55 + max(map(label_width, names), default=0))))
        figure.legend(
            handles or [Patch(visible=False)],
            names or [""],
            loc="outside lower center",
            ncols=columns,
            frameon=False,
            title="\n".join(note) or None,
        )
    # How much room a label has is known only once the layout is settled.
    layout.execute(sheet)
    sheet.set_layout_engine(None)
    for plot, panel in zip(plots, chart.panels, strict=True):
        if size:
            _hide_crowded_ticks(plot)
        for layer in panel.layers:
            if isinstance(layer, Bars) and layer.labels:
                _label_bars(plot, layer)
    return sheet


def _within_margins(sheet: Figure, size: tuple[float, float], footer: str) -> SubFigure:
    width, height = size
    grid = sheet.add_gridspec(
        3,
        3,
        width_ratios=(MARGIN, width - 2 * MARGIN, MARGIN),
        height_ratios=(MARGIN, height - 2 * MARGIN - FOOTER, MARGIN + FOOTER),
    )
    sheet.text(1 - MARGIN / width, MARGIN / height, footer, ha="right", in_layout=False)
    return sheet.add_subfigure(grid[1, 1])


def _hide_crowded_ticks(plot: Axes) -> None:
    """Ticks are chosen for the chart's own size. At a smaller one, their labels may collide."""
    for axis in (plot.xaxis, plot.yaxis):
        shown = None
        for label in axis.get_ticklabels():
            box = label.get_window_extent()
            if shown and shown.padded(4 * (axis is plot.xaxis), -1).overlaps(box):
                label.set_visible(False)
            elif label.get_text():
                shown = box


def _axis(drawn: XAxis | YAxis, axis: Axis, other_side: Any) -> None:
    ticks = axis.ticks
    if ticks is None and axis.time_scale:
        ticks = time_ticks(axis.time_scale, axis.first, axis.last)
    if ticks is not None:
        drawn.set_ticks(list(ticks), list(ticks.values()))
    if axis.opposite:
        drawn.set_ticks_position(other_side)
        drawn.set_label_position(other_side)
    drawn.set_label_text(axis.title)
    drawn.set_tick_params(length=0, labelcolor=palette.INK)
    if axis.grid:
        drawn.grid(color=palette.GREY, alpha=palette.GRID_OPACITY, linewidth=POINTS)


def _draw(plot: Axes, layer: Layer, depth: int) -> Artist:
    """Draws the layer, and returns its sample for the legend."""
    if isinstance(layer, Bars):
        return _bars(plot, layer, depth)
    if isinstance(layer, Points):
        return _points(plot, layer, depth)
    style: dict[str, Any] = {"color": layer.colour, "zorder": depth}
    if isinstance(layer, Area):
        return plot.fill(layer.x, layer.y, alpha=palette.AREA_OPACITY, linewidth=0, **style)[0]
    assert isinstance(layer, Line)
    arrow: dict[str, Any] = {"arrowstyle": "-|>", "color": layer.colour, "shrinkA": 0, "shrinkB": 0}
    arrow["mutation_scale"] = 7 + 3 * layer.width
    for head in layer.heads:
        tip, tail = ((layer.x[at], layer.y[at]) for at in (head, head - 1))
        plot.annotate("", tip, tail, arrowprops=arrow, zorder=depth)
    dashes = "--" if layer.dashed else "-"
    return plot.plot(layer.x, layer.y, dashes, linewidth=layer.width * POINTS, **style)[0]


def _bars(plot: Axes, bars: Bars, depth: int) -> Artist:
    inside, edge = palette.FINISHES[bars.finish]
    hatched = bars.finish == "hatched"
    density = 2 if bars.labels and bars.finish == "solid" else 4  # a label must stay readable
    style: dict[str, Any] = {
        "facecolor": to_rgba(bars.colour, inside),
        "edgecolor": to_rgba(palette.edge_colour(bars), 0.6 if hatched else edge),
        "linewidth": 0 if hatched else 0.6 * POINTS,
        "hatch": density * (bars.pattern or "/" * hatched) or None,
    }
    if bars.finish == "frame":
        style["linewidth"] = palette.FRAME_WIDTH * POINTS
    low, high = bars.y - bars.thickness / 2, bars.y + bars.thickness / 2
    corners = [(bars.left, low), (bars.right, low), (bars.right, high), (bars.left, high)]
    boxes: Any = np.array(corners).transpose(2, 0, 1)
    plot.add_collection(PolyCollection(boxes, zorder=depth, **style), autolim=False)
    return Patch(**style)


def _points(plot: Axes, points: Points, depth: int) -> Artist:
    way, edge = {"below": (-1, "top"), "above": (1, "bottom"), "inside": (0, "center")}[
        points.place
    ]
    offset = (0, way * (points.size / 2 + 2) * POINTS)
    colour = palette.INK if way else palette.colour_on(points.colour)
    style: dict[str, Any] = {"ha": "center", "va": edge, "color": colour, "zorder": 100}
    for x, y, label in zip(points.x, points.y, points.labels, strict=False):
        plot.annotate(label, (x, y), offset, textcoords="offset points", **style)
    ring = points.symbol == "ring"
    return plot.plot(
        points.x,
        points.y,
        _MARKERS[points.symbol],
        color=points.colour,
        markersize=points.size * POINTS * (1.4 if points.symbol == "star" else 1),
        markerfacecolor="white" if ring else points.colour,
        markeredgewidth=1 if ring else 0,
        zorder=depth,
    )[0]


def _label_bars(plot: Axes, bars: Bars) -> None:
    x_pixels, y_pixels = np.abs(plot.transData.get_affine().get_matrix().diagonal()[:2])
    size, labels = fitting_labels(bars, x_pixels, y_pixels)
    colour = palette.label_colour(bars) if bars.finish == "solid" else palette.INK
    style: dict[str, Any] = {"ha": "center", "va": "center_baseline", "color": colour}
    for x, y, label in zip((bars.left + bars.right) / 2, bars.y, labels, strict=True):
        if label:
            plot.text(x, y, label, size=0.92 * size * POINTS, zorder=100, **style)
