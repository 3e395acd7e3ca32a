"""Draws a chart for the browser. The page behind it sets the background and the text colour."""

import html
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import (
    LABEL_SIZE,
    Area,
    Axis,
    Bars,
    Chart,
    Layer,
    Line,
    Points,
    fitting_labels,
    shortened,
)
from fjscore.charts.drawing.ticks import multiples, time_ticks
from fjscore.model import TimeScale
from fjscore.model.arrays import FloatArray
from fjscore.model.time_scale import DAY

CONFIG = {
    "displaylogo": False,
    "showSendToCloud": False,
    "modeBarButtonsToRemove": ["select2d", "lasso2d", "autoScale2d", "toImage"],
}
LONGEST_ZOOMABLE_CLOCK = 3 * DAY
TOOLBAR_HEIGHT = 24
LINE_HEIGHT = 18
NOTE_LETTERS = 110  # on a line
PANEL_GAP = 0.015
# Labels are fitted to the plot on a small screen: its width, and the height taken from it.
PLOT_WIDTH = 760
FRAME_HEIGHT = 64

_SYMBOLS = {"ring": "circle-open", "cross": "x", "plus": "cross"} | {
    way: f"triangle-{way}" for way in ("up", "down", "right")
}
_TEXT_PLACES = {"below": "bottom center", "above": "top center", "inside": "middle center"}

Spec = dict[str, Any]


def plotly_figure(chart: Chart, share: float = 1) -> go.Figure:
    """The panels and the legend. The title and the note are left to the page.

    ``share`` is the part of the page's width that the figure will have.
    """
    layout: Spec = {
        "height": chart.height,
        "template": "none",
        "barmode": "overlay",
        "hovermode": "closest",
        "hoverlabel": {"align": "left"},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "margin": {"l": 8, "r": 8, "t": 8, "b": 8},
        "modebar": {
            "bgcolor": _rgba(palette.GREY, 0),
            "color": palette.GREY,
            "activecolor": palette.BLUE,
        },
        "showlegend": True,
        **_top(chart, chart.height),
    }
    traces = []
    left, whole = 0.0, sum(panel.share for panel in chart.panels)
    for number, panel in enumerate(chart.panels, 1):
        suffix = str(number) if number > 1 else ""
        x, y, right = f"x{suffix}", f"y{suffix}", min(1, left + panel.share / whole)
        domain = [left + PANEL_GAP * bool(suffix), right]
        layout[f"xaxis{suffix}"] = _axis(panel.x, "top", share) | {"domain": domain, "anchor": y}
        if not suffix:  # on a narrow screen, labels that would collide are turned
            layout["xaxis"] |= {"tickangle": None, "autotickangles": [0, 90]}
        layout[f"yaxis{suffix}"] = _axis(panel.y, "right") | {"anchor": x}
        if panel.true_aspect:
            layout[f"yaxis{suffix}"]["scaleanchor"] = x
        if suffix:
            layout[f"xaxis{suffix}"]["fixedrange"] = True
            layout[f"yaxis{suffix}"]["matches"] = "y"
        if suffix and len(panel.x.ticks or ()) == 1:  # a heading must keep out of the plot before
            heading = {"tickvals": [panel.x.first], "ticklabelposition": "outside right"}
            layout[f"xaxis{suffix}"] |= heading | {"ticklabeloverflow": "allow"}
            layout["xaxis"]["ticklabeloverflow"] = "hide past domain"
        pixels = (
            PLOT_WIDTH * share * (right - left) / abs(panel.x.last - panel.x.first),
            (chart.height - FRAME_HEIGHT) / abs(panel.y.last - panel.y.first),
        )
        traces += [
            _trace(layer, panel.x, pixels) | {"xaxis": x, "yaxis": y} for layer in panel.layers
        ]
        left = right
    return go.Figure(traces, layout)


