"""What a visitor has done on the Gantt chart, as plain data."""

from collections import Counter
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import NamedTuple
from uuid import uuid4

from dashboard.widgets.text import Tone
from fjscore.charts.drawing.palette import SERIES
from fjscore.charts.schedules.display import AS_PLANNED, Display
from fjscore.explain.duties import Unit
from fjscore.explain.editing import EditedPlan
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, Instance, Result

FEWEST_COLOURED = 60  # fewer jobs are told apart by their labels
SAMPLED_ROWS = 5000


class Message(NamedTuple):
    """``jobs`` are those that it blames."""

    lead: str
    detail: str = ""
    tone: Tone = "info"
    jobs: tuple[str, ...] = ()


class Edit(NamedTuple):
    """Changes by hand to the solver's result, which is ``solved``.

    A ``plan`` with a ``fault`` is only on the chart: the answer keeps the last that had none.
    """

    solved: Result
    plan: EditedPlan
    fault: Message | None = None


@dataclass
class Board:
    """``display`` has the time shown. ``rows`` are those in view, unless all are.

    ``refused`` is the plan that the last change would have made, and ``repairing`` the one that
    Repair is at work on. ``name`` tells the browser when it has another instance before it.
    """

    display: Display = AS_PLANNED
    rows: tuple[int, int] | None = None
    row_height: float | None = None
    machine: Unit | None = None  # the one being asked about
    message: Message | None = None
    refused: EditedPlan | None = None
    repairing: EditedPlan | None = None
    name: str = field(default_factory=lambda: uuid4().hex)

    def shown(self, only_rows_in_view: bool) -> Display:
        return replace(self.display, row_range=self.rows if only_rows_in_view else None)

    def forget_last_change(self) -> None:
        self.message = self.refused = self.repairing = None


def first_board(instance: Instance, table: SourceTable | None) -> Board:
    """A large plan opens coloured and labelled by the column that best cuts it into groups."""
    if not (table and isinstance(instance, FixedInstance)) or len(instance.jobs) < FEWEST_COLOURED:
        return Board()
    rows = range(0, len(table.jobs), 1 + len(table.jobs) // SAMPLED_ROWS)
    start = dict(zip(instance.jobs.id.tolist(), instance.jobs.start.tolist(), strict=True))
    by_start = sorted(rows, key=lambda row: start.get(table.jobs[row], 0))
    columns = zip(table.headers, table.columns, strict=True)
    scores = {name: _variety([cells[row] for row in by_start]) for name, cells in columns}
    best = max(scores, key=scores.__getitem__)
    return Board(Display(best, best)) if scores[best] > 0.2 else Board()


def _variety(cells: list[str]) -> float:
    """The share of the jobs, given by start, that would get a plain colour but not the commonest.

    It is 0 for numbers, and for what the time axis tells already, such as the day of the week.
    """
    counts = Counter(cell for cell in cells if cell.strip())
    changes = sum(one != other for one, other in pairwise(cells))
    if changes < 0.05 * len(cells) or not any(map(str.isalpha, "".join(counts))):
        return 0
    return sum(count for _, count in counts.most_common(len(SERIES))[1:]) / len(cells)
