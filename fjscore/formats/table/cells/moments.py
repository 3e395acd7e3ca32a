"""From the columns of a point in time to seconds."""

from typing import NamedTuple

import numpy as np

from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.point import Point, holds_clock
from fjscore.model.arrays import FloatArray


class Reading(NamedTuple):
    point: Point
    cells: Cells
    seconds: FloatArray


def kind_of_point(point: Point) -> str:
    """The kind of time scale that it needs, or 'unknown'."""
    if point.time.kind in ("date", "datetime"):
        return "datetime"
    if holds_clock(point.time):
        return "datetime" if point.day and point.day.kind in ("date", "datetime") else "clock"
    return "number" if point.time.kind in ("number", "length") else "unknown"


def seconds_of(point: Point, cells: Cells) -> FloatArray:
    if point.time.kind in ("date", "datetime"):
        return cells.moments(point.time)
    if not holds_clock(point.time):
        cause = "is not a number, a time such as 08:30 or a date such as 2024-03-31"
        cells.faults.add(np.ones(len(cells.grid), dtype=bool), point.time, cause)
        return np.full(len(cells.grid), np.nan)
    clocks = cells.clocks(point.time)
    if not point.day:
        return clocks
    days = cells.days(point.day)
    if point.day in cells.faults.optional:  # both may be empty, but not just one
        for column, own, other in ((point.day, days, clocks), (point.time, clocks, days)):
            cause = "lacks its day or its time of day"
            cells.faults.add(~np.isnan(own) & np.isnan(other), column, cause)
    return clocks + days


def in_one_zone(*readings: Reading) -> list[FloatArray]:
    """Local times if all share one offset from UTC, and UTC if not."""
    if not any(point.time in cells.offsets for point, cells, _ in readings):
        return [reading.seconds for reading in readings]
    offsets = [cells.offsets.get(point.time, times * np.nan) for point, cells, times in readings]
    for (point, cells, times), offset in zip(readings, offsets, strict=True):
        lacking = np.isnan(offset) & ~np.isnan(times)
        cells.faults.add(lacking, point.time, "has no UTC offset, though other times do")
    if np.nanmin(every := np.concatenate(offsets)) == np.nanmax(every):
        return [reading.seconds for reading in readings]
    readings[0].cells.notes.append("The times have different UTC offsets, so all are shown in UTC.")
    return [reading.seconds - offset for reading, offset in zip(readings, offsets, strict=True)]
