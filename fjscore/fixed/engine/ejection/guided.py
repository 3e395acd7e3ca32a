"""Guided ejection search, after Nagata and Bräysy's way to minimise vehicle routes (2009).

A machine is closed, and its jobs wait. A waiting job goes where it ejects the least penalty,
and each time that it finds no free place its own penalty grows. Random exchanges between duties
keep the gaps moving. Once no job waits, the next machine is closed.
"""

import numpy as np

from fjscore.fixed.engine.ejection.fleet import (
    COST,
    DUTIES,
    RANDOM,
    TYPE,
    WAITING,
    WORK,
    Fleet,
    ProblemData,
    close,
    data_of,
    draw,
    empty_fleet,
    set_type,
    take_plan,
    write_plan,
)
from fjscore.fixed.engine.ejection.moves import exchange, make_room, place_job
from fjscore.fixed.engine.tuning import CLOSING_NOISE, EXCHANGES, RETYPING_ODDS
from fjscore.fixed.problem import NO_LIMIT, Plan, Problem
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel


class Ejection:
    """A search that is run in slices. It touches nothing else, so any thread may run it."""

    def __init__(self, problem: Problem, seed: int, stop: StopFlag) -> None:
        self._problem, self._data, self._stop = problem, data_of(problem), stop
        self._fleet = empty_fleet(problem, seed)
        self._penalty = np.ones(problem.job_count, dtype=np.int64)
        self._budget = NO_LIMIT

    def start_from(self, plan: Plan) -> None:
        """Go on from this plan if it is better than any that the search has found."""
        if (cost := -self._problem.profit(plan)) <= self._budget:
            self._fleet = empty_fleet(self._problem, self._fleet.counters[RANDOM])
            used, duty_of = np.unique(plan.duty_of, return_inverse=True)
            take_plan(self._data, self._fleet, duty_of, plan.duty_type[used])
            self._budget = cost - 1

    def run(self, steps: int, least_cost: int) -> Plan | None:
        """A plan better than any before, if so many steps find one. None costs less than given."""
        duty_of, duty_type = np.empty((2, self._problem.job_count), dtype=np.int64)
        self._budget, duties = _search(
            self._data, self._fleet, self._penalty, self._budget, least_cost, steps, duty_of,
            duty_type, self._stop,
        )  # fmt: skip
        return Plan(duty_of, duty_type[:duties]) if duties else None


@kernel
def _search(
    data: ProblemData, fleet: Fleet, penalty: IntArray, budget: int, least_cost: int, steps: int,
    duty_of: IntArray, duty_type: IntArray, stop: StopFlag,
) -> tuple[int, int]:  # fmt: skip
    """Returns the new budget, and the number of duties in the best plan written, or 0."""
    counters, jobs, written = fleet.counters, np.empty(len(penalty), np.int64), 0
    while steps > 0 and budget >= least_cost and not stop[0]:
        if counters[COST] > budget:
            close(data, fleet, _least_useful(data, fleet))
            penalty[:] = 1
            steps -= len(penalty) // 8
        elif counters[WAITING] == 0:
            write_plan(fleet, duty_of, duty_type)
            budget, written = counters[COST] - 1, counters[DUTIES]
        else:
            ejected = _place_next(data, fleet, penalty, budget, jobs)
            steps -= 4 * counters[DUTIES] + len(penalty) // 2 + 1
            for _ in range(EXCHANGES if ejected else 0):
                one, other = draw(counters, counters[DUTIES]), draw(counters, counters[DUTIES])
                if one != other:
                    steps -= 4 * exchange(data, fleet, one, other, jobs)
    return budget, written


@kernel
def _least_useful(data: ProblemData, fleet: Fleet) -> int:
    """The duty with the least work for its cost, by a noisy measure."""
    choice, most = 0, 0.0
    for duty in range(fleet.counters[DUTIES]):
        work = fleet.duties[WORK, duty] * (1 + CLOSING_NOISE * draw(fleet.counters, 1000) / 1000)
        cost_rate = data.cost[fleet.duties[TYPE, duty]] / work
        if cost_rate > most:
            choice, most = duty, cost_rate
    return choice


@kernel
def _place_next(
    data: ProblemData, fleet: Fleet, penalty: IntArray, budget: int, kept: IntArray
) -> bool:
    """Place the job that began to wait last. Tells whether others were ejected for it."""
    counters, duties = fleet.counters, fleet.duties
    job, count, spare = (
        fleet.waiting[counters[WAITING] - 1],
        counters[DUTIES],
        budget - counters[COST],
    )
    fresh = _unused_type(data, fleet, job)
    retyping = fresh >= 0 and draw(counters, RETYPING_ODDS) == 0
    best_duty, best_kind, least, offset = -1, -1, NO_LIMIT, draw(counters, count)
    for turn in range(count):
        duty = (turn + offset) % count
        own = duties[TYPE, duty]
        for kind in (own, fresh):
            if least > 0 and kind >= 0 and data.allowed[kind, job]:
                may_take = kind == own or (
                    data.cost[kind] - data.cost[own] <= spare
                    and data.spread_time[kind] >= data.spread_time[own]
                )
                if may_take:
                    loss = make_room(data, fleet, penalty, job, duty, kind, least - 1, kept)[0]
                    if loss < least:
                        best_duty, best_kind, least = duty, kind, loss
            if not retyping:
                break
    if least > 0 and fresh >= 0 and data.cost[fresh] <= spare:
        best_duty, best_kind, least = count, fresh, 0
    if best_duty < 0:
        if count and fresh >= 0:  # no machine in use takes the job: make way for one that does
            close(data, fleet, draw(counters, count))
        return False
    penalty[job] += least > 0
    counters[WAITING] -= 1
    set_type(data, fleet, best_duty, best_kind)
    count = make_room(data, fleet, penalty, job, best_duty, best_kind, NO_LIMIT, kept)[1]
    place_job(data, fleet, job, best_duty, kept, count)
    return least > 0


@kernel
def _unused_type(data: ProblemData, fleet: Fleet, job: int) -> int:
    """A random type that takes the job and has a machine to spare, or -1."""
    choice, seen = -1, 0
    for kind in range(len(fleet.unused)):
        if fleet.unused[kind] and data.allowed[kind, job]:
            seen += 1
            choice = kind if draw(fleet.counters, seen) == 0 else choice
    return choice
