"""Times written as bare numbers: 730 for 07:30, and a spreadsheet's count of days.

Plain numbers look the same, so these are read only on evidence, or when the user says so.
"""

import re
from collections.abc import Callable, Sequence

from fjscore.formats.errors import listed
from fjscore.formats.options import RULE_FLAGS, Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.derived import rewritten
from fjscore.formats.table.grid.column import TIME_KINDS, Column
from fjscore.formats.table.roles.pairs import TIME_WORDS, named_pairs, names_a_side
from fjscore.formats.text.number_text import is_number
from fjscore.formats.text.serials import SERIAL_DATES, serial_clock, serial_date
from fjscore.formats.text.times import with_colon
from fjscore.rules.rule import Kind

Rewrite = Callable[[str], str | None]

# A plain number ends in 00 to 59 six times in ten, so this many do by chance once in 3,500 tables.
TELLING_TIMES = 16
_DATED = names.DAY | {"checkin", "checkout", "anreise", "abreise"}


def serial_dates(
    columns: Sequence[Column], named: Sequence[Column], options: Options, notes: list[str]
) -> dict[Column, Column]:
    """What to read in place of each such column. The user has ``named`` some as start or end."""
    numbers = _candidates(columns, named, options) if options.bare_times != "clock" else []
    sides = [column for column in numbers if column in named or names_a_side(column)]
    found = list(filter(_fits_serials, numbers))
    if options.bare_times == "dates":
        found += [c for c in sides if max(_values(c.stated), default=0) > 2 and c not in found]
    elif not (lengths_have_units(options) or any(map(_has_times_of_day, found))):
        sides = []
    found = [column for column in found if column in sides or column.is_called(_DATED)]
    if which := listed(map(str, found)):
        notes.append(f"The numbers in {which} were read as a spreadsheet's dates.")
    return {column: rewritten(column, serial_date) for column in found}


def clock_numbers(
    columns: Sequence[Column],
    named: Sequence[Column],
    has_weekdays: bool,
    options: Options,
    notes: list[str],
) -> dict[Column, Column]:
    """Likewise."""
    numbers = [c for c in _candidates(columns, named, options) if not _is_a_day(c)]
    own = [column for column in numbers if column in named]
    if not own and sum(column.kind in ("clock", "datetime") for column in columns) > 1:
        return {}
    days = sum(column.kind == "date" for column in columns)
    has_days = has_weekdays or days > 0 or any(column.kind == "weekday" for column in columns)
    groups = [own] if len(own) > 1 else [pair.columns for pair in named_pairs(numbers)]
    if not groups and (options.bare_times or any(map(_is_duration, columns))):
        has_start = any(c.kind in TIME_KINDS and c.is_called(names.START) for c in columns)
        starts = [c for c in numbers if c.is_called(names.START) or not has_start]
        groups = [own or list(filter(names_a_side, starts))[:2]]
    clocks: dict[Column, Column] = {}
    for group in groups:
        is_named_so = all(column.is_called(TIME_WORDS) or column in named for column in group)
        if days > 1 and not (has_weekdays or is_named_so or options.bare_times):
            continue  # the dates are the interval, and these may be rooms or stops
        if rewrite := _clock_spelling(group, has_days, bool(lengths_have_units(options)), options):
            clocks |= {c: rewritten(c, rewrite) for c in group if not c.is_military}
    if clocks:
        notes.append(f"The numbers in {listed(map(str, clocks))} were read as clock times.")
    return clocks


def _candidates(
    columns: Sequence[Column], named: Sequence[Column], options: Options
) -> list[Column]:
    if options.bare_times == "plain" or (
        not options.bare_times and lengths_have_units(options) is False
    ):
        return []
    return [c for c in columns if c.kind == "number" and (c in named or _may_be_time(c))]


def lengths_have_units(options: Options) -> bool | None:
    """As '15m' has and '15' has not, which shows what the user takes the times for."""
    lengths = [
        text
        for name, text in options.rules.items()
        if RULE_FLAGS[name].kind is not Kind.NUMBER and re.search("[1-9]", text)
    ]
    return not all(map(is_number, lengths)) if lengths else None


def _may_be_time(column: Column) -> bool:
    is_named = names_a_side(column) or column.is_called(names.DAY | TIME_WORDS)
    has_unit = names.unit_in(tuple(word for word in column.words if word not in ("day", "std")))
    return is_named and not has_unit and not column.is_called(names.NOT_A_TIME)


def _is_a_day(column: Column) -> bool:
    return column.is_called(names.DAY) and not column.is_called(TIME_WORDS)


def _is_duration(column: Column) -> bool:
    return column.kind != "text" and names.names_a_duration(column.words)


def _values(texts: list[str]) -> list[float]:
    plain = (text for text in texts if re.fullmatch(r"[0-9]{1,9}([.,][0-9]*)?", text))
    return [float(text.replace(",", ".")) for text in plain]


def _fits_serials(column: Column) -> bool:
    low, high = SERIAL_DATES
    return sum(low <= value <= high for value in _values(column.stated)) > 0.9 * len(column.stated)


def _has_times_of_day(column: Column) -> bool:
    """As 45418.604167 has: long fractions that are all whole minutes of a day."""
    minutes = [value * 1440 for value in _values(column.stated)]
    is_long = any(re.search(r"[.,]\d{4}", text) for text in column.stated)
    return is_long and all(abs(minute - round(minute)) < 0.02 for minute in minutes)


def _clock_spelling(
    group: list[Column], has_days: bool, has_units: bool, options: Options
) -> Rewrite | None:
    """How to write these columns' cells as clock times, if that is what they are."""
    texts = [text for column in group for text in column.stated if is_number(text)]
    if not (values := _values(texts)):
        return None
    is_told = options.bare_times == "clock"
    if max(values) < 2 and any(value % 1 for value in values):
        return serial_clock if options.bare_times or (has_days and max(values) <= 1) else None
    if max(values) <= 24:
        minutes = {text[-2:] for text in texts}
        is_dotted = all(re.fullmatch(r"\d\d?\.[0-5]\d", text) for text in texts)
        is_evident = is_dotted and (has_days or has_units) and bool(minutes & {"15", "30", "45"})
        return _hours_and_minutes if is_told or is_evident else None
    if is_told or any(column.is_military or "hhmm" in column.words for column in group):
        return with_colon
    if sum(with_colon(text) is None for text in texts) > 0.02 * len(texts):
        return None
    if 4 * sum(0 < value < 100 for value in values) > len(values):
        return None
    last_digits = {value % 100 for value in values}
    if all(v % 15 == 0 and v <= 1440 for v in values) and last_digits - {0, 15, 30, 45}:
        return None  # 540 and 720 are as likely minutes after midnight
    telling = {value for value in values if value % 50}
    return with_colon if has_days or has_units or len(telling) >= TELLING_TIMES else None


def _hours_and_minutes(text: str) -> str | None:
    """8.3 is 8:30, as a spreadsheet drops the last zero."""
    found = re.fullmatch(r"(\d\d?)(?:[.,]([0-5]\d?))?", text)
    return f"{found[1]}:{found[2] or '':0<2}" if found else None
