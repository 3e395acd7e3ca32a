"""From a column's text to numbers. A bad cell gives NaN, and is added to the faults.

Each distinct text is parsed once. Floats hold every time exactly: all lie within ±2**53.
"""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from functools import cache

import numpy as np

from fjscore.formats.errors import NeedsOption, Unreadable, quoted
from fjscore.formats.table.choices import UNITS_OFFERED, date_orders, decimal_marks, showing
from fjscore.formats.table.grid.column import ISO, Column
from fjscore.formats.table.grid.faults import Faults
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.text.dates import day_and_month, parse_date, weekday
from fjscore.formats.text.number_text import evident_mark, is_number, marks_that_fit, plain_number
from fjscore.formats.text.times import (
    parse_clock,
    parse_exact_clock,
    parse_offset,
    seconds_in,
    split_date_time,
)
from fjscore.model.arrays import FloatArray
from fjscore.model.time_scale import DAY

_PLAIN = re.compile(r"-?[0-9]+(?:\.[0-9]+)?")
_DAY_NUMBER = re.compile(r"(?:day\s*)?(\d{1,5})(?:[.,]0+)?", re.IGNORECASE)
_NARROW = {code + 0xFEE0: code for code in range(ord("!"), ord("~"))}  # from full-width signs
_ORDER_IN_HEADER = re.compile(r"\b(?:((?:dd|tt|jj)[-/.]mm)|mm[-/.]dd)[-/.][yja]{2}", re.IGNORECASE)
_ANY_DATE = "2000-01-01 "


def _parse_all(
    texts: list[str], parse: Callable[[str], float]
) -> tuple[FloatArray, dict[str, str]]:
    """Each text's value or NaN, and why not for those that have none."""
    value, causes = dict.fromkeys(texts, math.nan), {}
    for text in value:
        try:
            value[text] = parse(text.strip() if text.isascii() else text.translate(_NARROW).strip())
        except Unreadable as cause:
            causes[text] = str(cause)
    return np.fromiter(map(value.__getitem__, texts), np.float64, len(texts)), causes


def _date_and_rest(texts: list[str]) -> tuple[list[str], list[str]]:
    """Each text's date, and its clock time with any offset. Both repeat far more than the whole."""
    is_time = cache(lambda rest: split_date_time(_ANY_DATE + rest)[0] == _ANY_DATE.strip())
    days, times = [], []
    for text in texts:
        day, _, rest = text.partition(" ")
        if not (day[-1:].isdigit() and is_time(rest)):
            day, clock, zone = split_date_time(text)
            rest = clock + zone
        days.append(day)
        times.append(rest.strip())
    return days, times


