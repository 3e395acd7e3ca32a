"""The master as one warm-started HiGHS LP. Its solutions are vertices, which the tree needs."""

import highspy
import numpy as np

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.decisions import Pattern, Restrictions
from fjscore.fixed.engine.paths.master import ZERO, Duals, Master
from fjscore.fixed.engine.tuning import MASTER_LARGEST_PROFIT, MASTER_SLICE_SECONDS
from fjscore.fixed.network.plan import Visits
from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import BoolArray, FloatArray, IntArray
from fjscore.search.monitor import Monitor

DUAL_SIMPLEX, PRIMAL_SIMPLEX = 1, 4


class SimplexMaster(Master):
    """The rows are the open jobs', the types' and the decisions'."""

    def __init__(self, network: Network, monitor: Monitor, jobs: IntArray) -> None:
        super().__init__(network, monitor)
        self._jobs, self._row_of = jobs, np.full(network.job_count, -1)
        self._row_of[jobs] = np.arange(len(jobs))
        self._patterns: dict[Pattern, int] = {}
        self.stale_rows = 0  # of decisions that are not the node's
        self._slack_rows: set[int] = set()
        self._is_duty = np.zeros(0, dtype=bool)  # by column of the LP
        self._scale = max(1.0, self.largest / MASTER_LARGEST_PROFIT)
        self._lp = highspy.Highs()
        for option, value in (
            ("output_flag", False),
            ("presolve", "off"),
            ("solver", "simplex"),
            ("simplex_scale_strategy", 0),
            ("dual_feasibility_tolerance", 1e-7 if self._scale == 1 else 1e-9),
        ):
            self._lp.setOptionValue(option, value)
        free, none = np.full(len(jobs) + network.type_count, np.inf), np.zeros(0, dtype=np.int32)
        _ok(self._lp.addRows(len(free), -free, free, 0, none, none, none))

    def restrict(self, restrictions: Restrictions) -> None:
        lp, self._restrictions = self._lp, restrictions
        columns = np.flatnonzero(self._is_duty).astype(np.int32)
        for pattern in restrictions.rows:
            if pattern not in self._patterns:
                self._patterns[pattern] = lp.getNumRow()
                own = columns[pattern.found_in(self._visits)]
                _ok(lp.addRow(-np.inf, np.inf, len(own), own, np.ones(len(own))))
        self.stale_rows = len(self._patterns) - len(restrictions.rows)
        ranges = [restrictions.rows.get(pattern, (0, np.inf)) for pattern in self._patterns]
        least, most = np.array(ranges, dtype=np.float64).reshape(-1, 2).T
        visits = restrictions.most[self._jobs] + (np.inf if restrictions.may_cover else 0)
        lower = np.concatenate((restrictions.least[self._jobs], 0 * restrictions.stock, least))
        upper = np.concatenate((visits, restrictions.stock, most))
        rows = np.arange(len(lower), dtype=np.int32)
        _ok(lp.changeRowsBounds(len(rows), rows, np.where(lower > 0, lower, -np.inf), upper))
        if lacking := [row for row in rows[lower > 0].tolist() if row not in self._slack_rows]:
            self._slack_rows.update(lacking)
            self._add_columns(np.zeros(len(lacking)), np.arange(len(lacking)), np.array(lacking))
            self._is_duty = np.pad(self._is_duty, (0, len(lacking)))
        upper = np.where(restrictions.allow(self._visits), np.inf, 0)
        _ok(lp.changeColsBounds(len(columns), columns, np.zeros(len(columns)), upper))
        self._strategy, self._charged, self.penalty = DUAL_SIMPLEX, 0.0, 2 * self.largest

    def solve(self) -> bool:
        lp, status = self._lp, highspy.HighsModelStatus
        if self._charged != self.penalty:
            slacks, self._charged = np.flatnonzero(~self._is_duty).astype(np.int32), self.penalty
            cost = np.full(len(slacks), self.penalty / self._scale)
            _ok(lp.changeColsCost(len(slacks), slacks, cost))
        lp.setOptionValue("simplex_strategy", self._strategy)
        each = tuning.ITERATION_EFFORT + len(self._visits.job) / tuning.ENTRIES_A_UNIT
        each += len(self._jobs) / tuning.ROWS_A_UNIT
        lp.setOptionValue(
            "simplex_iteration_limit", int(tuning.TURN / each) + tuning.SPARE_ITERATIONS
        )
        failures, allowance = 0, MASTER_SLICE_SECONDS
        while failures < 2 and not self._monitor.should_stop:
            lp.setOptionValue("time_limit", lp.getRunTime() + allowance)
            lp.run()
            is_known, iterations = lp.getInfoValue("simplex_iteration_count")
            self.effort += each * (10 + iterations * (is_known == highspy.HighsStatus.kOk))
            if lp.getModelStatus() in (status.kOptimal, status.kModelEmpty):
                self._read_solution()
                return True
            if lp.getModelStatus() == status.kIterationLimit:
                break
            if lp.getModelStatus() == status.kTimeLimit:
                allowance = 2 * MASTER_SLICE_SECONDS
            else:
                failures += 1
                lp.clearSolver()
                lp.setOptionValue("simplex_strategy", DUAL_SIMPLEX)
        self.failed = failures == 2
        return False

    def _read_solution(self) -> None:
        solution, self._strategy = self._lp.getSolution(), PRIMAL_SIMPLEX
        share, dual = np.array(solution.col_value), np.zeros(self._lp.getNumRow())
        if len(share):
            dual = np.array(solution.row_dual) * -self._scale
        self.share = share[self._is_duty]
        self.uses_slack = bool((share[~self._is_duty] > ZERO).any())
        self._loss = np.abs(solution.col_dual)[self._is_duty].round(7)
        self.profit = -self._lp.getObjectiveValue() * self._scale
        job = np.zeros(self.network.job_count)
        job[self._jobs] = dual[: len(self._jobs)]
        stock = np.maximum(dual[len(self._jobs) :][: self.network.type_count], 0)
        rows = {pattern: dual[self._patterns[pattern]] for pattern in self._restrictions.rows}
        self.duals = Duals(job, stock, rows)

    def _added(self, visits: Visits, profits: FloatArray) -> None:
        duties = np.arange(len(profits))
        columns, rows = (
            [visits.duty, duties],
            [self._row_of[visits.job], len(self._jobs) + visits.type],
        )
        for pattern, row in self._patterns.items():
            columns.append(duties[pattern.found_in(visits)])
            rows.append(np.full(len(columns[-1]), row))
        column = np.concatenate(columns)
        order = np.argsort(column, kind="stable")
        starts = np.searchsorted(column[order], duties)
        self._add_columns(-profits / self._scale, starts, np.concatenate(rows)[order])
        self._is_duty = np.append(self._is_duty, np.ones(len(profits), dtype=bool))

    def _add_columns(self, cost: FloatArray, starts: IntArray, rows: IntArray) -> None:
        bounds = np.zeros(len(cost)), np.full(len(cost), np.inf)
        entries = len(rows), starts.astype(np.int32), rows.astype(np.int32), np.ones(len(rows))
        _ok(self._lp.addCols(len(cost), cost, *bounds, *entries))

    def _keep(self, kept: BoolArray) -> None:
        columns = np.flatnonzero(self._is_duty)
        kept = kept | np.isin(columns, self._lp.getBasicVariables()[1])
        stale = columns[~kept].astype(np.int32)
        _ok(self._lp.deleteCols(len(stale), stale))
        self._is_duty = np.delete(self._is_duty, stale)
        super()._keep(kept)


def _ok(status: highspy.HighsStatus) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a change to the master programme.")
