"""Columns whose cells each hold a start and an end."""

from typing import NamedTuple

from fjscore.formats.table import names
from fjscore.formats.table.cells.derived import rewritten
from fjscore.formats.table.grid.column import TIME_KINDS, Column
from fjscore.formats.table.roles.pairs import TIME_WORDS, Pair, names_a_side
from fjscore.formats.text.ranges import Range, split_range

_OF_HOURS = TIME_WORDS | names.vocabulary("hours shift slot schicht dienst turno 时间 時間")
_ROWS_TRIED = 30


class RangeColumn(NamedTuple):
    """``days`` is there if the cells begin with words, as 'MWF 9:00-9:50' does."""

    start: Column
    end: Column
    days: Column | None

    @property
    def pair(self) -> Pair:
        return Pair([self.start], [self.end])


def range_columns(columns: list[Column], named: list[Column]) -> dict[Column, RangeColumn]:
    """The user has ``named`` some as the start or the end."""
    found = {}
    # Beside other times, the end of '2024-05-06 09:00-10:00' is rather an offset from UTC.
    timed = [c for c in columns if c.kind in TIME_KINDS or names.names_a_duration(c.words)]
    lone = [c for c in timed if len(timed) == 1 and c.kind == "datetime" and not names_a_side(c)]
    for column in (column for column in columns if column.kind == "text" or column in lone):
        of_hours = column.is_called(_OF_HOURS) or column in named
        tried = column.stated[:: len(column.stated) // _ROWS_TRIED + 1]
        ranges = [own for text in tried if (own := split_range(text, of_hours))]
        # 101-105 may be rooms, and 2024-2025 a season.
        has_signs = any(":" in text or not text.replace("-", "").isdigit() for text in tried)
        if 2 * len(ranges) > len(tried) and (of_hours or has_signs):
            found[column] = _split(column, of_hours, all(own.days for own in ranges))
    return found


def _split(column: Column, of_hours: bool, has_days: bool) -> RangeColumn:
    texts = map(str.strip, column.distinct[0])
    ranges = {text: split_range(text, of_hours) or Range("", "") for text in texts}
    return RangeColumn(
        rewritten(column, lambda text: _start_of(ranges[text], has_days)),
        rewritten(column, lambda text: ranges[text].end),
        rewritten(column, lambda text: ranges[text].days) if has_days else None,
    )


def _start_of(found: Range, has_days: bool) -> str | None:
    """Words that only some cells begin with are not passed over: such a row is bad."""
    return found.start if has_days or not found.days else None
