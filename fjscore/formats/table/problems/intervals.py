"""Each row's start and end as whole numbers, and the scale that they are on."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from fjscore.formats.errors import NeedsOption
from fjscore.formats.options import Options
from fjscore.formats.table.cells.moments import Reading, in_one_zone, kind_of_point, seconds_of
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.point import TWICE, Point, holds_clock
from fjscore.formats.table.cells.whole_times import (
    AS_CLOCKS,
    AS_DATES,
    AS_PLAIN,
    IF_DATE_NUMBERS,
    decimals_for,
    look_like_clocks,
    look_like_dates,
    rounding_keeps_overlaps,
)
from fjscore.formats.table.grid.faults import row_ranges
from fjscore.formats.table.names import unit_in
from fjscore.formats.table.problems.durations import check_units, compare_duration
from fjscore.formats.table.problems.ends import leave_out_untimed, with_last_days, with_open_ends
from fjscore.formats.table.problems.meetings import Meetings, read_meetings, weekdays_of
from fjscore.formats.table.roles.bare_times import lengths_have_units
from fjscore.formats.table.roles.interval_columns import ASK_INTERVAL, INTERVAL_OPTIONS, Layout
from fjscore.formats.table.roles.pairs import Pair
from fjscore.formats.text.times import LONGEST_OVER_MIDNIGHT, UNITS
from fjscore.model import TimeScale
from fjscore.model.arrays import BoolArray, FloatArray
from fjscore.model.caveat import Caveat
from fjscore.model.limits import DATETIME_RANGE, LARGEST_TIME
from fjscore.model.time_scale import DAY

HOUR = 3600
CLEAR_MAJORITY = 0.75
LATEST_START_OF_A_DAY = 36 * HOUR  # night services run to about 30:00
_COUNTING_ON = "Hours count on from the first day: 33:00 is 09:00 on the next."


class Intervals(NamedTuple):
    """Whole numbers in sound rows. Where rows recur, these are times of day."""

    start: FloatArray
    end: FloatArray
    scale: TimeScale
    meetings: Meetings | None = None

    def extent(self, sound: BoolArray) -> tuple[int, int]:
        """The first start and the last end of these rows."""
        start, end = self.start, self.end
        if self.meetings:
            (start, end), sound = self.meetings.spans(start, end), sound[self.meetings.row]
        if not sound.all():
            start, end = start[sound], end[sound]
        return (int(start.min()), int(end.max())) if len(start) else (0, 0)


def read_intervals(layout: Layout, cells: Cells, options: Options) -> tuple[Layout, Intervals]:
    """The layout comes back with start and end changed over, if the rows show that they must be."""
    kinds = {kind_of_point(point) for point in (layout.start, layout.end) if point}
    if kinds == {"number"}:
        layout, intervals = _numbers(layout, cells, options)
    elif "number" in kinds:
        raise NeedsOption(
            f"Of {layout.start} and {layout.end}, one holds plain numbers and the other times.",
            INTERVAL_OPTIONS,
            ASK_INTERVAL,
        )
    else:
        layout, intervals = _real_times(layout, cells, options)
    start, end, scale, _ = intervals
    weekdays = weekdays_of(layout.weekly, cells) if layout.weekly else None
    leave_out_untimed(layout, weekdays, end == start, cells, options)
    end = with_open_ends(layout, start, end, scale, cells, options)
    if scale.kind != "number":
        start, end, scale = _in_whole_units(Intervals(start, end, scale), layout, cells, options)[
            :3
        ]
    last = layout.end.time if layout.end else layout.duration
    assert last is not None
    low, high = DATETIME_RANGE if scale.kind == "datetime" else (-LARGEST_TIME, LARGEST_TIME)
    cells.faults.add(
        (end <= start) & ~cells.faults.bad,
        last,
        lambda row: (
            f"is not after the start, {scale.instant(int(np.clip(start[row], low, high)))}"
            if layout.end
            else "is not a duration above zero"
        ),
    )
    cells.faults.add((start < low) | (end > high), last, "puts the job too far in time")
    if not layout.weekly or weekdays is None:
        return layout, Intervals(start, end, scale)
    meetings = read_meetings(layout.weekly, weekdays, cells)
    if layout.weekly.term:
        return layout, Intervals(start, end, TimeScale("datetime"), meetings)
    cells.notes.append(f"{_COUNTING_ON} The week begins on Monday.")
    return layout, Intervals(start, end, scale, meetings)


def _in_whole_units(times: Intervals, layout: Layout, cells: Cells, options: Options) -> Intervals:
    """Real times are whole seconds. Finer ones become plain numbers if the answer needs it."""
    start, end, scale, _ = times
    if not any((np.floor(own) < own).any() for own in (start, end)):
        return times
    whole = Intervals(np.round(start), np.round(end), scale)
    has_units = lengths_have_units(options)
    if has_units is None and rounding_keeps_overlaps(start, end):
        cells.notes.append("Times were rounded to the second, which changes no overlap.")
        return whole
    if has_units or layout.weekly:
        cells.notes.append(Caveat("Times were rounded to the second, and judged as rounded."))
        return whole
    origin = int(np.floor(np.fmin.reduce(start)))
    start, end = np.round(start - origin, 6), np.round(end - origin, 6)
    decimals = decimals_for([start, end], cells.notes)
    cells.notes.append(
        f"Fractions of a second matter here, so times are seconds after {scale.instant(origin)}."
    )
    start, end = np.round(start * 10**decimals), np.round(end * 10**decimals)
    return Intervals(start, end, TimeScale("number", decimals))


def _numbers(layout: Layout, cells: Cells, options: Options) -> tuple[Layout, Intervals]:
    start = cells.numbers(layout.start.time, LARGEST_TIME)
    if layout.end:
        end = cells.numbers(layout.end.time, LARGEST_TIME)
        check_units(layout.start.time, layout.end.time, confirmed=True)
        if layout.either_way and _is_backwards(layout, end - start):
            layout, start, end = _turned(layout), end, start
        compare_duration(layout, end - start, cells, real_time=False)
    else:
        assert layout.duration is not None
        check_units(layout.start.time, layout.duration, confirmed=bool(options.duration))
        end = cells.numbers(layout.duration, LARGEST_TIME)
    is_open = not options.bare_times and not unit_in(layout.start.time.words)
    plainly = f"The times in {layout.start} were read as plain numbers."
    if is_open and look_like_dates(start):
        cells.notes.append(Caveat(f"{plainly} {IF_DATE_NUMBERS}", choices=[AS_DATES, AS_PLAIN]))
    decimals = decimals_for([start, end], cells.notes)
    start, end = np.round(start * 10**decimals), np.round(end * 10**decimals)
    if is_open and look_like_clocks(
        np.concatenate([start, end]) if layout.end else start, decimals
    ):
        doubt = f"{plainly} They may be clock times, as 830 is for 8:30."
        cells.notes.append(Caveat(doubt, choices=[AS_CLOCKS, AS_PLAIN]))
    return layout, Intervals(
        start, end if layout.end else start + end, TimeScale("number", decimals)
    )


def _real_times(layout: Layout, cells: Cells, options: Options) -> tuple[Layout, Intervals]:
    start, unit = seconds_of(layout.start, cells), UNITS.get(options.duration_unit or "")
    if layout.end is None:
        assert layout.duration is not None
        (start,) = in_one_zone(Reading(layout.start, cells, start))
        end = start + cells.lengths(layout.duration, unit or unit_in(layout.duration.words))
    elif holds_clock(layout.end.time) and not layout.end.day:
        layout, start, end = _until_clock(layout, start, cells)
    else:
        layout, start, end = _until_moment(layout, start, cells)
        if layout.end and layout.end.time.kind == "date":
            end = with_last_days(layout, start, end, cells, options)
    compare_duration(layout, end - start, cells, real_time=True)
    if kind_of_point(layout.start) == "datetime":
        return layout, Intervals(start, end, TimeScale("datetime"))
    if layout.start.day:
        first = np.fmin.reduce(start) // DAY * DAY
        start, end = start - first, end - first
        week = " The week begins on Monday." if layout.start.day.kind == "weekday" else ""
        cells.notes.append(_COUNTING_ON + week)
    return layout, Intervals(start, end, TimeScale("clock"))


def _until_moment(
    layout: Layout, start: FloatArray, cells: Cells
) -> tuple[Layout, FloatArray, FloatArray]:
    """An end that states its own day."""
    assert layout.end is not None
    end = seconds_of(layout.end, cells)
    kinds = {kind_of_point(layout.start), kind_of_point(layout.end)} - {"unknown"}
    if len(kinds) > 1 or (layout.end.day and kinds == {"clock"} and not layout.start.day):
        raise NeedsOption(
            f"{layout.start} and {layout.end} do not state their days in the same way.",
            ["start", "end"],
            f"{TWICE}, and --end likewise.",
        )
    start, end = in_one_zone(Reading(layout.start, cells, start), Reading(layout.end, cells, end))
    if layout.either_way and _is_backwards(layout, end - start):
        layout, start, end = _turned(layout), end, start
    return layout, start, end


def _until_clock(
    layout: Layout, start: FloatArray, cells: Cells
) -> tuple[Layout, FloatArray, FloatArray]:
    """An end with no day of its own is on the start's day, or just over midnight."""
    assert layout.end is not None
    if layout.start.time.kind in ("date", "datetime"):
        midnight = start // DAY * DAY
    else:
        midnight = cells.days(layout.start.day) if layout.start.day else np.zeros(len(start))
    end = midnight + cells.clocks(layout.end.time)
    if layout.start.day and (late := start - midnight >= LATEST_START_OF_A_DAY).any():
        rows = row_ranges(cells.grid.row_numbers[late])
        doubt = f"{layout.start.time} is 36:00 or more in {rows}, so days after {layout.start.day}."
        cells.notes.append(Caveat(f"{doubt} A spreadsheet may show such a cell as a time of day."))
    if layout.either_way and holds_clock(layout.start.time):
        shorter_way = (end - start + DAY / 2) % DAY - DAY / 2
        # An overnight stay from 22:00 to 06:00 looks like a day trip from 06:00 to 22:00.
        plain = np.where(shorter_way * (end - start) < 0, 0, shorter_way)
        if _is_backwards(layout, shorter_way if (plain != 0).mean() >= 0.5 else plain):
            layout, start, end = _turned(layout), end, start
    assert layout.end is not None
    earlier = (end < start) & (end >= midnight) & (start < midnight + DAY)
    could_lack_pm = not (np.fmax(start, end) - midnight >= 13 * HOUR).any()
    wraps = earlier & (end + DAY - start <= LONGEST_OVER_MIDNIGHT) & (not could_lack_pm)
    wraps |= earlier & (end == midnight)
    next_day = end - midnight + DAY
    cells.faults.add(
        earlier & ~wraps,
        layout.end.time,
        lambda row: (
            "is before the start; if the job does run into the next day, write "
            + TimeScale("clock").instant(int(next_day[row]))
        ),
    )
    if wraps.any():
        rows = row_ranges(cells.grid.row_numbers[wraps])
        cells.notes.append(f"Over midnight, so ending on the next day: {rows}.")
    return layout, start, np.where(wraps, end + DAY, end)


def _is_backwards(layout: Layout, lengths: FloatArray) -> bool:
    """Whether the rows show that the supposed end is the start."""
    forwards, backwards = int((lengths > 0).sum()), int((lengths < 0).sum())
    if max(forwards, backwards) < CLEAR_MAJORITY * (~np.isnan(lengths)).sum():
        raise NeedsOption(
            f"It is unclear which of {layout.start} and {layout.end} is the start.",
            ["start", "end"],
            choices=[Pair([*a.parts], [*b.parts]).as_choice() for a, b in _both_ways(layout)],
        )
    return backwards > forwards


def _both_ways(layout: Layout) -> list[tuple[Point, Point]]:
    return [(own.start, own.end) for own in (layout, _turned(layout)) if own.end]


def _turned(layout: Layout) -> Layout:
    assert layout.end is not None
    if layout.end.day or not holds_clock(layout.end.time):
        return replace(layout, start=layout.end, end=layout.start)
    start, end = Point(layout.end.time, layout.start.day), Point(layout.start.time)
    return replace(layout, start=start, end=end)
