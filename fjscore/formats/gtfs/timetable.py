"""A feed's routes and trips, and those of them that run on the chosen day."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from fjscore.formats.errors import quoted
from fjscore.formats.feed_summary import FeedSummary, Route
from fjscore.formats.gtfs.archive import Archive
from fjscore.formats.gtfs.choice import chosen_day, chosen_routes
from fjscore.formats.gtfs.modes import mode_name
from fjscore.formats.gtfs.records import Records, read_records, text_of
from fjscore.formats.gtfs.service import EXCEPTION_COLUMNS, WEEKLY_COLUMNS, Services
from fjscore.formats.gtfs.stop_times import FREQUENCY_COLUMNS, Fault, departures_of
from fjscore.formats.options import Options
from fjscore.formats.source_table import FeedSource
from fjscore.model import InputError
from fjscore.model.arrays import IntArray

MOST_LISTED_DAYS = 3660  # feeds that never expire run to the year 9999


class Trip(NamedTuple):
    line: int
    id: str
    route: str
    service: str
    headsign: str
    block: str


class Timetable:
    def __init__(self, archive: Archive, notes: list[str], encoding: str | None) -> None:
        self._archive, self._notes, self._encoding = archive, notes, encoding
        self.trips = self._trips()
        self.routes = self._routes()
        self.services = Services(
            self.records("calendar.txt", WEEKLY_COLUMNS),
            self.records("calendar_dates.txt", EXCEPTION_COLUMNS),
        )
        self.departures = departures_of(self.records("frequencies.txt", FREQUENCY_COLUMNS))

    def records(self, name: str, required: Sequence[str], optional: Sequence[str] = ()) -> Records:
        data = self._archive.read(name)
        return read_records(data, name, required, optional, self._notes, self._encoding)

    def count(self, trip: Trip) -> int:
        """How many jobs it makes."""
        periods = self.departures.get(trip.id)
        return sum(map(len, periods)) if periods else 1

    def chosen(self, options: Options, summary: FeedSummary, faults: list[Fault]) -> list[Trip]:
        """The trips of the day. Those that might be among them, but cannot be told, are faults."""
        summary.routes = tuple(self.routes.values())
        routes = chosen_routes(summary.routes, options.route, options.mode)
        days, counts = self._by_day(trip for trip in self.trips if trip.route in routes)
        listed = map(date.fromordinal, days[:MOST_LISTED_DAYS].tolist())
        summary.days = dict(zip(listed, counts[:MOST_LISTED_DAYS].tolist(), strict=True))
        what = "trip of the chosen routes" if options.route or options.mode else "trip"
        summary.day = chosen_day(days, counts, options.date, what)
        running, by_route = self.services.running(summary.day), Counter[str]()
        chosen = []
        for trip in self.trips:
            cause = ""
            if trip.service in running:
                by_route[trip.route] += self.count(trip)
                if trip.route in routes:
                    chosen.append(trip)
                elif trip.route not in self.routes and not options.route:
                    cause = "the route_id is not in routes.txt"
            elif trip.route in routes and trip.service not in self.services:
                cause = "the service_id is in no calendar"
            if cause:
                faults.append(Fault(trip.id, f"trips.txt, line {trip.line}", cause))
        summary.route_trips = dict(by_route)
        return chosen

    def source(self, chosen: Sequence[Trip], day: date, options: Options) -> FeedSource:
        routes = chosen_routes(list(self.routes.values()), options.route, options.mode)
        days, counts = self._by_day(trip for trip in self.trips if trip.route in routes)
        own_days, own_counts = self._by_day(chosen)
        total = sum(map(self.count, chosen))
        same = int(
            ((own_counts == total) & (counts[np.searchsorted(days, own_days)] == total)).sum()
        )
        text = text_of(self._archive.read("trips.txt"), "trips.txt", [], self._encoding)
        return FeedSource(text, str(day), same - 1, len(own_days) - same)

    def _by_day(self, trips: Iterable[Trip]) -> tuple[IntArray, IntArray]:
        by_service: Counter[str] = Counter()
        for trip in trips:
            by_service[trip.service] += self.count(trip)
        return self.services.trips_by_day(by_service)

    def _trips(self) -> list[Trip]:
        required, optional = ("trip_id", "route_id", "service_id"), ("trip_headsign", "block_id")
        records, trips = self.records("trips.txt", required, optional), dict[str, Trip]()
        for line, cells in records.rows(*required, *optional):
            trip = Trip(line, *cells)
            if not trip.id:
                raise InputError(f"{records.place(line)}: the trip_id is empty.")
            if (earlier := trips.setdefault(trip.id, trip))[1:] != trip[1:]:
                raise InputError(
                    f"{records.place(line)}: the trip_id {quoted(trip.id)} is also that of line "
                    f"{earlier.line}."
                )
        if not trips:
            raise InputError("trips.txt lists no trips.")
        return list(trips.values())

    def _routes(self) -> dict[str, Route]:
        required, optional = ("route_id", "route_type"), ("route_short_name", "route_long_name")
        records = self.records("routes.txt", required, optional)
        used, routes = {trip.route for trip in self.trips}, dict[str, Route]()
        for line, (route, kind, short, long) in records.rows(*required, *optional):
            if route in used:
                if not re.fullmatch(r"\d{1,6}(\.0*)?", kind):
                    raise records.error(line, "route_type", kind, "a number, such as 3 for a bus")
                number = int(float(kind))
                own = Route(route, short or long or route, long, mode_name(number), number)
                if routes.setdefault(route, own).route_type != number:
                    raise records.error(line, "route_id", route, "that of no earlier line")
        if not routes:
            trip = self.trips[0]
            raise InputError(
                f"trips.txt, line {trip.line}: the route_id {quoted(trip.route)} is not in "
                "routes.txt, and nor is that of any other trip."
            )
        return routes
