"""What a chart shows, apart from any renderer. All text is plain text, and sizes are pixels."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Literal

from fjscore.model import TimeScale
from fjscore.model.arrays import FloatArray

WIDTH = 1000  # of an exported picture
LABEL_SIZE = 11
SMALLEST_LABEL = 8
SHORTEST_CUT = 4  # letters

Finish = Literal["solid", "outline", "wash", "hatched", "frame"]
Symbol = Literal[
    "circle", "ring", "square", "diamond", "star", "cross", "up", "down", "right", "plus"
]  # fmt: skip
Place = Literal["below", "above", "inside"]
Pattern = Literal["", "/", "\\", "x", ".", "-", "|", "+"]


@dataclass(frozen=True)
class Bars:
    """Horizontal bars centred on ``y``. A label is drawn only where it fits inside its bar,
    or, if it ``cuts_labels``, where its beginning does.

    As for every layer, a ``name`` puts it in the legend, and ``hover`` holds lines of text for each
    item, the first being its heading. ``ids`` are what a click on each item reports.
    """

    left: FloatArray
    right: FloatArray
    y: FloatArray
    thickness: float
    colour: str
    finish: Finish = "solid"
    pattern: Pattern = ""
    name: str = ""
    labels: Sequence[str] = ()
    hover: Sequence[Sequence[str]] = ()
    ids: Sequence[str] = ()
    cuts_labels: bool = False


@dataclass(frozen=True)
class Line:
    """Runs through the points, broken wherever one is NaN. Those in ``heads`` get arrowheads."""

    x: FloatArray
    y: FloatArray
    colour: str
    width: float = 2.5
    dashed: bool = False
    name: str = ""
    heads: Sequence[int] = ()


@dataclass(frozen=True)
class Area:
    """The inside of a polygon, shaded lightly."""

    x: FloatArray
    y: FloatArray
    colour: str
    name: str = ""


@dataclass(frozen=True)
class Points:
    """Markers, each with any label in the given ``place``."""

    x: FloatArray
    y: FloatArray
    colour: str
    symbol: Symbol = "circle"
    size: float = 8
    name: str = ""
    labels: Sequence[str] = ()
    hover: Sequence[Sequence[str]] = ()
    ids: Sequence[str] = ()
    place: Place = "below"


Layer = Bars | Line | Area | Points


@dataclass(frozen=True)
class Axis:
    """Runs from ``first`` (left, or bottom) to ``last``.

    Without ``ticks`` the renderer chooses them, as times if there is a ``time_scale``.
    ``opposite`` moves the axis to the top, or to the right.
    """

    first: float
    last: float
    title: str = ""
    ticks: dict[float, str] | None = None
    time_scale: TimeScale | None = None
    grid: bool = True
    opposite: bool = False


@dataclass(frozen=True)
class Panel:
    """One plot, its layers from back to front. ``share`` is its part of the chart's width.

    With ``true_aspect`` a unit is as long on both axes, and one of them shows more than its range.
    """

    x: Axis
    y: Axis
    layers: Sequence[Layer]
    share: float = 1
    true_aspect: bool = False


@dataclass(frozen=True)
class Chart:
    """Panels side by side over one vertical range. ``note`` owns up to anything left out."""

    panels: Sequence[Panel] = field(repr=False)
    height: int
    title: str = ""
    note: str = ""


def label_width(text: str) -> float:
    """About how many pixels a label needs, with a little room on each side."""
    return LABEL_SIZE * sum(0.6 if letter < "\u2e80" else 1.0 for letter in text) + 3


def fitting_labels(bars: Bars, x_pixels: float, y_pixels: float) -> tuple[float, list[str]]:
    """A font size, and the labels with those that do not fit blanked, at so many pixels a unit."""
    size = min(LABEL_SIZE, bars.thickness * y_pixels - 1)
    room = (bars.right - bars.left) * x_pixels * (size >= SMALLEST_LABEL)

    def fitted(label: str, width: float) -> str:
        cuts = range(len(label) - 2, SHORTEST_CUT - 1, -1) if bars.cuts_labels and width else ()
        texts = chain([label], (f"{label[:stop].rstrip('… ')}…" for stop in cuts))
        return next((t for t in texts if 0 < label_width(t) * size / LABEL_SIZE <= width), "")

    return size, list(map(fitted, bars.labels, room))


def shortened(text: str, most: int) -> str:
    """One line of at most so many letters. Long ids tend to differ at the end, so that is kept."""
    text = " ".join(text.split())
    return text if len(text) <= most else f"{text[: most // 2]}…{text[-((most - 1) // 2) :]}"
