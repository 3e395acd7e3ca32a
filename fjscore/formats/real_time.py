"""Showing real times for an instance that was read from dates, yet counts its time from 0."""

from dataclasses import dataclass, field, replace

from fjscore.formats.source_table import Calendar, SourceTable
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
