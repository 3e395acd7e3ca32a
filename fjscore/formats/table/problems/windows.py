"""Release times and deadlines, as the one-machine problem and the job shop share them."""

from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.problems.timeline import Timeline
from fjscore.formats.table.roles.roles import Roles


class Windows:
    """These are the last columns that the timeline needs, so it is read here. None is for empty."""

    def __init__(self, roles: Roles, cells: Cells, timeline: Timeline) -> None:
        found = {role: roles.find(role) for role in ("release", "deadline")}
        others = roles.free
        release, deadline = (timeline.add_point(c, cells, others, True) for c in found.values())
        for role, point in zip(found, (release, deadline), strict=True):
            roles[role] = list(point.columns) if point else []
        timeline.read(release)
        if release and not timeline.calendar:
            cells.faults.add(timeline[release] < 0, release.time, "is negative")
        rows = len(cells.grid)
        self.releases = [time and max(time, 0) for time in timeline.whole(release, rows, None)]
        self.deadlines = timeline.whole(deadline, rows, None)
