import numpy as np

from fjscore.charts.drawing.chart import Area, Points
from fjscore.charts.drawing.files import export
from fjscore.charts.search.convergence import convergence
from fjscore.charts.search.depths import nodes_by_depth
from fjscore.charts.search.outcomes import looks_of
from fjscore.charts.search.tree import tree
from fjscore.model import Node, Step, Trace

NODES = (
    Node(0, None, 0, "", 20, "branched"),
    Node(1, 0, 1, "take a", 19.5, "branched"),
    Node(2, 0, 1, "leave a", 12, "bound"),
    Node(3, 1, 2, "take b", None, "nested_heavier_job"),
    Node(4, 1, 2, "leave b", 18, "solution"),
)
COUNTS = {(node.depth, node.outcome): 1 for node in NODES} | {(2, "solution"): 6}
TRACE = Trace(nodes=NODES, counts=COUNTS, node_count=10)


def layers(chart, kind=object):
    return {layer.name: layer for layer in chart.panels[0].layers if isinstance(layer, kind)}


def test_values_hold_until_the_next_step_and_the_gap_starts_when_both_exist():
    chart = convergence([Step(1, 10, None), Step(2, 10, 14), Step(3, 12, 14)], 5, "weight")
    best, gap = layers(chart)["Best schedule"], layers(chart, Area)["Gap"]
    assert (best.x.tolist(), best.y.tolist()) == ([1, 2, 2, 3, 3, 5], [10, 10, 10, 10, 12, 12])
    assert (gap.x.min(), gap.x.max(), gap.y.min(), gap.y.max()) == (2, 5, 10, 14)


def test_a_far_first_value_does_not_flatten_the_chart():
    chart = convergence([Step(0, 0, None), Step(1, 990, 1010), Step(2, 1000, 1000)], 2, "weight")
    assert 900 < chart.panels[0].y.first < 990
    assert "off the scale" in chart.note


def test_the_tree_centres_parents_and_tells_decision_bound_and_outcome():
    chart = tree(TRACE)
    points = layers(chart, Points)
    assert points["Branched"].x.tolist() == [1, 0.5]
    assert points["Cut by its bound"].hover[0][:2] == ("leave a", "Bound 12")
    assert points["Dominated: nested heavier job"].y.tolist() == [2]
    assert chart.note == "The first 5 of 10 nodes are drawn."


def test_a_path_of_3000_nodes_needs_no_recursion():
    path = tuple(Node(n, n - 1 if n else None, n, "d", 1, "branched") for n in range(3000))
    assert len(layers(tree(Trace(nodes=path)), Points)["Branched"].x) == 3000


def test_depth_bars_count_every_node():
    bars = layers(nodes_by_depth(TRACE))
    assert sum(np.sum(layer.right - layer.left) for layer in bars.values()) == 10
    assert bars["Dominated: nested heavier job (1)"].left.tolist() == [6]


def test_outcomes_differ_by_more_than_colour():
    looks = looks_of(TRACE).values()
    assert len({look.symbol for look in looks}) == len({look.pattern for look in looks}) == 4


def test_all_are_drawn_even_with_nothing_to_show():
    for trace in (TRACE, Trace()):
        for chart in (tree(trace), nodes_by_depth(trace), convergence(trace.steps, 0, "cost")):
            assert b"<svg" in export(chart, "svg")
