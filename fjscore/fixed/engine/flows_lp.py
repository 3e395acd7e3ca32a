"""The assignment model's relaxation, as one flow for each type, tied together by the jobs.

This is for operational problems with no time limits. Each clique's row is written as its
difference from the one before, so a column has three entries however long its job is.
"""

import highspy
import numpy as np

from fjscore.fixed.engine.tuning import FLOWS_LARGEST_PROFIT, FLOWS_SLICE_SECONDS
from fjscore.fixed.overlap import clique_ranges, plan_by_colouring
from fjscore.fixed.problem import REJECTED, Plan, Problem
from fjscore.model.arrays import BoolArray, FloatArray
from fjscore.search.monitor import Monitor

ROUNDING_ERROR = 1e-14  # relative to the sizes of the terms in a bound
OPTIONS = {"output_flag": False, "presolve": "off", "simplex_scale_strategy": 0}


class FlowsLp:
    """A *pair* is a job on a type. Columns: pairs, then idle arcs. Rows: jobs, then nodes."""

    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self._problem, self._monitor = problem, monitor
        self.type, self.job = np.nonzero(problem.allowed)
        tails, heads, idle, supply = [], [], [], [np.ones(problem.job_count)]
        source = problem.job_count
        types = np.unique(self.type)
        for allowed, count in zip(problem.allowed[types], problem.count[types], strict=True):
            first, stop = clique_ranges(problem.start[allowed], problem.free_at[allowed])
            cliques = int(stop.max())
            tails.append(source + first)
            heads.append(source + stop)
            idle.append(source + np.arange(cliques))
            supply.append(np.zeros(cliques + 1))
            supply[-1][[0, -1]] = count, -count
            source += cliques + 1
        self._supply = np.concatenate(supply)
        self._tail = np.concatenate(tails + idle)
        self._head = np.concatenate(heads + [arcs + 1 for arcs in idle])
        idle_most = np.repeat(problem.count[types], [len(arcs) for arcs in idle])
        self._most = np.append(np.ones(len(self.job)), idle_most)
        self._profit = np.append(problem.weight[self.type, self.job], np.zeros(len(idle_most)))
        self._scale = max(1.0, self._profit.max() / FLOWS_LARGEST_PROFIT)
        self._lp = self._programme()

    def _programme(self) -> highspy.Highs:
        lp, pairs, columns = highspy.Highs(), len(self.job), len(self._tail)
        for option, setting in OPTIONS.items():
            lp.setOptionValue(option, setting)
        least, none = self._supply.copy(), np.zeros(0, dtype=np.int32)
        least[: self._problem.job_count] = -np.inf
        lp.addRows(len(least), least, self._supply, 0, none, none, none)
        ends = np.column_stack((self._tail, self._head))
        index = np.append(np.column_stack((self.job, ends[:pairs])), ends[pairs:]).astype(np.int32)
        value = np.append(np.tile([1.0, 1.0, -1.0], pairs), np.tile([1.0, -1.0], columns - pairs))
        starts = (2 * np.arange(columns) + np.minimum(np.arange(columns), pairs)).astype(np.int32)
        costs, limits = -self._profit / self._scale, (np.zeros(columns), self._most)
        lp.addCols(columns, costs, *limits, len(index), starts, index, value)
        return lp

    def solve(self) -> FloatArray | None:
        """Each pair's share; None if there is no solution, or the run was stopped."""
        lp, status = self._lp, highspy.HighsModelStatus
        while not self._monitor.should_stop:
            lp.setOptionValue("time_limit", lp.getRunTime() + FLOWS_SLICE_SECONDS)
            lp.run()
            if lp.getModelStatus() == status.kOptimal:
                return np.array(lp.getSolution().col_value)[: len(self.job)]
            if lp.getModelStatus() != status.kTimeLimit:
                break
        return None

    def take(self, pair: int) -> None:
        self._lp.changeColBounds(pair, 1, 1)

    def bounds(self) -> tuple[float, FloatArray]:
        """Bounds on all plans, and on those with each pair. Any prices would give valid ones."""
        jobs, pairs = self._problem.job_count, len(self.job)
        price = np.array(self._lp.getSolution().row_dual) * -self._scale
        price[:jobs] = np.maximum(price[:jobs], 0)
        gain = self._profit - price[self._tail] + price[self._head]
        gain[:pairs] -= price[self.job]
        terms = np.concatenate((price * self._supply, np.maximum(gain, 0) * self._most))
        size = self._most @ (self._profit + np.abs(price[self._tail]) + np.abs(price[self._head]))
        bound = float(terms.sum() + 1e-7 + ROUNDING_ERROR * (size + np.abs(terms).sum()))
        return bound, bound + np.minimum(gain[:pairs], 0)

    def plan(self, taken: BoolArray) -> Plan:
        type_of = np.full(self._problem.job_count, REJECTED)
        type_of[self.job[taken]] = self.type[taken]
        return plan_by_colouring(self._problem, type_of, np.arange(self._problem.type_count))
