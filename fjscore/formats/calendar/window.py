"""Which days of a calendar are read, and the occurrences on them."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta, tzinfo

from fjscore.formats.calendar.events import BadEvent, Event
from fjscore.formats.calendar.occurrences import CANCELLED, Occurrence, occurrences, series_of
from fjscore.formats.calendar.recurrence import Expansion, is_endless
from fjscore.formats.errors import listed
from fjscore.formats.options import Options
from fjscore.model.caveat import Caveat, Choice

YEARS = range(2, 9999)  # in the first and the last, a time zone can carry a time off the calendar
_YEAR = timedelta(364)  # 52 weeks


def occurrences_within(
    events: Sequence[Event], home: tzinfo, options: Options, faults: list[str], notes: list[str]
) -> list[Occurrence]:
    """Those that overlap the chosen days. An endless series sets a last day, if none is given."""
    expansion, found = Expansion(home), list[Occurrence]()
    since, until = _midnight(options.since or date.min, home), options.until
    endless: list[Event] = []
    # Series that end come first, as those that do not are followed at least as far.
    for series in sorted(series_of(events, home), key=lambda own: is_endless(own.event)):
        if runs_on := is_endless(series.event) and series.event.status != CANCELLED:
            until = until or _usual_last_day(events, found, options.since, home)
        stop = _midnight(min(until or date.max, date.max - _YEAR) + timedelta(1), home)
        latest = stop.replace(tzinfo=None) + timedelta(1)  # in any zone
        try:
            own = list(occurrences(series, expansion, latest, home))
            if any(one.end.year > YEARS[-1] for one in own):
                raise OverflowError
        except BadEvent as fault:
            faults.append(str(fault))
        except OverflowError:
            faults.append(f"{series.event} falls outside the years 2 to 9998.")
        else:
            endless += [series.event] * runs_on
            found += [o for o in own if o.start < stop and (o.end > since or o.start >= since)]
    if endless and not options.until:
        verb = "repeats" if len(endless) == 1 else "repeat"
        notes.append(
            Caveat(
                f"{listed(map(str, endless), 3)} {verb} without end, and only the days up to "
                f"{until} were read.",
                choices=[Choice(f"Stop at {until}", {"until": str(until)})],
            )
        )
    return found


def _midnight(day: date, home: tzinfo) -> datetime:
    """A file's own zone is slow to follow for millennia, so the calendar's ends are in UTC."""
    within = min(max(day, date(YEARS[0], 1, 1)), date(YEARS[-1], 12, 31))
    return datetime.combine(within, time(), home if within == day else UTC).astimezone(UTC)


def _usual_last_day(
    events: Sequence[Event], found: Sequence[Occurrence], since: date | None, home: tzinfo
) -> date:
    """A year after the last endless series begins, or the last day of any other event."""
    begun = max([since or date.min, *(own.start.wall.date() for own in events if is_endless(own))])
    others = [own.start.wall.date() for own in events]
    others += [own.end.astimezone(home).date() for own in found if own.end > own.start]
    return max(min(begun, date.max - _YEAR) + _YEAR, *others)
