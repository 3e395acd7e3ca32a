"""A map of the places, with one duty's path. It needs no tiles, and so no network."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Layer, Line, Panel, label_width, shortened
from fjscore.charts.drawing.lanes import Lane
from fjscore.charts.drawing.sketch import LineStyle, PointStyle, Sketch
from fjscore.charts.drawing.view import FRAME_HEIGHT
from fjscore.charts.places.positions import Point, Positions, positions_of
from fjscore.charts.schedules.activities import (
    NAMES,
    Activity,
    activities_of,
    times_in_words,
    way_in_words,
)
from fjscore.model import FixedInstance
from fjscore.model.arrays import FloatArray

HEIGHT = 560
PLOT_WIDTH = 760  # labels are fitted to a small screen
FEW_PLACES = 25  # of more, the map shows the duty's surroundings, and names only its places
MOST_LINKS = 2000
MOST_LISTED = 8
CORNERS = 17  # of a curve

_LINK = LineStyle(palette.GREY, 0.4, name="All jobs", depth=0)
_SCALE = LineStyle(palette.INK, 2)
_PLACE = PointStyle(palette.GREY, "circle", 6, "Place")
_VISITED = PointStyle(palette.INK, "circle", 9, depth=4)
_BASE = PointStyle(palette.ORANGE, "square", 13, "Base", depth=5)
_TEXT = PointStyle(palette.INK, "circle", 0, place="above", depth=6)
_WAYS = {
    "job": LineStyle(palette.BLUE, 2.5, name="Its jobs, numbered in order"),
    "leg": LineStyle(palette.PURPLE, 2, dashed=True, name=NAMES["leg"]),
    "missing": LineStyle(palette.RED, 2, dashed=True, name=NAMES["missing"]),
}

Way = tuple[str, str, str]  # a kind of activity, from and to


def duty_map(instance: FixedInstance, lane: Lane | None = None, title: str = "") -> Chart:
    """With no ``lane``, the places and the links that jobs make between them."""
    path = [own for own in activities_of(instance, lane) if own.kind in _WAYS] if lane else []
    visited = dict.fromkeys(str(end) for own in path for end in (own.origin, own.destination))
    positions = positions_of(instance, visited)
    points = [positions.of[place] for place in visited if place in positions.of]
    if len(positions.of) <= FEW_PLACES or len(set(points)) < 2:
        points = list(positions.of.values()) or [(0.0, 0.0)]
    x_axis, y_axis, unit = _frame(np.array(points))
    sketch, labels = Sketch(x_axis), _Labels(unit)
    links = Counter(zip(instance.jobs.origin or (), instance.jobs.destination or (), strict=True))
    for pair in dict.fromkeys(frozenset(link) for link, _ in links.most_common(MOST_LINKS)):
        if len(ends := sorted(positions.of[end] for end in pair if end in positions.of)) == 2:
            sketch.line(_LINK, *ends)
    if positions.to_scale:
        _scale_bar(sketch, y_axis, unit)
    _places(sketch, labels, instance, positions, list(visited))
    arrows = _path(sketch, labels, instance, positions, path)
    layers = [*sketch.layers(high=_PLACE.depth), *arrows, *sketch.layers(low=_PLACE.depth)]
    return Chart([Panel(x_axis, y_axis, layers, true_aspect=True)], HEIGHT, title, positions.note)


class _Labels:
    """Lets a label through only if it keeps clear of those before it. ``unit`` is a pixel."""

    def __init__(self, unit: float) -> None:
        self.unit = unit
        self._taken: list[tuple[float, float, float]] = []

    def fitted(self, text: str, point: Point) -> str:
        x, y, reach = point[0] / self.unit, point[1] / self.unit, 0.55 * label_width(text)
        if any(abs(x - u) < reach + other and abs(y - v) < 15 for u, v, other in self._taken):
            return ""
        self._taken.append((x, y, reach))
        return text


def _frame(points: FloatArray) -> tuple[Axis, Axis, float]:
    """The axes, with room for labels and loops, and the length of a pixel."""
    low, high = points.min(axis=0), points.max(axis=0)
    room = np.array([PLOT_WIDTH - 200, HEIGHT - FRAME_HEIGHT - 100])
    unit = float(((high - low) / room).max()) or 1 / PLOT_WIDTH
    middle, reach = (low + high) / 2, unit * np.array([PLOT_WIDTH, HEIGHT - FRAME_HEIGHT]) / 2
    (left, bottom), (right, top) = middle - reach, middle + reach
    return Axis(left, right, ticks={}, grid=False), Axis(bottom, top, ticks={}, grid=False), unit


def _scale_bar(sketch: Sketch, y_axis: Axis, unit: float) -> None:
    most = 120 * unit
    power = 10 ** math.floor(math.log10(most))
    length = max(power * factor for factor in (1, 2, 5) if power * factor <= most * (1 + 1e-9))
    left, y = sketch.x_axis.first + 6 * unit, y_axis.first + 6 * unit
    right, up = left + length, y + 5 * unit
    sketch.line(_SCALE, (left, up), (left, y), (right, y), (right, up))
    text = f"{length:,.0f} km" if length >= 1 else f"{1000 * length:g} m"
    sketch.point(_TEXT, (left + right) / 2, y + 2 * unit, label=text)


def _places(
    sketch: Sketch, labels: _Labels, instance: FixedInstance, positions: Positions,
    visited: Sequence[str],
) -> None:  # fmt: skip
    starts, ends = Counter(instance.jobs.origin or ()), Counter(instance.jobs.destination or ())
    based = defaultdict(list)
    for machine in instance.machines:
        if machine.base is not None:
            based[machine.base].append(machine.id)
    few = len(positions.of) <= FEW_PLACES or not visited
    for place in dict.fromkeys([*visited, *based, *positions.of]):
        if (point := positions.of.get(place)) is None:
            continue
        name = instance.place_name(place)
        style = _BASE if place in based else _VISITED if place in visited else _PLACE
        hover = [name, f"Jobs: {starts[place]:,} start here, {ends[place]:,} end here"]
        hover += [f"Base of {', '.join(based[place])}"] if place in based else []
        below = (point[0], point[1] - 15 * labels.unit)
        label = labels.fitted(shortened(name, 26), below) if few or style is not _PLACE else ""
        sketch.point(style, *point, hover, label)


def _path(
    sketch: Sketch, labels: _Labels, instance: FixedInstance, positions: Positions,
    path: Sequence[Activity],
) -> Iterable[Layer]:  # fmt: skip
    """One arrow for each way, however often it is taken. Their labels go on the sketch."""
    taken: dict[Way, list[tuple[int, Activity]]] = defaultdict(list)
    number = 0
    for own in path:
        number += own.kind == "job"
        if own.origin in positions.of and own.destination in positions.of:
            taken[own.kind, own.origin, own.destination].append((number, own))
    curves: dict[str, list[FloatArray]] = defaultdict(list)
    for (kind, origin, destination), uses in taken.items():
        ends = positions.of[origin], positions.of[destination]
        if kind == "leg" and math.dist(*ends) < 6 * labels.unit and origin != destination:
            continue  # too short to see
        curves[kind].append(curve := _curve(*ends, labels.unit, 1 if kind == "job" else 2))
        x, y = curve[CORNERS // 2]
        hover = [way_in_words(instance, origin, destination)]
        hover += [_use_in_words(instance, *use) for use in uses[:MOST_LISTED]]
        hover += [f"and {len(uses) - MOST_LISTED:,} more"] * (len(uses) > MOST_LISTED)
        numbers = ", ".join(str(number) for number, _ in uses[:4]) + ", …" * (len(uses) > 4)
        label = labels.fitted(numbers, (x, y + 12 * labels.unit)) if kind == "job" else ""
        sketch.point(_TEXT._replace(size=1), x, y + 3 * labels.unit, hover, label)
    return [_arrows(_WAYS[kind], own) for kind, own in curves.items()]


def _use_in_words(instance: FixedInstance, number: int, own: Activity) -> str:
    name = f"{number}. {own.job.id}" if own.job else NAMES[own.kind]
    return f"{name}: {times_in_words(instance, own.begin, own.end)}"


def _curve(one: Point, other: Point, unit: float, bend: float) -> FloatArray:
    """It bends to the right, so that the way back lies clear. A round trip is a loop."""
    start, end, along = np.array(one), np.array(other), np.linspace(0, 1, CORNERS)[:, None]
    if math.dist(one, other) < 6 * unit:
        angle = 2 * np.pi * along
        aside = 14 * bend * unit * np.hstack([np.sin(angle), 1 - np.cos(angle)])
    else:
        x, y = end - start
        aside = 0.4 * bend * along * (1 - along) * np.array([y, -x])
    return start + along * (end - start) + aside


def _arrows(style: LineStyle, curves: Sequence[FloatArray]) -> Line:
    x, y = np.vstack([np.vstack([curve, [np.nan, np.nan]]) for curve in curves]).T
    heads = range(CORNERS * 3 // 4, len(x), CORNERS + 1)
    return Line(x, y, style.colour, style.width, style.dashed, style.name, list(heads))
