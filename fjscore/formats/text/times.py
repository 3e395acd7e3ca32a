"""Clock times, date-times and lengths of time as people type them."""

import re
from fractions import Fraction

from fjscore.formats.errors import Unreadable, quoted
from fjscore.formats.text.dates import day_and_month, parse_date
from fjscore.formats.text.number_text import is_number, marks_that_fit, plain_number
from fjscore.model import InputError, TimeScale
from fjscore.model.limits import LARGEST_TIME
from fjscore.model.time_scale import DAY

UNITS = {
    word: seconds
    for seconds, words in (
        (1, "s sec secs second seconds"),
        (60, "m min mins minute minutes minuten minutos"),
        (3600, "h hr hrs hour hours std stunden horas heures"),
        (DAY, "d day days night nights tage dias jours noches noites nuits"),
        (7 * DAY, "w wk week weeks"),
    )
    for word in words.split()
}
LONGEST_OVER_MIDNIGHT = 16 * 3600  # beyond this, swapped cells or a missing "pm" are likelier

_CLOCK = re.compile(
    r"(?P<minus>-)?(?P<hours>\d{1,9})"
    r"(?:(?P<colon>[:：h.])(?P<minutes>\d\d?)(?:[:：](?P<seconds>\d\d?)(?:[.,](?P<part>\d+))?)?)?"
    r"\s*(?:(?P<half>[ap])\.?\s?(?:m\.?)?|(?P<suffix>h|hrs|uhr))?"
)
_HALF_DAY_NO_COLON = re.compile(r"^(\d\d?)(\d\d)(?=\s*[ap]\.?m)")  # 930am
_DAYS_LATER = re.compile(r"(.*:[^+(]*?)\s?\(?\+([12])d?\)?")  # 06:10+1, as timetables write it
_NAMED_CLOCKS = {"noon": 12 * 3600, "midnight": 0}
_DATE_TIME = re.compile(
    r"(?P<date>.{6,40}?)(?:,?\s+(?:at\s+)?|(?<=\d)T)"
    r"(?P<clock>\d\d?(?:[:：h.]\d[\d:：.,]*\s*(?:[ap]\.?\s?m\.?)?|\s*[ap]\.?m\.?))"
    r"\s*(?P<zone>Z|UTC|GMT|(?:UTC|GMT)?[-+]\d\d(?::?\d\d)?)?",
    re.IGNORECASE,
)
_AMOUNT = re.compile(r"(\d[\d.,]*|[.,]\d+)\s*([a-z]+)\.?[\s,]*")
_STOPWATCH = re.compile(r"(?:(\d{1,6}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d))?")


def with_colon(text: str) -> str | None:
    """7:30 for 730, 0730 or 730.0, and 0:05 for 5; None unless the number can be a clock time."""
    if found := re.fullmatch(r"([0-9]{1,4})(?:[.,]0)?|([0-9]{1,2})\.([0-5][0-9])", text):
        hours, minutes = divmod(int(found[1] or found[2] + found[3]), 100)
        if hours < 30 and minutes < 60:
            return f"{hours}:{minutes:02}"
    return None


def parse_clock(text: str) -> int:
    """Seconds after midnight, from 8:30, 25:10:00, 8h30 or 8:30 pm."""
    if (seconds := parse_exact_clock(text)) % 1:
        raise Unreadable("has a fraction of a second; times are held in whole seconds")
    return int(seconds)


def parse_exact_clock(text: str) -> float:
    """The same, with any fraction of a second."""
    text = _HALF_DAY_NO_COLON.sub(r"\1:\2", text.strip().lower())
    if text in _NAMED_CLOCKS:
        return _NAMED_CLOCKS[text]
    if "+" in text and len(text) < 30 and (later := _DAYS_LATER.fullmatch(text)):
        return parse_exact_clock(later[1]) + int(later[2]) * DAY
    match = _CLOCK.fullmatch(text)
    if not match or not (match["half"] or match["colon"] not in (None, ".")):
        raise Unreadable("is not a clock time such as 08:30")
    hours, minutes, seconds = (int(match[key] or 0) for key in ("hours", "minutes", "seconds"))
    if minutes > 59 or seconds > 59 or (match["half"] and (hours > 12 or match["minus"])):
        raise Unreadable("is not a time on the clock")
    part = float(f"0.{match['part'][:9]}") if match["part"] else 0
    if match["half"]:
        hours = hours % 12 + (12 if match["half"] == "p" else 0)
    return (-1 if match["minus"] else 1) * (hours * 3600 + minutes * 60 + seconds + part)


