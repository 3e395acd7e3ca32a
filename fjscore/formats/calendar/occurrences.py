"""When each event takes place: its series, less the exceptions, with the overrides put in."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import datetime, timedelta, tzinfo
from typing import NamedTuple

from fjscore.formats.calendar.events import BadEvent, Event, Length, Moment
from fjscore.formats.calendar.recurrence import Expansion

CANCELLED = "CANCELLED"


class Occurrence(NamedTuple):
    """In UTC."""

    start: datetime
    end: datetime
    event: Event


class Series(NamedTuple):
    event: Event
    overrides: Sequence[Event]


def series_of(events: Iterable[Event], home: tzinfo) -> list[Series]:
    """An override whose series is not in the file stands alone."""
    current = _current(events, home)
    repeating = {event.uid for event in current if event.uid and not event.replaces}
    overrides: dict[str, list[Event]] = defaultdict(list)
    for event in current:
        if event.replaces and event.uid in repeating:
            overrides[event.uid].append(event)
    return [
        Series(event, overrides.pop(event.uid, []))
        for event in current
        if not (event.replaces and event.uid in repeating)
    ]


def _current(events: Iterable[Event], home: tzinfo) -> list[Event]:
    """The latest revision of each. Different events that share a UID by mistake all stay."""
    revisions: dict[object, dict[object, Event]] = defaultdict(dict)
    for event in events:
        key = (event.uid or event.line, event.replaces and event.replaces.instant(home))
        revisions[key][repr(replace(event, line=0))] = event
    current = []
    for own in revisions.values():
        latest = max(event.sequence for event in own.values())
        current += [event for event in own.values() if event.sequence == latest]
    return sorted(current, key=lambda event: event.line)


def occurrences(
    series: Series, expansion: Expansion, latest: datetime, home: tzinfo
) -> Iterator[Occurrence]:
    """Cancelled ones too. Rules are followed to ``latest``; other dates may lie beyond it."""
    event, zone = series.event, series.event.start.zone or home
    if event.status == CANCELLED:
        yield Occurrence(event.start.instant(home), event.start.instant(home), event)
        return

    def wall(moment: Moment) -> datetime:
        """A bare date stands for that day's occurrence."""
        if moment.is_date or event.start.is_date:
            return datetime.combine(moment.wall, event.start.wall.time())
        return moment.in_zone(zone, home)

    changes = {wall(own.replaces): own for own in series.overrides if own.replaces}
    onward = sorted((start for start, own in changes.items() if own.onward), reverse=True)
    earlier = max([timedelta(), *(start - wall(changes[start].start) for start in onward)])
    reach = min(latest, datetime.max - earlier) + earlier
    starts: dict[datetime, Moment | Length | None] = {event.start.wall: None}
    starts |= dict.fromkeys(expansion.starts(event, reach))
    starts |= {wall(moment): end for moment, end in event.added}
    excluded = set(map(wall, event.excluded))
    excluded_days = {moment.wall.date() for moment in event.excluded if moment.is_date}
    for start in sorted((starts.keys() | changes.keys()) - excluded):
        if start.date() in excluded_days:
            continue
        own, begin, end = event, event.start._replace(wall=start), starts.get(start)
        if start in changes:
            own, begin, end = changes[start], changes[start].start, None
        elif since := next((since for since in onward if since < start), None):
            own = changes[since]
            begin, end = own.start._replace(wall=own.start.wall + (start - since)), None
        length = _length(begin, end, home) if end else _usual_length(own, event, home)
        finish = begin._replace(wall=begin.wall + length.days).instant(home) + length.exact
        if finish < begin.instant(home) and own.status != CANCELLED:
            raise BadEvent(f"{own} ends before it starts.")
        yield Occurrence(begin.instant(home), finish, own)


def _usual_length(own: Event, first: Event, home: tzinfo) -> Length:
    """An override with no end lasts as long as the series' other occurrences."""
    stating = first if own.end is None and own.start.is_date == first.start.is_date else own
    return _length(stating.start, stating.end, home)


def _length(start: Moment, end: Moment | Length | None, home: tzinfo) -> Length:
    """An all-day event with no end, or that ends on its own day, lasts that day."""
    if isinstance(end, Length):
        return end
    if start.is_date and (end is None or end.is_date):
        return Length(days=(end.wall - start.wall if end else None) or timedelta(1))
    return Length(exact=end.instant(home) - start.instant(home)) if end else Length()
