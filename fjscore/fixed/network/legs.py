"""The legs between numbered places."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np

from fjscore.model import FixedInstance
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.rules.itinerary import EARTH_RADIUS, NEARBY, leg_between

NO_WAY = -1  # in place of a time
ANYWHERE = -1  # the base of a machine that has none
PAIRS_AT_ONCE = 500_000
MOST_COMPUTED_PAIRS = 2_500_000  # a larger table takes seconds, and much memory


class Ways(NamedTuple):
    """For each pair of places asked about. The cost is in units, the price in the user's money."""

    time: IntArray
    cost: IntArray
    price: FloatArray


class LegTable(NamedTuple):
    """The legs from place p are those from ``offset[p]`` to ``offset[p + 1]``, by destination."""

    offset: IntArray
    to: IntArray
    time: IntArray
    cost: IntArray


@dataclass(frozen=True, eq=False)
class Travel:
    """Without places, every job is at the one place 0."""

    instance: FixedInstance
    names: tuple[str | None, ...]
    origin: IntArray  # by job, in the instance's order
    destination: IntArray
    # By listed leg, in the order of the keys
    key: IntArray  # origin * places + destination
    time: IntArray  # NO_WAY for one that is too dear to be of use
    cost: IntArray
    price: FloatArray

    @classmethod
    def of(cls, instance: FixedInstance) -> Self:
        """The costs are left at 0, for the caller to set once it has chosen the units."""
        jobs, number = instance.jobs, dict[str | None, int]()
        origin, destination = (
            np.array([number.setdefault(p, len(number)) for p in own or [None] * len(jobs)], int)
            for own in (jobs.origin, jobs.destination)
        )
        for machine in instance.machines:
            if machine.base is not None:
                number.setdefault(machine.base, len(number))
        legs = [leg for (a, b), leg in instance.listed_legs.items() if a in number and b in number]
        key = np.array([number[leg[0]] * len(number) + number[leg[1]] for leg in legs], np.int64)
        order = np.argsort(key)
        time = np.array([leg.time for leg in legs], np.int64)[order]
        price = np.array([leg.cost for leg in legs], np.float64)[order]
        return cls(instance, tuple(number), origin, destination, key[order], time, 0 * time, price)

    @property
    def place_count(self) -> int:
        return len(self.names)

    @cached_property
    def has_costs(self) -> bool:
        return bool(self.cost.any())

    @cached_property
    def _numbers(self) -> dict[str | None, int]:
        return {name: number for number, name in enumerate(self.names)}

    def number_of(self, base: str | None) -> int:
        return ANYWHERE if base is None else self._numbers[base]

    def between(self, origins: IntArray | int, destinations: IntArray | int) -> Ways:
        """The arguments are broadcast, and one must be an array. ANYWHERE is next to any place."""
        here, there = np.broadcast_arrays(origins, destinations)
        is_real = (here != ANYWHERE) & (there != ANYWHERE)
        time = np.where(is_real & (here != there), NO_WAY, 0)
        if self.instance.speed:
            apart = (time == NO_WAY) & self._has_position[here] & self._has_position[there]
            time[apart] = self._at_speed(here[apart], there[apart])
        cost, price = np.zeros_like(time), np.zeros(time.shape)
        if len(self.key):
            key = here * self.place_count + there
            slot = np.minimum(np.searchsorted(self.key, key), len(self.key) - 1)
            listed = is_real & (self.key[slot] == key)
            slot = slot[listed]
            time[listed], cost[listed] = self.time[slot], self.cost[slot]
            price[listed] = self.price[slot]
        return Ways(time, cost, price)

    def among(self, jobs: IntArray) -> Self:
        """With a table for only these of the instance's jobs."""
        return replace(self, origin=self.origin[jobs], destination=self.destination[jobs])

    @cached_property
    def computed_pairs(self) -> int:
        """At most so many legs of the table are worked out from positions."""
        pairs = len(np.unique(self.destination)) * len(np.unique(self.origin))
        return pairs if self.instance.speed else 0

    @cached_property
    def table(self) -> LegTable:
        """Every leg from where a job ends to where one starts, staying in one place included."""
        places = self.place_count
        ends, starts = np.unique(self.destination), np.unique(self.origin)
        useful = np.isin(self.key // places, ends) & np.isin(self.key % places, starts)
        keys = [self.key[useful], np.intersect1d(ends, starts) * (places + 1)]
        if self.instance.speed:
            ends, starts = ends[self._has_position[ends]], starts[self._has_position[starts]]
            keys.append((ends[:, None] * places + starts).ravel())
        key = np.sort(np.concatenate(keys), kind="stable")  # quick on sorted runs
        key = key[np.diff(key, prepend=-1) > 0]
        time, cost = np.empty_like(key), np.empty_like(key)
        for first in range(0, len(key), PAIRS_AT_ONCE):
            some = slice(first, first + PAIRS_AT_ONCE)
            time[some], cost[some], _ = self.between(*np.divmod(key[some], places))
        key, cost, time = (column[time != NO_WAY] for column in (key, cost, time))
        offset = np.searchsorted(key, np.arange(places + 1) * places)
        return LegTable(offset, key % places, time, cost)

    @cached_property
    def table_rows(self) -> IntArray:
        """The table's ``to``, ``time`` and ``cost`` side by side."""
        return np.stack(self.table[1:], axis=1)

    @cached_property
    def radians(self) -> FloatArray:
        known = (self.instance.positions.get(name or "") for name in self.names)
        degrees = [(place.lat, place.lon) if place else (np.nan, np.nan) for place in known]
        return np.radians(np.array(degrees, np.float64).reshape(-1, 2))

    @cached_property
    def _has_position(self) -> np.ndarray:
        return np.asarray(~np.isnan(self.radians[:, 0]))

    def _at_speed(self, here: IntArray, there: IntArray) -> IntArray:
        assert self.instance.speed
        (lat, lon), (to_lat, to_lon) = self.radians[here].T, self.radians[there].T
        across = np.cos(lat) * np.cos(to_lat) * np.sin((to_lon - lon) / 2) ** 2
        chord = np.sqrt(np.sin((to_lat - lat) / 2) ** 2 + across)
        distance = 2 * EARTH_RADIUS * np.arcsin(np.minimum(chord, 1))
        seconds = distance / self.instance.speed * 3600
        time: IntArray = np.where(distance < NEARBY, 0, np.ceil(seconds)).astype(np.int64)
        # NumPy's sine may differ from the standard one in its last digit. Where that could change
        # the rounding, the rule's own function decides.
        is_close = (np.abs(seconds - np.rint(seconds)) < 1e-11 * seconds) | (chord > 0.999)
        for pair in np.flatnonzero(is_close | (np.abs(distance - NEARBY) < 1e-9)).tolist():
            leg = leg_between(self.instance, self.names[here[pair]], self.names[there[pair]])
            assert leg
            time[pair] = leg.time
        return time
