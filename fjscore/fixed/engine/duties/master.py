"""The master programme: combine the known duties for the most profit. One warm-started HiGHS LP.

A job's row allows it at most once; where all jobs must be served it asks for at least once
instead, which steadies the duals and loses nothing. Rows with a lower limit get a penalised slack,
so the LP is always feasible.
"""

import math
from collections.abc import Iterable
from itertools import chain, compress
from typing import NamedTuple

import highspy
import numpy as np

from fjscore.fixed.engine.duties.decisions import NO_JOB, Links, Restrictions
from fjscore.fixed.engine.duties.duty import Duty, Primal
from fjscore.fixed.engine.tuning import MASTER_LARGEST_PROFIT, MASTER_SLICE_SECONDS
from fjscore.fixed.problem import Problem
from fjscore.model.arrays import BoolArray, FloatArray, IntArray
from fjscore.search.kernels import kernel
from fjscore.search.monitor import Monitor

SLACK = Duty(-1, ())
DUAL_SIMPLEX, PRIMAL_SIMPLEX = 1, 4
ZERO = 1e-6


class Duals(NamedTuple):
    """In units of profit."""

    job: FloatArray
    stock: FloatArray  # by type: of its limited count
    branch: FloatArray  # of the node's machine counts, in their order


class Master:
    def __init__(self, problem: Problem, monitor: Monitor) -> None:
        self.problem, self._monitor = problem, monitor
        self.columns: list[Duty] = []
        self.iterations = 0
        self.failed = False  # HiGHS could not solve the last LP, even from a cold start
        self._known: set[Duty] = set()
        self._slack_rows: set[int] = set()
        self._count_rows: dict[tuple[int, ...], int] = {}
        self._branch_rows: list[int] = []
        self._scarce = np.flatnonzero(problem.can_run_out)
        self._rows_of_type: list[list[int]] = [[] for _ in problem.count]
        for row, kind in enumerate(self._scarce.tolist(), problem.job_count):
            self._rows_of_type[kind].append(row)
        self._strategy = DUAL_SIMPLEX
        # The most that one duty can earn or cost.
        self.largest = float(max(problem.weight.sum(axis=1).max(), problem.cost.max(), 1))
        self.scale = max(1.0, self.largest / MASTER_LARGEST_PROFIT)
        self.penalty = self.largest
        self._lp = highspy.Highs()
        for option, value in (
            ("output_flag", False),
            ("presolve", "off"),
            ("solver", "simplex"),
            ("simplex_scale_strategy", 0),
            ("dual_feasibility_tolerance", 1e-7 if self.scale == 1 else 1e-9),
        ):
            self._lp.setOptionValue(option, value)
        upper = np.concatenate(
            (
                np.full(problem.job_count, np.inf if problem.serve_all else 1.0),
                problem.count[self._scarce],
            )
        )
        none = np.zeros(0, dtype=np.int32)
        _ok(self._lp.addRows(len(upper), np.full(len(upper), -np.inf), upper, 0, none, none, none))

    def __contains__(self, duty: Duty) -> bool:
        return duty in self._known

    def add(self, duties: Iterable[Duty]) -> None:
        fresh = [duty for duty in dict.fromkeys(duties) if duty not in self._known]
        if not fresh:
            return
        self._known.update(fresh)
        types, jobs, offset = _flattened(fresh)
        lengths = np.diff(offset)
        earned = self.problem.weight[np.repeat(types, lengths), jobs]
        profit = np.bincount(np.repeat(np.arange(len(fresh)), lengths), earned, len(fresh))
        rows = [[*duty.jobs, *self._rows_of_type[duty.type]] for duty in fresh]
        self._add_columns(fresh, self.problem.cost[types] - profit, rows)

    def restrict(self, restrictions: Restrictions, stays_feasible: bool) -> None:
        """Switch to a node: set the rows' limits, and shut the duties that break its decisions."""
        problem, lp, counts = self.problem, self._lp, restrictions.machine_counts
        for types in counts:
            if types not in self._count_rows:
                self._add_count_row(types)
        self._branch_rows = [self._count_rows[types] for types in counts]
        rows = np.array([*range(problem.job_count), *self._count_rows.values()], dtype=np.int32)
        limits = [counts.get(types, (-np.inf, np.inf)) for types in self._count_rows]
        lower = np.append(np.where(restrictions.required, 1, -np.inf), [low for low, _ in limits])
        upper = np.append(
            np.full(problem.job_count, np.inf if problem.serve_all else 1), [up for _, up in limits]
        )
        _ok(lp.changeRowsBounds(len(rows), rows, lower, upper))
        if uncovered := sorted(set(rows[lower > 0].tolist()) - self._slack_rows):
            self._slack_rows.update(uncovered)
            self._add_columns(
                [SLACK] * len(uncovered), np.zeros(len(uncovered)), [[row] for row in uncovered]
            )
        self.set_penalty(2 * self.largest)
        if self.columns:
            usable = _obeys(*_flattened(self.columns), restrictions.allowed, restrictions.links)
            columns = np.arange(len(usable), dtype=np.int32)
            upper = np.where(usable, np.inf, 0)
            _ok(lp.changeColsBounds(len(usable), columns, np.zeros(len(usable)), upper))
        self._strategy = PRIMAL_SIMPLEX if stays_feasible else DUAL_SIMPLEX

    def set_penalty(self, penalty: float) -> None:
        self.penalty = penalty
        slacks = np.array([i for i, duty in enumerate(self.columns) if duty is SLACK], np.int32)
        _ok(
            self._lp.changeColsCost(len(slacks), slacks, np.full(len(slacks), penalty / self.scale))
        )

    def solve(self, most_iterations: float = math.inf) -> bool:
        """False if it ran out of iterations, was stopped or failed. Another call goes on."""
        lp, status = self._lp, highspy.HighsModelStatus
        lp.setOptionValue("simplex_strategy", self._strategy)
        lp.setOptionValue("simplex_iteration_limit", int(min(most_iterations, 2**31 - 1)))
        failures, allowance = 0, MASTER_SLICE_SECONDS
        while failures < 2 and not self._monitor.should_stop:
            lp.setOptionValue("time_limit", lp.getRunTime() + allowance)
            lp.run()
            self.iterations += lp.getInfoValue("simplex_iteration_count")[1]
            if lp.getModelStatus() in (status.kOptimal, status.kModelEmpty):
                self._solution, self._strategy = lp.getSolution(), PRIMAL_SIMPLEX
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

    @property
    def profit(self) -> float:
        return -self._lp.getObjectiveValue() * self.scale

    def duals(self) -> Duals:
        dual = np.array(self._solution.row_dual) * -self.scale
        jobs, stock = self.problem.job_count, np.zeros(self.problem.type_count)
        stock[self._scarce] = dual[jobs : jobs + len(self._scarce)]
        return Duals(dual[:jobs], stock, dual[self._branch_rows])

    def primal(self) -> tuple[Primal, bool]:
        """The duties in use, the largest share first, and whether any slack is in use too."""
        share = np.array(self._solution.col_value)
        used = np.flatnonzero(share > ZERO)
        used = used[np.argsort(-share[used], kind="stable")]
        primal = [(self.columns[column], float(share[column])) for column in used]
        real = [entry for entry in primal if entry[0] is not SLACK]
        return real, len(real) < len(primal)

    def best_columns(self, most: int) -> list[Duty]:
        """The duties of the last solution, and those that came closest to being in it."""
        return [self.columns[column] for column in self._by_reduced_cost()[:most]]

    def drop_columns(self, keep: int) -> None:
        """Drop the least promising duties. Pricing finds them again if they are needed."""
        basic = self._lp.getBasicVariables()[1]
        stale = np.setdiff1d(self._by_reduced_cost()[keep:], basic[basic >= 0]).astype(np.int32)
        _ok(self._lp.deleteCols(len(stale), stale))
        kept = np.ones(len(self.columns), dtype=bool)
        kept[stale] = False
        self.columns = list(compress(self.columns, kept.tolist()))
        self._known = set(self.columns)

    def _by_reduced_cost(self) -> IntArray:
        share, loss = np.array(self._solution.col_value), np.abs(self._solution.col_dual)
        order = np.lexsort((-np.arange(len(share)), np.round(loss, 7), share <= ZERO))
        return order[np.array([self.columns[c] is not SLACK for c in order.tolist()], dtype=bool)]

    def _add_columns(
        self, duties: list[Duty], loss: FloatArray | IntArray, rows: list[list[int]]
    ) -> None:
        starts = np.cumsum([0, *map(len, rows[:-1])], dtype=np.int32)
        index = np.fromiter(chain.from_iterable(rows), dtype=np.int32)
        count = len(duties)
        bounds = np.zeros(count), np.full(count, np.inf)
        entries = len(index), starts, index, np.ones(len(index))
        _ok(self._lp.addCols(count, loss / self.scale, *bounds, *entries))
        self.columns += duties

    def _add_count_row(self, types: tuple[int, ...]) -> None:
        row = self._count_rows[types] = self._lp.getNumRow()
        for kind in types:
            self._rows_of_type[kind].append(row)
        columns = np.flatnonzero(np.isin([duty.type for duty in self.columns], types))
        ones = np.ones(len(columns))
        _ok(self._lp.addRow(-np.inf, np.inf, len(columns), columns.astype(np.int32), ones))


