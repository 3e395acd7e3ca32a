"""The time-distance chart: time runs across, the places lie in a line, and a duty is a path."""

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import cycle

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Panel, shortened
from fjscore.charts.drawing.lanes import Lane
from fjscore.charts.drawing.sketch import LineStyle, PointStyle, Sketch
from fjscore.charts.drawing.view import FRAME_HEIGHT, SCREEN_HEIGHT, TALLEST, time_axis
from fjscore.charts.places.positions import Positions, along_longest_side, positions_of
from fjscore.charts.schedules.activities import NAMES, Activity, activities_of, activity_hover
from fjscore.model import FixedInstance
from fjscore.rules.itinerary import NEARBY

MOST_JOBS = 5000
CROWD = 150  # of more jobs than this, the lines are thin
ROW_HEIGHT = 15

_BETWEEN_JOBS = {
    "leg": LineStyle(palette.PURPLE, 1.6, dashed=True, name=NAMES["leg"], depth=2),
    "missing": LineStyle(palette.RED, 1.6, dashed=True, name=NAMES["missing"], depth=2),
    "wait": LineStyle(palette.GREY, 1.2, name=NAMES["wait"], depth=0),
    "break": LineStyle(palette.GREY, 5, name="Break or rest", depth=0),
    "rest": LineStyle(palette.GREY, 5, name="Break or rest", depth=0),
}
_OTHERS = LineStyle(palette.GREY, 0.9, name="Jobs of other duties", depth=-1)
_COLOURS = [colour for colour in palette.SERIES if colour != palette.RED]  # red is for faults

Paths = list[tuple[Lane, list[Activity]]]


def time_distance_chart(
    instance: FixedInstance,
    lanes: Sequence[Lane],
    jobs: Collection[str] | None = None,
    time_range: tuple[float, float] | None = None,
    followed: Collection[str] = (),
    title: str = "",
) -> Chart:
    """The duties in the lanes. Of ``jobs``, such as a route's, just those and what joins them.

    The lanes whose labels are ``followed`` stand out in colour, with their legs and waits.
    """
    paths, notes = _paths(instance, lanes, jobs, time_range)
    shown = [own for _, path in paths for own in path]
    visited = dict.fromkeys(str(end) for own in shown for end in (own.origin, own.destination))
    positions = positions_of(instance, visited)
    rows = _rows(positions, [place for place in visited if place in positions.of])
    height = max(SCREEN_HEIGHT, min(TALLEST, FRAME_HEIGHT + 26 * len(rows)))
    levels = _levels(positions, rows, height - FRAME_HEIGHT)
    level = {place: y for row, y in zip(rows, levels, strict=True) for place in row}
    first, last = (
        min((own.begin for own in shown), default=0),
        max((o.end for o in shown), default=1),
    )
    sketch = Sketch(time_axis(instance.time_scale, *(time_range or (first, last))))

    crowded = sum(own.kind == "job" for own in shown) > CROWD
    lines = _duty_styles(paths, followed)
    for lane, path in paths:
        if line := lines.get(lane.label):
            # Duties that wait or work side by side must not hide each other.
            aside = 3 * (list(lines).index(lane.label) - (len(lines) - 1) / 2) / height
        else:
            line, aside = _OTHERS._replace(width=0.35 if crowded else 0.9), 0
            path = [own for own in path if own.job]
        for own in path:
            if own.origin in level and own.destination in level:
                ends = level[own.origin] + aside, level[own.destination] + aside
                _draw(sketch, line, own, ends, activity_hover(instance, lane, own))
    step = math.ceil(len(rows) * ROW_HEIGHT / (height - FRAME_HEIGHT)) or 1
    ticks = {y: _row_name(instance, row) for row, y in [*zip(rows, levels, strict=True)][::step]}
    panel = Panel(sketch.x_axis, Axis(-0.04, 1.04, ticks=ticks), sketch.layers())
    return Chart([panel], height, title, " ".join([positions.note, *notes]).strip())


