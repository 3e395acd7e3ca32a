"""Building and timing one-machine sequences. ``arcs`` has rows of (before, after, delay)."""

from heapq import heappop, heappush

import numpy as np

from fjscore.job_shop.downtime import earliest_start
from fjscore.job_shop.one_machine.gaps import NOTHING_FITS, pop_to_fill
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import kernel

NONE = -1
NO_DOWNTIME = np.zeros((0, 2), dtype=np.int64)


@kernel
def arc_lists(jobs: int, arcs: IntArray) -> tuple[IntArray, IntArray, IntArray]:
    """Each job's first outgoing arc, each arc's next one, and each job's count of incoming arcs."""
    first, following = np.full(jobs, NONE), np.full(len(arcs), NONE)
    incoming = np.full(jobs, 0)
    for arc in range(len(arcs)):
        following[arc], first[arcs[arc, 0]] = first[arcs[arc, 0]], arc
        incoming[arcs[arc, 1]] += 1
    return first, following, incoming


@kernel
def starts_in_order(
    duration: IntArray, head: IntArray, arcs: IntArray, downtime: IntArray, order: IntArray
) -> IntArray:
    """Start each job as early as the order, the delays and the downtime allow."""
    first, following, _ = arc_lists(len(head), arcs)
    start, free = head.copy(), 0
    for job in order:
        if duration[job]:
            ready = max(start[job], free)
            start[job] = earliest_start(downtime, np.int64(0), len(downtime), ready, duration[job])
            free = start[job] + duration[job]
        arc = first[job]
        while arc != NONE:
            after = arcs[arc, 1]
            start[after] = max(start[after], start[job] + duration[job] + arcs[arc, 2])
            arc = following[arc]
    return start


@kernel
def longest_tail_first(
    duration: IntArray, head: IntArray, tail: IntArray, arcs: IntArray, downtime: IntArray
) -> tuple[IntArray, IntArray, IntArray]:
    """Schrage's rule, in O(n log n + arcs): of the jobs that are ready, run the longest tail.

    Returns the order, the starts, and for each job what held it up: NONE for its own head, a job
    for the machine, or that job plus n for a precedence. Given ``downtime``, it prefers jobs
    that fill the time before the next one.
    """
    jobs = len(head)
    first, following, incoming = arc_lists(jobs, arcs)
    order, start, cause = np.full(jobs, NONE), head.copy(), np.full(jobs, NONE)
    # Work of no duration needs no machine, so it goes to the front and waits for nothing.
    coming = [(head[job], job) for job in range(0)]
    ready = coming.copy()
    for job in range(jobs):
        if not incoming[job]:
            heappush(coming, (start[job] if duration[job] else NONE, job))
    now, last, span = 0, NONE, 0
    for place in range(jobs):
        if len(coming) and coming[0][0] == NONE:
            job = heappop(coming)[1]
        else:
            if not len(ready):
                now = max(now, coming[0][0])
            job = NOTHING_FITS
            while job == NOTHING_FITS:
                while len(coming) and coming[0][0] <= now:
                    arrived = heappop(coming)[1]
                    heappush(ready, (-tail[arrived], arrived))
                while span < len(downtime) and downtime[span, 1] <= now:
                    span += 1
                if span == len(downtime):
                    job = heappop(ready)[1]
                else:
                    job = pop_to_fill(ready, duration, downtime[span, 0] - now)
                if job == NOTHING_FITS:
                    now = min(downtime[span, 1], coming[0][0]) if coming else downtime[span, 1]
            if start[job] < now:
                start[job], cause[job] = now, last
            now, last = now + duration[job], job
        order[place], arc = job, first[job]
        while arc != NONE:
            after, allowed = arcs[arc, 1], start[job] + duration[job] + arcs[arc, 2]
            if allowed > start[after]:
                start[after], cause[after] = allowed, job + jobs
            incoming[after] -= 1
            if not incoming[after]:
                heappush(coming, (start[after] if duration[after] else NONE, after))
            arc = following[arc]
    return order, start, cause
