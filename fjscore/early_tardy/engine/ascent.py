"""Raising a Lagrangian bound by conjugate subgradient steps, and the prices that result."""

import math
from typing import NamedTuple

import numpy as np

from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import kernel

SHRINK, GROW, LARGEST_PACE = 0.8, 1.15, 2.0


class Prices(NamedTuple):
    """From time t on, the jobs left cost at least their prices plus ``tail`` at t, less a margin.

    ``tail`` is given at multiples of ``width``, and is linear in between.
    """

    job: FloatArray
    tail: FloatArray
    width: int
    margin: float


@kernel
def tail_at(tail: FloatArray, width: int, time: int) -> float:
    edge, past = divmod(time, width)
    return tail[edge] + (tail[edge + 1] - tail[edge]) * (past / width) if past else tail[edge]


class Ascent:
    """Evaluate the bound at ``point``, call ``step``, and repeat until ``finished``.

    The pace shrinks after ``patience`` steps without gain, down to ``slowest``.
    """

    def __init__(self, point: FloatArray, patience: int, slowest: float, most_steps: int) -> None:
        self.point = self.best_point = point
        self.best = -math.inf
        self.steps = 0
        self._patience, self._slowest, self._most_steps = patience, slowest, most_steps
        self._direction = np.zeros_like(point)
        self._pace, self._idle = 1.0, 0

    @property
    def finished(self) -> bool:
        return self._pace < self._slowest or self.steps >= self._most_steps

    def step(self, value: float, gradient: FloatArray | IntArray, target: float) -> None:
        self.steps += 1
        self._idle += 1
        if value > self.best:
            self.best, self.best_point, self._idle = value, self.point, 0
            self._pace = min(LARGEST_PACE, self._pace * GROW)
        elif self._idle >= self._patience:
            self._pace, self._idle = self._pace * SHRINK, 0
        length, previous = _length(gradient), _length(self._direction)
        if not length or not value < target:
            self._pace = 0
            return
        self._direction = gradient + (length / previous if previous else 0) * self._direction
        stride = self._pace * (target - self.best) / max(length, _length(self._direction)) ** 2
        self.point = self.point + stride * self._direction


def _length(vector: FloatArray | IntArray) -> float:
    return math.sqrt((vector * vector).sum())