def split_date_time(text: str) -> tuple[str, str, str]:
    """The date, the clock time and the UTC offset as written; the last two may be empty."""
    match = _DATE_TIME.fullmatch(text)
    return (match["date"], match["clock"], match["zone"] or "") if match else (text, "", "")


def parse_offset(zone: str) -> int:
    """Seconds ahead of UTC, from Z, +01 or -05:30."""
    digits = re.sub(r"\D", "", zone).ljust(4, "0")
    return (-1 if "-" in zone else 1) * (int(digits[:2]) * 3600 + int(digits[2:]) * 60)


def seconds_in(text: str, unit: int | None = None) -> Fraction:
    """A length that states its units: 45m, 7.5h, 1 h 30 min, 1h30, PT90M or 1:30.

    ``unit`` is what a column's header says it holds, in seconds.
    """
    text = " ".join(text.lower().split())
    if match := _STOPWATCH.fullmatch(text):
        if match[4] is None and unit in (1, 60):
            raise Unreadable("may be hours and minutes, or minutes and seconds; write h:mm:ss")
        days, hours, minutes, seconds = (int(part or 0) for part in match.groups())
        return Fraction(days * DAY + hours * 3600 + minutes * 60 + seconds)
    text = re.sub(r"(?<=\d)( ?h ?[0-5]\d)$", r"\1m", text.removeprefix("pt"))
    amounts = _AMOUNT.findall(text) if len(text) < 100 else []
    if not amounts or _AMOUNT.sub("", text) or any(word not in UNITS for _, word in amounts):
        raise Unreadable("is not a length of time such as 45m, 8h or 1:30")
    return sum((_amount(amount) * UNITS[word] for amount, word in amounts), Fraction())


def _amount(text: str) -> Fraction:
    marks = marks_that_fit(text)
    if not marks or len(text) > 40:
        raise Unreadable("is not a number")
    if len(marks) == 2 and "," in text:
        raise Unreadable("has a comma that may mark decimals or thousands")
    return Fraction(plain_number(text, marks[0]))


def exact_length(text: str, scale: TimeScale) -> Fraction:
    """A length in the instance's units of time, which need not be whole."""
    text = text.strip()
    try:
        if text.startswith(("-", "−")):
            raise Unreadable("is negative")
        if scale.kind == "number":
            return _in_range(_plain_time(text, scale))
        if not is_number(text):
            return _in_range(seconds_in(text))
        if _amount(text):
            raise Unreadable(
                "has no unit, and the jobs run on real time; "
                f"write {text}h for hours, {text}m for minutes or {text}d for days"
            )
    except Unreadable as cause:
        raise InputError(f"{quoted(text)} {cause}.") from None
    return Fraction()


def parse_length(text: str, scale: TimeScale) -> int:
    """A length of time, such as 50 on plain numbers, or 45m, 7.5h and 1:30 on a clock."""
    return _whole(exact_length(text, scale), text, scale)


def parse_instant(text: str, scale: TimeScale, order: str | None = None) -> int:
    """A point in time, such as 12.5, 25:10 or 2024-03-01 08:30. ``order`` settles 01/02/24."""
    text = text.strip()
    try:
        if scale.kind == "number":
            return _whole(_in_range(_plain_time(text, scale)), text, scale)
        if scale.kind == "clock":
            return parse_clock(text)
        day, clock, zone = split_date_time(text)
        if zone:
            raise Unreadable("has a time zone, which the jobs' times do not")
        first, second, _ = day_and_month(day) or (0, 0, "")
        is_open = first != second and max(first, second) <= 12
        if is_open and not order:
            raise Unreadable("may have the day or the month first; write it as 2024-03-31")
        days = parse_date(day, order if is_open and order else "mdy" if second > 12 else "dmy")
        return days * DAY + (parse_clock(clock) if clock else 0)
    except Unreadable as cause:
        raise InputError(f"{quoted(text)} {cause}.") from None


def _plain_time(text: str, scale: TimeScale) -> Fraction:
    if not is_number(text):
        raise Unreadable("is not a plain number, as the jobs' times are; give it in their unit")
    return _amount(text) * 10**scale.decimals


def _in_range(time: Fraction) -> Fraction:
    if abs(time) > LARGEST_TIME:
        raise Unreadable("is too large")
    return time


def _whole(time: Fraction, text: str, scale: TimeScale) -> int:
    if time.denominator != 1:
        raise InputError(
            f"{quoted(text)} is finer than the jobs' times, which go in steps of {scale.length(1)}."
        )
    return int(time)
