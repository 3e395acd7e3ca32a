"""How many nodes ended at each depth, and why. Unlike the tree, it covers every node."""

import numpy as np

from fjscore.charts.drawing.chart import Axis, Bars, Chart, Layer, Panel
from fjscore.charts.drawing.ticks import whole_ticks
from fjscore.charts.search.outcomes import looks_of
from fjscore.model import Trace

HEIGHT = 400


def nodes_by_depth(trace: Trace, title: str = "") -> Chart:
    deepest = max((depth for depth, _ in trace.counts), default=0)
    stacked = np.zeros(deepest + 1)
    layers: list[Layer] = []
    for outcome, look in looks_of(trace).items():
        counts = np.array([trace.counts.get((depth, outcome), 0) for depth in range(deepest + 1)])
        if len(at := np.flatnonzero(counts)):
            hover = [(look.name, f"{counts[depth]:,} at depth {depth}") for depth in at]
            layers.append(
                Bars(
                    stacked[at],
                    stacked[at] + counts[at],
                    at.astype(np.float64),
                    0.75,
                    look.colour,
                    pattern=look.pattern,
                    name=f"{look.name} ({counts.sum():,})",
                    hover=hover,
                )
            )
            stacked += counts
    most = max(stacked.max(), 1)
    x_axis = Axis(0, 1.03 * most, "Nodes", whole_ticks(0, most, 6))
    y_axis = Axis(deepest + 0.6, -0.6, "Depth", whole_ticks(0, deepest), grid=False)
    return Chart([Panel(x_axis, y_axis, layers)], min(HEIGHT, 170 + 40 * deepest), title)
