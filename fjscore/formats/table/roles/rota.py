"""A rota with a column for each weekday, whose cells hold that day's hours."""

from functools import partial

from fjscore.formats.errors import Unreadable
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.roles.weekly import Weekly, day_columns
from fjscore.formats.text.placeholders import is_untimed
from fjscore.formats.text.ranges import split_range
from fjscore.formats.text.times import LONGEST_OVER_MIDNIGHT, parse_clock
from fjscore.formats.text.weekdays import Days
from fjscore.model.time_scale import DAY


def find_rota(columns: list[Column]) -> Weekly | None:
    _, days = day_columns(columns)
    texts = [text for column in days for text in column.sample if not _is_free(text)]
    if 2 * sum(bool(split_range(text, bare_hours=True)) for text in texts) <= len(texts):
        return None
    return Weekly({column: partial(_day, day) for column, day in days.items()}, hours=days)


def hours_in(text: str) -> tuple[int, int]:
    """The start and the end, in seconds after the day's midnight; both 0 on a day off."""
    if _is_free(text):
        return 0, 0
    if not (found := split_range(text, bare_hours=True)) or found.days:
        raise Unreadable("is not a day's hours such as 09:00-17:00, nor empty or OFF")
    try:
        start, end = parse_clock(found.start), parse_clock(found.end)
    except Unreadable:
        raise Unreadable("is not two clock times such as 09:00-17:00") from None
    if end <= start and (start < 13 * 3600 or not 0 < end + DAY - start <= LONGEST_OVER_MIDNIGHT):
        raise Unreadable("does not end after it starts; use the 24-hour clock, or am and pm")
    return start, end + DAY * (end <= start)


def _is_free(text: str) -> bool:
    return not text.strip("-–—/. ") or is_untimed(text)


def _day(day: int, text: str) -> Days:
    return frozenset([day] if any(hours_in(text)) else [])
