"""Which jobs make up a route, and which duty is worth showing first."""

import re
from collections import defaultdict
from collections.abc import Sequence

from fjscore.charts.drawing.lanes import Lane, machine_lanes
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, Schedule

_ROUTE_HEADER = re.compile(r"(route|line)([ _]?(short[ _]?name|name|number|no\.?|id))?", re.I)


def routes_of(instance: FixedInstance, table: SourceTable | None = None) -> dict[str, set[str]]:
    """The ids of each route's jobs, the busiest route first.

    The table's own column of routes tells them. Without one, a route is a pair of end points.
    """
    routes: dict[str, set[str]] = defaultdict(set)
    headers = [h for h in table.headers if _ROUTE_HEADER.fullmatch(h.strip())] if table else []
    if table and headers:
        header = min(headers, key=lambda header: header.lower().endswith("id"))
        for job, cell in zip(table.jobs, table.column(header), strict=True):
            if job is not None and cell.strip():
                routes[cell.strip()].add(job)
    if not routes and instance.has_places:
        for own in instance.jobs:
            ends = sorted({instance.place_name(own.origin), instance.place_name(own.destination)})
            routes[" – ".join(ends)].add(own.id)
    return dict(sorted(routes.items(), key=lambda route: -len(route[1])))


def working_lanes(instance: FixedInstance, schedule: Schedule) -> list[Lane]:
    return [lane for lane in machine_lanes(instance, schedule) if len(lane.jobs)]


def widest_duty(instance: FixedInstance, lanes: Sequence[Lane]) -> int:
    """Which of the lanes visits most places. There must be one."""
    ends = (instance.jobs.origin or (), instance.jobs.destination or ())
    visits = [len({end[job] for end in ends if end for job in lane.jobs}) for lane in lanes]
    return visits.index(max(visits))
