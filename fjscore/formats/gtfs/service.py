"""On which days each service runs, by calendar.txt and calendar_dates.txt."""

import re
from collections import defaultdict
from collections.abc import Mapping
from contextlib import suppress
from datetime import date
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from fjscore.formats.gtfs.records import Records
from fjscore.model.arrays import IntArray

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
WEEKLY_COLUMNS = ("service_id", "start_date", "end_date", *WEEKDAYS)
EXCEPTION_COLUMNS = ("service_id", "date", "exception_type")


class _Weekly(NamedTuple):
    """Days are ordinals, of which 1 is a Monday."""

    first: int
    last: int
    weekdays: tuple[bool, ...]

    def includes(self, day: int) -> bool:
        return self.first <= day <= self.last and self.weekdays[(day - 1) % 7]


class Services:
    def __init__(self, weekly: Records, exceptions: Records) -> None:
        self._weekly: dict[str, _Weekly] = {}
        self._exceptions: dict[str, dict[int, bool]] = defaultdict(dict)
        for line, (service, first, last, *marks) in weekly.rows(*WEEKLY_COLUMNS):
            for weekday, mark in zip(WEEKDAYS, marks, strict=True):
                if mark not in ("0", "1", ""):
                    raise weekly.error(line, weekday, mark, "0 or 1")
            ends = _day(weekly, line, "start_date", first), _day(weekly, line, "end_date", last)
            pattern = _Weekly(*ends, tuple(mark == "1" for mark in marks))
            if self._weekly.setdefault(service, pattern) != pattern:
                raise weekly.error(line, "service_id", service, "that of no earlier line")
        for line, (service, text, kind) in exceptions.rows(*EXCEPTION_COLUMNS):
            if kind not in ("1", "2"):
                raise exceptions.error(line, "exception_type", kind, "1 or 2")
            day, runs = _day(exceptions, line, "date", text), kind == "1"
            if self._exceptions[service].setdefault(day, runs) != runs:
                raise exceptions.error(line, "exception_type", kind, "as before for that day")

    def __contains__(self, service: str) -> bool:
        return service in self._weekly or service in self._exceptions

    def running(self, day: date) -> set[str]:
        ordinal = day.toordinal()
        usual = {service for service, own in self._weekly.items() if own.includes(ordinal)}
        changed = {s: own[ordinal] for s, own in self._exceptions.items() if ordinal in own}
        return {service for service in usual | changed.keys() if changed.get(service, True)}

    def trips_by_day(self, trips: Mapping[str, int]) -> tuple[IntArray, IntArray]:
        """The ordinals of the days with any trips, and how many, given each service's number."""
        weekly = {s: own for s, own in self._weekly.items() if s in trips and own.first <= own.last}
        changes = [(s, *change) for s in trips for change in self._exceptions.get(s, {}).items()]
        days = [day for own in weekly.values() for day in own[:2]] + [c[1] for c in changes]
        origin = min(days, default=1)
        # Differences from the same day of the week before, so a service costs 14 entries.
        counts = np.zeros(((max(days, default=1) - origin) // 7 + 2) * 7, dtype=np.int64)
        for service, own in weekly.items():
            for day in filter(own.includes, range(own.first, own.first + 7)):
                counts[day - origin] += trips[service]
                counts[day + ((own.last - day) // 7 + 1) * 7 - origin] -= trips[service]
        counts = counts.reshape(-1, 7).cumsum(axis=0).ravel()
        for service, day, runs in changes:
            usual = service in weekly and weekly[service].includes(day)
            counts[day - origin] += (runs - usual) * trips[service]
        served = np.flatnonzero(counts)
        return served + origin, counts[served]


@lru_cache(maxsize=4096)
def parse_date(text: str) -> date | None:
    """20171201 or 2017-12-01."""
    if match := re.fullmatch(r"(\d{4})-?(\d\d)-?(\d\d)", text):
        with suppress(ValueError):
            return date(*map(int, match.groups()))
    return None


def _day(records: Records, line: int, header: str, text: str) -> int:
    if (day := parse_date(text)) is None:
        raise records.error(line, header, text, "a date such as 20240301")
    return day.toordinal()
