"""One event of a calendar, as its properties state it."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Any, NamedTuple

from icalendar import vDate, vDatetime, vDuration, vRecur
from icalendar.parser import Contentline

from fjscore.formats.calendar.components import Component, Line
from fjscore.formats.calendar.zones import Zones
from fjscore.formats.errors import quoted

NO_TIME = timedelta()


class BadEvent(ValueError):
    """The argument names the line and the cause."""


class Moment(NamedTuple):
    """A time on the wall. With no ``zone``, it is that of whoever keeps the calendar."""

    wall: datetime
    zone: tzinfo | None = None
    is_date: bool = False

    def instant(self, home: tzinfo) -> datetime:
        return self.wall.replace(tzinfo=self.zone or home).astimezone(UTC)

    def in_zone(self, zone: tzinfo, home: tzinfo) -> datetime:
        if self.zone is None or self.zone is zone:
            return self.wall
        return self.instant(home).astimezone(zone).replace(tzinfo=None)


class Length(NamedTuple):
    """Days go by the wall clock, and so may have 23 or 25 hours. The rest is exact."""

    days: timedelta = NO_TIME
    exact: timedelta = NO_TIME


@dataclass(frozen=True)
class Event:
    """It ``replaces`` one occurrence of a series, and if ``onward``, all the later ones too."""

    line: int
    uid: str
    sequence: int
    summary: str
    location: str
    status: str
    start: Moment
    end: Moment | Length | None
    rules: tuple[Any, ...]
    added: tuple[tuple[Moment, Moment | Length | None], ...]
    excluded: tuple[Moment, ...]
    replaces: Moment | None
    onward: bool

    def __str__(self) -> str:
        return f"{quoted(self.summary or 'Event')} (line {self.line})"


def event_of(component: Component, zones: Zones) -> Event:
    def moment(line: Line | None) -> Moment | None:
        return None if line is None else _moment(line, text_of(line), zones)

    for name in ("DTSTART", "DTEND", "DURATION"):
        if len({line.text for line in component.every(name)}) > 1:
            raise BadEvent(f"Line {component.every(name)[-1].number}: there is a second {name}.")
    if line := component.first("EXRULE"):
        raise BadEvent(f"Line {line.number}: EXRULE is no longer part of iCalendar; use EXDATE.")
    instance, lasts = component.first("RECURRENCE-ID"), component.first("DURATION")
    if (start := moment(component.first("DTSTART") or instance)) is None:
        raise BadEvent(f"Line {component.number}: the event has no DTSTART.")
    uid, sequence, summary, location, status = (
        text_of(component.first(name))
        for name in ("UID", "SEQUENCE", "SUMMARY", "LOCATION", "STATUS")
    )
    return Event(
        component.number,
        uid,
        int(sequence) if re.fullmatch(r"[0-9]{1,18}", sequence) else 0,
        summary,
        location,
        status.upper(),
        start,
        moment(component.first("DTEND")) or (_length(lasts, text_of(lasts)) if lasts else None),
        tuple(_rule(line) for line in component.every("RRULE") if text_of(line)),
        tuple(_period(*item, zones) for item in _items(component, "RDATE")),
        tuple(_moment(*item, zones) for item in _items(component, "EXDATE")),
        moment(instance),
        instance is not None and "THISANDFUTURE" in instance.text.upper(),
    )


def text_of(line: Line | None) -> str:
    return " ".join(_parts(line)[1].replace("\\n", " ").replace("\\N", " ").split()) if line else ""


def _parts(line: Line) -> tuple[Any, str]:
    try:
        _, parameters, value = Contentline(line.text).parts()
    except ValueError:
        raise _bad(line, line.text, "a property with a value") from None
    return parameters, value


def _bad(line: Line, text: str, wanted: str) -> BadEvent:
    return BadEvent(f"Line {line.number}: {line.name} {quoted(text)} is not {wanted}.")


def _items(component: Component, name: str) -> Iterator[tuple[Line, str]]:
    for line in component.every(name):
        # Without its values, so that a long list is not parsed again for each of them.
        head = line._replace(text=line.text.rpartition(":")[0] + ":")
        yield from ((head, item.strip()) for item in text_of(line).split(",") if item.strip())


def _moment(line: Line, text: str, zones: Zones) -> Moment:
    try:
        if not re.fullmatch(r"[0-9]{8}(T[0-9]{6}Z?)?", text := text.upper()):
            raise ValueError
        if len(text) == 8:
            day: date = vDate.from_ical(text)
            return Moment(datetime.combine(day, time()), is_date=True)
        wall: datetime = vDatetime.from_ical(text[:15])
    except ValueError:
        raise _bad(line, text, "a date or a time such as 20250317T090000") from None
    if text.endswith("Z") or not (name := _parts(line)[0].get("TZID")):
        return Moment(wall, UTC if text.endswith("Z") else None)
    name = name if isinstance(name, str) else ",".join(name)
    if (zone := zones.named(name)) is None:
        raise BadEvent(f"Line {line.number}: the time zone {quoted(name)} is not known or defined.")
    return Moment(wall, zone)


def _length(line: Line, text: str) -> Length:
    days, clock, _ = text.upper().partition("T")
    try:
        whole, nominal = vDuration.from_ical(text.upper()), vDuration.from_ical(days)
    except (ValueError, OverflowError):
        raise _bad(line, text, "a length such as PT1H30M") from None
    return Length(nominal, whole - nominal if clock else NO_TIME)


def _period(line: Line, text: str, zones: Zones) -> tuple[Moment, Moment | Length | None]:
    start, _, end = text.partition("/")
    if "P" in end.upper():
        return _moment(line, start, zones), _length(line, end)
    return _moment(line, start, zones), _moment(line, end, zones) if end else None


def _rule(line: Line) -> Any:
    try:
        return vRecur.from_ical(text_of(line).replace(" ", "").strip(";").upper())
    except (ValueError, TypeError, LookupError, OverflowError):
        raise _bad(line, text_of(line), "a rule such as FREQ=WEEKLY;COUNT=10") from None
