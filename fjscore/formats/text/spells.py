"""Stretches of time as people type them in one cell: '10:00-11:00; 14:00 to 15:30'."""

import re
from functools import partial

from fjscore.formats.errors import quoted
from fjscore.formats.text.times import parse_clock, parse_instant, split_date_time
from fjscore.model import InputError, TimeScale
from fjscore.model.limits import LARGEST_TIME
from fjscore.model.time_scale import DAY

Spell = tuple[int, int]

BACKWARD = "ends before it begins; past midnight, write 30:00 for 06:00"
LONGEST_TEXT = 100  # of one spell

TO = re.compile(r"\s(?:to|until|till|bis|à|a|às|au|tot)\s|\.\.|[-–—−~～〜→]", re.IGNORECASE)


def looks_like_spells(text: str) -> bool:
    return any(
        re.search(r"\d", text[: found.start()]) and re.search(r"\d", text[found.end() :])
        for found in TO.finditer(text[:LONGEST_TEXT])
    )


def parse_spells(text: str, scale: TimeScale, last_day_counts: bool = False) -> tuple[Spell, ...]:
    """Among dates, a day alone is the whole of it, and an end may be a time of the same day."""
    read = partial(_spell, scale=scale, last_day_counts=last_day_counts)
    spells = []
    for part in filter(None, map(str.strip, re.split(r"[;|\n]", text))):
        if spell := read(part):
            found = [spell]
        else:  # a comma may also stand in a date or a number, so it is tried last
            found = [own for piece in part.split(",") if (own := read(piece))]
            if len(found) <= part.count(","):
                example = " to ".join(scale.instant(hour * _hour(scale)) for hour in (10, 12))
                raise InputError(f"{quoted(part)} is not a stretch of time such as {example}.")
        if any(end < begin for begin, end in found):
            raise InputError(f"{quoted(part)} {BACKWARD}.")
        spells += found
    return tuple(spells)


def _hour(scale: TimeScale) -> int:
    return 10**scale.decimals if scale.kind == "number" else 3600


def _spell(text: str, scale: TimeScale, last_day_counts: bool) -> Spell | None:
    if len(text := text.strip()) > LONGEST_TEXT:
        return None
    for found in TO.finditer(text):
        first, last = text[: found.start()], text[found.end() :]
        if (begin := _instant(first, scale)) is None:
            continue
        if (end := _instant(last, scale)) is not None:
            return begin, end + DAY * (last_day_counts and is_a_day(last, scale))
        if scale.kind == "datetime" and (clock := _clock(last)) is not None:
            return begin, begin // DAY * DAY + clock
    day = _instant(text, scale) if is_a_day(text, scale) else None
    return None if day is None else (day, day + DAY)


def is_a_day(text: str, scale: TimeScale) -> bool:
    """Whether a point in time is a date with no time of day."""
    return scale.kind == "datetime" and not split_date_time(text.strip())[1]


def _instant(text: str, scale: TimeScale) -> int | None:
    try:
        time = parse_instant(text, scale)
    except InputError:
        return None
    return time if abs(time) <= LARGEST_TIME else None


def _clock(text: str) -> int | None:
    try:
        return parse_clock(text)
    except ValueError:
        return None
