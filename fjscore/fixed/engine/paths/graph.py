"""The time-space network in which a duty is a path.

Job j has two vertices, both at its start: 2j, for waiting at its place, and 2j + 1, for taking it.
Waiting leads on to the next departure there. From a job, one arc goes to the first departure that
it can reach at each place, and one more to the first that it can reach after each length of break.
A path that waits longer than its arc says may miss a break that it had, but another arc has it.

Decisions about runs of jobs add vertices that remember the jobs before: see ``with_runs``.
"""

from collections.abc import Mapping, Set
from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.paths.decisions import START, Run
from fjscore.fixed.engine.paths.tuning import MOST_ARCS
from fjscore.fixed.network.legs import MOST_COMPUTED_PAIRS, LegTable
from fjscore.fixed.network.problem import Network
from fjscore.fixed.problem import NO_LIMIT
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import kernel


class Graph(NamedTuple):
    order: IntArray  # of the vertices, so that every arc leads forward
    # By vertex
    job: IntArray
    time: IntArray
    duration: IntArray  # 0 for waiting
    may_start: BoolArray
    may_end: BoolArray
    offset: IntArray  # of the arcs that lead to it
    # By arc
    source: IntArray
    leg_time: IntArray
    leg_cost: IntArray


class Lines(NamedTuple):
    """The jobs that start at place p are those from ``offset[p]`` to ``offset[p + 1]``."""

    offset: IntArray
    job: IntArray
    start: IntArray


def fits_in_memory(network: Network) -> bool:
    if network.travel.computed_pairs > MOST_COMPUTED_PAIRS:
        return False
    table = network.travel.table
    departures = np.bincount(network.origin, minlength=network.travel.place_count)
    arcs = np.append(0, np.cumsum(np.minimum(departures, len(_waits(network)))[table.to]))
    return bool(np.diff(arcs[table.offset])[network.destination].sum() <= MOST_ARCS)


def _waits(network: Network) -> IntArray:
    lengths = {limit.length for own in network.limits for limit in own} - {NO_LIMIT}
    return np.unique(np.maximum([0, *lengths], network.turnaround))


def graph_of(network: Network) -> Graph:
    jobs = np.argsort(network.origin, kind="stable")
    places = np.arange(network.travel.place_count + 1)
    lines = Lines(np.searchsorted(network.origin[jobs], places), jobs, network.start[jobs])
    spread = max(
        own[0].spread_time if own and own[0].length == NO_LIMIT else NO_LIMIT
        for own in network.limits
    )
    latest, waits = network.start + spread, _waits(network)
    arcs = _arcs(network.travel.table, lines, network.end, network.destination, latest, waits)
    job = np.repeat(np.arange(network.job_count), 2)
    takes = np.tile([False, True], network.job_count)
    vertices = job, network.start[job], network.duration[job] * takes, takes, takes
    return Graph(np.arange(len(job)), *vertices, *arcs)


@kernel
def _arcs(
    legs: LegTable,
    lines: Lines,
    end: IntArray,
    destination: IntArray,
    latest: IntArray,
    waits: IntArray,
) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """The first pass counts each vertex's arcs, and the second writes them."""
    offset = np.zeros(2 * len(end) + 2, dtype=np.int64)
    source = time = cost = np.zeros(0, dtype=np.int64)
    for shift in (2, 1):
        for place in range(len(lines.offset) - 1):
            for slot in range(lines.offset[place], lines.offset[place + 1]):
                for takes in range(2):
                    if takes or slot > lines.offset[place]:
                        target = 2 * lines.job[slot] + takes
                        if shift == 1:
                            source[offset[target + 1]] = 2 * lines.job[slot - 1 + takes]
                        offset[target + shift] += 1
        for job in range(len(end)):
            for leg in range(legs.offset[destination[job]], legs.offset[destination[job] + 1]):
                low, stop = lines.offset[legs.to[leg]], lines.offset[legs.to[leg] + 1]
                reached = -1
                for wait in waits:
                    high = stop
                    while low < high:
                        middle = (low + high) // 2
                        if lines.start[middle] < end[job] + legs.time[leg] + wait:
                            low = middle + 1
                        else:
                            high = middle
                    if reached < low < stop and lines.start[low] < latest[job]:
                        reached, target = low, 2 * lines.job[low]
                        if shift == 1:
                            arc = offset[target + 1]
                            source[arc] = 2 * job + 1
                            time[arc], cost[arc] = legs.time[leg], legs.cost[leg]
                        offset[target + shift] += 1
        if shift == 2:
            for vertex in range(1, len(offset)):
                offset[vertex] += offset[vertex - 1]
            source = np.zeros(offset[-1], dtype=np.int64)
            time, cost = np.zeros(offset[-1], dtype=np.int64), np.zeros(offset[-1], dtype=np.int64)
    return offset[:-1], source, time, cost


