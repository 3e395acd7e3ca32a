"""A Lagrangian bound whose effort does not depend on the horizon.

Jobs may overlap, but each pays for the machine time that it takes, at a price that is constant
over each of a few hundred stretches. A real schedule buys all of the time exactly once. So the sum
of each job's cheapest choice, less the price of all the time, is a bound, whatever the prices.
"""

import math

import numpy as np

from fjscore.early_tardy.engine import tuning
from fjscore.early_tardy.engine.ascent import Ascent, Prices, tail_at
from fjscore.early_tardy.engine.fluid import fluid_solutions
from fjscore.early_tardy.problem import Jobs, job_cost, rounding_margin
from fjscore.early_tardy.search import Search, Steps
from fjscore.model.arrays import FloatArray
from fjscore.search.kernels import kernel

NAME = "Time-price bound"


@kernel
def _add_weight(weights: FloatArray, width: int, time: int, weight: float) -> None:
    edge, past = divmod(time, width)
    weights[edge] += weight * (1 - past / width)
    weights[edge + 1] += weight * past / width


@kernel
def cheapest_times(jobs: Jobs, paid: FloatArray, width: int) -> tuple[FloatArray, FloatArray]:
    """Each job's least priced cost, and the gradient in ``paid``, the price of time so far.

    That cost is piecewise linear in the job's end, so only its corners are tried.
    """
    priced_cost, gradient = np.empty(len(jobs.due)), np.zeros(len(paid))
    for job, duration in enumerate(jobs.duration):
        least, chosen = np.inf, duration
        for corner in range(2 * len(paid) + 1):
            end = corner // 2 * width + corner % 2 * duration if corner else jobs.due[job]
            end = min(max(end, duration), jobs.horizon)
            time_cost = tail_at(paid, width, end) - tail_at(paid, width, end - duration)
            if job_cost(jobs, job, end) + time_cost < least:
                least, chosen = job_cost(jobs, job, end) + time_cost, end
        priced_cost[job] = least
        _add_weight(gradient, width, chosen, 1.0)
        _add_weight(gradient, width, chosen - duration, -1.0)
    gradient[0] += 1
    _add_weight(gradient, width, jobs.horizon, -1.0)
    return priced_cost, gradient


class TimePrices:
    """``prices`` holds the best found so far, by ``start`` and then by ``steps``."""

    def __init__(self, search: Search) -> None:
        self.search = search
        size, horizon = search.problem.size, search.jobs.horizon
        self.prices: Prices | None = None
        self._width = -(
            -horizon // max(16, min(16 * size, 512, tuning.MOST_TIME_PRICE_CELLS // size))
        )
        self._paid = np.zeros(horizon // self._width + 2)
        self._best = -math.inf
        self._cells = size * len(self._paid)

    def start(self) -> Steps:
        """Take prices, and a sequence, from the fluid relaxation."""
        for order, price in fluid_solutions(self.search.jobs, self._width):
            self.search.offer(order)
            paid = np.pad(self._width * price, (1, 1))[: len(self._paid)].cumsum()
            self._evaluate(paid)
            yield (tuning.WORK_PER_TIME_PRICE_CELL + 2 * tuning.SCALINGS) * self._cells
            if self.search.done:
                return

    def steps(self) -> Steps:
        if self.prices is None:
            yield from self.start()
        # The unknowns are the changes of price. Their gradient is the backlog of work, which is
        # much smoother than the overlap in each stretch.
        ascent = Ascent(
            np.diff(self._paid, 2, prepend=[0, 0]),
            tuning.TIME_PRICE_ASCENT,
            self.search.problem.size,
        )
        while not (ascent.finished or self.search.done):
            bound, gradient = self._evaluate(np.cumsum(np.cumsum(ascent.point)))
            ascent.step(bound, np.cumsum(np.cumsum(gradient[::-1]))[::-1], self.search.cost)
            yield tuning.WORK_PER_TIME_PRICE_CELL * self._cells + tuning.WORK_PER_PASS

    def _evaluate(self, paid: FloatArray) -> tuple[float, FloatArray]:
        search, jobs, width = self.search, self.search.jobs, self._width
        priced_cost, gradient = cheapest_times(jobs, paid, width)
        magnitude = search.cost + np.abs(priced_cost).sum() + 8 * np.abs(paid).max()
        tail = paid - tail_at(paid, width, jobs.horizon)
        margin = rounding_margin(len(priced_cost), magnitude)
        bound = priced_cost.sum() + tail[0] - margin
        if bound > self._best:
            self._best, self._paid, self.prices = (
                bound,
                paid,
                Prices(priced_cost, tail, width, margin),
            )
            search.tighten(bound, NAME)
        return bound, gradient