def _duty_styles(paths: Paths, followed: Collection[str]) -> dict[str, LineStyle]:
    """For the duties that stand out. Unless told: all of a few, or else the busiest."""
    labels = [lane.label for lane, _ in paths if lane.label in followed or not followed]
    if not followed and len(paths) > len(_COLOURS):
        labels = [max(paths, key=lambda own: sum(bool(part.job) for part in own[1]))[0].label]
    return {
        label: LineStyle(colour, 2.4, name=shortened(label, 28))
        for label, colour in zip(labels, cycle(_COLOURS))
    }


def _draw(
    sketch: Sketch, line: LineStyle, own: Activity, ends: tuple[float, float], hover: list[str]
) -> None:
    """A line cannot be pointed at, so a dot at its middle has the hover."""
    style = _BETWEEN_JOBS.get(own.kind, line)
    if own.begin < own.end or ends[0] != ends[1]:
        sketch.line(style, (own.begin, ends[0]), (own.end, ends[1]))
    if own.kind != "wait" and own.begin < own.end:
        dot = PointStyle(style.colour, "circle", min(5, 2 * style.width), depth=style.depth + 0.1)
        middle = (own.begin + own.end) / 2, sum(ends) / 2
        sketch.point(dot, *middle, hover, id=own.job.id if own.job else "")


def _paths(
    instance: FixedInstance,
    lanes: Sequence[Lane],
    jobs: Collection[str] | None,
    time_range: tuple[float, float] | None,
) -> tuple[Paths, list[str]]:
    low, high = time_range or (-math.inf, math.inf)
    paths: Paths = []
    drawn = 0
    for lane in lanes:
        path = activities_of(instance, lane)
        path = path if jobs is None else list(_of_jobs(path, jobs))
        if path := [own for own in path if own.end >= low and own.begin <= high]:
            if drawn >= MOST_JOBS:
                return paths, [f"Only the first {len(paths):,} duties are drawn."]
            paths.append((lane, path))
            drawn += sum(own.kind == "job" for own in path)
    return paths, []


def _of_jobs(path: Sequence[Activity], jobs: Collection[str]) -> Iterator[Activity]:
    between: list[Activity] | None = None  # since the last job, if that was one of them
    for own in path:
        if own.job and own.job.id in jobs:
            yield from [*(between or ()), own]
            between = []
        elif own.job:
            between = None
        elif between is not None:
            between.append(own)


def _rows(positions: Positions, places: Sequence[str]) -> list[list[str]]:
    """The places in a line. Those so near that no travel is needed share a row."""
    rows: list[list[str]] = []
    cells: dict[tuple[int, int], list[list[str]]] = {}
    for place in places:
        point = positions.of[place]
        x, y = (math.floor(part / NEARBY) for part in point)
        around = (r for u in (-1, 0, 1) for v in (-1, 0, 1) for r in cells.get((x + u, y + v), ()))
        near = (row for row in around if math.dist(positions.of[row[0]], point) < NEARBY)
        if positions.to_scale and (row := next(near, None)):
            row.append(place)
        else:
            rows.append([place])
            cells.setdefault((x, y), []).append(rows[-1])
    if not rows:
        return []
    along = along_longest_side(np.array([positions.of[row[0]] for row in rows]))[:, 0]
    return [rows[at] for at in np.argsort(along, kind="stable")]


def _levels(positions: Positions, rows: list[list[str]], pixels: float) -> list[float]:
    """From 0 to 1. Each row has room for its name, and the rest is shared out by distance."""
    if len(rows) < 2:
        return [0.5] * len(rows)
    gaps = np.hypot(*np.diff([positions.of[row[0]] for row in rows], axis=0).T)
    least = min(1.08 * ROW_HEIGHT / pixels, 1 / len(gaps))
    shares = gaps / gaps.sum() if gaps.any() else np.full(len(gaps), 1 / len(gaps))
    return [0.0, *np.cumsum(least + (1 - least * len(gaps)) * shares).tolist()]


def _row_name(instance: FixedInstance, row: list[str]) -> str:
    first, *others = dict.fromkeys(map(instance.place_name, row))
    return shortened(first, 28) + f" +{len(others)}" * bool(others)
