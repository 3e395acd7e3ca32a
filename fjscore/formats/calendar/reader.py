"""From a calendar to an instance with a job for each occurrence, and the table of those."""

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import UTC, timedelta, tzinfo

from fjscore.formats.calendar.components import Component, components_of
from fjscore.formats.calendar.events import BadEvent, Event, event_of, text_of
from fjscore.formats.calendar.occurrences import CANCELLED, Occurrence
from fjscore.formats.calendar.table import job_ids, source_table
from fjscore.formats.calendar.window import YEARS, occurrences_within
from fjscore.formats.calendar.zones import Zones
from fjscore.formats.errors import Caution, NeedsOption, listed, quoted
from fjscore.formats.options import Options
from fjscore.formats.source_table import SourceTable
from fjscore.formats.table.rows.status import is_titled_cancelled
from fjscore.model import FixedInstance, InputError, Job, Jobs, Machine, TimeScale
from fjscore.model.caveat import Caveat, Choice

MOST_EVENTS = 100_000
_SCALE = TimeScale("datetime")


def read_calendar(
    text: str, title: str, options: Options, notes: list[str]
) -> tuple[FixedInstance, SourceTable]:
    """A tactical instance with one type of machine."""
    components, faults = list(components_of(text)), list[str]()
    zones = Zones(own for own in components if own.kind == "VTIMEZONE")
    events = _events(components, zones, faults, notes)
    home = _home(components, zones, events)
    found = occurrences_within(events, home, options, faults, notes)
    _settle(faults, options, notes)
    kept = sorted(_jobs_among(found, options, notes), key=lambda own: own[:2])
    if not kept:
        within = " in the chosen days" if options.since or options.until else ""
        raise InputError(" ".join([f"The calendar has no event to schedule{within}.", *notes]))
    ids, offset = job_ids(kept, home), _offset(kept, home, notes)
    jobs = Jobs.of(
        Job(name, int(own.start.timestamp()) + offset, int(own.end.timestamp()) + offset)
        for name, own in zip(ids, kept, strict=True)
    )
    if "location" not in map(str.casefold, options.ignore):
        notes += _locations(kept)
    series = len({own.event.uid or own.event.line for own in kept})
    notes.insert(0, f"This is an iCalendar file. Events: {series:,}; occurrences: {len(kept):,}.")
    instance = FixedInstance("tactical", jobs, (Machine("M"),), name=title, time_scale=_SCALE)
    return instance, source_table(ids, kept, home)


def _events(
    components: Sequence[Component], zones: Zones, faults: list[str], notes: list[str]
) -> list[Event]:
    kinds, events = Counter(own.kind for own in components), []
    if kinds["VEVENT"] > MOST_EVENTS:
        raise InputError(
            f"The calendar has over {MOST_EVENTS:,} events, the most that can be read."
        )
    if others := [kind for kind in ("VTODO", "VJOURNAL", "VFREEBUSY") if kinds[kind]]:
        notes.append(f"Only events are read, not {listed(others)}.")
    for component in components:
        if (method := component.first("METHOD")) and method.word == "CANCEL":
            raise InputError(f"Line {method.number}: this file cancels its events.")
        if component.kind == "VEVENT":
            try:
                event = event_of(component, zones)
                if any(own and own.wall.year not in YEARS for own in (event.start, event.replaces)):
                    raise BadEvent(f"{event} falls outside the years 2 to 9998.")
                events.append(event)
            except BadEvent as fault:
                faults.append(str(fault))
    return events


def _home(components: Sequence[Component], zones: Zones, events: Sequence[Event]) -> tzinfo:
    """The zone in which times are shown: the calendar's own, or else its events' commonest."""
    for component in components:
        if line := component.first("X-WR-TIMEZONE"):
            try:
                if zone := zones.named(text_of(line)):
                    return zone
            except BadEvent as fault:
                raise InputError(str(fault)) from None
    named = [own.start.zone for own in events if own.start.zone not in (None, UTC)]
    counts = Counter(map(id, named))  # dateutil's zones cannot be hashed
    return max(named, key=lambda zone: counts[id(zone)], default=None) or UTC


def _settle(faults: Sequence[str], options: Options, notes: list[str]) -> None:
    count = "1 event" if len(faults) == 1 else f"{len(faults):,} events"
    listing = " ".join([*faults[:5], *["..."] * (len(faults) > 5)])
    if faults and not options.skip_bad_rows:
        raise NeedsOption(
            f"{count} cannot be read. {listing}",
            ["skip_bad_rows"],
            "Mend the file, or go on without with --skip-bad-rows.",
        )
    notes += [Caveat(f"Skipped {count}. {listing}")] * bool(faults)


def _jobs_among(found: list[Occurrence], options: Options, notes: list[str]) -> list[Occurrence]:
    live = [own for own in found if own.event.status != CANCELLED]
    if len(live) < len(found):
        notes.append(f"Left out as cancelled: {len(found) - len(live):,}.")
    if "summary" not in map(str.casefold, options.ignore):
        live = _not_titled_cancelled(live, notes)
    if instants := [own for own in live if own.start == own.end]:
        notes.append(Caveat(f"Events that take no time were left out: {_names(instants)}."))
    live = [own for own in live if own.start < own.end]
    all_day = [own for own in live if own.event.start.is_date]
    if options.all_day == "drop":
        notes += [f"Left out as all-day: {len(all_day):,}."] * bool(all_day)
        return [own for own in live if not own.event.start.is_date]
    if 0 < len(all_day) < len(live) and not options.all_day:
        notes.append(
            Caveat(
                "All-day events were read as jobs from midnight to midnight, beside those with "
                f"times: {_names(all_day)}.",
                choices=[
                    Choice("Leave them out", {"all_day": "drop"}),
                    Choice("Keep them", {"all_day": "keep"}),
                ],
            )
        )
    return live


def _not_titled_cancelled(found: list[Occurrence], notes: list[str]) -> list[Occurrence]:
    """Outlook keeps a cancelled meeting under a new title, and gives it no STATUS."""
    titles = set(filter(is_titled_cancelled, {own.event.summary for own in found}))
    if titles:
        which = _names([own for own in found if own.event.summary in titles])
        undo = Choice("Count them as jobs", {"ignore": ["Summary"]})
        notes.append(Caution(f"Left out, as their titles say cancelled: {which}.", [undo]))
    return [own for own in found if own.event.summary not in titles]


def _names(some: Sequence[Occurrence]) -> str:
    return listed(dict.fromkeys(str(own.event) for own in some), 3)


def _locations(kept: Sequence[Occurrence]) -> Iterator[Caveat]:
    if len(places := dict.fromkeys(filter(None, (own.event.location for own in kept)))) > 1:
        yield Caveat(
            f"The events' LOCATION, such as {listed(map(quoted, list(places)[:2]))}, was not used: "
            "any machine may take any event, with no travel between them.",
            choices=[Choice("Leave it out", {"ignore": ["Location"]})],
        )


def _offset(kept: Sequence[Occurrence], home: tzinfo, notes: list[str]) -> int:
    """One for the whole plan, so that lengths and gaps stay true across a change of the clocks."""
    first = kept[0].start.astimezone(home)
    if any(t.astimezone(home).utcoffset() != first.utcoffset() for own in kept for t in own[:2]):
        notes.append(
            f"The clocks change among these events. To keep lengths true, all times are shown at "
            f"UTC{first:%z}, as for the first; exports also have each event's local time."
        )
    elif any(own.event.start.zone for own in kept):
        notes.append(f"Times are shown at UTC{first:%z}.".replace("+0000", ""))
    return int((first.utcoffset() or timedelta()).total_seconds())
