"""The interval graph: a node for each job, and an edge between two that overlap."""

from collections.abc import Collection, Mapping, Sequence
from itertools import combinations

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Panel
from fjscore.charts.drawing.sketch import LineStyle, PointStyle, Sketch
from fjscore.model import Job

HEIGHT = 300

_EDGE = LineStyle(palette.GREY, 1, name="The jobs overlap")
_CLIQUE = LineStyle(palette.INK, 2.6, name="All running at once", depth=2)


def machine_colour(unit: int) -> str:
    return palette.SERIES[(unit - 1) % len(palette.SERIES)]


def interval_graph_chart(
    jobs: Sequence[Job], machine_of: Mapping[str, int], clique: Collection[str], title: str = ""
) -> Chart:
    """The jobs go round an ellipse in the order given, so that no edge runs through a node."""
    import networkx as nx  # slow to load

    graph = nx.empty_graph([job.id for job in jobs])
    graph.add_edges_from(
        (one.id, other.id)
        for one, other in combinations(jobs, 2)
        if one.start < other.end and other.start < one.end
    )
    # Mirrored, so that the first job is at the left and the rest follow clockwise.
    place = {job: (-float(x), float(y)) for job, (x, y) in nx.circular_layout(graph).items()}
    sketch = Sketch(Axis(-1.5, 1.5, ticks={}, grid=False))
    for one, other in graph.edges:
        style = _CLIQUE if one in clique and other in clique else _EDGE
        sketch.line(style, place[one], place[other])
    for job in jobs:
        unit = machine_of.get(job.id)
        node = PointStyle(
            machine_colour(unit) if unit else palette.GREY, "circle", 27, "", "inside"
        )
        hover = [job.id, f"{job.start} to {job.end}", f"Machine {unit}" if unit else "No machine"]
        sketch.point(node, *place[job.id], hover, f"{job.id}·{unit}" if unit else job.id)
    y_axis = Axis(-1.22, 1.22, ticks={}, grid=False)
    return Chart([Panel(sketch.x_axis, y_axis, sketch.layers())], HEIGHT, title)
