"""Dispatching: whenever the machine is free, run the job of highest priority. O(n²) time."""

import numpy as np

from fjscore.early_tardy.priorities import priority
from fjscore.early_tardy.problem import Jobs
from fjscore.early_tardy.search import Search
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel


@kernel
def priorities_at(
    jobs: Jobs, waiting: IntArray, now: int, rule: int, look_ahead: float
) -> FloatArray:
    mean = jobs.horizon / len(jobs.duration)
    values = np.empty(len(waiting))
    for place, job in enumerate(waiting):
        duration = jobs.duration[job]
        tardy, early = jobs.tardy[job] / duration, jobs.early[job] / duration
        slack = float(jobs.due[job] - now - duration)
        values[place] = priority(rule, slack, tardy, early, mean, look_ahead)
    return values


@kernel
def dispatch(
    jobs: Jobs, waiting: IntArray, now: int, rule: int, look_ahead: float, stop: StopFlag
) -> bool:
    """Reorder ``waiting`` by the rule; ties keep their order. Tells whether it got to the end."""
    for first in range(len(waiting)):
        if stop[0]:
            return False
        best = first + priorities_at(jobs, waiting[first:], now, rule, look_ahead).argmax()
        job = waiting[best]
        for place in range(best, first, -1):
            waiting[place] = waiting[place - 1]
        waiting[first] = job
        now += jobs.duration[job]
    return True


def offer_dispatched(search: Search, rule: int, look_ahead: float, name: str) -> None:
    order = np.arange(search.problem.size)
    if dispatch(search.jobs, order, 0, rule, look_ahead, search.monitor.stop_flag):
        search.offer(order, name)
    elif search.offer(order):
        search.monitor.note = f"{name} was cut short; the last jobs are in order of due date."
