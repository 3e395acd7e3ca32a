"""The disjunctive graph of a small job shop: a row of operations for each job."""

from collections.abc import Collection, Iterable
from dataclasses import replace
from itertools import pairwise

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Layer, Line, Panel
from fjscore.charts.drawing.sketch import PointStyle, Sketch
from fjscore.charts.drawing.view import lane_axis
from fjscore.charts.schedules.job_lanes import timing
from fjscore.charts.schedules.job_shop import styles_of
from fjscore.explain.disjunctive import disjunctive_graph
from fjscore.model import JobShopInstance, Row
from fjscore.model.arrays import FloatArray

MOST_OPERATIONS = 64  # beyond this the arcs cannot be told apart

_ALONG = np.linspace(0, 1, 21)
_HEAD = 13  # the point of an arc that carries its arrowhead
_BEND = 0.14

Arc = tuple[FloatArray, FloatArray]


def disjunctive_chart(
    instance: JobShopInstance,
    rows: Iterable[Row],
    sequenced: Collection[str] | None = None,
    title: str = "",
) -> Chart:
    """Machines that are not ``sequenced`` keep their undirected edges. A click reports the job."""
    graph, scale = disjunctive_graph(instance, rows, sequenced), instance.time_scale
    lane = {job.id: y for y, job in enumerate(instance.jobs)}
    at = np.array([(s.number + 1, lane[s.row.job]) for s in graph.steps], dtype=np.float64)
    columns = max((len(job.operations) for job in instance.jobs), default=1)
    styles = styles_of([machine.id for machine in instance.machines])
    critical = set(pairwise(graph.critical))

    def arcs(pairs: Iterable[tuple[int, int]]) -> list[Arc]:
        return [(at[before], at[after]) for before, after in pairs]

    layers: list[Layer] = []
    layers += _lines(arcs(set(graph.job_arcs) - critical), palette.GREY, 1.3, "Route of a job")
    for machine, style in styles.items():
        own = {place for place, step in enumerate(graph.steps) if step.row.machine == machine}
        edges = arcs(pair for pair in graph.open_edges if pair[0] in own)
        layers += [replace(e, dashed=True, heads=()) for e in _lines(edges, style.colour, 0.9)]
        fixed = (pair for pair in graph.machine_arcs if pair[0] in own and pair not in critical)
        layers += _lines(arcs(fixed), style.colour, 1.3)
    layers += _lines(arcs(sorted(critical)), palette.INK, 3, "Critical path")

    nodes = Sketch(Axis(0.6, columns + 0.4, ticks={}, grid=False))
    size = min(28, 200 / max(len(lane), 1))
    for (row, number), (x, y) in zip(graph.steps, at, strict=True):
        look = styles[row.machine]
        hover = [row.job, f"Operation {number + 1}, on {row.machine}", timing(scale, row)]
        node = PointStyle(look.colour, "circle", size, look.name, "inside", 3 + look.depth)
        nodes.point(node, x, y, hover, scale.length(row.end - row.start), row.job)
        nodes.point(node._replace(name="", place="above", depth=2), x, y, label=row.machine)
    y_axis, height = lane_axis(list(lane))
    panel = Panel(nodes.x_axis, replace(y_axis, last=-0.75), layers + nodes.layers())
    return Chart([panel], height, title)


def _lines(arcs: list[Arc], colour: str, width: float, name: str = "") -> list[Line]:
    """Arcs bend unless they join neighbours in a row, so that they pass clear of other nodes."""
    points = []
    for start, end in arcs:
        across, down = end - start
        bend = ((across, down) != (1, 0)) * _BEND * np.array([-down / 3, across])
        curve = start + np.outer(_ALONG, end - start) + np.outer(4 * _ALONG * (1 - _ALONG), bend)
        points += [*curve, (np.nan, np.nan)]
    if not points:
        return []
    x, y = np.array(points).T
    return [Line(x, y, colour, width, name=name, heads=range(_HEAD, len(x), len(_ALONG) + 1))]