def titled_figure(chart: Chart) -> go.Figure:
    """For where no page surrounds it: on white, with its title and its note."""
    lines = [f"<b>{_text(line)}</b>" for line in textwrap.wrap(chart.title, NOTE_LETTERS - 20)]
    lines += map(_text, textwrap.wrap(chart.note, NOTE_LETTERS))
    height = chart.height + TOOLBAR_HEIGHT + LINE_HEIGHT * len(lines)
    layout = _top(chart, height, lines) | {"height": height, "paper_bgcolor": "white"}
    return plotly_figure(chart).update_layout(layout, font_color=palette.INK)


def _top(chart: Chart, height: int, lines: Sequence[str] = ()) -> Spec:
    """A strip for the toolbar, which Plotly lays over the figure; any lines of text; the legend.

    The legend keeps the plot below all that. Where there is none, the title does, even if blank.
    """
    has_legend = any(layer.name for panel in chart.panels for layer in panel.layers)
    corner = {"xref": "container", "yref": "container", "xanchor": "left", "yanchor": "top", "x": 0}
    below = 1 - (TOOLBAR_HEIGHT + LINE_HEIGHT * len(lines)) / height
    title = {
        "text": "<br>".join(lines) or " ",
        "font": {"size": 13 if lines else 1},
        "pad": {"t": TOOLBAR_HEIGHT + 10 * (len(lines) > 1), "l": 8},
        "automargin": not has_legend,
    }
    return {"legend": corner | {"orientation": "h", "y": below}, "title": corner | title | {"y": 1}}


def _text(text: str) -> str:
    """Plotly reads HTML, and takes text between dollar signs for mathematics."""
    return html.escape(text, quote=False).replace("$", "&#36;").replace("\n", "<br>")


def _rgba(colour: str, opacity: float) -> str:
    return "rgba({},{},{},{})".format(*palette.channels(colour), opacity)


def _is_dated(axis: Axis) -> bool:
    """Whether to use a date axis, which finds finer round times as the reader zooms in."""
    kind = axis.time_scale.kind if axis.time_scale else "number"
    short = max(abs(axis.first), abs(axis.last)) <= LONGEST_ZOOMABLE_CLOCK
    return kind == "datetime" or (kind == "clock" and short)


def _places(values: FloatArray, axis: Axis) -> Any:
    if not _is_dated(axis):
        return values
    # As text: the browser would shift numbers by its own time zone.
    return np.datetime_as_string((values * 1000).astype("datetime64[ms]")).tolist()


def _axis(axis: Axis, other_side: str, share: float = 1) -> Spec:
    spec: Spec = {
        "range": list(_places(np.array([axis.first, axis.last], dtype=np.float64), axis)),
        "type": "date" if _is_dated(axis) else "linear",
        "title": {"text": _text(axis.title), "standoff": 14},
        "showgrid": axis.grid,
        "gridcolor": _rgba(palette.GREY, palette.GRID_OPACITY),
        "zeroline": False,
        "automargin": True,
        "tickangle": 0,
        "tickfont": {"size": 12},
        "ticklabelstandoff": 4,
        "exponentformat": "none",
    }
    if axis.opposite:
        spec["side"] = other_side
    ticks, scale = axis.ticks, axis.time_scale
    if scale and scale.kind == "clock" and _is_dated(axis):
        # Plotly's clock starts again at midnight, so each day and minute is given its own name.
        minutes = np.array(multiples(60, axis.first - DAY / 4, axis.last + DAY / 4))
        stamps = _places(minutes.astype(np.float64), axis)
        spec["tickformat"] = "%d %H:%M"
        spec["labelalias"] = {
            stamp[8:16].replace("T", " "): scale.instant(at)
            for stamp, at in zip(stamps, minutes.tolist(), strict=True)
        }
        spec["minallowed"], spec["maxallowed"] = stamps[0], stamps[-1]
    elif scale and not _is_dated(axis) and scale != TimeScale():
        ticks = time_ticks(scale, axis.first, axis.last, share)
    if ticks is not None:
        spec |= {"tickvals": list(ticks), "ticktext": [_text(text) for text in ticks.values()]}
        spec["showticklabels"] = bool(ticks)
    return spec


