"""Relaxations laid out on the machines, for display."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping

import numpy as np

from fjscore.fixed.problem import REJECTED, Problem
from fjscore.fixed.published.limited.partial import Partial
from fjscore.fixed.published.limited.preemptive import Remaining
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem, machine_names
from fjscore.model import Piece
from fjscore.model.arrays import IntArray

MOST_CELLS = 100_000  # of a machine and an interval; a larger relaxation comes without pieces

Lane = list[tuple[int, int, int]]  # one machine's (from, to, job), in order of time


def can_be_drawn(subproblem: LimitedSubproblem) -> bool:
    return len(subproblem.instants) * subproblem.machines <= MOST_CELLS


def lanes_of(subproblem: LimitedSubproblem, machine_of: IntArray) -> list[Lane]:
    """Whole jobs on their machines."""
    lanes: list[Lane] = [[] for _ in range(subproblem.machines)]
    begin, end = (
        subproblem.instants[subproblem.start].tolist(),
        subproblem.instants[subproblem.end].tolist(),
    )
    for job in np.flatnonzero(machine_of != REJECTED).tolist():
        lanes[machine_of[job]].append((begin[job], end[job], job))
    return lanes


def relaxed_lanes(
    subproblem: LimitedSubproblem, partial: Partial, remaining: Remaining
) -> list[Lane]:
    """What ``relax`` has just served, beside the jobs that are placed."""
    if not can_be_drawn(subproblem):
        return []
    places = np.arange(len(subproblem.instants))[:, None]
    idle = (remaining.alive & (partial.ready <= places) & (places < partial.closes)).sum(axis=1)
    lengths = np.diff(subproblem.instants).tolist()
    work: dict[int, dict[int, int]] = defaultdict(dict)
    for job in subproblem.by_density[remaining.served[subproblem.by_density] > 0].tolist():
        left, first = int(remaining.served[job]), subproblem.start[job]
        for interval in (first + np.flatnonzero(idle[first : subproblem.end[job]])).tolist():
            if left > 0:
                work[interval][job] = min(left, lengths[interval])
                idle[interval] -= 1
                left -= lengths[interval]
    return dealt_lanes(subproblem, partial, work)


def dealt_lanes(
    subproblem: LimitedSubproblem, partial: Partial, work: Mapping[int, Mapping[int, int]]
) -> list[Lane]:
    """Deal out how long each job runs in each interval. A job keeps its machine while it can."""
    lanes, instants = lanes_of(subproblem, partial.machine_of), subproblem.instants.tolist()
    windows = list(zip(partial.ready.tolist(), partial.closes.tolist(), strict=True))
    for interval, lengths in sorted(work.items()):
        now, waiting, free = instants[interval], dict(lengths), []
        for lane, (ready, closes) in zip(lanes, windows, strict=True):
            if not ready <= interval < closes:
                continue
            if lane and lane[-1][1] == now and (job := lane[-1][2]) in waiting:
                lane[-1] = (lane[-1][0], now + waiting.pop(job), job)
            else:
                free.append(lane)
        for lane, (job, length) in zip(sorted(free, key=_load), waiting.items(), strict=False):
            lane.append((now, now + length, job))
    return _balanced(lanes, subproblem.working_time)


def _load(lane: Lane) -> int:
    return sum(end - begin for begin, end, _ in lane)


def _balanced(lanes: list[Lane], limit: int) -> list[Lane]:
    """Bring every machine within the limit, given that their total is within the pool."""
    while _load(over := max(lanes, key=_load)) > limit:
        _trade_tails(over, min(lanes, key=_load), limit)
    return lanes


def _trade_tails(over: Lane, under: Lane, limit: int) -> None:
    """Swap all work after the moment that leaves the overloaded machine exactly at the limit.

    As that moment moves through time, the machine's load moves by at most one unit a step, from
    the other's load to its own. So bisection finds it, although the load may fall as well as rise.
    """

    def joined(head: Lane, tail: Lane, moment: int) -> Lane:
        before = [(begin, min(end, moment), job) for begin, end, job in head if begin < moment]
        return before + [(max(begin, moment), end, job) for begin, end, job in tail if end > moment]

    moments = range(min(over + under)[0], max(end for _, end, _ in over + under) + 1)
    moment = moments[bisect_left(moments, limit, key=lambda at: _load(joined(over, under, at)))]
    over[:], under[:] = joined(over, under, moment), joined(under, over, moment)


def pieces_of(
    problem: Problem, subproblem: LimitedSubproblem, lanes: Iterable[Lane]
) -> tuple[Piece, ...]:
    return tuple(
        Piece(problem.job_name(subproblem.jobs[job]), *name, begin, end)
        for name, lane in zip(machine_names(problem, subproblem), lanes, strict=False)
        for begin, end, job in lane
    )
