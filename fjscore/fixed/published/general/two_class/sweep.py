"""The sweep that Algorithms 5.1.1 to 5.1.4 share: accept each job, and drop one if it is too many.

Which jobs stay depends only on how many of each class are running, so they are chosen first and
laid out on the machines afterwards. O(n log n), apart from looking ahead.
"""

import heapq
from bisect import bisect_left
from enum import Enum, auto

import numpy as np

from fjscore.fixed.published.general.two_class.classes import LARGE, SMALL, Classes, Run
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.monitor import Monitor

RESTRICTED, FLEXIBLE = 0, 1


class HeavierLastJob(Enum):
    """What to do when the job that ends last is the heavier, and others arrive before it ends."""

    IGNORE_WEIGHTS = auto()  # Algorithms 5.1.1 and 5.1.2: always drop the job that ends last
    OVERESTIMATE = auto()  # Upper Bound: drop it, and let the lighter job stand in for it
    DROP_LATEST = auto()  # Lower Bound (1)
    LOOK_AHEAD = auto()  # Lower Bound (2): keep it if it outweighs what it would block


def choose_jobs(classes: Classes, if_heavier: HeavierLastJob, monitor: Monitor) -> IntArray:
    """The weight on a large machine that each job is credited with; 0 if it is dropped."""
    start, free_at = classes.subproblem.start.tolist(), classes.subproblem.free_at.tolist()
    weight, group = classes.weight[:, LARGE].tolist(), classes.flexible.astype(int).tolist()
    next_compatible = classes.subproblem.next_compatible.tolist()
    credit, running = [0] * len(start), [0, 0]
    ending: list[tuple[int, int]] = []
    latest: tuple[list[tuple[int, int]], ...] = ([], [])  # by group: (-end, -job)

    def enter(job: int) -> None:
        heapq.heappush(latest[group[job]], (-free_at[job], -job))
        running[group[job]] += 1

    def take_latest(own: int) -> int:
        running[own] -= 1
        return -heapq.heappop(latest[own])[1]

    for job, now in enumerate(start):
        if job % 1024 == 1023 and monitor.should_stop:
            break
        while ending and ending[0][0] <= now:
            ended = heapq.heappop(ending)[1]
            running[group[ended]] -= credit[ended] > 0
        heapq.heappush(ending, (free_at[job], job))
        credit[job] = weight[job]
        enter(job)
        if running[RESTRICTED] > classes.machines[LARGE]:
            credit[take_latest(RESTRICTED)] = 0
        elif sum(running) > sum(classes.machines):
            tops = sorted(latest[own][0] for own in (RESTRICTED, FLEXIBLE) if running[own])
            dropped, rival = -tops[0][1], -tops[-1][1]
            pair = (weight[dropped], -group[dropped]), (weight[rival], -group[rival])
            if if_heavier != HeavierLastJob.IGNORE_WEIGHTS and pair[0] > pair[1]:
                first = bisect_left(start, free_at[rival])
                between = range(first, next_compatible[dropped])
                surplus = weight[dropped] - weight[rival]
                if not between or (
                    if_heavier == HeavierLastJob.LOOK_AHEAD
                    and not monitor.should_stop
                    and _chains_stay_below(surplus, between, weight, next_compatible)
                ):
                    dropped = rival
                elif if_heavier == HeavierLastJob.OVERESTIMATE:
                    credit[rival] = weight[dropped]
                    if group[dropped] == RESTRICTED:
                        credit[take_latest(RESTRICTED)], dropped = 0, take_latest(FLEXIBLE)
                        group[rival], weight[rival] = RESTRICTED, credit[rival]
                        enter(rival)
                        continue
            credit[take_latest(group[dropped])] = 0
    return np.array(credit, dtype=np.int64)


def _chains_stay_below(
    limit: int, jobs: range, weight: list[int], next_compatible: list[int]
) -> bool:
    """Whether every set of these jobs that do not overlap weighs less than the limit."""
    best_from: dict[int, int] = {}
    best = 0
    for job in reversed(jobs):
        best = best_from[job] = max(best, weight[job] + best_from.get(next_compatible[job], 0))
        if best >= limit:
            return False
    return True


def lay_out(classes: Classes, kept: BoolArray, preferred: int, refill: bool) -> list[Run]:
    """Run flexible jobs on the preferred class if it has room, and move them to make way.

    With ``refill`` they also move to the preferred class as soon as it has room (step S3).
    """
    subproblem, room = classes.subproblem, list(classes.machines)
    jobs, flexible = np.flatnonzero(kept).tolist(), classes.flexible.tolist()
    events = sorted(
        (time, arrives, job)
        for arrives, times in enumerate((subproblem.free_at.tolist(), subproblem.start.tolist()))
        for job, time in zip(jobs, map(times.__getitem__, jobs), strict=True)
    )
    where: dict[int, tuple[int, int]] = {}  # job -> its class, and since when
    movable: tuple[dict[int, None], ...] = ({}, {})  # by class: its flexible jobs
    runs = []

    def put(job: int, machine_class: int, now: int) -> None:
        where[job] = machine_class, now
        room[machine_class] -= 1
        if flexible[job]:
            movable[machine_class][job] = None

    def lift(job: int, now: int) -> int:
        machine_class, since = where.pop(job)
        room[machine_class] += 1
        movable[machine_class].pop(job, None)
        if since < now:
            runs.append(Run(job, machine_class, since, now))
        return job

    for place, (now, arrives, job) in enumerate(events, 1):
        if not arrives:
            lift(job, now)
        elif flexible[job]:
            put(job, preferred if room[preferred] else 1 - preferred, now)
        else:
            if not room[LARGE]:
                put(lift(movable[LARGE].popitem()[0], now), SMALL, now)
            put(job, LARGE, now)
        if refill and place < len(events) and events[place][0] > now:
            while room[preferred] and movable[1 - preferred]:
                put(lift(movable[1 - preferred].popitem()[0], now), preferred, now)
    return runs
