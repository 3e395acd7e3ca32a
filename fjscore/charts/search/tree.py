"""The search tree, each node marked by why it ended."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Layer, Line, Panel, Points, shortened
from fjscore.charts.drawing.ticks import whole_ticks
from fjscore.charts.search.outcomes import looks_of
from fjscore.model import Node, Trace
from fjscore.model.arrays import FloatArray
from fjscore.model.numbers import plain

HEIGHT = 400
MOST_LABELLED_LEAVES = 6


def tree(trace: Trace, title: str = "") -> Chart:
    """A click on a node reports its id."""
    nodes = trace.nodes
    x, leaves = _places(nodes)
    y = np.array([node.depth for node in nodes], dtype=np.float64)
    deepest = y.max(initial=0)
    links = np.array(
        [(node.parent, node.id) for node in nodes if node.parent is not None], dtype=np.int64
    ).reshape(-1, 2)
    edge_x, edge_y = (np.c_[axis[links], np.full(len(links), np.nan)].ravel() for axis in (x, y))
    layers: list[Layer] = [Line(edge_x, edge_y, palette.GREY, width=1 if leaves < 200 else 0.4)]

    size = float(np.clip(min(700 / max(leaves, 1), 300 / (deepest + 1)), 5, 16))
    labelled = leaves <= MOST_LABELLED_LEAVES and deepest <= 7
    for outcome, look in looks_of(trace).items():
        if own := [node for node in nodes if node.outcome == outcome]:
            ids = [node.id for node in own]
            labels = [shortened(node.decision, 22) for node in own] if labelled else []
            hover = [_hover(node, look.name) for node in own]
            points = Points(
                x[ids], y[ids], look.colour, look.symbol, size, look.name, labels, hover
            )
            layers.append(replace(points, ids=[str(node) for node in ids]))
    note = ""
    if trace.node_count > len(nodes):
        note = f"The first {len(nodes):,} of {trace.node_count:,} nodes are drawn."
    margin = 0.6 + 0.01 * leaves
    x_axis = Axis(-margin, max(leaves - 1, 0) + margin, ticks={}, grid=False)
    y_axis = Axis(1.02 * deepest + 0.6, -0.4 - 0.02 * deepest, "Depth", whole_ticks(0, deepest))
    return Chart([Panel(x_axis, y_axis, layers)], HEIGHT, title, note)


def _places(nodes: Sequence[Node]) -> tuple[FloatArray, int]:
    """Each leaf gets a column, and each node sits over the middle of its leaves."""
    width = np.zeros(len(nodes))
    for node in reversed(nodes):  # children come after their parents
        width[node.id] = max(width[node.id], 1)
        if node.parent is not None:
            width[node.parent] += width[node.id]
    x = np.zeros(len(nodes))
    next_column: dict[int | None, float] = {None: 0}
    for node in nodes:
        next_column[node.id] = next_column[node.parent]
        next_column[node.parent] += width[node.id]
        x[node.id] = next_column[node.id] + (width[node.id] - 1) / 2
    return x, int(next_column[None])


def _hover(node: Node, outcome: str) -> tuple[str, ...]:
    bound = "No bound" if node.bound is None else f"Bound {plain(round(node.bound, 4)):,}"
    return node.decision or "Root", bound, outcome, f"Node {node.id + 1:,}, depth {node.depth}"
