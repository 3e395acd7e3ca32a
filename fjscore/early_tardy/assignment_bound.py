"""The unit-job assignment bound (Ow and Morton, §5.2).

A job of duration p becomes p unit jobs, each with 1/p of its rates, due one after another up to
its due date. Run in a row, they cost just what the job does, so the cheapest assignment of unit
jobs to time slots is a bound. Shortest augmenting paths find it in O(T³) time and O(T) memory.
"""

from itertools import groupby

import numpy as np

from fjscore.early_tardy.problem import MACHINE, Jobs, job_cost, rounding_margin
from fjscore.early_tardy.search import Search
from fjscore.model import Piece
from fjscore.model.arrays import BoolArray, FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel

NAME = "Unit-job assignment bound"
MOST_SLOTS = 6000  # the assignment takes cubic time in them
FREE = -1


@kernel
def _slot_costs(jobs: Jobs, job: int, first_end: int, costs: FloatArray) -> None:
    """What a unit job costs in each slot; in the first, its job would end at ``first_end``."""
    share = jobs.step / jobs.duration[job]
    for slot in range(len(costs)):
        costs[slot] = share * job_cost(jobs, job, first_end + slot * jobs.step)


@kernel
def _assign(
    jobs: Jobs, owner: IntArray, first_end: IntArray, stop: StopFlag
) -> tuple[IntArray, FloatArray]:
    """The unit job in each slot, and the slots' dual prices."""
    size = len(owner)
    unit_in, came_from = np.full(size, FREE), np.full(size, FREE)
    price, costs, distance = np.zeros(size), np.zeros(size), np.zeros(size)
    for new in range(size):
        if stop[0]:
            break
        reached = np.zeros(size, dtype=np.bool_)
        distance[:] = np.inf
        unit, slot = new, FREE
        while unit != FREE:
            _slot_costs(jobs, owner[unit], first_end[unit], costs)
            base = 0.0 if slot == FREE else distance[slot] - costs[slot] + price[slot]
            nearest, least = FREE, np.inf
            for other in range(size):
                if not reached[other]:
                    if base + costs[other] - price[other] < distance[other]:
                        distance[other] = base + costs[other] - price[other]
                        came_from[other] = slot
                    if distance[other] < least:
                        nearest, least = other, distance[other]
            slot, unit = nearest, unit_in[nearest]
            reached[slot] = True
        for other in range(size):
            if reached[other]:
                price[other] += distance[other] - distance[slot]
        while slot != FREE:
            unit_in[slot] = new if came_from[slot] == FREE else unit_in[came_from[slot]]
            slot = came_from[slot]
    return unit_in, price


@kernel
def assignment_bound(
    jobs: Jobs, placed: BoolArray, start: int, stop: StopFlag
) -> tuple[float, IntArray]:
    """A bound for the jobs not yet placed, and the job in each slot from ``start`` on.

    The bound is read from the dual prices, so it holds even if the search was stopped.
    """
    size = (jobs.horizon - start) // jobs.step
    owner, first_end = np.full(size, FREE), np.full(size, FREE)
    unit = 0
    for job in range(len(placed)):
        if not placed[job]:
            for remaining in range(jobs.duration[job], 0, -jobs.step):
                owner[unit], first_end[unit] = job, start + remaining
                unit += 1
    in_slot, price = _assign(jobs, owner, first_end, stop)
    costs = np.zeros(size)
    bound = magnitude = dearest = 0.0
    for unit in range(size):
        _slot_costs(jobs, owner[unit], first_end[unit], costs)
        least = np.inf
        for slot in range(size):
            least = min(least, costs[slot] - price[slot])
        bound += least + price[unit]
        magnitude += abs(least) + abs(price[unit])
        dearest = max(dearest, abs(price[unit]))
    for slot in range(size):
        if in_slot[slot] != FREE:
            in_slot[slot] = owner[in_slot[slot]]
    return bound - rounding_margin(size, magnitude + dearest), in_slot


def report_assignment_bound(search: Search) -> bool:
    """Report the bound with its pieces, or note why not. Tells whether the horizon allows it."""
    problem, monitor = search.problem, search.monitor
    if problem.slots > MOST_SLOTS:
        monitor.note = (
            f"The unit-job assignment bound was left out: it would take {problem.slots:,} unit "
            f"jobs, and the most is {MOST_SLOTS:,}."
        )
        return False
    monitor.activity = NAME
    placed = np.zeros(problem.size, dtype=np.bool_)
    bound, in_slot = assignment_bound(search.jobs, placed, 0, monitor.stop_flag)
    if FREE in in_slot:
        monitor.note = "The run ended before the unit-job assignment bound was complete."
        search.tighten(bound)
        return True
    pieces, end = [], 0
    for job, run in groupby(in_slot.tolist()):
        start, end = end, end + len(list(run)) * search.jobs.step
        pieces.append(Piece(problem.ids[job], MACHINE, 0, start, end))
    search.tighten(bound, NAME, tuple(pieces))
    return True
