"""Sets up the pricing kernels for one problem, and reads their output."""

import math
from dataclasses import replace

import numpy as np

from fjscore.fixed.engine.duties import pricing
from fjscore.fixed.engine.duties.chains import Chains, Timeline
from fjscore.fixed.engine.duties.decisions import Links, Restrictions
from fjscore.fixed.engine.duties.duty import Duty
from fjscore.fixed.engine.duties.fronts import Fronts
from fjscore.fixed.engine.tuning import (
    FEWEST_WINDOWS,
    GREEDY_LABELS,
    GREEDY_PASSES,
    GREEDY_STEPS,
    LABELS,
    STRETCH_SHARES,
    STRETCH_WORKING_TIMES,
)
from fjscore.fixed.problem import Problem
from fjscore.model.arrays import FloatArray
from fjscore.search.kernels import StopFlag


class Pricer:
    """With ``most_steps``, windows are skipped to keep within it, and the bounds are void."""

    def __init__(
        self, problem: Problem, stop: StopFlag, labels: int = LABELS, most_steps: float = math.inf
    ) -> None:
        self._stop = stop
        self._timeline = Timeline(problem.start, problem.end, problem.next_compatible)
        windows = pricing.maximal_windows(
            self._timeline, problem.allowed, problem.spread_time, problem.working_time
        )
        if (excess := (windows.stop - windows.first).sum() / most_steps) > 1:
            stride = np.clip(np.bincount(windows.type) // FEWEST_WINDOWS, 1, math.ceil(excess))
            place = np.arange(len(windows.type)) - np.searchsorted(windows.type, windows.type)
            kept = place % stride[windows.type] == 0
            windows = pricing.Windows(*(column[kept] for column in windows))
        self._windows = windows
        slots, labels = problem.job_count + 1, labels if problem.has_working_time else 1
        values, jobs = np.empty((3, slots)), np.empty((3, slots), dtype=np.int64)
        ahead, after = np.empty((2, slots, 2), dtype=np.int64)
        self._scratch = pricing.Scratch(
            Chains(values[0], jobs[0], values[1], jobs[1]),
            Fronts(ahead, after, np.empty(labels, dtype=np.int64), np.empty(labels), values[2]),
            jobs[2],
            np.zeros(1, dtype=np.int64),
        )

    @property
    def steps(self) -> int:
        return int(self._scratch.steps[0])

    def best_duties(
        self, prices: pricing.Prices, links: Links, most_duties: int
    ) -> tuple[FloatArray, list[Duty]]:
        """See ``pricing.best_duties``. This uses up the prices' gains and quotas."""
        best_value, written = pricing.best_duties(
            self._timeline, links, self._windows, prices, most_duties, self._scratch, self._stop
        )
        duties, place = [], 0
        while place < len(written):
            kind, length = written[place : place + 2]
            duties.append(Duty(kind, tuple(written[place + 2 : place + 2 + length])))
            place += 2 + length
        return best_value, duties


def greedy_duties(problem: Problem, stop: StopFlag) -> list[Duty]:
    """A most valuable duty, then one among the jobs left, and so on."""
    if problem.count.sum() * problem.job_count > GREEDY_PASSES * GREEDY_STEPS:
        # Each of many machines that work little needs to look at only a stretch of the jobs.
        stretch = STRETCH_SHARES * (problem.end.max() - problem.start[0]) // problem.count.sum()
        reach = np.maximum(STRETCH_WORKING_TIMES * problem.working_time, stretch)
        problem = replace(problem, spread_time=np.minimum(problem.spread_time, reach))
    none, gain = np.zeros(problem.type_count), np.where(problem.allowed, problem.weight, -np.inf)
    prices = pricing.Prices(gain, none, none, problem.count.copy())
    pricer = Pricer(problem, stop, GREEDY_LABELS, GREEDY_STEPS)
    return pricer.best_duties(prices, Restrictions(problem).links, int(problem.count.sum()))[1]
