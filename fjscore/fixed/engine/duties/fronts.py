"""The most gainful chain within a limit on work, exactly.

A *front* holds, for each amount of work, the most gain, where more work gains more. Fronts are
built backward through time, and a label is dropped once no earlier jobs can make it good enough.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.duties.chains import Timeline, may_follow
from fjscore.fixed.engine.duties.decisions import NO_JOB, Links
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import kernel

OVERFLOW = -1


class Fronts(NamedTuple):
    """Working memory. A front is a range of labels, by rising work and rising gain."""

    ahead: IntArray  # by job: the range of the front among it and later jobs
    after: IntArray  # by job: the range of the front of what may follow it
    work: IntArray  # by label
    gain: FloatArray  # by label
    before: FloatArray  # by job: see `best_before`


class LabelLimits(NamedTuple):
    work: int
    work_price: float  # for each unit of work, as in `Fronts.before`
    least: float  # chains that gain less are of no interest
    most: float  # a chain that gains this much ends the search


@kernel
def _merge(
    work: IntArray, gain: FloatArray, top: int, kept: tuple[int, int], shifted: tuple[int, int],
    more_work: int, more_gain: float, limits: LabelLimits, cutoff: float,
) -> int:  # fmt: skip
    """Write, from label `top` on, the front of one front and another with a job put before it.

    Labels whose gain less the price of their work is below the cutoff are left out. Returns the
    new top.
    """
    (left, left_end), (right, right_end), limit = kept, shifted, limits.work
    if top == OVERFLOW or top + left_end - left + right_end - right > len(work):
        return OVERFLOW
    while right_end > right and work[right_end - 1] + more_work > limit:
        right_end -= 1
    to_beat = -np.inf
    while left < left_end or right < right_end:
        left_work = work[left] if left < left_end else limit + 1
        right_work = work[right] + more_work if right < right_end else limit + 1
        left_gain = gain[left] if left_work <= right_work else -np.inf
        right_gain = gain[right] + more_gain if right_work <= left_work else -np.inf
        left += left_work <= right_work
        right += right_work <= left_work
        most, least_work = max(left_gain, right_gain), min(left_work, right_work)
        if most > to_beat:
            work[top], gain[top], to_beat = least_work, most, most
            top += most - limits.work_price * least_work >= cutoff
    return top


@kernel
def build_fronts(
    timeline: Timeline, links: Links, gain: FloatArray, usable: FloatArray, first: int, stop: int,
    limits: LabelLimits, fronts: Fronts,
) -> tuple[int, float, int]:  # fmt: skip
    """Fill a window's fronts from the jobs whose entry in `usable` is finite.

    Returns the job whose front ends in the best label, that label's gain, and the number of labels
    written. That is OVERFLOW if they ran out, and the label is then only the best so far.
    """
    start, end, next_compatible = timeline
    ahead, after, work, gains, before = fronts
    work[0], gains[0], top = 0, 0.0, 1
    front, best_job, best = (0, 1), stop, 0.0
    ahead[stop, 0], ahead[stop, 1] = front
    for job in range(stop - 1, first - 1, -1):
        if usable[job] > -np.inf:
            # What may follow: a ready front, and the jobs from `low` to `clear` one by one.
            low = clear = min(next_compatible[job], stop)
            successor = links.successor[job]
            if links.barred_offset[job] < links.barred_offset[job + 1]:
                clear = min(links.barred[links.barred_offset[job + 1] - 1] + 1, stop)
            rest = (ahead[clear, 0], ahead[clear, 1])
            if successor != NO_JOB:
                rest, low, clear = (0, 0), successor, min(successor + 1, stop)
            for later in range(low, clear):
                if usable[later] > -np.inf and (
                    later == successor or may_follow(links, job, later)
                ):
                    own, length = (after[later, 0], after[later, 1]), end[later] - start[later]
                    new_top = _merge(
                        work, gains, top, rest, own, length, gain[later], limits, -np.inf
                    )
                    rest, top = (top, new_top), new_top
            after[job, 0], after[job, 1] = rest
            if links.predecessor[job] == NO_JOB:
                length = end[job] - start[job]
                cutoff = max(limits.least, best) - limits.work_price * limits.work - before[job]
                cutoff -= 1e-9 * (limits.most + before[job])  # for rounding errors
                new_top = _merge(work, gains, top, front, rest, length, gain[job], limits, cutoff)
                front, top = (top, new_top), new_top
            if top == OVERFLOW:
                break
        ahead[job, 0], ahead[job, 1] = front
        if front[0] < front[1] and gains[front[1] - 1] > best:
            best_job, best = job, gains[front[1] - 1]
            if best >= limits.most:
                break
    return best_job, best, top


@kernel
def write_best_label(
    timeline: Timeline, links: Links, gain: FloatArray, usable: FloatArray, job: int,
    fronts: Fronts, jobs: IntArray,
) -> int:  # fmt: skip
    """Write the jobs behind the last label of a job's front, and return their number."""
    label, length, before = fronts.ahead[job, 1] - 1, 0, NO_JOB
    while fronts.work[label] > 0:
        assert job < len(gain)
        if before == NO_JOB:
            fits = links.predecessor[job] == NO_JOB
        else:
            fits = links.successor[before] == job or (
                links.successor[before] == NO_JOB and may_follow(links, before, job)
            )
        if fits and usable[job] > -np.inf:
            rest, high = fronts.after[job, 0], fronts.after[job, 1]
            work_left = fronts.work[label] - (timeline.end[job] - timeline.start[job])
            rest += np.searchsorted(fronts.work[rest:high], work_left)
            if (
                rest < high
                and fronts.work[rest] == work_left
                and fronts.gain[rest] + gain[job] == fronts.gain[label]
            ):
                jobs[length] = job
                label, length, before, job = rest, length + 1, job, timeline.next_compatible[job]
                continue
        job += 1
    return length
