"""The waiting lines of a time-space network: each place's departures, in order of time.

A machine that ends a job takes one leg, to the first departure that it can reach at some place,
and may then wait along that place's line. Only a job takes it off the line, so it never strings
two legs together, and a leg to any later departure is dominated.
"""

from collections import defaultdict, deque
from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import IntArray

BASE = -1  # in place of a departure: where duties begin and end


class Lines(NamedTuple):
    """By departure. Those of place p run from ``offset[p]`` to ``offset[p + 1]``."""

    job: IntArray
    place: IntArray
    time: IntArray
    destination: IntArray
    ready: IntArray  # its job's end plus the turnaround
    offset: IntArray


def lines_of(network: Network, jobs: IntArray) -> Lines:
    job = jobs[np.argsort(network.origin[jobs], kind="stable")]
    place, ready = network.origin[job], network.end[job] + network.turnaround
    offset = np.searchsorted(place, np.arange(network.travel.place_count + 1))
    return Lines(job, place, network.start[job], network.destination[job], ready, offset)


def waits_of(lines: Lines) -> IntArray:
    """The departures that have a next one in their line."""
    return np.flatnonzero(lines.place[1:] == lines.place[:-1])


def chains_of(
    lines: Lines, served: IntArray, tail: IntArray, head: IntArray, amount: IntArray
) -> list[tuple[int, ...]]:
    """The jobs of each machine, the one that has waited longest leaving first.

    ``served`` counts the machines of each departure. So many as ``amount`` go from the job of each
    ``tail``, or from the BASE, to the departure ``head``.
    """
    arriving = defaultdict(list)
    for source, target in np.repeat(np.column_stack((tail, head)), amount, axis=0).tolist():
        arriving[target].append(source)
    chains: list[list[int]] = []
    waiting: dict[int, deque[list[int]]] = defaultdict(deque)
    busy: dict[int, list[list[int]]] = {}
    order = np.argsort(lines.job)
    for departure, job, place, machines in np.column_stack(
        (order, lines.job[order], lines.place[order], served[order])
    ).tolist():
        line = waiting[place]
        for source in arriving.get(departure, ()):
            if source == BASE:
                chains.append([])
            line.append(chains[-1] if source == BASE else busy[source].pop())
        busy[departure] = [line.popleft() for _ in range(machines)]
        for chain in busy[departure]:
            chain.append(job)
    return list(map(tuple, chains))
