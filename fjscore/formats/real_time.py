"""Showing real times for an instance that was read from dates, yet counts its time from 0."""

from dataclasses import dataclass, field, replace

from fjscore.formats.source_table import Calendar, SourceTable
from fjscore.formats.text.times import parse_instant, parse_length
from fjscore.model import Instance, TimeScale
from fjscore.model.limits import DATETIME_RANGE


@dataclass(frozen=True)
class CalendarScale(TimeScale):
    """Instants are written as real times. Lengths stay in the instance's own unit."""

    calendar: Calendar = field(kw_only=True)

    def seconds(self, time: float) -> float:
        return self.calendar.origin + time * self.calendar.step

    def holds(self, time: float) -> bool:
        return DATETIME_RANGE[0] <= self.seconds(time) <= DATETIME_RANGE[1]

    def instant(self, time: int) -> str:
        return self.calendar.instant(time) if self.holds(time) else self.length(time)


def in_real_time(instance: Instance, table: SourceTable | None) -> Instance:
    """The instance as charts and sentences should have it. It is not for saving or editing."""
    if table is None or table.calendar is None:
        return instance
    scale = CalendarScale(decimals=instance.time_scale.decimals, calendar=table.calendar)
    return replace(instance, time_scale=scale)


def parse_real_instant(text: str, scale: TimeScale) -> float:
    """A time as charts write it, in the instance's own units."""
    if not isinstance(scale, CalendarScale):
        return parse_instant(text, scale)
    kind, origin, step = scale.calendar
    return (parse_instant(text, TimeScale(kind)) - origin) / step


def parse_real_length(text: str, scale: TimeScale) -> int:
    if not isinstance(scale, CalendarScale):
        return parse_length(text, scale)
    return round(parse_length(text, TimeScale(scale.calendar.kind)) / scale.calendar.step)
