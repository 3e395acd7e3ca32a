"""Simulated annealing over the plans of one profit.

Two duties exchange the jobs that they have in some window of time: their tails, their heads, a
segment each, or one job for none. A duty may also give up jobs for one that was rejected. For even
work the search lowers the squared distances from the mean, which unlike the range rewards every
step towards it.
"""

import math
from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.leg_lookup import LegLookup, leg_of
from fjscore.fixed.network.legs import NO_WAY
from fjscore.fixed.network.plan import Duties, Duty
from fjscore.fixed.preferences.choice import Choice
from fjscore.fixed.preferences.figures import VALID, WORK, DutyTables, judge, tables_of
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel

NONE = -1
SPARE_MACHINES = 50  # of each type, that the search may bring into use
# A pass cools through these shares of a typical duty's or job's part in the figure.
TEMPERATURES = [*np.geomspace(0.5, 0.005, 9).tolist(), 0.0]
FIRST_MOVES_A_JOB, MOST_MOVES_A_JOB = 10, 640  # at each temperature; each pass doubles them
FRUITLESS_PASSES = 3
MOVES_AT_ONCE = 20_000


class State(NamedTuple):
    """A visit is one machine's part in a job. Each duty is a linked list of visits."""

    job: IntArray  # by visit, ascending
    duty: IntArray  # NONE if the job is rejected
    following: IntArray
    type: IntArray  # by duty
    first: IntArray  # NONE if it is empty
    profit: IntArray
    measure: IntArray


def exchange(choice: Choice) -> None:
    rules, legs = tables_of(choice.network)
    monitor, rng = choice.monitor, np.random.default_rng(choice.monitor.seed)
    moves_a_job, fruitless, temperatures = FIRST_MOVES_A_JOB, 0, [0.0] * 3
    while moves_a_job <= MOST_MOVES_A_JOB and fruitless < FRUITLESS_PASSES and not choice.done:
        state, before = _state_of(choice, rules, legs), choice.figure
        moves = moves_a_job * len(state.job)
        for share in temperatures:
            for done in range(0, moves, MOVES_AT_ONCE):
                if monitor.should_stop:
                    break
                mean, scale = _mean_and_scale(state, rules)
                draws = rng.random((min(MOVES_AT_ONCE, moves - done), 5))
                _anneal(rules, legs, state, draws, share * scale, mean, monitor.stop_flag)
            used = state.measure[state.first != NONE].tolist() or [0]
            if (max(used) - min(used) if rules.measure == WORK else sum(used)) < choice.figure:
                choice.offer(_duties_of(state))
            if choice.done:
                return
        fruitless = 0 if choice.figure < before else fruitless + 1
        moves_a_job, temperatures = 2 * moves_a_job, TEMPERATURES


def _mean_and_scale(state: State, rules: DutyTables) -> tuple[float, float]:
    if not len(used := state.measure[state.first != NONE].astype(np.float64)):
        return 0.0, 0.0
    return used.mean(), used.var() if rules.measure == WORK else used.sum() / len(state.job)


def _state_of(choice: Choice, rules: DutyTables, legs: LegLookup) -> State:
    network = choice.network
    types = np.array([duty.type for duty in choice.duties], dtype=np.int64)
    spare = network.count - np.bincount(types, minlength=network.type_count)
    types = np.append(types, np.repeat(np.arange(len(spare)), spare.clip(0, SPARE_MACHINES)))
    job = np.repeat(np.arange(network.job_count), network.needs)
    state = State(
        job, np.full_like(job, NONE), np.full_like(job, NONE),
        types, np.full_like(types, NONE), np.zeros_like(types), np.zeros_like(types),
    )  # fmt: skip
    unused, room = np.cumsum(network.needs) - network.needs, np.empty_like(job)
    for duty, (kind, chain) in enumerate(choice.duties):
        jobs = np.array(chain, dtype=np.int64)
        visits = unused[jobs]
        unused[jobs] += 1
        state.duty[visits], state.following[visits[:-1]] = duty, visits[1:]
        state.first[duty] = visits[0]
        _, state.profit[duty], state.measure[duty] = judge(rules, legs, kind, jobs, len(jobs), room)
    return state


def _duties_of(state: State) -> Duties:
    chains: dict[int, list[int]] = {}
    for job, duty in zip(state.job.tolist(), state.duty.tolist(), strict=True):
        if duty != NONE:
            chains.setdefault(duty, []).append(job)
    return [Duty(int(state.type[duty]), tuple(jobs)) for duty, jobs in chains.items()]


