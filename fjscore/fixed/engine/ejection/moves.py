"""The two moves: place a job by ejecting others, and exchange a stretch between two duties."""

from fjscore.fixed.engine.ejection.fleet import (
    DUTIES,
    FIRST,
    NONE,
    TYPE,
    WAITING,
    WORK,
    Fleet,
    ProblemData,
    close,
    draw,
)
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import kernel


@kernel
def make_room(
    data: ProblemData, fleet: Fleet, penalty: IntArray, job: int, duty: int, kind: int, most: int,
    kept: IntArray,
) -> tuple[int, int]:  # fmt: skip
    """What it takes to add a job to a duty on a type whose spread time is no shorter than its own.

    Returns the penalty of the jobs that must go, and how many stay; those are written to `kept`.
    It gives up once the penalty exceeds `most`.
    """
    start, end, free_at = data.start, data.end, data.free_at
    earliest, latest = end[job] - data.spread_time[kind], start[job] + data.spread_time[kind]
    excess = end[job] - start[job] - data.working_time[kind]
    other, loss, count = fleet.duties[FIRST, duty], 0, 0
    while other != NONE and loss <= most:
        if (
            (start[other] < free_at[job] and start[job] < free_at[other])
            or start[other] < earliest
            or end[other] > latest
            or not data.allowed[kind, other]
        ):
            loss += penalty[other]
        else:
            kept[count] = other
            count, excess = count + 1, excess + end[other] - start[other]
        other = fleet.after[other]
    while excess > 0 and loss <= most:
        choice, best = 0, 0.0
        for place in range(count):
            relief = min(excess, end[kept[place]] - start[kept[place]]) / penalty[kept[place]]
            if relief > best:
                choice, best = place, relief
        other, count = kept[choice], count - 1
        loss, excess = loss + penalty[other], excess - (end[other] - start[other])
        for place in range(choice, count):
            kept[place] = kept[place + 1]
    return loss, count


@kernel
def place_job(
    data: ProblemData, fleet: Fleet, job: int, duty: int, kept: IntArray, count: int
) -> None:
    """The duty becomes the kept jobs and this one. Its other jobs wait."""
    after, other, place = fleet.after, fleet.duties[FIRST, duty], 0
    while other != NONE:
        if place < count and kept[place] == other:
            place += 1
        else:
            fleet.waiting[fleet.counters[WAITING]] = other
            fleet.counters[WAITING] += 1
        other = after[other]
    place = count
    while place > 0 and kept[place - 1] > job:
        kept[place] = kept[place - 1]
        place -= 1
    kept[place], following, work = job, NONE, 0
    for place in range(count, -1, -1):
        other = kept[place]
        after[other], following = following, other
        work += data.end[other] - data.start[other]
    fleet.duties[FIRST, duty], fleet.duties[WORK, duty] = following, work


@kernel
def exchange(data: ProblemData, fleet: Fleet, one: int, other: int, jobs: IntArray) -> int:
    """Swap a random stretch of two duties, cut where both are idle, if that is valid.

    The stretch is one chain of overlapping jobs, or runs to the end. Returns the number of jobs.
    """
    start, end, after, duties = data.start, data.end, fleet.after, fleet.duties
    # Each entry is twice the job, plus 1 if it belongs to the other duty.
    left, right, count = duties[FIRST, one], duties[FIRST, other], 0
    low = high = busy_until = chains = 0
    while left != NONE or right != NONE:
        if right == NONE or NONE != left < right:
            job, left, jobs[count] = left, after[left], 2 * left
        else:
            job, right, jobs[count] = right, after[right], 2 * right + 1
        if count == 0 or start[job] >= busy_until:
            chains, busy_until = chains + 1, start[job]
            if draw(fleet.counters, chains) == 0:
                low = high = count
            elif high == low:
                high = count
        count, busy_until = count + 1, max(busy_until, data.free_at[job])
    if high == low or draw(fleet.counters, 2) == 0:
        high = count
    for place in range(low, high):
        jobs[place] ^= 1
        if not data.allowed[duties[TYPE, other if jobs[place] & 1 else one], jobs[place] >> 1]:
            return count
    for side in range(2):
        kind, work, began = duties[TYPE, other if side else one], 0, 0
        for place in range(count):
            if jobs[place] & 1 == side:
                job = jobs[place] >> 1
                began, work = began if work else start[job], work + end[job] - start[job]
                if work > data.working_time[kind] or end[job] - began > data.spread_time[kind]:
                    return count
    duties[FIRST, one] = duties[FIRST, other] = NONE
    duties[WORK, one] = duties[WORK, other] = 0
    for place in range(count - 1, -1, -1):
        job, duty = jobs[place] >> 1, other if jobs[place] & 1 else one
        after[job], duties[FIRST, duty] = duties[FIRST, duty], job
        duties[WORK, duty] += end[job] - start[job]
    for duty in (one, other):
        if duty < fleet.counters[DUTIES] and duties[FIRST, duty] == NONE:
            close(data, fleet, duty)
    return count
