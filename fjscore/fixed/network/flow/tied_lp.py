"""The relaxation of the tied flows. Few of the arcs matter, so they enter as their prices ask."""

import highspy
import numpy as np

from fjscore.fixed.network.flow.arcs import NONE, TiedArcs
from fjscore.model.arrays import BoolArray, FloatArray, IntArray
from fjscore.search.monitor import Monitor

MANY_ROWS = 1000  # beyond this, the interior-point method is the quicker to a first basis
LARGEST_PROFIT = 1e4  # profits are scaled down to this, since HiGHS's tolerances are absolute
PENALTY = 20  # for leaving a job unserved, in largest profits
LEAST_GAIN = 1e-6  # of a column that enters, once scaled
ROUNDING_ERROR = 1e-14  # relative to the sizes of the terms in a bound
DUAL, PRIMAL = 1, 4
DEVEX = 1  # the steepest edge's weights would be worked out anew at each step of a dive
OPTIONS = {"output_flag": False, "presolve": "off", "simplex_scale_strategy": 0}


class TiedLp:
    """Its first columns make up for a job's missing machines; the ``chosen`` arcs follow."""

    def __init__(self, arcs: TiedArcs, profit: IntArray, monitor: Monitor) -> None:
        self._arcs, self._profit, self._monitor = arcs, profit, monitor
        self._jobs = jobs = arcs.network.job_count
        largest = max(1.0, float(np.abs(profit).max()))
        self._scale = max(1.0, largest / LARGEST_PROFIT)
        self.chosen = np.zeros(0, dtype=np.int64)
        self._is_chosen = np.zeros(len(profit), dtype=bool)
        self._lp = lp = highspy.Highs()
        for option, setting in OPTIONS.items():
            lp.setOptionValue(option, setting)
        for callback in (lp.cbSimplexInterrupt, lp.cbIpmInterrupt):
            callback.subscribe(lambda event: event.interrupt(monitor.should_stop))
        least, none = np.where(arcs.is_equation, arcs.limit, -np.inf), np.zeros(0, dtype=np.int32)
        lp.addRows(len(least), least, arcs.limit, 0, none, none, none)
        penalty, rows = np.full(jobs, PENALTY * largest / self._scale), np.arange(jobs)
        lp.addCols(jobs, penalty, 0 * penalty, np.inf * penalty, jobs, rows, rows, np.ones(jobs))

    def add(self, new: IntArray) -> None:
        column, row, value = self._arcs.entries(new)
        starts, cost = (
            np.searchsorted(column, np.arange(len(new))),
            -self._profit[new] / self._scale,
        )
        # The rows imply the upper bounds of arcs. Stated, those would take a share of the prices.
        most = np.where(self._arcs.columns.amount[new] < 0, 1, np.inf)
        self._lp.addCols(len(new), cost, np.zeros(len(new)), most, len(row), starts, row, value)
        self.chosen, self._is_chosen[new] = np.append(self.chosen, new), True

    def best_after_each(self, gain: FloatArray, among: BoolArray, each: int) -> IntArray:
        """The arcs of most gain that are not yet chosen, so many at most from each node."""
        left = np.flatnonzero(among & ~self._is_chosen)
        tail = self._arcs.columns.tail[left]
        order = np.lexsort((-gain[left], tail))
        rank = np.arange(len(order)) - np.searchsorted(tail[order], tail[order])
        return left[order[rank < each]]

    def solve(self, method: int = DUAL) -> bool:
        """False if there is no solution, or the run was stopped."""
        lp = self._lp
        is_first = not lp.getBasis().valid and len(self._arcs.limit) > MANY_ROWS
        lp.setOptionValue("solver", "ipm" if is_first else "simplex")
        lp.setOptionValue("simplex_strategy", method)
        if self._monitor.should_stop:
            return False
        lp.run()
        return bool(lp.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def keep_only(self, gain: FloatArray, least_gain: float) -> None:
        """Make the chosen arcs those of at least this gain. It is below 0, so the basis stays."""
        dropped = np.flatnonzero(gain[self.chosen] < least_gain - LEAST_GAIN * self._scale)
        self._lp.deleteCols(len(dropped), self._jobs + dropped)
        self._is_chosen[self.chosen[dropped]] = False
        self.chosen = np.delete(self.chosen, dropped)
        self.add(np.flatnonzero((gain > least_gain) & ~self._is_chosen))
        self._lp.setOptionValue("simplex_dual_edge_weight_strategy", DEVEX)

    def require(self, places: IntArray, least: int) -> None:
        """These chosen arcs must carry so much in all."""
        self._lp.addRow(least, np.inf, len(places), self._jobs + places, np.ones(len(places)))

    def add_gainful(self, gain: FloatArray, each: int) -> bool:
        """Tells whether there were any."""
        new = self.best_after_each(gain, gain > LEAST_GAIN * self._scale, each)
        if len(new):
            self.add(new)
        return bool(len(new))

    @property
    def value(self) -> float:
        return float(-self._lp.getObjectiveValue() * self._scale)

    def flows(self) -> tuple[float, FloatArray]:
        """The machines missing from jobs in all, and the flows on the chosen arcs."""
        values = np.array(self._lp.getSolution().col_value)
        return values[: self._jobs].sum(), values[self._jobs :]

    def priced(self) -> tuple[float, FloatArray]:
        """A bound on all plans, and each column's gain, by which it changes for those with it.

        Any prices would give valid ones.
        """
        arcs, columns = self._arcs, self._arcs.columns
        price = np.array(self._lp.getSolution().row_dual)[: len(arcs.limit)] * -self._scale
        price = np.append(np.where(arcs.is_equation, price, np.maximum(price, 0)), 0)
        gain = self._profit - columns.amount * price[columns.counted]
        gain += price[columns.head] - price[columns.tail]
        terms = np.append(price[:NONE] * arcs.limit, np.maximum(gain, 0) @ columns.most)
        # A visit takes up to three columns. The waits between them lose only digits of their own.
        visits, largest = 3.0 * arcs.network.needs.sum(), np.abs(self._profit).max()
        size = visits * (largest + 3 * np.abs(price).max()) + np.abs(terms).sum()
        size += np.abs(self._profit * (columns.counted == NONE)) @ (1.0 * columns.most)
        return float(terms.sum() + 1e-7 + ROUNDING_ERROR * size), gain
