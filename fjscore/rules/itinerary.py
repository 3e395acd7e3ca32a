"""A duty with its legs, waits and stretches. Explanations and charts read it; the validator does
not.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from fjscore.model import FixedInstance, Job, Leg, Machine, Place

EARTH_RADIUS = 6371.0  # km
NEARBY = 0.25  # km; any less takes no time
NO_LEG = Leg("", "", 0)


def kilometres(one: Place, other: Place) -> float:
    """Along the great circle."""
    lat, lon, to_lat, to_lon = map(math.radians, (one.lat, one.lon, other.lat, other.lon))
    across = math.cos(lat) * math.cos(to_lat) * math.sin((to_lon - lon) / 2) ** 2
    chord = math.sqrt(math.sin((to_lat - lat) / 2) ** 2 + across)
    return 2 * EARTH_RADIUS * math.asin(min(chord, 1))


def leg_between(instance: FixedInstance, origin: str | None, destination: str | None) -> Leg | None:
    """None if there is no way. With no place at either end, there is nothing to travel."""
    if origin is None or destination is None:
        return NO_LEG
    if listed := instance.listed_legs.get((origin, destination)):
        return listed
    if origin == destination:
        return Leg(origin, destination, 0)
    positions = instance.positions
    if not (instance.speed and origin in positions and destination in positions):
        return None
    distance = kilometres(positions[origin], positions[destination])
    time = 0 if distance < NEARBY else math.ceil(distance / instance.speed * 3600)
    return Leg(origin, destination, time)


class Stretch(NamedTuple):
    """The jobs between two breaks, with the legs that belong to them."""

    jobs: Sequence[Job]
    begin: int
    end: int
    work: int


class Itinerary:
    """Of some jobs by start. ``legs`` has one before each job, and one after the last.

    A leg that cannot be travelled takes no time here, and is also in ``missing``.
    """

    def __init__(self, instance: FixedInstance, machine: Machine, jobs: Sequence[Job]) -> None:
        self.jobs = jobs
        self.legs: list[Leg] = []
        self.missing: list[Leg] = []
        origins = [machine.base, *(job.destination for job in jobs)]
        destinations = [*(job.origin for job in jobs), machine.base]
        for origin, destination in zip(origins, destinations, strict=True):
            if (leg := leg_between(instance, origin, destination)) is None:
                self.missing.append(leg := Leg(str(origin), str(destination), 0))
            self.legs.append(leg)
        self.whole = self._stretch(0, len(jobs))

    @property
    def waits(self) -> list[int]:
        """One between each job and the next. The machine travels first, and then waits."""
        pairs = zip(pairwise(self.jobs), self.legs[1:], strict=False)
        return [later.start - earlier.end - leg.time for (earlier, later), leg in pairs]

    @property
    def travel(self) -> int:
        return sum(leg.time for leg in self.legs)

    @property
    def cost(self) -> float:
        return math.fsum(leg.cost for leg in self.legs)

    def stretches(self, length: int) -> Iterator[Stretch]:
        """As cut by every wait of at least this length."""
        cuts = [at for at, wait in enumerate(self.waits, 1) if wait >= length]
        return (self._stretch(*ends) for ends in pairwise([0, *cuts, len(self.jobs)]))

    def _stretch(self, first: int, stop: int) -> Stretch:
        jobs, out = self.jobs[first:stop], 0 if first else self.legs[0].time
        travel = out + sum(leg.time for leg in self.legs[first + 1 : stop + 1])
        end = max(job.end for job in jobs) + self.legs[stop].time
        return Stretch(jobs, jobs[0].start - out, end, travel + sum(j.end - j.start for j in jobs))
