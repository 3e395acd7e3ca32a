"""A quick first plan: each job in turn goes to the duties that it suits best.

A duty could go back to its base after each of its jobs, so what has been built is always valid.
"""

import numpy as np

from fjscore.fixed.engine.paths.rounding import is_plan
from fjscore.fixed.engine.paths.rules import (
    ALLOWED,
    BACK_COST,
    BACK_TIME,
    DESTINATION,
    END,
    NEEDS,
    ORIGIN,
    OUT_COST,
    OUT_TIME,
    START,
    WEIGHT,
    columns_of,
)
from fjscore.fixed.network.leg_lookup import LegLookup, leg_of, lookup_of
from fjscore.fixed.network.legs import NO_WAY
from fjscore.fixed.network.plan import Duties, Duty
from fjscore.fixed.network.search import NetworkSearch
from fjscore.fixed.problem import NO_LIMIT
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel

TRAVEL_WAITS = 4  # a leg counts as so many waits of its length, as it uses up working time


def first_duties(search: NetworkSearch) -> Duties:
    """They are offered if they serve every job that must be served."""
    network = search.network
    types, duty, job = _sweep(
        *columns_of(network), lookup_of(network.travel), int(network.turnaround),
        network.count.copy(), network.cost, network.serve_all, search.monitor.stop_flag,
    )  # fmt: skip
    jobs: list[list[int]] = [[] for _ in types]
    for own, visited in zip(duty.tolist(), job.tolist(), strict=True):
        jobs[own].append(visited)
    duties = [Duty(kind, tuple(own)) for kind, own in zip(types.tolist(), jobs, strict=True)]
    if is_plan(network, duties):
        search.offer(duties)
    return duties


@kernel
def _sweep(
    jobs: IntArray,
    takes: IntArray,
    limits: IntArray,
    legs: LegLookup,
    turnaround: int,
    stock: IntArray,
    cost: IntArray,
    serve_all: bool,
    stop: StopFlag,
) -> tuple[IntArray, IntArray, IntArray]:
    """Each duty's type, and each visit's duty and job."""
    machines, most_visits = stock.sum(), 0
    for job in range(len(jobs)):
        most_visits += jobs[job, NEEDS] if jobs[job, NEEDS] <= machines else 0
    most = min(machines, most_visits)
    types, last = np.zeros(most, dtype=np.int64), np.zeros(most, dtype=np.int64)
    duty_of, job_of = np.zeros(most_visits, dtype=np.int64), np.zeros(most_visits, dtype=np.int64)
    # By duty and limit: the work of the open stretch, and its beginning. Then the same on trial.
    state = np.zeros((most + len(stock), 2, limits.shape[1], 2), dtype=np.int64)
    loss, fit = np.zeros(most + len(stock)), np.zeros(most + len(stock))
    duties, visits = 0, 0
    for job in range(len(jobs)):
        if stop[0]:
            break
        start, end = jobs[job, START], jobs[job, END]
        room = 0
        # The options are the duties so far, and then a new one of each type.
        for option in range(duties + len(stock)):
            loss[option], is_new = np.inf, option >= duties
            kind = option - duties if is_new else types[option]
            if not takes[kind, job, ALLOWED] or takes[kind, job, BACK_TIME] == NO_WAY:
                continue
            if is_new:
                time, wait = takes[kind, job, OUT_TIME], 0
                extra, fits = cost[kind] + takes[kind, job, OUT_COST], time != NO_WAY
            else:
                is_late = end - state[option, 0, 0, 1] > limits[kind, 0, 2]
                is_late &= limits[kind, 0, 0] == NO_LIMIT
                if is_late or jobs[last[option], END] > start:
                    continue
                time, extra = leg_of(legs, jobs[last[option], DESTINATION], jobs[job, ORIGIN])
                wait = start - jobs[last[option], END] - time
                fits = time != NO_WAY and wait >= turnaround
                extra -= takes[kind, last[option], BACK_COST]
            for limit in range(limits.shape[1]):
                rest, most_work, spread = limits[kind, limit]
                work, began = state[option, 0, limit, 0] + time, state[option, 0, limit, 1]
                if is_new:
                    work, began = time, start - time
                elif wait >= rest:
                    fits &= work <= most_work and start - wait - began <= spread
                    work, began = 0, start
                work, back = work + end - start, takes[kind, job, BACK_TIME]
                fits &= work + back <= most_work and end + back - began <= spread
                state[option, 1, limit, 0], state[option, 1, limit, 1] = work, began
            if fits and (not is_new or stock[kind]):
                share = takes[kind, job, WEIGHT] / jobs[job, NEEDS]
                loss[option] = extra + takes[kind, job, BACK_COST] - share
                fit[option] = np.inf if is_new else wait + TRAVEL_WAITS * time
                room += stock[kind] if is_new else 1
        if room < jobs[job, NEEDS]:
            continue
        known = duties
        for visit in range(jobs[job, NEEDS]):
            best = 0
            for option in range(known + len(stock)):
                best = option if (loss[option], fit[option]) < (loss[best], fit[best]) else best
            if not (serve_all or visit or loss[best] < 0):
                break
            duty = best if best < known else duties
            if best >= known:
                types[duty], duties = best - known, duties + 1
                stock[best - known] -= 1
            if best < known or not stock[best - known]:
                loss[best] = np.inf
            for limit in range(limits.shape[1]):
                for side in range(2):
                    state[duty, 0, limit, side] = state[best, 1, limit, side]
            last[duty], duty_of[visits], job_of[visits], visits = job, duty, job, visits + 1
    return types[:duties], duty_of[:visits], job_of[:visits]
