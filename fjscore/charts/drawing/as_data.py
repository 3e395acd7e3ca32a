"""Charts as plain data for the step player's script.

Steps of a lesson differ little, so every part is stored once and named by its place in ``parts``.
"""

import json
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Area, Axis, Bars, Chart, Layer, Line
from fjscore.charts.drawing.ticks import whole_ticks

INHERITED = "currentColor"


class Parts:
    def __init__(self) -> None:
        self.parts: list[Any] = []
        self._places: dict[str, int] = {}

    def chart(self, chart: Chart) -> int:
        panels = [
            {
                "share": panel.share,
                "x": self._kept(_axis(panel.x, 12)),
                "y": self._kept(_axis(panel.y, 5)),
                "layers": [self._layer(layer) for layer in panel.layers if len(layer.y)],
            }
            for panel in chart.panels
        ]
        return self._kept({"title": chart.title, "panels": panels})

    def _layer(self, layer: Layer) -> int:
        items = [self._kept(item) for item in _items(layer)]
        return self._kept({"style": self._kept(_style(layer)), "items": items})

    def _kept(self, part: Any) -> int:
        place = self._places.setdefault(json.dumps(part), len(self.parts))
        if place == len(self.parts):
            self.parts.append(part)
        return place


def _axis(axis: Axis, most_ticks: int) -> dict[str, Any]:
    """Times are taken for plain numbers."""
    ticks = axis.ticks
    if ticks is None:
        ticks = whole_ticks(min(axis.first, axis.last), max(axis.first, axis.last), most_ticks)
    return {
        "range": [float(axis.first), float(axis.last)],
        "ticks": [[float(at), text] for at, text in ticks.items()],
        "title": axis.title,
        "grid": axis.grid,
        "opposite": axis.opposite,
    }


def _colour(colour: str) -> str:
    return INHERITED if colour == palette.INK else colour


def _style(layer: Layer) -> dict[str, Any]:
    style = {"kind": type(layer).__name__, "name": layer.name, "colour": _colour(layer.colour)}
    if isinstance(layer, Bars):
        solid, framed = layer.finish == "solid", layer.finish == "frame"
        return style | {
            "thickness": layer.thickness,
            "opacities": palette.FINISHES[layer.finish],
            "edge": _colour(palette.edge_colour(layer)),
            "width": palette.FRAME_WIDTH if framed else 0.8,
            "hatched": bool(layer.pattern) or layer.finish == "hatched",
            "text": palette.label_colour(layer) if solid else INHERITED,
        }
    if isinstance(layer, Line):
        return style | {"width": layer.width, "dashed": layer.dashed}
    if isinstance(layer, Area):
        return style | {"opacity": palette.AREA_OPACITY}
    text = palette.colour_on(layer.colour) if layer.place == "inside" else INHERITED
    return style | {"symbol": layer.symbol, "size": layer.size, "place": layer.place, "text": text}


def _items(layer: Layer) -> Iterator[Any]:
    """A bar or marker is [place, label, hover, id]; a stroke is [corners, those with heads]."""
    columns = (layer.left, layer.right, layer.y) if isinstance(layer, Bars) else (layer.x, layer.y)
    places = np.column_stack(columns).astype(np.float64).round(3).tolist()
    if not isinstance(layer, Line | Area):
        yield from zip_longest(places, layer.labels, layer.hover, layer.ids, fillvalue="")
        return
    heads, first = set(layer.heads if isinstance(layer, Line) else ()), 0
    for stop in [*np.flatnonzero(np.isnan(layer.x + layer.y)).tolist(), len(places)]:
        if first < stop:
            yield places[first:stop], [at - first for at in range(first, stop) if at in heads]
        first = stop + 1
