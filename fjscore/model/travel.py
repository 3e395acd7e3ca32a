"""Places, and the listed legs between them."""

from functools import cached_property
from typing import NamedTuple

from fjscore.model.errors import InputError
from fjscore.model.limits import LARGEST_TIME, LARGEST_VALUE, require_range


class Place(NamedTuple):
    """A position in degrees. ``name`` is for people, where the id is a code."""

    id: str
    lat: float
    lon: float
    name: str | None = None


class Leg(NamedTuple):
    """A machine's way from one place to another, with no job."""

    origin: str
    destination: str
    time: int
    cost: float = 0


class Legs(tuple[Leg, ...]):
    """A matrix has many legs, so they are checked and indexed once, not by each instance."""

    @cached_property
    def by_ends(self) -> dict[tuple[str, str], Leg]:
        found: dict[tuple[str, str], Leg] = {}
        for leg in self:
            fits = 0 <= leg.time <= LARGEST_TIME and 0 <= leg.cost <= LARGEST_VALUE
            if found.setdefault((leg.origin, leg.destination), leg) != leg or not fits:
                place = f"Travel from {leg.origin!r} to {leg.destination!r}"
                require_range(place, 0, LARGEST_TIME, time=leg.time)
                require_range(place, 0, LARGEST_VALUE, cost=leg.cost)
                raise InputError(f"{place} is listed twice, with different figures.")
        return found

    def __reduce__(self) -> tuple[type, tuple[tuple[Leg, ...]]]:
        return Legs, (tuple(self),)
