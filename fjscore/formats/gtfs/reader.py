"""From a feed to the instance of one service day, and the table of its trips."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from fjscore.formats.errors import NeedsOption, listed, quoted
from fjscore.formats.feed_summary import FeedSummary
from fjscore.formats.gtfs.archive import Archive
from fjscore.formats.gtfs.stop_times import (
    CALL_COLUMNS,
    OPTIONAL_CALL_COLUMNS,
    Fault,
    Run,
    clock,
    runs_of,
)
from fjscore.formats.gtfs.stops import OPTIONAL_STOP_COLUMNS, Stop, stops_among
from fjscore.formats.gtfs.timetable import Timetable, Trip
from fjscore.formats.options import Options
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, InputError, Job, Jobs, Machine, Place, TimeScale
from fjscore.model.caveat import Caveat, Choice

DEFAULT_SPEED = 25  # km/h
MOST_JOBS = 1_000_000
_DAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_ABOUT = ("job", "trip_id", "route_id", "route", "mode", "trip_headsign", "block_id")
_HEADERS = (*_ABOUT, "departure_time", "arrival_time", "first stop", "last stop")


class _Departure(NamedTuple):
    job: str
    trip: Trip
    run: Run


def read_feed(
    data: bytes, title: str, options: Options, notes: list[str], summary: FeedSummary
) -> tuple[FixedInstance, SourceTable]:
    """A tactical instance, with a type of machine for each mode."""
    timetable, faults = Timetable(Archive(data), notes, options.encoding), list[Fault]()
    trips = timetable.chosen(options, summary, faults)
    departures = _departures(timetable, trips, faults)
    assert summary.day
    if not departures:
        raise InputError(" ".join([f"No trip of {summary.day} can be read.", *left_out(faults)]))
    ends = dict.fromkeys(stop for own in departures for stop in own.run[2:])
    stops = stops_among(timetable.records("stops.txt", ["stop_id"], OPTIONAL_STOP_COLUMNS), ends)
    modes = [timetable.routes[own.trip.route].mode for own in departures]
    jobs = Jobs.of(
        Job(job, run.start, run.end, group=mode, origin=run.origin, destination=run.destination)
        for (job, _, run), mode in zip(departures, modes, strict=True)
    )
    counts = dict(Counter(modes).most_common())
    if options.machines or options.problem == "operational":
        _require_one_mode(counts)
    places = tuple(
        Place(stop, *own.position, own.name or None) for stop, own in stops.items() if own.position
    )
    instance = FixedInstance(
        "tactical",
        jobs,
        tuple(Machine(mode, groups=(mode,)) for mode in counts),
        name=f"{title}, {summary.day}" if title else str(summary.day),
        time_scale=TimeScale("clock"),
        places=places,
        speed=DEFAULT_SPEED if places else None,
        caveats=tuple(_travel_caveats(stops, options)),
    )
    notes[:0] = _what_was_read(summary, counts, options)
    notes += left_out(faults)
    source = timetable.source(trips, summary.day, options)
    return instance, replace(_table(departures, timetable, stops), feed=source)


def left_out(faults: Sequence[Fault]) -> Iterator[Caveat]:
    """A sentence for each cause."""
    by_cause: dict[str, list[Fault]] = defaultdict(list)
    for fault in faults:
        by_cause[fault.cause].append(fault)
    for cause, own in by_cause.items():
        count = "1 trip was" if len(own) == 1 else f"{len(own):,} trips were"
        trips = listed((f"{quoted(fault.trip)} ({fault.place})" for fault in own), most=3)
        yield Caveat(f"{count} left out because {cause}: {trips}.")


def _departures(timetable: Timetable, trips: list[Trip], faults: list[Fault]) -> list[_Departure]:
    if (count := sum(map(timetable.count, trips))) > MOST_JOBS:
        raise NeedsOption(
            f"The day has {count:,} trips, and the most that can be read is {MOST_JOBS:,}.",
            ["route", "mode"],
        )
    calls = timetable.records("stop_times.txt", CALL_COLUMNS, OPTIONAL_CALL_COLUMNS)
    runs = runs_of(calls, [trip.id for trip in trips], faults)
    faulty, taken = {fault.trip for fault in faults}, {trip.id for trip in timetable.trips}
    departures = []
    for trip in trips:
        if (run := runs.get(trip.id)) is None:
            if trip.id not in faulty:
                cause = "stop_times.txt has no calls for the trip_id"
                faults.append(Fault(trip.id, f"trips.txt, line {trip.line}", cause))
        elif periods := timetable.departures.get(trip.id):
            for start in sorted({start for period in periods for start in period}):
                job = f"{trip.id}@{clock(start)}"
                while job in taken:
                    job += "'"
                moved = run._replace(start=start, end=start + run.end - run.start)
                departures.append(_Departure(job, trip, moved))
        else:
            departures.append(_Departure(trip.id, trip, run))
    return departures


def _travel_caveats(stops: Mapping[str, Stop], options: Options) -> Iterator[Caveat]:
    unplaced = [stop for stop, own in stops.items() if not own.position]
    if len(unplaced) < len(stops) and not options.given("speed"):
        yield Caveat(
            f"A feed gives no times for running empty, so they are taken at {DEFAULT_SPEED} km/h "
            "in a straight line.",
            about="speed",
            choices=[Choice(f"Keep {DEFAULT_SPEED} km/h", {"speed": DEFAULT_SPEED})],
        )
    if unplaced:
        names = listed((quoted(stops[stop].name or stop) for stop in unplaced), most=3)
        yield Caveat(
            f"stops.txt gives no position for {names}, so no vehicle runs empty to or from there."
        )


def _what_was_read(summary: FeedSummary, counts: Mapping[str, int], options: Options) -> list[str]:
    assert summary.day
    day, total = f"{_DAYS[summary.day.weekday()]} {summary.day}", sum(counts.values())
    modes = listed(f"{mode} {count:,}" for mode, count in counts.items())
    trips = "1 trip" if total == 1 else f"{total:,} trips"
    notes = [f"This is a GTFS feed. Read for {day}: {trips} ({modes})."]
    if options.date is None and len(summary.days) > 1:
        notes.append(
            "That is the first of the days with most trips; the date option picks another."
        )
    return notes


def _require_one_mode(modes: Collection[str]) -> None:
    if len(modes) > 1:
        raise NeedsOption(
            f"The day's trips go by {listed(modes)}, so one number of vehicles cannot apply.",
            ["mode"],
            choices=[Choice(f"{mode} only", {"mode": mode}) for mode in modes],
        )


def _table(
    departures: Sequence[_Departure], timetable: Timetable, stops: Mapping[str, Stop]
) -> SourceTable:
    """A row for each job. It has an id of its own only where frequencies.txt repeats a trip."""
    rows = []
    for job, trip, run in departures:
        route = timetable.routes[trip.route]
        about = (job, trip.id, route.id, route.name, route.mode, trip.headsign, trip.block)
        names = (stops[stop].name or stop for stop in (run.origin, run.destination))
        rows.append((*about, clock(run.start), clock(run.end), *names))
    columns = dict(zip(_HEADERS, zip(*rows, strict=True), strict=True))
    jobs = columns["job"]
    if jobs == columns["trip_id"]:
        del columns["job"]
    columns = {header: cells for header, cells in columns.items() if any(cells)}
    roles = {"id": next(iter(columns)), "start": "departure_time", "end": "arrival_time"}
    roles |= {"group": "mode", "origin": "first stop", "destination": "last stop"}
    return SourceTable(
        tuple(columns),
        tuple(columns.values()),
        [own.trip.line for own in departures],
        jobs,
        {role: (header,) for role, header in roles.items()},
    )
