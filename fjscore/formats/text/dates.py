"""Dates and weekdays as people type them."""

import re
from datetime import date

from fjscore.formats.errors import Unreadable
from fjscore.formats.text.weekdays import LANGUAGES, one_day
from fjscore.model.time_scale import EPOCH

DATE_ORDERS = ("dmy", "mdy", "ymd")
_MONTH_NAMES = (
    "january february march april may june july august september october november december"
)
_DAY_NAMES = "monday tuesday wednesday thursday friday saturday sunday"


def _by_prefix(names: str, first: int) -> dict[str, int]:
    return {
        name[:length]: number
        for number, name in enumerate(names.split(), first)
        for length in range(3, len(name) + 1)
    }


_MONTHS, _WEEKDAYS = _by_prefix(_MONTH_NAMES, 1), _by_prefix(_DAY_NAMES, 0)
_OTHER_MONTH_NAMES = (
    "januar februar marz april mai juni juli august september oktober november dezember",
    "janvier fevrier mars avril mai juin juillet aout septembre octobre novembre decembre",
    "enero febrero marzo abril mayo junio julio agosto septiembre octubre noviembre diciembre",
    "janeiro fevereiro marco abril maio junho julho agosto setembro outubro novembro dezembro",
    "gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre novembre dicembre",
    "januari februari maart april mei juni juli augustus september oktober november december",
)
_ANY_MONTH = {
    word: month
    for names in (*_OTHER_MONTH_NAMES, _MONTH_NAMES)
    for word, month in _by_prefix(names, 1).items()
    if word != "jui"  # June or July
} | {"mrz": 3, "mrt": 3}
_LEADING_WEEKDAY = re.compile(rf"^(?:{'|'.join(_WEEKDAYS)})\b\.?,?\s*")
_LEADING_WORD = re.compile(r"([^\W\d_]{2,13}(?:-feira)?)\.?,? (?=\d)")
_NO_ACCENTS = str.maketrans("äéèûç", "aeeuc")
_NUMERIC = re.compile(r"(\d{1,4})\s?([-/.年])\s?(\d\d?)\s?[-/.月]\s?(\d{1,4})[.日]?")
_COMPACT = re.compile(r"((?:19|20)\d\d)(0[1-9]|1[0-2])([0-3]\d)")
_DAY, _MONTH = r"(?P<day>\d\d?)(?:st|nd|rd|th|er)?", r"(?P<month>[a-z]{3,10})"
_YEAR, _GAP = r"(?P<year>\d{4}|\d\d)", r"[-/., ]{1,3}"
_NAMED = (
    re.compile(rf"{_DAY}(?:{_GAP})?{_MONTH}(?:{_GAP})?{_YEAR}"),
    re.compile(rf"{_MONTH}{_GAP}{_DAY}{_GAP}{_YEAR}"),
    re.compile(rf"(?P<year>\d{{4}}){_GAP}{_MONTH}{_GAP}{_DAY}"),
)


def weekday(text: str) -> int | None:
    """0 for Monday, up to 6 for Sunday."""
    return _WEEKDAYS.get(text.strip().lower().rstrip("."))


def mentions_a_day(text: str) -> bool:
    """As 'Mon/Wed' and '3 March' do, though neither names one date."""
    words = re.findall(r"[a-z]+", text.lower())
    days = sum(word in _WEEKDAYS or word in _MONTHS for word in words)
    return days > 0 and len(words) <= 3 * days  # a long code may hold a month by chance


def _tidy(text: str) -> str:
    text = _LEADING_WEEKDAY.sub("", " ".join(text.lower().split()))
    # 'Mar 5 2024' begins with a month, though mar is also a Tuesday.
    if (word := _LEADING_WORD.match(text)) and word[1] not in _MONTHS and _is_weekday(word[1]):
        text = text[word.end() :]
    return (text if text.isascii() else text.translate(_NO_ACCENTS)).replace(" de ", " ")


def _is_weekday(word: str) -> bool:
    return any(one_day(word, language) is not None for language in LANGUAGES)


def _fields(text: str, order: str) -> tuple[str, str, str] | None:
    """The year, month and day as written."""
    text = _tidy(text)
    if match := _COMPACT.fullmatch(text):
        return match[1], match[2], match[3]
    if match := _NUMERIC.fullmatch(text):
        first, _, second, third = match.groups()
        if len(first) == 4 or (order == "ymd" and len(first) == 2):
            return first, second, third
        if len(first) <= 2 and len(third) in (2, 4):
            return (third, first, second) if order == "mdy" else (third, second, first)
    for pattern in _NAMED:
        if (match := pattern.fullmatch(text)) and match["month"] in _ANY_MONTH:
            return match["year"], str(_ANY_MONTH[match["month"]]), match["day"]
    return None


def is_date(text: str) -> bool:
    return _fields(text, "dmy") is not None


def day_and_month(text: str) -> tuple[int, int, str] | None:
    """The first two numbers of a date such as 1/2/2024, in either order, and what parts them."""
    match = _NUMERIC.fullmatch(_tidy(text))
    return (int(match[1]), int(match[3]), match[2]) if match and len(match[1]) <= 2 else None


def parse_date(text: str, order: str) -> int:
    """Days after 1970-01-01. ``order`` matters only where the text leaves it open."""
    if (fields := _fields(text, order)) is None:
        raise Unreadable("is not a date such as 2024-03-31")
    year, month, day = map(int, fields)
    if len(fields[0]) == 2:
        year += 2000 if year < 69 else 1900
    try:
        return date(year, month, day).toordinal() - EPOCH.toordinal()
    except ValueError:
        raise Unreadable("is not a date in the calendar") from None
