"""The columns that together give a point in time. No day or time of day is passed over silently."""

import re
from dataclasses import dataclass, replace

from fjscore.formats.errors import NeedsOption, listed
from fjscore.formats.table import names
from fjscore.formats.table.cells.derived import sources_of
from fjscore.formats.table.choices import MOST_CHOICES, in_roles
from fjscore.formats.table.grid.column import Column
from fjscore.formats.text.dates import mentions_a_day
from fjscore.formats.text.times import split_date_time
from fjscore.model.caveat import Choice

TWICE = "Give --start twice, for the day's column and for the time's"


@dataclass(frozen=True)
class Point:
    """A start or an end: one column, or a column of clock times with a column of days."""

    time: Column
    day: Column | None = None

    @property
    def parts(self) -> tuple[Column, ...]:
        return (self.day, self.time) if self.day else (self.time,)

    @property
    def columns(self) -> tuple[Column, ...]:
        """The table's own, where the parts were worked out from them."""
        return sources_of(self.parts)

    def __str__(self) -> str:
        return " with ".join(map(str, self.columns))


def holds_clock(column: Column) -> bool:
    return column.kind == "clock" or (column.kind == "number" and column.is_military)


def is_point(columns: list[Column]) -> bool:
    if len(columns) != 2:
        return len(columns) < 2
    day = next((column for column in columns if not holds_clock(column)), None)
    return any(map(holds_clock, columns)) and day is not None and _may_be_day(day)


def _may_be_day(column: Column) -> bool:
    if column.kind == "datetime":  # a spreadsheet writes its dates with 00:00
        clocks = {split_date_time(cell)[1].upper() for cell in column.sample}
        return all(re.fullmatch(r"[0:.]*|12[0:]* ?AM", clock) for clock in clocks)
    return column.kind in ("date", "weekday", "number", "text")


def holds_days_alone(column: Column) -> bool:
    return _holds_dates(column) and _may_be_day(column)


def point_of(columns: list[Column]) -> Point:
    return Point(*sorted(columns, key=holds_clock, reverse=True))


def completed(start: Point, others: list[Column], chosen: bool, notes: list[str]) -> Point:
    """Put clock times on their days, from the ``others`` columns. ``chosen``: the user named it."""
    if holds_clock(start.time) and not start.day:
        start = replace(start, day=_day_column(start, others))
    if start.time.kind == "date":
        doubtful = [c for c in others if c.kind == "clock" and not names.names_a_duration(c.words)]
    elif start.time.kind == "datetime" or (start.day and _holds_dates(start.day)):
        doubtful = []
    else:
        doubtful = [c for c in others if c is not start.day and _hints_at_days(c, start)]
    if which := listed(str(column) for column in doubtful if _varies(column)):
        if not chosen:
            raise NeedsOption(
                f"When a job starts may depend on {which} as well as on {start}. Choose a column "
                "of days with one of clock times, or confirm the start column alone.",
                ["start"],
                f"{TWICE}, or once to confirm.",
                [*_with_days(start, doubtful), in_roles(f"{start} alone", start=start.parts)],
            )
        notes.append(f"Times were read from {start} as they stand, whatever {which} may say.")
    return start


def _day_column(start: Point, others: list[Column]) -> Column | None:
    dates = [
        column
        for column in filter(_holds_dates, others)
        if _may_be_day(column) and not column.is_called(names.RECORD_KEEPING | names.ID)
    ]
    likely = dates or [c for c in others if _holds_days(c) and not _holds_dates(c) and _varies(c)]
    if len(likely) > 1:
        which = " or ".join(map(str, likely))
        cause = f"The day of {start} may be in {which}."
        raise NeedsOption(cause, ["start"], f"{TWICE}.", _with_days(start, likely))
    return next(iter(likely), None)


def _with_days(start: Point, columns: list[Column]) -> list[Choice]:
    usable = [c for c in columns if c.kind != "text" and is_point([c, start.time])]
    points = [point_of([column, start.time]) for column in usable[: MOST_CHOICES - 1]]
    return [in_roles(str(point), start=point.parts) for point in points]


def _holds_dates(column: Column) -> bool:
    return column.kind in ("date", "datetime")


def _holds_days(column: Column) -> bool:
    is_named = column.is_called(names.DAY) and set(column.words) <= names.DAY_PHRASE
    return column.kind == "weekday" or is_named


def _hints_at_days(column: Column, start: Point) -> bool:
    if _holds_dates(column) or _holds_days(column) or column.is_called(names.LONGER_PERIOD):
        return True
    return holds_clock(start.time) and (
        column.is_called(names.DAY | {"days"})
        or sum(map(mentions_a_day, column.sample)) > 0.8 * len(column.sample)
    )


def _varies(column: Column) -> bool:
    return len(column.distinct[0]) > 1
