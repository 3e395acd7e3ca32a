"""The successor model, for places, breaks and needs: x[type, a, b] says that b follows a.

A job that needs k machines is k *visits*; they overlap, so they fall to different machines. Each
limit has a running total at each visit, which a succession carries on unless its wait is a break.
It has an arc for every pair of visits, and knows nothing of duties, labels or waiting lines. So it
is a check on the engine, and for small instances only.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.legs import NO_WAY
from fjscore.fixed.network.plan import Duties, Duty
from fjscore.fixed.network.problem import Network
from fjscore.fixed.problem import NO_LIMIT
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.programme import Builder, Programme

MOST_SIZE = 1_500_000  # successions, and rows that carry a total along one
BASE = -1  # in place of a visit


class _Arcs(NamedTuple):
    """One type's successions, and its ways from and to the BASE."""

    earlier: IntArray
    later: IntArray
    time: IntArray
    column: IntArray


class SuccessorModel(NamedTuple):
    programme: Programme
    job: IntArray  # by visit
    arcs: list[_Arcs]  # by type

    def plan(self, values: FloatArray | IntArray) -> Duties | None:
        """The plan in a solver's values; None if, rounded, they break a row."""
        whole, duties = np.rint(values).astype(np.int64), []
        if not self.programme.is_kept_by(whole):
            return None
        for kind, arcs in enumerate(self.arcs):
            earlier, later = (ends[whole[arcs.column] == 1] for ends in arcs[:2])
            following = dict(zip(earlier.tolist(), later.tolist(), strict=True))
            for visit in later[earlier == BASE].tolist():
                chain = [visit]
                while following[chain[-1]] != BASE:
                    chain.append(following[chain[-1]])
                duties.append(Duty(kind, tuple(self.job[chain].tolist())))
        return duties


def why_too_large(network: Network) -> str | None:
    size = 0
    for kind, limits in enumerate(network.limits):
        jobs = np.flatnonzero(network.allowed[kind])
        first, stop = _may_follow(network, kind, jobs)
        before = np.append(0, np.cumsum(network.needs[jobs], dtype=np.float64))
        totals = sum(most < NO_LIMIT for limit in limits for most in limit[1:])
        size += int(network.needs[jobs] @ (before[stop] - before[first] + 2)) * (1 + totals)
    if size <= MOST_SIZE:
        return None
    return (
        "With travel, breaks or needs, its model has a choice for every two jobs that may follow "
        f"each other. That makes {size:,} variables and rows here, and it builds {MOST_SIZE:,} at "
        "most. The algorithm auto needs no such model."
    )


def _may_follow(network: Network, kind: int, jobs: IntArray) -> tuple[IntArray, IntArray]:
    """For each of some ascending jobs, the range of those that start in time to follow it."""
    whole = (limit.spread_time for limit in network.limits[kind] if limit.length == NO_LIMIT)
    start = network.start[jobs]
    first = np.searchsorted(start, network.end[jobs] + network.turnaround)
    return first, np.maximum(first, np.searchsorted(start, start + min(whole, default=NO_LIMIT)))


def successor_model(network: Network) -> SuccessorModel:
    builder, job = Builder(), np.repeat(np.arange(network.job_count), network.needs)
    visits, types = np.arange(len(job)), []
    for kind in range(network.type_count):
        arcs = _arcs(builder, network, kind, job)
        leaves, enters = arcs.earlier != BASE, arcs.later != BASE
        into, out_of = (
            (arcs.later[enters], arcs.column[enters]),
            (arcs.earlier[leaves], arcs.column[leaves]),
        )
        builder.rows(len(job), 0, (*into, 1), (*out_of, -1), equation=True)
        builder.rows(1, int(network.count[kind]), (0, arcs.column[~leaves], 1))
        for length, most, is_work in _totals(network, kind):
            _limit(builder, network, job, arcs, length, most, is_work)
        types.append(arcs)
    entries = [(own.later[own.later != BASE], own.column[own.later != BASE], 1) for own in types]
    if network.serve_all:
        builder.rows(len(job), 1, *entries, equation=True)
    else:
        served = builder.variables(network.shared_weight)
        builder.rows(len(job), 0, *entries, (visits, served[job], -1), equation=True)
    return SuccessorModel(builder.build(), job, types)


def _arcs(builder: Builder, network: Network, kind: int, job: IntArray) -> _Arcs:
    own = np.flatnonzero(network.allowed[kind, job])
    first, stop = _may_follow(network, kind, job[own])
    earlier = np.repeat(own, stop - first)
    later = own[np.arange(len(earlier)) + np.repeat(stop - np.cumsum(stop - first), stop - first)]
    time, cost, _ = network.legs(job[earlier], job[later])
    wait = network.start[job[later]] - network.end[job[earlier]] - time
    time = np.where(wait < network.turnaround, NO_WAY, time)
    base, jobs = np.full(len(own), BASE), job[own]
    earlier, later = np.concatenate((earlier, base, own)), np.concatenate((later, own, base))
    time = np.concatenate((time, network.out_time[kind, jobs], network.back_time[kind, jobs]))
    out_cost = network.cost[kind] + network.out_cost[kind, jobs]
    cost = np.concatenate((cost, out_cost, network.back_cost[kind, jobs]))
    earned = np.append((network.weight[kind] * (network.needs == 1))[job], 0)[later]
    exists = time != NO_WAY
    column = builder.variables((earned - cost)[exists])
    return _Arcs(earlier[exists], later[exists], time[exists], column)


def _totals(network: Network, kind: int) -> Iterator[tuple[int, int, bool]]:
    for length, working_time, spread_time in network.limits[kind]:
        for most, is_work in ((working_time, True), (spread_time, False)):
            if most < NO_LIMIT:
                yield length, most, is_work


def _limit(
    builder: Builder, network: Network, job: IntArray, arcs: _Arcs, length: int, most: int,
    is_work: bool,
) -> None:  # fmt: skip
    """``total`` is what a visit's stretch has used up by the start of its job."""
    earlier, later, time, column = arcs
    duration, visits = network.duration[job], np.arange(len(job))
    leaves, is_inner = earlier != BASE, (earlier != BASE) & (later != BASE)
    wait = network.start[job[later]] - network.end[job[earlier]] - time
    busy = np.where(leaves, duration[earlier], 0) + time
    step = busy if is_work else busy + np.where(is_inner, wait, 0)
    carries = is_inner & (wait < length)
    unit = int(np.gcd.reduce(np.append(busy, step[carries]))) or 1
    most //= unit
    busy, step = (np.minimum(own // unit, most + 1) for own in (busy, step))
    total = builder.variables(0 * visits, most)
    builder.rows(len(job), 0, (later[~leaves], column[~leaves], busy[~leaves]), (visits, total, -1))
    builder.rows(
        len(job), most, (earlier[leaves], column[leaves], busy[leaves]), (visits, total, 1)
    )
    rows = np.arange(carries.sum())
    ends = (rows, total[earlier[carries]], 1), (rows, total[later[carries]], -1)
    builder.rows(len(rows), most, *ends, (rows, column[carries], most + step[carries]))
    if length == NO_LIMIT:  # implied, but it gives the relaxation a bound
        builder.rows(1, 0, (0, column, step - most * ~leaves))