@kernel
def _anneal(
    rules: DutyTables, legs: LegLookup, state: State, draws: FloatArray, temperature: float,
    mean: float, stop: StopFlag,
) -> None:  # fmt: skip
    """Try one move for each row of random draws."""
    job, duty, following, first = state.job, state.duty, state.following, state.first
    visits, duties, last_job = len(job), len(first), len(rules.start)
    # By side: the duty, and the visits that it would have
    pair, count, profit, measure = np.zeros((4, 2), dtype=np.int64)
    chain, (jobs, room) = np.empty((2, visits), np.int64), np.empty((2, visits), np.int64)
    for move in range(len(draws)):
        if stop[0]:
            return
        visit, shape, length = int(draws[move, 0] * visits), draws[move, 2], draws[move, 3]
        pair[0], pair[1] = duty[visit], int(draws[move, 1] * duties)
        low, high = job[visit], job[visit] + 1
        if pair[0] == NONE or pair[0] == pair[1]:
            pair[0], sides = pair[1], 1
            count[0] = _toggle(rules, state, pair[0], visit, chain[0])
            if count[0] == NONE:
                continue
        else:
            sides = 2
            if shape < 0.35:
                high = last_job
            elif shape < 0.4:
                low = 0
            elif shape < 0.85:
                high += int(length * length * min(last_job - low, 6 * duties))
            if not _joins(rules, legs, state, pair[1], low):
                continue
            for side in range(2):
                count[side] = _splice(state, pair[side], pair[1 - side], low, high, chain[side])
        gain, rise, verdict = 0, 0.0, VALID
        for side in range(sides):
            own = pair[side]
            for at in range(count[side]):
                jobs[at] = job[chain[side, at]]
            verdict, profit[side], measure[side] = judge(
                rules, legs, state.type[own], jobs, count[side], room
            )
            if verdict != VALID:
                break
            gain += profit[side] - state.profit[own]
            if rules.measure == WORK:
                rise += (count[side] > 0) * (measure[side] - mean) ** 2
                rise -= (first[own] != NONE) * (state.measure[own] - mean) ** 2
            else:
                rise += measure[side] - state.measure[own]
        if verdict != VALID or gain or rise > -temperature * math.log1p(-draws[move, 4]):
            continue
        visit = first[pair[0]]
        while visit != NONE:
            duty[visit], visit = NONE, following[visit]
        for side in range(sides):
            own, later = pair[side], NONE
            for at in range(count[side] - 1, -1, -1):
                visit = chain[side, at]
                duty[visit], following[visit], later = own, later, visit
            first[own], state.profit[own], state.measure[own] = later, profit[side], measure[side]


@kernel
def _joins(rules: DutyTables, legs: LegLookup, state: State, other: int, job: int) -> bool:
    """A quick test that most moves fail: can the other duty get to the job?"""
    before, visit = NONE, state.first[other]
    while visit != NONE and state.job[visit] < job:
        before, visit = state.job[visit], state.following[visit]
    if before == NONE:
        return True
    spare = rules.start[job] - rules.end[before] - rules.turnaround
    if spare < 0:
        return False
    time, _ = leg_of(legs, rules.destination[before], rules.origin[job])
    return time != NO_WAY and time <= spare


@kernel
def _splice(state: State, own: int, other: int, low: int, high: int, chain: IntArray) -> int:
    """The duty's visits, with the other's in place of its own from job ``low`` to ``high``."""
    job, following, count = state.job, state.following, 0
    mine, theirs = state.first[own], state.first[other]
    while mine != NONE and job[mine] < low:
        chain[count], count, mine = mine, count + 1, following[mine]
    while theirs != NONE and job[theirs] < high:
        if job[theirs] >= low:
            chain[count], count = theirs, count + 1
        theirs = following[theirs]
    while mine != NONE:
        if job[mine] >= high:
            chain[count], count = mine, count + 1
        mine = following[mine]
    return count


@kernel
def _toggle(rules: DutyTables, state: State, own: int, visit: int, chain: IntArray) -> int:
    """The duty without a visit that it has, or with a rejected one in place of those in its way.

    Returns their number, or NONE if a job must stay as it is.
    """
    job, count, is_due = state.job[visit], 0, state.duty[visit] == NONE
    if not rules.is_optional[job]:
        return NONE
    mine = state.first[own]
    while mine != NONE:
        other = state.job[mine]
        if rules.start[other] >= rules.end[job] + rules.turnaround:
            if is_due:
                chain[count], count, is_due = visit, count + 1, False
            chain[count], count = mine, count + 1
        elif rules.end[other] + rules.turnaround <= rules.start[job]:
            chain[count], count = mine, count + 1
        elif not rules.is_optional[other]:
            return NONE
        mine = state.following[mine]
    chain[count] = visit
    return count + is_due
