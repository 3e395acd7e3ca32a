"""Algorithm GR (§3.1): append each job to the first duty that can take it, or start a new one."""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.problem import BASIC_RULES, REJECTED, TIME_LIMITS, Plan
from fjscore.fixed.published.zhou import PAPER
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.kernels import StopFlag, kernel

STEPS_BEFORE_HEEDING_STOP = 20_000_000  # a few hundredths of a second
DUTIES_AFTER_STOP = 200  # a stopped run finishes its schedule, looking only at the newest duties


class _Types(NamedTuple):
    stock: IntArray
    working_time: IntArray
    spread_time: IntArray
    allowed: BoolArray


@kernel
def _append_jobs(
    start: IntArray, end: IntArray, free_at: IntArray, types: _Types, stop: StopFlag
) -> tuple[IntArray, IntArray]:
    """Each job's duty and each duty's type. It gives up at the first job that finds no machine."""
    jobs = len(start)
    duty_of, duty_type = np.full(jobs, REJECTED), np.zeros(jobs, np.int64)
    ready, closes = np.zeros(jobs, np.int64), np.zeros(jobs, np.int64)
    work_left, used = np.zeros(jobs, np.int64), np.zeros(len(types.stock), np.int64)
    oldest = duties = steps = 0
    for job in range(jobs):
        while oldest < duties and (closes[oldest] <= start[job] or work_left[oldest] == 0):
            oldest += 1
        if steps > STEPS_BEFORE_HEEDING_STOP and stop[0]:
            oldest = max(oldest, duties - DUTIES_AFTER_STOP)
        duty, duration = oldest, end[job] - start[job]
        while duty < duties and not (
            ready[duty] <= start[job]
            and end[job] <= closes[duty]
            and duration <= work_left[duty]
            and types.allowed[duty_type[duty], job]
        ):
            duty += 1
        steps += duty - oldest
        if duty == duties:
            kind = 0
            while not (types.allowed[kind, job] and used[kind] < types.stock[kind]):
                kind += 1
                if kind == len(used):
                    return duty_of, duty_type[:duties]
            duty_type[duty], work_left[duty] = kind, types.working_time[kind]
            closes[duty] = start[job] + types.spread_time[kind]
            used[kind], duties = used[kind] + 1, duties + 1
        duty_of[job], ready[duty] = duty, free_at[job]
        work_left[duty] -= duration
    return duty_of, duty_type[:duties]


def offer_greedy(search: Search) -> bool:
    """False if limited machines ran out before every job had one."""
    problem = search.problem
    types = _Types(problem.count, problem.working_time, problem.spread_time, problem.allowed)
    times = problem.start, problem.end, problem.free_at
    plan = Plan(*_append_jobs(*times, types, search.monitor.stop_flag))
    if complete := bool((plan.duty_of != REJECTED).all()):
        search.offer(plan, "Greedy start (GR)")
    return complete


@fixed_algorithm(
    name="zhou-greedy",
    title="Greedy start for machine classes",
    exact=False,
    honours=BASIC_RULES + TIME_LIMITS,
    problems=("tactical",),
    citation=f"{PAPER}, §3.1",
    explanation="Takes the jobs in order of start, and adds each to the first machine in use that "
    "can take it. Failing that, it starts a machine of the first class listed that can.",
)
def zhou_greedy(search: Search) -> None:
    tighten_by_counting(search)
    if not search.closed and not offer_greedy(search):
        search.monitor.note = "The greedy rule ran out of machines. A schedule may still exist."
