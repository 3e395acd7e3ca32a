"""The starts that a recurrence rule gives, within a limit on the work of finding them."""

from collections.abc import Iterator
from datetime import MAXYEAR, UTC, datetime, time, tzinfo
from typing import Any, NoReturn

from dateutil.rrule import rrulestr

from fjscore.formats.calendar.events import BadEvent, Event, Moment
from fjscore.formats.errors import NeedsOption
from fjscore.model import InputError

MOST_OCCURRENCES = 200_000
MOST_EMPTY_RULES = 5
CYCLE = 400  # years, after which dates fall on the same weekdays again

_WITHIN_DAYS = {"BYDAY", "BYHOUR", "BYMINUTE"}
_BY_DAYS = {*_WITHIN_DAYS, "BYSECOND", "BYMONTH", "BYMONTHDAY", "BYYEARDAY", "BYWEEKNO", "BYSETPOS"}
_PARTS = {"HOURLY": _WITHIN_DAYS, "MINUTELY": _WITHIN_DAYS}
_PARTS |= dict.fromkeys(("DAILY", "WEEKLY", "MONTHLY", "YEARLY"), _BY_DAYS)


def is_endless(event: Event) -> bool:
    """Some programs write a day centuries ahead for no end."""
    ends = (rule.get("UNTIL", [datetime.max])[0] for rule in event.rules if "COUNT" not in rule)
    return any(getattr(end, "year", 0) > event.start.wall.year + 100 for end in ends)


class Expansion:
    """Rules go by the wall clock, so a meeting stays at 9:00 when the clocks change."""

    def __init__(self, home: tzinfo) -> None:
        self._home, self._found, self._empty = home, 0, 0

    def starts(self, event: Event, latest: datetime) -> Iterator[datetime]:
        """Those after its own start, which always counts as the first."""
        for rule in event.rules:
            try:
                yield from self._starts(event, rule, min(latest, self._until(event, rule)))
            except (InputError, BadEvent):
                raise
            except (ValueError, TypeError, LookupError, OverflowError):
                raise BadEvent(f"{event}: its RRULE cannot be followed.") from None

    def _starts(self, event: Event, rule: Any, latest: datetime) -> Iterator[datetime]:
        first, left = event.start.wall, int(rule.get("COUNT", [MOST_OCCURRENCES + 2])[0]) - 1
        if left < 0:
            raise ValueError
        # For a rule that no day fits, such as each 30 February, dateutil searches to the year
        # 9999. So the rule is followed in the last cycle that leaves it a century to spare.
        needed = latest.year if first.year < latest.year < first.year + 2 * CYCLE else first.year
        shift = max(0, MAXYEAR - 100 - needed) // CYCLE * CYCLE
        moved = iter(rrulestr(_pattern(rule), dtstart=first.replace(year=first.year + shift)))
        while left and first <= latest:
            if (start := next(moved, None)) is None:
                self._exhausted(event)
            if (start := start.replace(year=start.year - shift)) > latest:
                return
            if start != first:
                self._count(event)
                left -= 1
                yield start

    def _count(self, event: Event) -> None:
        self._found += 1
        if self._found > MOST_OCCURRENCES:
            raise NeedsOption(
                f"With {event}, the events repeat over {MOST_OCCURRENCES:,} times, the most that "
                "can be read.",
                ["until"],
                "Give an earlier last day with --until YYYY-MM-DD.",
            )

    def _exhausted(self, event: Event) -> NoReturn:
        self._empty += 1
        if self._empty > MOST_EMPTY_RULES:
            raise InputError(
                f"{event} and {MOST_EMPTY_RULES} other events have an RRULE that fits no day, or "
                "runs for centuries."
            )
        raise BadEvent(f"{event}: its RRULE fits no day, or runs for centuries.")

    def _until(self, event: Event, rule: Any) -> datetime:
        until = rule.get("UNTIL", [datetime.max])[0]
        if not isinstance(until, datetime):
            return datetime.combine(until, time.max)
        if until.tzinfo is None or until.year > event.start.wall.year + CYCLE:
            return until.replace(tzinfo=None)
        moment = Moment(until.replace(tzinfo=None), UTC)
        if event.start.is_date:  # programs write the last day's end, in UTC or in their own zone
            return max(moment.wall, moment.in_zone(self._home, self._home))
        return moment.in_zone(event.start.zone or self._home, self._home)


def _pattern(rule: Any) -> str:
    """The rule without its end. Refused are the mixes that dateutil searches second by second."""
    parts = {k: ",".join(map(str, own)) for k, own in rule.items() if not k.startswith("X-")}
    parts = {key: text for key, text in parts.items() if key not in ("COUNT", "UNTIL")}
    if parts.keys() - {"FREQ", "INTERVAL", "WKST"} - _PARTS[parts["FREQ"]]:
        raise ValueError
    if int(parts.get("INTERVAL", 1)) < 1 or len(rule.get("BYSETPOS", ())) > 12:
        raise ValueError
    return ";".join(f"{key}={text}" for key, text in parts.items())
