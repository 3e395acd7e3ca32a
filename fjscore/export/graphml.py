"""The disjunctive graph of a schedule as GraphML, which NetworkX, Gephi and yEd open."""

import io
import re
from collections.abc import Iterable
from itertools import pairwise

from fjscore.explain.disjunctive import disjunctive_graph
from fjscore.model import JobShopInstance, Row

MEDIA_TYPE = "application/graphml+xml"

_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def disjunctive_graphml(instance: JobShopInstance, rows: Iterable[Row]) -> bytes:
    """A node for each operation. An arc weighs the duration of the operation that it leaves."""
    import networkx as nx  # slow to load

    found, graph = disjunctive_graph(instance, rows), nx.DiGraph()
    on_path, path_arcs = set(found.critical), set(pairwise(found.critical))
    for node, (row, number) in enumerate(found.steps):
        job, machine = (_NOT_IN_XML.sub("\ufffd", name) for name in (row.job, row.machine))
        graph.add_node(
            node,
            label=f"{job} on {machine}",
            job=job,
            operation=number + 1,
            machine=machine,
            start=row.start,
            end=row.end,
            critical=node in on_path,
        )
    # Where a job stays on its machine, one arc is of both kinds, and the route is what fixes it.
    for kind, arcs in (("machine", found.machine_arcs), ("route", found.job_arcs)):
        for arc in arcs:
            row = found.steps[arc[0]].row
            graph.add_edge(*arc, kind=kind, weight=row.end - row.start, critical=arc in path_arcs)
    file = io.BytesIO()
    nx.write_graphml_xml(graph, file)
    return file.getvalue()
