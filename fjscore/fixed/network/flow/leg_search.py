"""Finding the legs that would make a flow cheaper, without looking at every job and place.

Listed legs are tried one by one. For those that follow from positions, the departures are held in
a k-d tree over space and time. A box is passed over if it is too far to reach in time, or if even
its best dual price cannot pay for the way there.
"""

import math
from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.flow.lines import Lines
from fjscore.fixed.network.leg_lookup import (
    UNLISTED,
    LegLookup,
    first_at_least,
    listed_slot,
    time_at_speed,
)
from fjscore.fixed.network.legs import NO_WAY
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.rules.itinerary import EARTH_RADIUS, NEARBY
from fjscore.search.kernels import StopFlag, kernel

NO_SECOND, BY_TRAVEL, BY_WAIT = range(3)  # what a leg's second cost is
LEAF_SIZE = 8
SLACK = 1e-6  # km; far more than rounding can move a distance
FAR = 2**62
# The columns of a leg that is found
RANK, HEAD, FIRST, SECOND = range(4)
TRAVEL_RANK = 12  # in ranking legs, travel counts as so much waiting


class Boxes(NamedTuple):
    """Box b has the halves 2b and 2b + 1. The leaves are the later half of the boxes."""

    point: FloatArray  # by place: km from the centre of the Earth
    departure: IntArray  # by leaf, from ``offset``
    offset: IntArray
    low: FloatArray
    high: FloatArray
    earliest: IntArray
    latest: IntArray


class Prices(NamedTuple):
    """By departure: the pair of prices at its start, and at the end of its job."""

    first: IntArray
    second: IntArray
    end_first: IntArray
    end_second: IntArray


