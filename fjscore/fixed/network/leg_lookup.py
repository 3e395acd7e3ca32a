"""One leg at a time, for kernels. It needs no table of places by places."""

import math
from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.legs import NO_WAY, Travel
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.rules.itinerary import EARTH_RADIUS, NEARBY
from fjscore.search.kernels import kernel

UNLISTED = -1


class LegLookup(NamedTuple):
    """The legs listed from place p are those from ``offset[p]`` to ``offset[p + 1]``."""

    offset: IntArray
    to: IntArray
    time: IntArray
    cost: IntArray
    lat: FloatArray  # by place, in radians; NaN where no leg is worked out from positions
    lon: FloatArray
    speed: float


def lookup_of(travel: Travel) -> LegLookup:
    places, speed = travel.place_count, float(travel.instance.speed or 0)
    lat, lon = travel.radians.T.copy() if speed else np.full((2, places), np.nan)
    offset = np.searchsorted(travel.key, np.arange(places + 1) * places)
    return LegLookup(offset, travel.key % places, travel.time, travel.cost, lat, lon, speed)


@kernel
def first_at_least(values: IntArray, low: int, high: int, least: int) -> int:
    """Among the ascending values from ``low`` to ``high``; ``high`` if there is none."""
    while low < high:
        middle = (low + high) // 2
        if values[middle] < least:
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def listed_slot(legs: LegLookup, here: int, there: int) -> int:
    stop = legs.offset[here + 1]
    slot = first_at_least(legs.to, legs.offset[here], stop, there)
    return slot if slot < stop and legs.to[slot] == there else UNLISTED


@kernel
def time_at_speed(lat: float, lon: float, to_lat: float, to_lon: float, speed: float) -> int:
    """The very steps of ``rules.itinerary``, so that it rounds the same way."""
    across = math.cos(lat) * math.cos(to_lat) * math.sin((to_lon - lon) / 2) ** 2
    chord = math.sqrt(math.sin((to_lat - lat) / 2) ** 2 + across)
    distance = 2 * EARTH_RADIUS * math.asin(min(chord, 1.0))
    return 0 if distance < NEARBY else math.ceil(distance / speed * 3600)


@kernel
def leg_of(legs: LegLookup, here: int, there: int) -> tuple[int, int]:
    """Its time, or NO_WAY, and its cost."""
    slot = listed_slot(legs, here, there)
    if slot != UNLISTED:
        return legs.time[slot], legs.cost[slot]
    if here == there:
        return 0, 0
    lat, lon = legs.lat, legs.lon
    if math.isnan(lat[here]) or math.isnan(lat[there]):
        return NO_WAY, 0
    return time_at_speed(lat[here], lon[here], lat[there], lon[there], legs.speed), 0
