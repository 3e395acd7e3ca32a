"""What the browser draws from: bars held by column, and rows that refer to them by place."""

import json
from collections.abc import Iterable, Sequence
from hashlib import blake2b
from typing import Any, NamedTuple

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Bars
from fjscore.charts.drawing.sketch import BarStyle, LineStyle, PointStyle
from fjscore.formats.real_time import CalendarScale
from fjscore.model import TimeScale

Data = dict[str, Any]
Style = BarStyle | PointStyle | LineStyle

ROWS_IN_A_PART = 16
_KINDS = {BarStyle: "bar", PointStyle: "point", LineStyle: "line"}


class Part(NamedTuple):
    """JSON under a name that follows from it. A browser that holds a part is not sent it again."""

    name: str
    text: str

    @classmethod
    def of(cls, value: object) -> "Part":
        text = json.dumps(value, separators=(",", ":"), allow_nan=False)
        return cls(blake2b(text.encode(), digest_size=6).hexdigest(), text)


class Scene(NamedTuple):
    """``items``: the ``id``, ``start`` and ``end`` of each bar that stands for a job.

    ``looks``: each item's ``style``, ``label``, ``kept`` and ``hover``, where not its row's or id.
    ``frame``: the styles, the time scale and span, the machines in use, and a note.
    ``rows``: each has a ``kind``, a ``label``, its ``items`` and its ``marks``. A mark is a style,
    two times, two offsets from the row's middle, the lines of its hover, and a label.
    """

    items: Part
    looks: Part
    frame: Part
    rows: Sequence[Part]

    @property
    def parts(self) -> list[Part]:
        return [self.items, self.looks, self.frame, *self.rows]


def in_parts(rows: Sequence[Data]) -> list[Part]:
    firsts = range(0, len(rows), ROWS_IN_A_PART)
    return [Part.of(rows[first : first + ROWS_IN_A_PART]) for first in firsts]


class Styles:
    """Each keeps its number, so that a row that has not changed reads the same as before."""

    def __init__(self) -> None:
        self._numbers: dict[Style, int] = {}

    def number(self, style: Style) -> int:
        return self._numbers.setdefault(style, len(self._numbers))

    def numbers(self, styles: Iterable[Style]) -> list[int]:
        return [self.number(style) for style in styles]

    def listed(self) -> list[Data]:
        return [_described(style) for style in self._numbers]


def _described(style: Style) -> Data:
    data = style._asdict() | {"kind": _KINDS[type(style)]}
    if isinstance(style, BarStyle):
        bars = Bars(*[()] * 3, style.thickness, style.colour, style.finish)  # type: ignore[arg-type,call-arg]
        data["opacity"], data["edgeOpacity"] = palette.FINISHES[style.finish]
        data["edge"], data["text"] = palette.edge_colour(bars), palette.label_colour(bars)
    return data


def scale_data(scale: TimeScale) -> Data:
    """A time t is ``origin + t * step`` in the unit of its ``kind``: seconds, or the user's own."""
    if isinstance(scale, CalendarScale):
        return scale.calendar._asdict()
    return {
        "kind": scale.kind,
        "origin": 0,
        "step": 10**-scale.decimals,
        "decimals": scale.decimals,
    }
