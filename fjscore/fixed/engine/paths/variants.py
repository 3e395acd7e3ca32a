"""Heuristic pricing: better variants of the duties that the master uses.

Label setting finds the best duties, which tend to share the same few jobs. The duties in use break
even at the master's prices, so a small gain on any of them is a new column, and they lie all over
the plan.
"""

import numpy as np

from fjscore.fixed.engine.paths.rules import END, INVALID, START, RuleTables, duty_costs
from fjscore.fixed.network.plan import Visits
from fjscore.fixed.problem import NO_LIMIT
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import kernel

MOST_TRIALS = 100  # failed checks for one duty
MOST_CANDIDATES = 3000  # jobs tried for one duty
SPARE_JOBS = 8  # how much a duty may grow
DAMPING = 0.5  # the part of a gain that is taken off


@kernel
def better_variants(
    rules: RuleTables,
    duties: Visits,
    candidates: IntArray,
    gain: FloatArray,
    charge: FloatArray,
    begin_at: FloatArray,
    least: float,
) -> tuple[IntArray, IntArray, int]:
    """The jobs and offsets of a variant of each duty, empty where none gains ``least``; and the
    steps taken.

    A job is put in for those that it overlaps, and if need be for one more. ``gain`` is by type and
    job. Part of a variant's gain is taken off the jobs it brought in, so the next looks elsewhere.
    """
    jobs, turnaround, steps = rules.jobs, rules.turnaround, 0
    room = len(duties.job) + SPARE_JOBS * len(duties.type)
    found, offset = np.empty(room, dtype=np.int64), np.zeros(len(duties.type) + 1, dtype=np.int64)
    duty, trial = np.empty(len(jobs) + 1, dtype=np.int64), np.empty(len(jobs) + 1, dtype=np.int64)
    brought, used_up = np.empty(len(jobs), dtype=np.int64), np.zeros(len(jobs))
    for column in range(len(duties.type)):
        kind, size = duties.type[column], duties.offset[column + 1] - duties.offset[column]
        most, value, work = size + SPARE_JOBS, -charge[kind], 0
        for slot in range(size):
            job = duty[slot] = duties.job[duties.offset[column] + slot]
            value += gain[kind, job]
            work += jobs[job, END] - jobs[job, START]
        cost, travel = duty_costs(rules, kind, duty, size)
        is_whole = rules.limits[kind, 0, 0] == NO_LIMIT
        most_work = rules.limits[kind, 0, 1] if is_whole else NO_LIMIT
        spread = rules.limits[kind, 0, 2] if is_whole else NO_LIMIT
        changes, trials, low = 0, 0, 0
        place = int(begin_at[column] * len(candidates))
        for _ in range(min(len(candidates), MOST_CANDIDATES)):
            place, low = (place + 1, low) if place + 1 < len(candidates) else (0, 0)
            job, steps = candidates[place], steps + 1
            more = gain[kind, job] - used_up[job]
            if size >= most or trials > MOST_TRIALS:
                break
            if more + cost <= least:
                continue
            start, end = jobs[job, START], jobs[job, END]
            while low < size and jobs[duty[low], END] + turnaround <= start:
                low += 1
            high, over = low, work + end - start - most_work
            while high < size and jobs[duty[high], START] < end + turnaround:
                more -= gain[kind, duty[high]]
                over -= jobs[duty[high], END] - jobs[duty[high], START]
                high += 1
            head, tail = 0, size
            while head < low and end - jobs[duty[head], START] > spread:
                more -= gain[kind, duty[head]]
                over -= jobs[duty[head], END] - jobs[duty[head], START]
                head += 1
            while tail > high and jobs[duty[tail - 1], END] - start > spread:
                tail -= 1
                more -= gain[kind, duty[tail]]
                over -= jobs[duty[tail], END] - jobs[duty[tail], START]
            if more + cost <= least or (high == low + 1 and duty[low] == job):
                continue
            steps += 2 + size // 2
            for dropped in range(head - 1, tail):  # at first none
                lost, freed = 0.0, 0
                if dropped >= head:
                    lost = gain[kind, duty[dropped]]
                    freed = jobs[duty[dropped], END] - jobs[duty[dropped], START]
                is_apart = dropped < low - 1 or dropped > high
                if low <= dropped < high or more - lost + cost <= least or freed < over:
                    continue
                if (
                    dropped >= head
                    and is_apart
                    and over + travel <= 0
                    and dropped % 4 != trials % 4
                ):
                    continue
                length = 0
                for slot in range(head, tail + 1):
                    if slot == low:
                        trial[length], length = job, length + 1
                    if slot < tail and slot != dropped and not low <= slot < high:
                        trial[length], length = duty[slot], length + 1
                new_cost, new_travel = duty_costs(rules, kind, trial, length)
                steps += 3 * length
                if new_cost == INVALID or more - lost + cost - new_cost <= least:
                    trials += 1
                    continue
                value += more - lost
                size, cost, travel, work = length, new_cost, new_travel, over + most_work - freed
                for slot in range(size):
                    duty[slot] = trial[slot]
                brought[changes], changes, low = job, changes + 1, 0
                break
        offset[column + 1] = offset[column]
        if changes and value - cost > least:
            for change in range(changes):
                used_up[brought[change]] += DAMPING * (value - cost) / changes
            for slot in range(size):
                found[offset[column] + slot] = duty[slot]
            offset[column + 1] += size
    return found, offset, steps
