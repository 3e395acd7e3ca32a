"""When machines cannot work, from a table of its own."""

from collections import defaultdict

import numpy as np

from fjscore.formats.table import names
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.rule_columns import FROM, TO
from fjscore.formats.table.problems.timeline import Timeline
from fjscore.formats.table.roles.roles import TESTS, Roles, called, matching
from fjscore.model.limits import Downtime


def holds_downtime(grid: Grid) -> bool:
    """Judged with care, as it is for a sheet that nobody pointed to."""
    if not all(matching(grid.columns, tests) for tests in ([FROM], [TO])):
        return False
    if names.DOWNTIME & set(names.words_of(grid.name)):
        return True
    has_jobs = any(column.is_called(names.JOB | {"id"}) for column in grid.columns)
    is_opening_hours = any(column.is_called(names.OPEN) for column in grid.columns)
    is_named = any(column.is_called(names.DOWNTIME) for column in grid.columns)
    return is_named and not has_jobs and not is_opening_hours


class DowntimeTable:
    """Rows of from and to, and in a job shop the machine."""

    def __init__(self, grid: Grid, timeline: Timeline, findings: Findings, shop: bool) -> None:
        roles, self.timeline = Roles(grid), timeline
        self.cells = findings.cells(grid, timeline.options.date_order)
        self.machine = roles.needed("machine", *TESTS["machine"], called("id")) if shop else None
        found = roles.find("from", FROM, required=True), roles.find("to", TO, required=True)
        self.points = [timeline.add_point(own, self.cells, roles.free, False) for own in found]
        for role, point in zip(("from", "to"), self.points, strict=True):
            roles[role] = list(point.columns) if point else []
        findings.tell_roles(grid, roles, "Downtime")

    def check(self) -> None:
        """Once the timeline has been read."""
        begin, end = self.points
        assert begin and end
        cause = "is before the start; past midnight, write 30:00 for 06:00"
        self.cells.faults.add(self.timeline[end] < self.timeline[begin], end.time, cause)

    def by_machine(self, machines: list[str] | None = None) -> dict[str, Downtime]:
        """``machines`` has a name for each row. Without it, all is under the empty name."""
        begin, end = (self.timeline.whole(p, len(self.cells.grid), None) for p in self.points)
        found: dict[str, Downtime] = defaultdict(tuple)
        for row in np.flatnonzero(~self.cells.faults.bad).tolist():
            found[machines[row] if machines else ""] += ((begin[row], end[row]),)
        return found
