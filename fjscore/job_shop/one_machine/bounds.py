"""Lower bounds on the one-machine makespan, and the heads and tails that an incumbent implies."""

from heapq import heappop, heappush

import numpy as np

from fjscore.job_shop.one_machine.sequences import NONE, arc_lists
from fjscore.job_shop.search import FAR
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import kernel

UNBOUNDED = 2 * FAR
ROUNDS = 4  # of edge finding at a node; later rounds seldom move a head or a tail
MOST_JOBS_FOR_EDGES = 1500  # edge finding is quadratic, and a node must stay short


@kernel
def follow_precedences(duration: IntArray, head: IntArray, tail: IntArray, arcs: IntArray) -> bool:
    """Raise heads and tails along the arcs; False if the arcs form a cycle."""
    first, following, incoming = arc_lists(len(head), arcs)
    free = [job for job in range(len(head)) if not incoming[job]]
    passed, count = np.full(len(arcs), NONE), 0
    while len(free):
        job = free.pop()
        arc = first[job]
        while arc != NONE:
            after = arcs[arc, 1]
            head[after] = max(head[after], head[job] + duration[job] + arcs[arc, 2])
            incoming[after] -= 1
            if not incoming[after]:
                free.append(after)
            passed[count], count, arc = arc, count + 1, following[arc]
    for place in range(count - 1, -1, -1):
        before, after, delay = arcs[passed[place]]
        tail[before] = max(tail[before], delay + duration[after] + tail[after])
    return count == len(arcs)


@kernel
def by_head(duration: IntArray, head: IntArray) -> IntArray:
    """The jobs that need the machine, earliest head first."""
    heap = [(head[job], job) for job in range(0)]
    for job in range(len(head)):
        if duration[job]:
            heappush(heap, (head[job], job))
    order = np.full(len(heap), NONE)
    for place in range(len(order)):
        order[place] = heappop(heap)[1]
    return order


@kernel
def preemptive_bound(duration: IntArray, head: IntArray, tail: IntArray, jobs: int) -> int:
    """The makespan of Jackson's schedule, which interrupts a job for any with a longer tail.

    Only the first ``jobs`` count towards it. Any others just take the machine away.
    """
    bound = -UNBOUNDED
    for job in range(jobs):
        bound = max(bound, head[job] + duration[job] + tail[job])
    order, left = by_head(duration, head), duration.copy()
    ready, now = [(tail[job], job) for job in range(0)], 0
    for place in range(len(order) + 1):
        arrival = head[order[place]] if place < len(order) else UNBOUNDED
        while len(ready) and now < arrival:
            job = ready[0][1]
            worked = min(left[job], arrival - now)
            now, left[job] = now + worked, left[job] - worked
            if not left[job]:
                heappop(ready)
                bound = max(bound, now + tail[job]) if job < jobs else bound
        if place < len(order):
            now = arrival
            heappush(ready, (-tail[order[place]], order[place]))
    return bound


@kernel
def find_edges(duration: IntArray, head: IntArray, tail: IntArray, best: int) -> bool:
    """Raise the head of each job that must follow others if a schedule is to beat ``best``.

    Swapping ``head`` and ``tail`` gives the mirror rule. Tells whether any head rose. O(n²).
    """
    order, raised, finish = by_head(duration, head), head.copy(), head.copy()
    for pivot in order:
        # The pivot follows every job that it cannot precede.
        free, own_end = -UNBOUNDED, head[pivot] + duration[pivot]
        for job in order:
            if job != pivot and own_end + duration[job] + tail[job] >= best:
                free = max(free, head[job]) + duration[job]
        raised[pivot] = max(raised[pivot], free)
        # A job follows a set with tails at least the pivot's, if it fits nowhere among them.
        work, all_done, least_tail = 0, -UNBOUNDED, tail[pivot]
        for job in order[::-1]:
            if tail[job] >= least_tail:
                work += duration[job]
                all_done = max(all_done, head[job] + work)
            finish[job] = all_done
        crowded = -UNBOUNDED
        for job in order:
            if tail[job] >= least_tail:
                crowded = max(crowded, head[job] + work)
                work -= duration[job]
            elif crowded + duration[job] + least_tail >= best:
                raised[job] = max(raised[job], all_done)
            elif head[job] + work + duration[job] + least_tail >= best:
                raised[job] = max(raised[job], finish[job])
    changed = False
    for job in order:
        changed |= raised[job] > head[job]
        head[job] = raised[job]
    return changed


@kernel
def node_bound(
    duration: IntArray, head: IntArray, tail: IntArray, arcs: IntArray, best: int
) -> int:
    """Tighten heads and tails in place, and bound the schedules that beat ``best``.

    UNBOUNDED means that the arcs form a cycle.
    """
    rounds = ROUNDS if best < UNBOUNDED and len(head) <= MOST_JOBS_FOR_EDGES else 0
    while follow_precedences(duration, head, tail, arcs):
        bound = preemptive_bound(duration, head, tail, len(head))
        if bound >= best or not rounds:
            return bound
        if not find_edges(duration, head, tail, best) | find_edges(duration, tail, head, best):
            return bound
        rounds -= 1
    return UNBOUNDED