class Cells:
    """Reads the columns of one table, which share a decimal mark and an order of dates."""

    def __init__(self, grid: Grid, date_order: str | None, notes: list[str]) -> None:
        self.grid, self.date_order, self.notes = grid, date_order, notes
        self.faults = Faults(grid)
        self.offsets: dict[Column, FloatArray] = {}  # from UTC, for columns that state any

    def parsed(self, column: Column, parse: Callable[[str], float]) -> FloatArray:
        texts, codes = column.distinct
        values, causes = _parse_all(texts, parse)
        values = values[codes]
        self.faults.add(np.isnan(values), column, lambda row: causes[texts[codes[row]]])
        return values

    def amounts(self, column: Column, largest: float) -> FloatArray:
        """Numbers that are not below zero."""
        values = self.numbers(column, largest)
        self.faults.add(values < 0, column, "is negative")
        return values

    def numbers(self, column: Column, largest: float, mark: str = "") -> FloatArray:
        mark = mark or self.decimal_mark(column)
        if mark == "." and not column.cells.joined().translate(None, b"-0123456789. "):
            with suppress(ValueError):  # the slow way names the cell
                values = column.cells.floats()
                if -largest <= values.min() and values.max() <= largest:
                    return values

        # Beside a workbook's own numbers, a text such as 12,50 shows its mark by itself.
        typed = column.distinct[0] if self.grid.from_workbook and not self.grid.decimal_mark else ()
        with_comma = {text.strip() for text in typed if "," in text and marks_that_fit(text) == ","}

        def number(text: str) -> float:
            if with_comma and mark == "." and "," in text and len(marks_that_fit(text)) == 2:
                raise Unreadable("has a comma that may mark decimals or thousands")
            is_plain = mark == "." and _PLAIN.fullmatch(text)
            value = float(
                text if is_plain else plain_number(text, "," if text in with_comma else mark)
            )
            if abs(value) > largest:
                raise Unreadable(f"is not within ±{largest:.0e}")
            return value

        return self.parsed(column, number)

    def clocks(self, column: Column) -> FloatArray:
        if column.kind == "number":
            self.notes.append(f"{column} holds clock times with no colon, such as 0830.")
            return self.parsed(column, lambda text: parse_clock(f"{text[:-2]}:{text[-2:]}"))
        return self.parsed(column, parse_exact_clock)

    def lengths(self, column: Column, unit: int | None) -> FloatArray:
        """Seconds. A bare number counts in the ``unit`` that the header states."""
        if unit is None and column.kind == "number":
            raise NeedsOption(
                f"{column} has no unit, as in 'Duration (min)', and other times are real ones.",
                ["duration_unit"],
                "Give it with --duration-unit s, min, h or d.",
                (
                    showing(f"They are {name}", {"duration_unit": own}, [column])
                    for own, name in UNITS_OFFERED.items()
                ),
            )
        mark = self.decimal_mark(column)

        def length(text: str) -> float:
            if not is_number(text):
                return float(seconds_in(text, unit))
            if unit is None:
                raise Unreadable(
                    "has no unit; state one in the cell, as in 45m, or in the header, as in "
                    "'Duration (min)'"
                )
            return float(plain_number(text, mark)) * unit

        seconds = np.clip(self.parsed(column, length), -1e18, 1e18)
        if (np.abs(seconds - np.round(seconds)) > 1e-3).any():
            self.notes.append(f"Durations in {column} were rounded to the second.")
        return np.round(seconds)

    def days(self, column: Column) -> FloatArray:
        """Seconds to each row's midnight: from 1970 for dates, else from Monday or day 0."""
        if column.kind in ("date", "datetime"):
            return np.floor(self.moments(column) / DAY) * DAY  # far quicker than // on floats

        def day(text: str) -> float:
            if column.kind == "weekday":
                if (number := weekday(text)) is None:
                    raise Unreadable("is not a weekday such as Mon")
                return number * DAY
            if not (match := _DAY_NUMBER.fullmatch(text)):
                raise Unreadable("is not a date, a weekday or the number of a day")
            return int(match[1]) * DAY

        return self.parsed(column, day)

    def moments(self, column: Column) -> FloatArray:
        """Seconds after 1970 on the local clock, from dates or date-times."""
        if all(map(ISO.fullmatch, column.sample)):
            with suppress(ValueError):  # the slow way names the cell
                return column.cells.iso_seconds()
        texts, codes = column.distinct
        days, times = _date_and_rest(list(map(str.strip, texts)))
        order = self._order(set(days), column)
        endings = {time: split_date_time(_ANY_DATE + time)[1:] for time in set(times)}
        if any(zone for _, zone in endings.values()):
            offset = {
                t: parse_offset(zone) if zone else math.nan for t, (_, zone) in endings.items()
            }
            self.offsets[column] = np.array([offset[time] for time in times], dtype=float)[codes]
        midnight, bad_days = _parse_all(days, lambda day: parse_date(day, order) * DAY)
        clock, bad_times = _parse_all(
            times, lambda time: parse_exact_clock(endings[time][0] or "0:00")
        )
        moments = (midnight + clock)[codes]
        self.faults.add(
            np.isnan(moments),
            column,
            lambda row: bad_days.get(days[codes[row]]) or bad_times[times[codes[row]]],
        )
        return moments

    def own_order(self, column: Column) -> str | None:
        """For a second table, which may come from another system: its own dates speak first."""
        days = (split_date_time(text.strip())[0] for text in column.distinct[0])
        dates = {day: found for day in days if (found := day_and_month(day))}
        if not any(a != b and max(a, b) <= 12 for a, b, _ in dates.values()):
            return None
        try:
            return self._evident_order(dates, column)
        except NeedsOption:
            if self.date_order is None:
                raise
            return self.date_order

    def _order(self, dates: set[str], column: Column) -> str:
        """One order for the whole table: as given, or as a day above 12 shows."""
        open_dates = {text: found for text in sorted(dates) if (found := day_and_month(text))}
        if not open_dates:
            return self.date_order or "dmy"
        if self.date_order is None:
            self.date_order = self._evident_order(open_dates, column)
        if self.date_order is None:
            return "dmy"  # the day equals the month in every date
        words = {"dmy": "day, month, year", "mdy": "month, day, year", "ymd": "year, month, day"}
        if (note := f"Dates were read as {words[self.date_order]}.") not in self.notes:
            self.notes.append(note)
        return self.date_order

    def _evident_order(self, dates: dict[str, tuple[int, int, str]], column: Column) -> str | None:
        others = (c for c in self.grid.columns if c.kind in ("date", "datetime"))
        sampled = (split_date_time(cell)[0] for other in others for cell in other.sample)
        dates = dates | {text: found for text in sampled if (found := day_and_month(text))}
        day_first = [text for text, (a, b, _) in dates.items() if b <= 12 < a <= 31]
        month_first = [text for text, (a, b, _) in dates.items() if a <= 12 < b <= 31]
        open_dates = [text for text, (a, b, _) in dates.items() if a != b]
        if day_first and month_first:
            doubt = f"{quoted(day_first[0])} has the day first, but {quoted(month_first[0])} not"
        elif day_first or month_first:
            return "dmy" if day_first else "mdy"
        elif stated := _ORDER_IN_HEADER.search(column.name):
            return "dmy" if stated[1] else "mdy"
        elif all(parting == "." for _, _, parting in dates.values()):
            return "dmy"
        elif not open_dates:
            return None
        else:
            doubt = f"{quoted(open_dates[0])} may have the day or the month first"
        raise NeedsOption(
            f"The order of the dates in {column} is unclear: {doubt}.",
            ["date_order"],
            "Add --date-order dmy or --date-order mdy.",
            date_orders(column, day_first[:2] + month_first[:2] or open_dates),
        )

    def decimal_mark(self, column: Column) -> str:
        """As the column shows, or else the table's other numbers. 1,500 alone shows nothing."""
        if self.grid.decimal_mark:
            return self.grid.decimal_mark
        joined = column.cells.joined()
        # A workbook's own numbers come with a point, whatever its texts may use.
        if b"," not in joined and (b"." not in joined or self.grid.from_workbook):
            return "."
        if not self.grid.from_workbook and (mark := evident_mark(column.sample)):
            return mark
        marked = [text for text in column.distinct[0] if "," in text or "." in text]
        if self.grid.from_workbook and any(map(_PLAIN.fullmatch, marked)):
            return "."
        numeric = (other for other in self.grid.columns if other.kind == "number")
        samples = () if self.grid.from_workbook else (x for other in numeric for x in other.sample)
        if mark := evident_mark(marked) or evident_mark(samples):
            return mark
        open_texts = [text for text in marked if len(marks_that_fit(text)) == 2]
        commas = [text for text in open_texts if "," in text]
        if not open_texts or (not commas and self.grid.separator != ";"):
            if open_texts:
                self.notes.append(f"In {column}, the point in {open_texts[0]} marks decimals.")
            return "."
        text = (commas or open_texts)[0]
        row = self.grid.row_numbers[list(column.cells).index(text)]
        raise NeedsOption(
            f"Row {row}, column {column}: {quoted(text)} may have decimals or thousands, and no "
            "other cell tells which.",
            ["decimal_mark"],
            "Add --decimal-mark . or --decimal-mark ,",
            decimal_marks(column, commas or open_texts),
        )
