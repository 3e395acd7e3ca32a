"""The legs that a schedule implies, worked out apart from every algorithm."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np

from fjscore.check.rows import Rows
from fjscore.model import FixedInstance, Place
from fjscore.model.arrays import FloatArray, IntArray


class Travelled(NamedTuple):
    """By row: the time from the base, for a unit's first, and that of the leg after the job."""

    before: IntArray
    after: IntArray
    costs: FloatArray  # of all legs, in no order
    missing: list[tuple[int, int, str, str]]  # legs with no way: first row, last row, from, to


def travelled(instance: FixedInstance, rows: Rows) -> Travelled:
    origin, destination = instance.jobs.origin, instance.jobs.destination
    before, after = np.zeros((2, len(rows.job)), dtype=np.int64)
    if not (origin and destination):
        return Travelled(before, after, np.zeros(0), [])
    costs: list[float] = []
    missing: list[tuple[int, int, str, str]] = []
    way = cache(lambda here, there: _way(instance, here, there))

    def time(first: int, last: int, here: str | None, there: str | None) -> int:
        if here is None or there is None:
            return 0
        if (found := way(here, there)) is None:
            missing.append((first, last, here, there))
            return 0
        costs.append(found[1])
        return found[0]

    job = rows.job.tolist()
    for first, stop in zip(rows.firsts.tolist(), rows.stops.tolist(), strict=True):
        base, last = instance.machines[rows.machine[first]].base, stop - 1
        before[first] = time(first, first, base, origin[job[first]])
        for row in range(first, last):
            after[row] = time(row, row + 1, destination[job[row]], origin[job[row + 1]])
        after[last] = time(last, last, destination[job[last]], base)
    return Travelled(before, after, np.array(costs, dtype=np.float64), missing)


def _way(instance: FixedInstance, here: str, there: str) -> tuple[int, float] | None:
    """Its time and its cost."""
    if leg := instance.listed_legs.get((here, there)):
        return leg.time, leg.cost
    if here == there:
        return 0, 0
    one, other = instance.positions.get(here), instance.positions.get(there)
    if not (instance.speed and one and other):
        return None
    kilometres = 6371 * _angle(one, other)
    return 0 if kilometres < 0.25 else math.ceil(kilometres / instance.speed * 3600), 0


def _angle(one: Place, other: Place) -> float:
    north = math.radians(other.lat) - math.radians(one.lat)
    east = math.radians(other.lon) - math.radians(one.lon)
    shrink = math.cos(math.radians(one.lat)) * math.cos(math.radians(other.lat))
    haversine = math.sin(north / 2) ** 2 + shrink * math.sin(east / 2) ** 2
    return 2 * math.asin(min(1.0, math.sqrt(haversine)))