def _trace(layer: Layer, x_axis: Axis, pixels: tuple[float, float]) -> Spec:
    spec: Spec = {"name": _text(layer.name), "showlegend": bool(layer.name), "y": layer.y}
    if isinstance(layer, Bars | Points):
        spec["unselected"] = {"marker": {"opacity": 1}}  # a click must not fade the rest
        if layer.ids:
            spec["customdata"] = [[name] for name in layer.ids]
    if isinstance(layer, Bars):
        return spec | _bars(layer, x_axis, pixels) | _hover(layer.hover)
    spec |= {"type": "scatter", "x": _places(layer.x, x_axis), "hoverinfo": "skip"}
    if isinstance(layer, Line):
        dash = "6px,4px" if layer.dashed else "solid"
        line = {"color": layer.colour, "width": layer.width, "dash": dash}
        if layer.heads:
            sizes = np.zeros(len(layer.x))
            sizes[list(layer.heads)] = 8 + 2 * layer.width
            arrow = {"symbol": "arrow", "angleref": "previous", "size": sizes, "opacity": 1}
            line["backoff"] = 0
            spec["marker"] = arrow | {"color": layer.colour, "line": {"width": 0}}
        return spec | {"mode": "lines+markers" if layer.heads else "lines", "line": line}
    if isinstance(layer, Area):
        shade = _rgba(layer.colour, palette.AREA_OPACITY)
        return spec | {"mode": "none", "fill": "toself", "fillcolor": shade}
    symbol = _SYMBOLS.get(layer.symbol, layer.symbol)
    spec |= {
        "mode": "markers+text" if layer.labels else "markers",
        "marker": {"color": layer.colour, "symbol": symbol, "size": layer.size},
        "text": [_text(label) for label in layer.labels],
        "textposition": _TEXT_PLACES[layer.place],
    }
    if layer.place == "above":
        spec["cliponaxis"] = False  # a label may reach past the first or the last time
    if layer.ids:
        spec["selected"] = {"marker": {"size": 1.3 * layer.size + 6}}
    if layer.place == "inside":
        spec["textfont"] = {"color": palette.colour_on(layer.colour), "size": LABEL_SIZE}
    return spec | _hover(layer.hover)


def _bars(bars: Bars, x_axis: Axis, pixels: tuple[float, float]) -> Spec:
    inside, edge = palette.FINISHES[bars.finish]
    marker: Spec = {
        "color": _rgba(bars.colour, inside),
        "line": {"color": _rgba(palette.edge_colour(bars), edge), "width": 0.7},
    }
    if bars.finish == "frame":
        marker["line"]["width"] = palette.FRAME_WIDTH
    if bars.pattern or bars.finish == "hatched":
        marker["pattern"] = {
            "shape": bars.pattern or "/",
            "fillmode": "overlay",
            "fgcolor": palette.edge_colour(bars),
            "fgopacity": 0.6,
            "size": 7,
            "solidity": 0.18,
        }
    spec: Spec = {
        "type": "bar",
        "orientation": "h",
        "base": _places(bars.left, x_axis),
        "x": (bars.right - bars.left) * (1000 if _is_dated(x_axis) else 1),
        "width": bars.thickness,
        "marker": marker,
    }
    size, labels = fitting_labels(bars, *pixels)
    if any(labels):
        spec |= {
            "text": [_text(label) for label in labels],
            "textposition": "inside",
            "insidetextanchor": "middle",
            "textangle": 0,
            # It shrinks on a narrow screen, unless the bar is so thin that it always would.
            "constraintext": "inside" if bars.thickness * pixels[1] >= 2 * LABEL_SIZE else "none",
            "textfont": {"size": size, "color": palette.label_colour(bars)},
        }
    return spec


def _hover(items: Sequence[Sequence[str]]) -> Spec:
    if not items:
        return {"hoverinfo": "skip"}
    texts = []
    for item in items:
        heading, *rest = (_text(shortened(line, 90)) for line in item)
        texts.append("<br>".join([f"<b>{heading}</b>", *rest]))
    return {"hovertext": texts, "hoverinfo": "text"}
