"""A schedule as iCalendar (RFC 5545), with an event for each job on each of its machines."""

import json
import re
import uuid
from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, date, datetime, timedelta

from fjscore.charts.schedules.activities import NAMES, Activity
from fjscore.export.agenda import Agenda, agendas, real_scale
from fjscore.export.caveats import in_lines
from fjscore.export.schedule import ScheduleExport
from fjscore.model import InputError, TimeScale
from fjscore.model.time_scale import DAY, EPOCH

MEDIA_TYPE = "text/calendar"

_UIDS = uuid.uuid5(uuid.NAMESPACE_OID, "fjscore")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")


def calendar_zero(plan: ScheduleExport, day: date | None = None) -> datetime:
    """The moment that time 0 stands for. It needs no schedule, so ask before solving."""
    kind, feed = real_scale(plan).kind, plan.source.feed if plan.source else None
    if kind == "number":
        raise InputError(
            "A calendar needs dates or clock times, and this plan's times are plain numbers. "
            "Save the schedule as .csv or .xlsx."
        )
    if kind == "datetime":
        if day:
            raise InputError("This plan has dates of its own, so it takes no --calendar-date.")
        return EPOCH
    if not (day := day or (date.fromisoformat(feed.day) if feed else None)):
        raise InputError(
            "This plan has clock times but no date, which a calendar needs. "
            "Give its first day, as in --calendar-date 2027-03-01."
        )
    return datetime(day.year, day.month, day.day)


def calendar_file(plan: ScheduleExport, title: str, day: date | None = None) -> bytes:
    """Times have no zone, as the plan's have none, so they show as written wherever opened.

    An event's UID depends on the title, its job and its day, and not on its machine: a new plan
    of the same jobs replaces the old one in a calendar, and next month's leaves it alone.
    """
    from icalendar import Calendar, Event

    zero, scale, found = calendar_zero(plan, day), real_scale(plan), agendas(plan)
    if not found:
        raise InputError("No job is scheduled, so there is nothing to put in a calendar.")
    origin = plan.source.calendar.origin if plan.source and plan.source.calendar else None
    jobs = [entry.activity for own in found for entry in own.entries if entry.activity.job]
    whole_days = all(own.begin % DAY == own.end % DAY == 0 and own.begin < own.end for own in jobs)
    calendar = Calendar(version="2.0", prodid="-//fjscore//Schedule//EN")
    calendar.add("x-wr-calname", _text(" ".join(re.split(r"[\s,;\\]+", title))))
    now, seen, caveats = datetime.now(UTC), Counter[str](), in_lines(plan.caveats)
    for agenda in found:
        for at, (own, cells) in enumerate(agenda.entries):
            if not own.job:
                continue
            start, end = (_moment(zero, time) for time in (own.begin, own.end))
            seen[own.job.id] += 1
            its_day = start if origin is None else _moment(zero, origin)  # sequenced jobs move
            name = json.dumps([title, own.job.id, seen[own.job.id], its_day.date().isoformat()])
            event = Event(uid=str(uuid.uuid5(_UIDS, name)))
            event.add("dtstamp", now)
            event.add("dtstart", start.date() if whole_days else start)
            if start < end:
                event.add("dtend", end.date() if whole_days else end)
            event.add("summary", _text(f"{agenda.machine}: {own.job.id}"))
            event.add("categories", [_text(agenda.machine)])
            if own.origin:
                event.add("location", _text(own.origin))
            own_cells = (f"{header}: {cell}" for header, cell in cells.items())
            if lines := [*_around(agenda, at, scale), *own_cells, *caveats]:
                event.add("description", _text("\n".join(lines)))
            calendar.add_component(event)
    return calendar.to_ical()


def _around(agenda: Agenda, at: int, scale: TimeScale) -> Iterator[str]:
    """Legs and breaks are no events, as a new plan could not take back those of an old one."""
    own = agenda.entries[at].activity
    if own.origin != own.destination:
        yield f"From {own.origin} to {own.destination}"
    before = [entry.activity for entry in agenda.entries[:1] if at == 1]
    after = [entry.activity for entry in agenda.entries[at + 1 : at + 3]]
    yield from _between("Before", before, scale)
    yield from _between("Then", after, scale)


def _between(word: str, activities: Sequence[Activity], scale: TimeScale) -> Iterator[str]:
    for own in activities:
        if own.job:
            return
        if own.kind != "wait" and own.begin < own.end:
            way = f", from {own.origin} to {own.destination}" * (own.kind == "leg")
            times = f"{scale.instant(own.begin)} to {scale.instant(own.end)}"
            yield f"{word}: {NAMES[own.kind].lower()}, {times}{way}"


def _moment(zero: datetime, seconds: int) -> datetime:
    try:
        return zero + timedelta(seconds=seconds)
    except OverflowError:
        raise InputError("A calendar holds only the years 1 to 9999.") from None


def _text(text: str) -> str:
    """The format forbids control characters. The library takes a typed \\N for a line break."""
    return _CONTROL.sub(" ", text.replace("\r\n", "\n")).replace("\\N", "\\\u2060N")
