"""Pricing: the most gainful duties, by dynamic programming backward through time.

A spread limit is met by looking at one *window* of jobs at a time. Within a window, a plain
recursion gives the best chain of jobs. If that chain works too long, a price on work is raised
until it does not. That price gives a bound, and leaves few labels for the exact recursion.
"""

import heapq
from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.duties.chains import (
    Chains,
    Timeline,
    best_before,
    best_chain,
    write_chain,
)
from fjscore.fixed.engine.duties.decisions import Links
from fjscore.fixed.engine.duties.fronts import (
    OVERFLOW,
    Fronts,
    LabelLimits,
    build_fronts,
    write_best_label,
)
from fjscore.fixed.engine.tuning import NEARLY_BEST, WORK_PRICE_ROUNDS
from fjscore.model.arrays import BoolArray, FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel

ALIKE = 1e-13  # gains that differ by a smaller share count as equal


class Windows(NamedTuple):
    """Window w holds the jobs first[w] <= job < stop[w] that end by closes[w]. Sorted by type."""

    type: IntArray
    first: IntArray
    stop: IntArray
    closes: IntArray
    working_time: IntArray


class Prices(NamedTuple):
    gain: FloatArray  # by type and job; -inf where the job is not allowed
    charge: FloatArray  # by type: a duty's value is its jobs' gain less this
    threshold: FloatArray  # by type: only duties of more value are wanted
    quota: IntArray  # by type: how many are wanted


class Scratch(NamedTuple):
    chains: Chains
    fronts: Fronts
    jobs: IntArray  # those of the last duty found
    steps: IntArray  # one counter: the jobs and labels visited


@kernel
def maximal_windows(
    timeline: Timeline, allowed: BoolArray, spread_time: IntArray, working_time: IntArray
) -> Windows:
    """For each type, the windows that no other window contains."""
    start, end = timeline.start, timeline.end
    by_end = np.argsort(end)
    found = np.empty((5, allowed.sum()), np.int64)
    count = 0
    for kind in range(len(allowed)):
        ended = 0
        for first in range(len(start)):
            if not allowed[kind, first]:
                continue
            closes, has_new_job = start[first] + spread_time[kind], False
            while ended < len(end) and end[by_end[ended]] <= closes:
                has_new_job |= allowed[kind, by_end[ended]]
                ended += 1
            if has_new_job:
                found[0, count], found[1, count] = kind, first
                found[2, count], found[3, count] = np.searchsorted(start, closes), closes
                found[4, count] = working_time[kind]
                count += 1
    return Windows(
        found[0, :count], found[1, :count], found[2, :count], found[3, :count], found[4, :count]
    )


@kernel
def _best_duty(
    timeline: Timeline, links: Links, windows: Windows, window: int, gain: FloatArray,
    enough: float, scratch: Scratch,
) -> tuple[float, float, int]:  # fmt: skip
    """A window's best duty: (its gain, a bound on that, the number of jobs written).

    If no duty gains more than `enough`, the one written may not be the best.
    """
    first, stop, closes = windows.first[window], windows.stop[window], windows.closes[window]
    chains, fronts, jobs, steps = scratch
    limit, bound, work_price = windows.working_time[window], np.inf, 0.0
    # The next price makes a chain that works too long and one that does not equally good.
    heavy_gain, heavy_work, light_gain, light_work, length = 0.0, 0, 0.0, 0, 0
    for _ in range(WORK_PRICE_ROUNDS):
        gained, work = best_chain(timeline, links, gain, first, stop, closes, work_price, chains)
        steps[0] += stop - first
        bound = min(bound, gained + work_price * (limit - work))
        if bound <= enough:
            return light_gain, bound, length
        if work <= limit and gained > light_gain:
            light_gain, light_work, length = gained, work, write_chain(chains, first, jobs)
            if gained >= bound:
                return gained, bound, length
        elif work > limit and (work_price == 0 or work < heavy_work):
            heavy_gain, heavy_work = gained, work
        else:
            break
        work_price = max(0.0, (heavy_gain - light_gain) / (heavy_work - light_work))

    best_chain(timeline, links, gain, first, stop, closes, 0.0, chains)
    usable = chains.starting_with
    best_before(timeline, gain, first, stop, work_price, fronts.before)
    limits = LabelLimits(limit, work_price, max(enough, light_gain), bound * (1 - ALIKE))
    job, found, labels = build_fronts(timeline, links, gain, usable, first, stop, limits, fronts)
    steps[0] += 3 * (stop - first) + (len(fronts.work) if labels == OVERFLOW else labels)
    if labels != OVERFLOW and found < limits.most:
        bound = max(found, limits.least)
    if found > light_gain:
        return found, bound, write_best_label(timeline, links, gain, usable, job, fronts, jobs)
    return light_gain, bound, length


@kernel
def best_duties(
    timeline: Timeline, links: Links, windows: Windows, prices: Prices, most_duties: int,
    scratch: Scratch, stop: StopFlag,
) -> tuple[FloatArray, list[int]]:  # fmt: skip
    """A bound on each type's best value (the empty duty's at least), and some valuable duties.

    After each duty is picked its jobs gain nothing more, so the duties hardly overlap. They are
    written one after another as: type, number of jobs, jobs. After a stop the bounds are void.
    """
    gain, charge, threshold, quota = prices
    best_value = -charge
    queue = [(0.0, 0) for _ in range(0)]
    written = [0 for _ in range(0)]
    for window in range(len(windows.type)):
        if stop[0]:
            return best_value, written
        kind = windows.type[window]
        enough = charge[kind] + best_value[kind]
        bound = _best_duty(timeline, links, windows, window, gain[kind], enough, scratch)[1]
        best_value[kind] = max(best_value[kind], bound - charge[kind])
        if bound - charge[kind] > threshold[kind]:
            queue.append((charge[kind] + threshold[kind] - bound, window))
    heapq.heapify(queue)
    while queue and most_duties > 0 and not stop[0]:
        window = heapq.heappop(queue)[1]
        kind = windows.type[window]
        if quota[kind] == 0:
            continue
        enough = charge[kind] + threshold[kind]
        found, _, length = _best_duty(timeline, links, windows, window, gain[kind], enough, scratch)
        if found <= enough:
            continue
        if not queue or found - enough >= -NEARLY_BEST * queue[0][0]:
            written.append(kind)
            written.append(length)
            for job in scratch.jobs[:length]:
                written.append(job)
                for other in range(len(gain)):
                    gain[other, job] = min(gain[other, job], 0.0)
            quota[kind] -= 1
            most_duties -= 1
            if length == 0:
                continue
        heapq.heappush(queue, (enough - found, window))
    return best_value, written
