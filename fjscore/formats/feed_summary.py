"""What there is to choose from in a feed, as plain data for a page."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple


class Route(NamedTuple):
    """``name`` is the short one where there is one. ``mode`` is a value for the mode option."""

    id: str
    name: str
    long_name: str
    mode: str
    route_type: int


@dataclass
class FeedSummary:
    """It is filled in as far as the reading gets. Each departure of a frequency is a trip.

    ``routes``: every route with trips on any day. Its id is a value for the route option.
    ``days``: the trips of the chosen routes and modes on each day that has any, in order.
    ``route_trips`` and ``mode_trips``: the trips on ``day``, whether chosen or not.
    """

    routes: tuple[Route, ...] = ()
    days: Mapping[date, int] = field(default_factory=dict)
    day: date | None = None
    route_trips: Mapping[str, int] = field(default_factory=dict)

    @property
    def mode_trips(self) -> dict[str, int]:
        trips = dict.fromkeys((route.mode for route in self.routes), 0)
        for route in self.routes:
            trips[route.mode] += self.route_trips.get(route.id, 0)
        return trips
