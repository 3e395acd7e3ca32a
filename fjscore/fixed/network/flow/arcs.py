"""Every arc of each type's time-space network, as the columns of one programme.

Rows: the jobs, each type's count, then each type's departures. A job and the leg after it are one
arc, so a type has one node for each job.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.flow.lines import BASE, Lines, chains_of, lines_of, waits_of
from fjscore.fixed.network.legs import NO_WAY
from fjscore.fixed.network.plan import Duties, Duty
from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.programme import Programme

NONE = -1  # in place of a row; prices get a last entry of 0 for it
MOST_ARCS = 5_000_000  # some 400 MB


class Columns(NamedTuple):
    """Each has 1 in the row ``counted`` and in ``tail``, and -1 in ``head``.

    Whether an optional job is served is a column too, with minus its needs in the job's row.
    """

    counted: IntArray  # its job's row, or its type's if it leaves the base
    amount: IntArray  # its entry there
    tail: IntArray
    head: IntArray
    most: IntArray
    profit: IntArray
    travel: IntArray
    wait: IntArray


def has_few_arcs(network: Network) -> bool:
    travel = network.travel
    reach = np.bincount(travel.key // travel.place_count, minlength=travel.place_count) + 1
    if network.instance.speed:
        if len(np.unique(travel.origin)) * len(np.unique(travel.destination)) > MOST_ARCS:
            return False
        reach[:] = len(np.unique(travel.origin))
    return int((network.allowed @ (reach[network.destination] + 3)).sum()) <= MOST_ARCS


class TiedArcs:
    def __init__(self, network: Network) -> None:
        self.network, jobs = network, network.job_count
        self._lines = [lines_of(network, np.flatnonzero(own)) for own in network.allowed]
        sizes = [jobs + network.type_count, *(len(lines.job) for lines in self._lines)]
        self._first_row = np.cumsum(sizes)
        self.job_at = np.concatenate([np.full(sizes[0], NONE), *(own.job for own in self._lines)])
        optional = np.arange(0 if network.serve_all else jobs)
        shared = network.shared_weight[optional]
        blocks = [(optional, -network.needs[optional], NONE, NONE, 1, shared, 0, 0)]
        for kind, lines in enumerate(self._lines):
            blocks += self._blocks(kind, lines)
        spread = [np.broadcast_arrays(*block) for block in blocks]
        self.columns = Columns(*map(np.concatenate, zip(*spread, strict=True)))
        self.limit = np.zeros(len(self.job_at), dtype=np.int64)
        self.limit[:jobs] = network.needs * network.serve_all
        self.limit[jobs : sizes[0]] = network.count
        self.is_equation = np.ones(len(self.limit), dtype=np.int64)
        self.is_equation[jobs : sizes[0]] = 0

    def _blocks(self, kind: int, lines: Lines) -> list[tuple]:
        network, job, row = self.network, lines.job, self._first_row[kind]
        most = np.minimum(network.needs[job], network.count[kind])
        earned = network.weight[kind, job] * (network.needs[job] == 1)
        out, back = network.out_time[kind, job], network.back_time[kind, job]
        first, last = np.flatnonzero(out != NO_WAY), np.flatnonzero(back != NO_WAY)
        starting = -network.cost[kind] - network.out_cost[kind, job[first]]
        ending = earned[last] - network.back_cost[kind, job[last]]
        wait = waits_of(lines)
        tail, head, time, cost = _legs(network, lines)
        idle = lines.time[head] - network.end[job[tail]] - time
        return [
            (network.job_count + kind, 1, NONE, row + first, most[first], starting, out[first], 0),
            (job[last], 1, row + last, NONE, most[last], ending, back[last], 0),
            (
                NONE,
                0,
                row + wait,
                row + wait + 1,
                network.count[kind],
                0,
                0,
                np.diff(lines.time)[wait],
            ),
            (job[tail], 1, row + tail, row + head, most[tail], earned[tail] - cost, time, idle),
        ]

    def entries(self, chosen: IntArray) -> tuple[IntArray, IntArray, IntArray]:
        """Of some columns, in order: each entry's place among them, its row and its value."""
        columns, one = self.columns, np.ones_like(chosen)
        row = np.column_stack(
            [own[chosen] for own in (columns.counted, columns.tail, columns.head)]
        )
        value, exists = np.column_stack((columns.amount[chosen], one, -one)), row != NONE
        return np.nonzero(exists)[0], row[exists], value[exists]

    def programme(self, chosen: IntArray, profit: IntArray) -> Programme:
        column, row, value = self.entries(chosen)
        order = np.argsort(row, kind="stable")
        offset = np.searchsorted(row[order], np.arange(len(self.limit) + 1))
        most, rows = self.columns.most[chosen], (self.limit, self.is_equation)
        return Programme(profit[chosen], most, offset, column[order], value[order], *rows)

    def duties(self, chosen: IntArray, values: np.ndarray) -> Duties | None:
        """The plan in a solver's values for some columns; None if, rounded, they break a row."""
        flow = np.rint(values).astype(np.int64)
        chosen, flow = chosen[flow > 0], flow[flow > 0]
        column, row, value = self.entries(chosen)
        spare = self.limit - np.bincount(row, value * flow[column], len(self.limit))
        if (spare < 0).any() or spare[self.is_equation == 1].any():
            return None
        counted, _, tail, head = (own[chosen] for own in self.columns[:4])
        duties = []
        for kind, lines in enumerate(self._lines):
            low, high = self._first_row[kind : kind + 2]
            leaves: BoolArray = (counted != NONE) & (low <= tail) & (tail < high)
            served = np.bincount(np.repeat(tail[leaves] - low, flow[leaves]), minlength=high - low)
            own = (counted != NONE) & (low <= head) & (head < high)
            source = np.where(tail[own] == NONE, BASE, tail[own] - low)
            chains = chains_of(lines, served, source, head[own] - low, flow[own])
            duties += [Duty(kind, chain) for chain in chains]
        return duties


def _legs(network: Network, lines: Lines) -> tuple[IntArray, IntArray, IntArray, IntArray]:
    """From each job to the first departure that it can reach at each place."""
    table, jobs = network.travel.table, network.job_count + 1
    count = np.diff(table.offset)[lines.destination]
    tail = np.repeat(np.arange(len(count)), count)
    slot = np.arange(len(tail)) + (table.offset[lines.destination] + count - np.cumsum(count))[tail]
    soonest = np.searchsorted(network.start, lines.ready[tail] + table.time[slot])
    head = np.searchsorted(lines.place * jobs + lines.job, table.to[slot] * jobs + soonest)
    exists = head < lines.offset[table.to[slot] + 1]
    return tail[exists], head[exists], table.time[slot[exists]], table.cost[slot[exists]]
