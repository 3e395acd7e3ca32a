"""The master solved roughly, by coordinate ascent on an augmented Lagrangian.

With hundreds of rows the simplex method spends its time on degenerate pivots, and its duals jump
between extremes. A sweep here takes one pass over the columns, and the duals move smoothly, so
column generation needs far fewer rounds. It takes no decisions, only fixed duties.
"""

import numpy as np
from numpy.typing import NDArray

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.master import Duals, Master, Primal
from fjscore.fixed.network.plan import Visits
from fjscore.model.arrays import FloatArray
from fjscore.search.kernels import StopFlag, kernel

SWEEPS_A_STEP, SWEEPS_A_FULL_ONE = 2, 10
NEARLY = 0.05  # in use, for a column whose reduced cost is within this share of the step


class FirstOrderMaster(Master):
    def start_from(self, prices: Duals) -> None:
        self.duals = Duals(prices.job * self._is_open, prices.stock, {})

    def primal(self, most: int | None = None) -> Primal:
        """Its solutions spread over many columns, so only the largest shares are given."""
        return super().primal(most or 2 * int(self._is_open.sum()) + self.network.type_count)

    def restrict(self, restrictions: Restrictions) -> None:
        self._keep(restrictions.allow(self._visits))
        most = restrictions.most + (np.inf if restrictions.may_cover else 0.0)
        self._upper = np.append(most, restrictions.stock)
        lower = np.append(restrictions.least, 0 * restrictions.stock)
        self._lower, self._is_open = np.where(lower > 0, lower, -np.inf), restrictions.most > 0
        # A row that many duties share would swing if its price moved as fast as the others'.
        sharing = np.append(restrictions.most, restrictions.stock)
        self._pace = tuning.FULL_STEP_DUTIES / np.maximum(sharing, tuning.FULL_STEP_DUTIES)
        self.duals = self.duals._replace(job=self.duals.job * self._is_open)

    def _added(self, visits: Visits, profits: FloatArray) -> None:
        pass

    def solve(self) -> bool:
        jobs, visits, share = self.network.job_count, self._visits, self.share
        dual = np.append(self.duals.job, self.duals.stock)
        # A row's price moves by this much for each unit by which the row is broken.
        typical = np.abs(self._profits).sum() / max(len(visits.job), 1) or self.largest
        step = tuning.STIFFNESS * typical
        # Unsigned indices spare the kernel a test for negative ones.
        row_of = np.insert(visits.job, visits.offset[1:], jobs + visits.type).astype(np.uint32)
        offset = (visits.offset + np.arange(len(visits.offset))).astype(np.uint64)
        excess, work = _ascend(
            offset, row_of, self._profits, share, dual, self._lower, self._upper, step,
            step * self._pace, self.penalty, tuning.SWEEPS, self._monitor.stop_flag,
        )  # fmt: skip
        self.effort += work / tuning.SWEPT_A_UNIT + len(visits.job) / tuning.PREPARED_A_UNIT
        self._loss, self.duals = -excess, Duals(dual[:jobs], dual[jobs:], {})
        self.uses_slack = bool((dual <= -self.penalty).any())
        limit = np.where(dual > 0, self._upper, np.where(dual < 0, self._lower, 0))
        self.profit = float(dual @ limit + excess @ share)
        return not self._monitor.should_stop


@kernel
def _ascend(
    offset: NDArray[np.uint64],
    row_of: NDArray[np.uint32],
    profit: FloatArray,
    share: FloatArray,
    dual: FloatArray,
    lower: FloatArray,
    upper: FloatArray,
    step: float,
    row_step: FloatArray,
    penalty: float,
    sweeps: int,
    stop: StopFlag,
) -> tuple[FloatArray, int]:
    """Improves ``share`` and ``dual`` in place. Returns the reduced profits and the work done."""
    level, price = np.zeros(len(dual)), dual.copy()  # each row's activity, and its price with that
    low, high = row_step * lower, row_step * upper
    columns, work, count = len(profit), 0, 0
    for column in range(columns):
        for entry in range(offset[column], offset[column + 1]):
            level[row_of[entry]] += share[column]
    active, excess = np.empty(columns, dtype=np.int64), np.zeros(columns)
    for sweep in range(sweeps + 1):
        is_last = sweep == sweeps or stop[0] > 0
        if sweep % SWEEPS_A_STEP == 0 or is_last:
            for row in range(len(dual)):
                dual[row] = price[row]
                at = dual[row] + row_step[row] * level[row]
                price[row] = max(at - min(max(at, low[row]), high[row]), -penalty)
            work += len(dual)
        if is_last:
            break
        # Most sweeps pass over only the columns that were in use, or nearly, at the last full one.
        is_full = sweep % SWEEPS_A_FULL_ONE == 0
        count = 0 if is_full else count
        for slot in range(columns if is_full else count):
            column = slot if is_full else active[slot]
            first, last, gain = offset[column], offset[column + 1], profit[column]
            for entry in range(first, last):
                gain -= price[row_of[entry]]
            size = int(np.int64(last - first))
            change = max(gain / (step * size), -share[column])
            work += size
            if is_full and (share[column] > 0 or gain > -NEARLY * step):
                active[count], count = column, count + 1
            if change != 0:
                share[column] += change
                work += 2 * size
                for entry in range(first, last):
                    row = row_of[entry]
                    level[row] += change
                    at = dual[row] + row_step[row] * level[row]
                    price[row] = max(at - min(max(at, low[row]), high[row]), -penalty)
    for column in range(columns):
        excess[column] = profit[column]
        for entry in range(offset[column], offset[column + 1]):
            excess[column] -= dual[row_of[entry]]
    return excess, work
