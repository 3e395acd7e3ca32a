"""Gathers bars, markers and strokes one at a time, and hands them over as a few layers."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fjscore.charts.drawing.chart import (
    Axis,
    Bars,
    Finish,
    Layer,
    Line,
    Pattern,
    Place,
    Points,
    Symbol,
    shortened,
)
from fjscore.charts.drawing.lanes import packed


class BarStyle(NamedTuple):
    """For each style, ``depth`` orders the layers from back to front."""

    thickness: float
    colour: str
    finish: Finish = "solid"
    pattern: Pattern = ""
    name: str = ""
    depth: float = 0


class PointStyle(NamedTuple):
    colour: str
    symbol: Symbol
    size: float
    name: str = ""
    place: Place = "below"
    depth: float = 3


class LineStyle(NamedTuple):
    colour: str
    width: float
    dashed: bool = False
    name: str = ""
    depth: float = 1


class Sketch:
    """Bars and markers that lie off the horizontal axis are left out."""

    def __init__(self, x_axis: Axis) -> None:
        self.x_axis = x_axis
        self._items: dict[BarStyle | PointStyle | LineStyle, list[Any]] = defaultdict(list)

    def bar(
        self, style: BarStyle, left: float, right: float, y: float, hover: Sequence[str] = (),
        label: str = "", id: str = "",
    ) -> None:  # fmt: skip
        left, right = max(left, self.x_axis.first), min(right, self.x_axis.last)
        if left <= right:
            self._items[style].append((left, right, y, shortened(label, 30), hover, id))

    def point(
        self, style: PointStyle, x: float, y: float, hover: Sequence[str] = (), label: str = "",
        id: str = "",
    ) -> None:  # fmt: skip
        if self.x_axis.first <= x <= self.x_axis.last:
            self._items[style].append((x, y, label, hover, id))

    def line(self, style: LineStyle, *corners: tuple[float, float]) -> None:
        self._items[style] += [*corners, (np.nan, np.nan)]

    def layers(self, low: float = -np.inf, high: float = np.inf) -> list[Layer]:
        """Those of depth from ``low`` up to ``high``. A name enters the legend once."""
        layers: list[Layer] = []
        named = set()
        for style in sorted(self._items, key=lambda style: style.depth):
            if not low <= style.depth < high:
                continue
            name = "" if style.name in named else style.name
            named.add(name)
            layers.append(_layer(style._replace(name=name), self._items[style]))
        return layers


def _layer(style: BarStyle | PointStyle | LineStyle, items: list[Any]) -> Layer:
    columns = list(zip(*items, strict=True))
    look: dict[str, Any] = style._asdict()
    del look["depth"]
    if not isinstance(style, LineStyle):
        for field in ("ids", "hover", "labels"):
            column = columns.pop()
            look[field] = column if any(column) else ()
    places: list[Any] = [np.array(column, dtype=np.float64) for column in columns]
    kinds: dict[type, type[Layer]] = {BarStyle: Bars, PointStyle: Points, LineStyle: Line}
    return kinds[type(style)](*places, **look)


def stacked(spans: Sequence[tuple[float, float]], room: float) -> tuple[list[float], float]:
    """Each span's offset from the middle of a lane, so that none hides another; and a thickness."""
    order = sorted((p for p, span in enumerate(spans) if span[0] < span[1]), key=spans.__getitem__)
    lanes = packed([spans[p][0] for p in order], [spans[p][1] for p in order])
    thickness = room / max(len(lanes), 1)
    offsets = [0.0] * len(spans)
    for level, lane in enumerate(lanes):
        for place in lane:
            offsets[order[place]] = (level + 0.5) * thickness - room / 2
    return offsets, thickness