def boxes_of(lines: Lines, legs: LegLookup) -> Boxes:
    lat, lon = legs.lat, legs.lon
    point = np.column_stack((np.cos(lat) * np.cos(lon), np.cos(lat) * np.sin(lon), np.sin(lat)))
    point *= EARTH_RADIUS
    departure = np.flatnonzero(~np.isnan(lat[lines.place]))
    size = len(departure)
    depth = (size // LEAF_SIZE).bit_length() if size else -1
    low, high = np.zeros((2, 2 ** (depth + 1), 3))
    earliest, latest = np.zeros((2, len(low)), dtype=np.int64)
    offset = np.zeros(1, dtype=np.int64)
    for level in range(depth + 1):
        offset, own = np.arange(2**level + 1) * size >> level, slice(2**level, 2 ** (level + 1))
        where, when = point[lines.place[departure]], lines.time[departure]
        low[own], earliest[own] = (np.minimum.reduceat(x, offset[:-1]) for x in (where, when))
        high[own], latest[own] = (np.maximum.reduceat(x, offset[:-1]) for x in (where, when))
        reach = (latest[own] - earliest[own]) * legs.speed / 3600 / TRAVEL_RANK
        widest = np.column_stack((high[own] - low[own], reach)).argmax(axis=1)
        box = np.repeat(np.arange(2**level), np.diff(offset))
        along = np.column_stack((where, when))[np.arange(size), widest[box]]
        departure = departure[np.lexsort((along, box))]
    return Boxes(point, departure, offset, low, high, earliest, latest)


def better_legs(
    lines: Lines, legs: LegLookup, boxes: Boxes, prices: Prices, mode: int, each: int,
    stop: StopFlag,
) -> tuple[IntArray, IntArray]:  # fmt: skip
    """After each job, the shortest few legs of negative reduced cost: their tails and rows."""
    order = np.lexsort((prices.second, prices.first))
    rank = np.empty_like(order)
    rank[order] = np.arange(len(order))
    levels = [np.maximum.reduceat(rank[boxes.departure], boxes.offset[:-1])]
    while len(levels[0]) > 1:
        levels.insert(0, levels[0].reshape(-1, 2).max(axis=1))
    dearest = order[np.concatenate(([0], *levels))]
    found = np.full((len(lines.job), each, 4), FAR)
    _search_listed(lines, legs, prices, mode, found, stop)
    if len(boxes.departure):
        _search_boxes(lines, legs, boxes, dearest, prices, mode, found, stop)
    is_found = found[:, :, RANK] < FAR
    return np.nonzero(is_found)[0], found[is_found]


@kernel
def _second_cost(mode: int, time: int, wait: int) -> int:
    """The wait leaves out the turnaround, which ``time_space`` counts with the jobs."""
    return time if mode == BY_TRAVEL else wait if mode == BY_WAIT else 0


@kernel
def _keep(kept: IntArray, rank: int, head: int, first: int, second: int) -> None:
    slot = len(kept) - 1
    if rank < kept[slot, RANK]:
        while slot and rank < kept[slot - 1, RANK]:
            for column in range(4):
                kept[slot, column] = kept[slot - 1, column]
            slot -= 1
        kept[slot, RANK], kept[slot, HEAD] = rank, head
        kept[slot, FIRST], kept[slot, SECOND] = first, second


@kernel
def _search_listed(
    lines: Lines, legs: LegLookup, prices: Prices, mode: int, found: IntArray, stop: StopFlag
) -> None:
    """One slot before a place's listed legs stands for staying there."""
    for tail in range(len(lines.job)):
        if stop[0]:
            return
        here, ready, kept = lines.destination[tail], lines.ready[tail], found[tail]
        for slot in range(legs.offset[here] - 1, legs.offset[here + 1]):
            if slot >= legs.offset[here]:
                there, time, cost = legs.to[slot], legs.time[slot], legs.cost[slot]
            else:
                there, cost = here, 0
                time = 0 if listed_slot(legs, here, here) == UNLISTED else NO_WAY
            end = lines.offset[there + 1]
            head = first_at_least(lines.time, lines.offset[there], end, ready + time)
            if time == NO_WAY or head == end:
                continue
            wait = lines.time[head] - ready - time
            second = _second_cost(mode, time, wait)
            one = cost + prices.end_first[tail] - prices.first[head]
            if one < 0 or (one == 0 and second + prices.end_second[tail] < prices.second[head]):
                # Where legs have costs, those say more than their times do.
                _keep(kept, one if cost else TRAVEL_RANK * time + wait, head, cost, second)


@kernel
def _search_boxes(
    lines: Lines, legs: LegLookup, boxes: Boxes, dearest: IntArray, prices: Prices, mode: int,
    found: IntArray, stop: StopFlag,
) -> None:  # fmt: skip
    point, departure, offset, low, high, earliest, latest = boxes
    first_price, second_price, lat, lon = prices.first, prices.second, legs.lat, legs.lon
    leaves, pace, stack = len(offset) - 1, 3600 / legs.speed, np.empty(130, np.int64)
    for tail in range(len(lines.job)):
        if stop[0]:
            return
        here, ready, kept = lines.destination[tail], lines.ready[tail], found[tail]
        own_first, own_second = prices.end_first[tail], prices.end_second[tail]
        has_listed = legs.offset[here] < legs.offset[here + 1]
        stack[0], depth = 1, 0 if math.isnan(lat[here]) else 1
        while depth:
            depth -= 1
            box = stack[depth]
            if latest[box] < ready or first_price[dearest[box]] < own_first:
                continue
            near, far = 0.0, 0.0
            for axis in range(3):
                below, above = (
                    low[box, axis] - point[here, axis],
                    point[here, axis] - high[box, axis],
                )
                near += max(below, above, 0.0) ** 2
                far += min(below, above) ** 2
            near = math.sqrt(near) - SLACK
            time = 0 if near < NEARBY else math.ceil(near * pace)
            rank = (TRAVEL_RANK - 1) * time + max(time, earliest[box] - ready)
            if ready + time > latest[box] or rank >= kept[-1, RANK]:
                continue
            if first_price[dearest[box]] == own_first:
                wait = 0
                if mode == BY_WAIT:
                    angle = 2 * math.asin(min((math.sqrt(far) + SLACK) / (2 * EARTH_RADIUS), 1.0))
                    wait = max(
                        0, earliest[box] - ready - math.ceil(angle * EARTH_RADIUS * pace) - 1
                    )
                if _second_cost(mode, time, wait) + own_second >= second_price[dearest[box]]:
                    continue
            if box < leaves:
                sooner = 2 * box + (earliest[2 * box + 1] < earliest[2 * box])
                stack[depth], stack[depth + 1] = sooner ^ 1, sooner
                depth += 2
                continue
            for slot in range(offset[box - leaves], offset[box - leaves + 1]):
                head = departure[slot]
                there, spare = lines.place[head], lines.time[head] - ready
                if spare < time or first_price[head] < own_first or there == here:
                    continue
                if has_listed and listed_slot(legs, here, there) != UNLISTED:
                    continue
                leg = time_at_speed(lat[here], lon[here], lat[there], lon[there], legs.speed)
                if spare < leg or (
                    head > lines.offset[there] and lines.time[head - 1] >= ready + leg
                ):
                    continue
                second = _second_cost(mode, leg, spare - leg)
                if first_price[head] > own_first or second + own_second < second_price[head]:
                    _keep(kept, (TRAVEL_RANK - 1) * leg + spare, head, 0, second)
