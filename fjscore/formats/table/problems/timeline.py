"""The times of a sequencing problem, from all its tables, as whole numbers counted from 0."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fjscore.formats.errors import NeedsOption, listed
from fjscore.formats.options import Options
from fjscore.formats.source_table import Calendar
from fjscore.formats.table import names
from fjscore.formats.table.cells.moments import Reading, in_one_zone, kind_of_point, seconds_of
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.point import Point, holds_clock, point_of
from fjscore.formats.table.cells.whole_times import (
    AS_DATES,
    AS_PLAIN,
    IF_DATE_NUMBERS,
    decimals_for,
    look_like_dates,
)
from fjscore.formats.table.choices import in_roles, leaving_out
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.roles.bare_times import clock_numbers, serial_dates
from fjscore.formats.table.roles.roles import TESTS, Roles, matching
from fjscore.formats.text.times import UNITS, parse_instant
from fjscore.model import InputError, TimeScale
from fjscore.model.arrays import FloatArray
from fjscore.model.caveat import Caveat
from fjscore.model.limits import LARGEST_TIME
from fjscore.model.numbers import decimals_of
from fjscore.model.time_scale import DAY

UNIT_NAMES = {1: "second", 60: "minute", 3600: "hour", DAY: "day", 7 * DAY: "week"}


class Timeline:
    """Add the columns, call ``read``, and then look up each one's times; NaN is for none."""

    def __init__(self, duration: Column, options: Options, notes: list[str]) -> None:
        self.options, self.notes = options, notes
        self.unit = UNITS.get(options.duration_unit or "") or names.unit_in(duration.words)
        self.scale = TimeScale()
        self.calendar: Calendar | None = None
        self.step: float | None = None  # the seconds in one whole time, where that is known
        self._duration = duration
        self._set_up: Column | None = None
        self._lengths: dict[Column, Cells] = {}
        self._points: dict[Point, Cells] = {}
        self._times: dict[Column | Point, FloatArray] = {}

    def add_length(self, column: Column | None, cells: Cells, optional: bool = False) -> None:
        if column:
            self._lengths[column] = cells
            cells.faults.optional.update([column] * optional)

    def add_set_up(self, roles: Roles, cells: Cells) -> None:
        """A set-up time becomes part of the duration, which holds if no order changes it."""
        is_chosen = "setup" in roles
        if not (is_chosen or len(matching(roles.free, TESTS["setup"])) == 1):
            return
        self._set_up = column = roles.one("setup")
        self.add_length(column, cells, optional=True)
        if column and not is_chosen and any(cell.strip("0.,:") for cell in column.distinct[0]):
            doubt = (
                f"{column} was added to each duration: a set-up takes as long after any job, and "
                "cannot begin before its own job is there."
            )
            choices = [in_roles("That is right", setup=[column]), leaving_out(column)]
            self.notes.append(Caveat(doubt, choices=choices))

    def add_point(
        self, columns: Sequence[Column], cells: Cells, others: Sequence[Column], optional: bool
    ) -> Point | None:
        """Clock times take their day from the ``others``, the columns that have no role."""
        if not columns:
            return None
        if self.options.bare_times:
            read_as = clock_numbers(columns, columns, False, self.options, self.notes)
            read_as |= serial_dates(columns, columns, self.options, self.notes)
            columns = [read_as.get(column, column) for column in columns]
        point = point_of(list(columns))
        days = [c for c in others if c.kind in ("date", "weekday") or c.words == ("day",)]
        if holds_clock(point.time) and not point.day and days:
            if len(days) > 1:
                raise InputError(
                    f"The day of {point} may be in {' or '.join(map(str, days))}. "
                    "Choose both a column of days and one of times for it."
                )
            point = Point(point.time, days[0])
        self._points[point] = cells
        cells.faults.optional.update(point.parts if optional else ())
        return point

    def __getitem__(self, key: Column | Point) -> FloatArray:
        return self._times[key]

    def whole(self, key: Column | Point | None, rows: int, default: int | None) -> list[Any]:
        times = self._times[key].tolist() if key else [np.nan] * rows
        return [default if time != time else int(time) for time in times]

    def read(self, release: Point | None = None) -> None:
        """Time 0 is the option ``origin``, or else the earliest ``release``."""
        dated = {p: cells for p, cells in self._points.items() if kind_of_point(p) != "number"}
        spans: dict[Any, tuple[Column, Cells]] = {c: (c, x) for c, x in self._lengths.items()}
        spans |= {p: (p.time, cells) for p, cells in self._points.items() if p not in dated}
        units = {self._unit_of(column) for column, _ in spans.values()} - {None}
        has_units = any(column.kind in ("clock", "length") for column, _ in spans.values())
        if dated or has_units or len(units) > 1:
            times = {k: cells.lengths(c, self._unit_of(c)) for k, (c, cells) in spans.items()}
            self._read_seconds(times, dated, release)
        else:
            times = {k: cells.numbers(c, LARGEST_TIME) for k, (c, cells) in spans.items()}
            self._doubt_dates([p for p in self._points if look_like_dates(times[p])])
            decimals = decimals_for(list(times.values()), self.notes)
            self._times = {key: np.round(values * 10**decimals) for key, values in times.items()}
            self.scale = TimeScale("number", decimals)
            self.step = self.unit and self.unit / 10**decimals
        if self.options.origin and not self.calendar:
            raise InputError("An origin is for dates and clock times, and the table has none.")
        for column, cells in self._lengths.items():
            cells.faults.add(self[column] < 0, column, "is negative")
        if self._set_up:
            self._times[self._duration] = self[self._duration] + np.nan_to_num(self[self._set_up])
        for key, (column, cells) in spans.items():
            cells.faults.add(np.abs(self[key]) > LARGEST_TIME, column, "is too large")

    def _doubt_dates(self, points: list[Point]) -> None:
        """Date numbers count days, so beside durations in another unit they would be misread."""
        which = listed(str(p) for p in points if not names.unit_in(p.time.words))
        if which and not self.options.bare_times:
            if self.unit not in (None, DAY):
                raise NeedsOption(
                    f"The numbers in {which} have no unit. {IF_DATE_NUMBERS} If not, state the "
                    "unit in the header, as in 'Due (min)'.",
                    ["bare_times"],
                    choices=[AS_DATES, AS_PLAIN],
                )
            doubt = f"Plain numbers were read in {which}. {IF_DATE_NUMBERS}"
            self.notes.append(Caveat(doubt, choices=[AS_DATES, AS_PLAIN]))

    def _unit_of(self, column: Column) -> int | None:
        return self.unit if column is self._duration else names.unit_in(column.words) or self.unit

    def _read_seconds(
        self, times: dict[Any, FloatArray], dated: dict[Point, Cells], release: Point | None
    ) -> None:
        kind, origin = self._kind(dated), 0
        if dated:
            read = [
                Reading(point, cells, seconds_of(point, cells)) for point, cells in dated.items()
            ]
            moments = dict(zip(dated, in_one_zone(*read), strict=True))
            if any((seconds % 1 > 0).any() for seconds in moments.values()):
                self.notes.append(
                    Caveat("Times were rounded to the second, and judged as rounded.")
                )
                moments = {point: np.round(seconds) for point, seconds in moments.items()}
            origin = self._origin(kind, moments.get(release) if release else None)
            times.update((point, seconds - origin) for point, seconds in moments.items())
        unit, decimals = self._display_unit(np.nan_to_num(np.concatenate(list(times.values()))))
        self.scale, self.step = TimeScale("number", decimals), unit / 10**decimals
        self._times = {key: np.rint(seconds / self.step) for key, seconds in times.items()}
        note = f"Times are shown in {UNIT_NAMES[unit]}s"
        if dated:
            self.calendar = Calendar(kind, origin, self.step)
            note += f" after {self.calendar.instant(0)}. Work goes on day and night"
        self.notes.append(f"{note}.")
        if dates := listed(str(point) for point in dated if point.time.kind == "date"):
            self.notes.append(f"A date in {dates} means 00:00, as that day begins.")

    def _kind(self, dated: dict[Point, Cells]) -> Any:
        kinds = {kind_of_point(point) for point in self._points} - {"unknown"}
        with_days = {bool(point.day) for point in dated if kind_of_point(point) == "clock"}
        if len(kinds) > 1 or len(with_days) > 1:
            raise InputError(
                f"{listed(map(str, self._points))} do not state times in the same way. Write all "
                "as dates, all as clock times or all as plain numbers."
            )
        return "datetime" if "datetime" in kinds else "clock"

    def _origin(self, kind: Any, releases: FloatArray | None) -> int:
        if self.options.origin:
            try:
                return parse_instant(self.options.origin, TimeScale(kind))
            except InputError as error:
                raise NeedsOption(f"The start of work {error}", ["origin"]) from None
        if releases is not None and not np.isnan(releases).all():
            return int(np.nanmin(releases))
        if all(kind_of_point(point) == "unknown" for point in self._points):
            return 0  # every row is bad, which says more than this question would
        example = "'2024-03-01 08:00'" if kind == "datetime" else "08:00"
        raise NeedsOption(
            "The table has real times, but does not say when the work can begin.",
            ["origin"],
            f"Say when, as in --origin {example}.",
        )

    def _display_unit(self, seconds: FloatArray) -> tuple[int, int]:
        """The durations' own unit if two decimals will do; else the largest that needs none."""
        if self.unit and (decimals := decimals_of(seconds / self.unit)) in (0, 1, 2):
            return self.unit, decimals or 0
        return next(unit for unit in (3600, 60, 1) if not (seconds % unit).any()), 0