def with_runs(
    network: Network, plain: Graph, runs: Set[Run], successor: Mapping[int, int]
) -> tuple[Graph, dict[Run, int]]:
    """The graph with a vertex for each run and each beginning of one, and those vertices.

    A path is at the vertex of the longest run that it has just made, as in matching many strings
    at once. A job that may lead to such a vertex goes straight to each departure up to that one,
    and joins the waiting line only after it.
    """
    known = sorted({run[:stop] for run in runs for stop in range(2, len(run) + 1)})
    vertex_of = {run: vertex for vertex, run in enumerate(known, len(plain.job))}
    if not known:
        return plain, vertex_of
    following: dict[Run, set[int]] = {}
    for run in known:
        following.setdefault(run[:-1], set()).add(run[-1])
    histories: dict[int, Run] = {
        2 * run[0] + 1: run for run in following if len(run) == 1 and run != (START,)
    }
    histories |= {vertex: run for run, vertex in vertex_of.items()}

    like = np.append(plain.order, [2 * run[-1] + 1 for run in known])
    may_start, may_end = plain.may_start[like], plain.may_end[like]
    may_start[len(plain.job) :] = [run[:-1] == (START,) for run in known]
    may_start[[2 * job + 1 for job in following.get((START,), ())]] = False
    may_end[np.isin(plain.job[like], list(successor))] = False

    target = np.repeat(plain.order, np.diff(plain.offset))
    arcs = np.stack((plain.source, target, plain.leg_time, plain.leg_cost))
    is_redone = np.isin(plain.source, like[list(histories)])
    redone, parts = arcs[:, is_redone], [arcs[:, ~np.isin(plain.source, list(histories))]]
    for vertex, history in histories.items():
        own = redone[:, redone[0] == like[vertex]]
        own[0] = vertex
        special = {
            job: vertex_of[*tail, job]
            for tail in (history[-1:], history)
            for job in following.get(tail, ())
        }
        parts.append(_around(network, own, special, successor.get(history[-1])))
    source, target, time, cost = np.concatenate(parts, axis=1)
    by_target = np.argsort(target, kind="stable")
    offset = np.searchsorted(target[by_target], np.arange(len(like) + 1))
    vertices = plain.job[like], plain.time[like], plain.duration[like], may_start, may_end
    arrivals = source[by_target], time[by_target], cost[by_target]
    return Graph(np.argsort(like, kind="stable"), *vertices, offset, *arrivals), vertex_of


def _around(
    network: Network, arcs: IntArray, special: Mapping[int, int], only: int | None
) -> IntArray:
    """A vertex's arcs, changed so that they reach the special jobs at their given vertices."""
    places, parts = network.origin[arcs[1] // 2], []
    kept = np.full(len(places), only is None)
    for place, last in {network.origin[job]: job for job in sorted(special)}.items():
        if not (passing := (places == place) & (arcs[1] // 2 <= last)).any():
            continue
        kept &= ~passing
        line = np.flatnonzero(network.origin == place)
        direct = line[(line >= arcs[1, passing].min() // 2) & (line <= last)].tolist()
        targets = [special.get(job, 2 * job + 1) for job in direct if only in (None, job)]
        if only is None:
            targets += (2 * line[line > last][:1]).tolist()
        parts.append(np.repeat(arcs[:, passing][:, :1], len(targets), axis=1))
        parts[-1][1] = targets
    return np.concatenate([arcs[:, kept], *parts], axis=1)
