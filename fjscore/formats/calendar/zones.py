"""The time zones that a calendar names."""

import io
import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import tzinfo

from dateutil.tz import tzical
from icalendar.timezone import tzp

from fjscore.formats.calendar.components import Component

MOST_OWN_ZONES = 50
MOST_ZONE_RULES = 40
_DEFINING = ("BEGIN", "END", "DTSTART", "RRULE", "RDATE", "TZOFFSETFROM", "TZOFFSETTO")
# One change of the clocks a year. Any other rule could be searched without end.
_YEARLY = re.compile(
    r"RRULE:(?=.*FREQ=YEARLY)((FREQ=YEARLY|INTERVAL=1|WKST=\w\w|UNTIL=\w+|COUNT=\d+|BYMONTH=\d\d?"
    r"|BYDAY=([+-]?[1-5])?[A-Z]{2}|BYMONTHDAY=(-?\d\d?,?){1,7}|BY(HOUR|MINUTE)=\d\d?)(;|$))+"
)


class Zones:
    """By IANA or Windows name, or failing that, by the file's own definition."""

    def __init__(self, definitions: Iterable[Component]) -> None:
        self._definitions = {
            _plain(line.text.partition(":")[2]): own
            for own in definitions
            if (line := own.first("TZID"))
        }
        self._known: dict[str, tzinfo | None] = {}
        self._defined = 0

    def named(self, name: str) -> tzinfo | None:
        if name not in self._known:
            self._known[name] = _listed(name) or self._own(_plain(name))
        return self._known[name]

    def _own(self, name: str) -> tzinfo | None:
        if name not in self._definitions or self._defined == MOST_OWN_ZONES:
            return None
        self._defined += 1
        lines = [
            line.text.upper() for line in self._definitions[name].lines if line.name in _DEFINING
        ]
        rules = [line for line in lines if line.startswith("RRULE")]
        if len(rules) > MOST_ZONE_RULES or not all(map(_YEARLY.fullmatch, rules)):
            return None
        text = "\n".join(["BEGIN:VTIMEZONE", "TZID:own", *lines, "END:VTIMEZONE"])
        with suppress(ValueError, LookupError, TypeError, OverflowError):
            zone: tzinfo = tzical(io.StringIO(text)).get()
            return zone
        return None


def _plain(name: str) -> str:
    """A property escapes the commas that a parameter quotes."""
    return name.replace("\\", "").strip('" ')


def _listed(name: str) -> tzinfo | None:
    """Some programs put their own path first, as in /example.org/2007/Europe/Paris."""
    parts = _plain(name).split("/")
    for candidate in ("/".join(parts[-size:]) for size in (3, 2, 1)):
        with suppress(ValueError, LookupError, OSError, TypeError):
            if zone := tzp.timezone(candidate):
                return zone
    return None