def _ok(status: highspy.HighsStatus) -> None:
    if status == highspy.HighsStatus.kError:
        raise RuntimeError("HiGHS refused a change to the master programme.")


def _flattened(duties: list[Duty]) -> tuple[IntArray, IntArray, IntArray]:
    """Each duty's type, all their jobs, and where each duty's jobs begin."""
    types, jobs = zip(*duties, strict=True)
    return (
        np.array(types, dtype=np.int64),
        np.fromiter(chain.from_iterable(jobs), dtype=np.int64),
        np.cumsum([0, *map(len, jobs)], dtype=np.int64),
    )


@kernel
def _obeys(
    types: IntArray, jobs: IntArray, offset: IntArray, allowed: BoolArray, links: Links
) -> BoolArray:
    obeys = np.ones(len(types), dtype=np.bool_)
    for duty in range(len(types)):
        for place in range(offset[duty], offset[duty + 1]):
            job = jobs[place]
            before = jobs[place - 1] if place > offset[duty] else NO_JOB
            after = jobs[place + 1] if place + 1 < offset[duty + 1] else NO_JOB
            obeys[duty] &= allowed[types[duty], job]
            obeys[duty] &= links.predecessor[job] in (NO_JOB, before)
            obeys[duty] &= links.successor[job] in (NO_JOB, after)
            for slot in range(links.barred_offset[job], links.barred_offset[job + 1]):
                obeys[duty] &= links.barred[slot] != after
    return obeys
