"""A start and an end in one cell: '9:00-9:45', '9-10:30am' or '3 May 24 to 5 May 24'."""

import re
from typing import NamedTuple

from fjscore.formats.errors import Unreadable
from fjscore.formats.text.dates import is_date
from fjscore.formats.text.spells import LONGEST_TEXT, TO
from fjscore.formats.text.times import parse_clock, split_date_time, with_colon

_LEADING_DAYS = re.compile(r"(\D+?)[\s,:]+(?=\d)")
_HALF = re.compile(r"([ap])\.?\s?m?\.?$", re.IGNORECASE)
_SUFFIX = re.compile(r"\s*(?:h|hrs|uhr)$", re.IGNORECASE)


class Range(NamedTuple):
    """``days`` is what stands before the times, as in 'MWF 9:00-9:50'."""

    start: str
    end: str
    days: str = ""


def split_range(text: str, bare_hours: bool = False) -> Range | None:
    """``bare_hours`` lets '9-17' be clock times, which only a header can show."""
    if len(text := text.strip()) > LONGEST_TEXT:
        return None
    if found := _split(text, bare_hours):
        return found
    if (days := _LEADING_DAYS.match(text)) and (found := _split(text[days.end() :], bare_hours)):
        return found._replace(days=days[1])
    return None


def _split(text: str, bare_hours: bool) -> Range | None:
    for parting in TO.finditer(text):
        first, last = text[: parting.start()].strip(), text[parting.end() :].strip()
        if not (first and last):
            continue
        day, clock, _ = split_date_time(first)
        if is_date(day):
            if is_date(split_date_time(last)[0]):
                return Range(first, last)
            if clock and (found := _clocks(clock, last, True)):
                return Range(f"{day} {found.start}", found.end)
        elif found := _clocks(first, last, bare_hours):
            return found
    return None


def _clocks(first: str, last: str, bare_hours: bool) -> Range | None:
    if not bare_hours and any(side.isdigit() and len(side) < 3 for side in (first, last)):
        bare_hours = not (first.isdigit() and last.isdigit())
        if not bare_hours:
            return None
    start, end = _clock_text(first), _clock_text(last)
    try:
        if (half := _HALF.search(end)) and not _HALF.search(start) and start[:1].isdigit():
            # In '11:00-1:00 pm' the start is in the other half of the day.
            other = "a" if half[1].lower() == "p" else "p"
            is_later = parse_clock(f"{start} {half[1]}m") > parse_clock(end)
            start = f"{start} {other if is_later else half[1]}m"
        parse_clock(start), parse_clock(end)
    except Unreadable:
        return None
    return Range(start, end)


def _clock_text(text: str) -> str:
    text = _SUFFIX.sub("", text)
    if re.fullmatch(r"[01]?\d|2[0-4]", text):
        return f"{text}:00"
    return with_colon(text) or text
