"""What the reader of each problem's table returns."""

from collections.abc import Sequence
from typing import NamedTuple

from fjscore.formats.source_table import Calendar
from fjscore.formats.table.problems.meetings import Meetings
from fjscore.model import Instance
from fjscore.model.arrays import BoolArray, TextArray


class Outcome(NamedTuple):
    """``ids``, ``kept`` and ``steps`` have an entry for each row of the jobs' table."""

    instance: Instance
    ids: TextArray
    kept: BoolArray
    calendar: Calendar | None = None
    steps: Sequence[int] | None = None
    meetings: Meetings | None = None  # if rows recur
