"""Searching a subproblem part by part, and reporting on the whole (the Decomposition Theorem).

Nothing carries over an instant at which no job runs. In the trace each part hangs from the root,
and the bounds and incumbents below it are those of that part alone.
"""

import math
from collections.abc import Collection, Iterable

import numpy as np

from fjscore.fixed.problem import REJECTED
from fjscore.fixed.published.general import tree
from fjscore.fixed.published.general.node_bound import bounding_of
from fjscore.fixed.published.general.subproblem import (
    GeneralSubproblem,
    earnings,
    machine_names,
    plan_of,
    subproblem_with,
)
from fjscore.fixed.published.general.upper_bounds import UpperBound
from fjscore.fixed.search import Search
from fjscore.model import Row
from fjscore.model.arrays import IntArray
from fjscore.search.node_log import NOT_KEPT, NodeRecorder, log_node

PART = -2  # in place of a machine: the node stands for a part
MOST_DROPPED_KEPT = 100  # further jobs that were dropped beforehand are only counted
SLICE_SECONDS = 0.05
REPORT_SECONDS_A_JOB = 2e-6  # keeps reporting to a small share of the time


def part_starts(subproblem: GeneralSubproblem) -> IntArray:
    """The jobs that start when all earlier ones have ended."""
    busy_until = np.maximum.accumulate(subproblem.free_at)
    return np.flatnonzero(np.append(True, subproblem.start[1:] >= busy_until[:-1]))


class Parts:
    """Each part's best schedule and bound. A part starts from the best of those given."""

    def __init__(
        self,
        search: Search,
        subproblem: GeneralSubproblem,
        firsts: IntArray,
        schedules: Iterable[IntArray],
        bounds: Iterable[UpperBound],
    ) -> None:
        self._search, self._subproblem, self._firsts = search, subproblem, firsts
        self._sizes = np.diff(firsts, append=len(subproblem.start))
        self._machine_of = np.full(len(subproblem.start), REJECTED)
        self._value = np.zeros(len(firsts), dtype=np.int64)
        for machine_of in schedules:
            value = np.add.reduceat(earnings(subproblem, machine_of), firsts)
            better = np.repeat(value > self._value, self._sizes)
            self._machine_of[better] = machine_of[better]
            self._value = np.maximum(self._value, value)
        by_part = [np.add.reduceat(bound.shares, firsts) for bound in bounds]
        self._bound = np.min(by_part, axis=0).astype(np.int64)
        self._names = machine_names(search.problem, subproblem)
        deepest = int(self._sizes.max()) + 1
        self._recorder = NodeRecorder(
            search.monitor, tree.OUTCOMES, deepest, self._describe, search.value
        )
        self._log = self._recorder.log
        self._node_limit = int(min(search.monitor.node_limit, 2**62))
        self._found_at, self._report_at, self._slice = 0, 0.0, 64

    def search(
        self, dropped: IntArray, bounds: Collection[str], nested_job: bool, exchange: bool
    ) -> None:
        """Search the parts, the smallest first, so that a hard one holds up no easy one."""
        search, several = self._search, len(self._firsts) > 1
        self._report()
        outcome = tree.BOUND if search.closed else tree.OPEN if self._must_stop else tree.BRANCHED
        root = self._record(
            NOT_KEPT, 0, tree.BRANCHED if len(dropped) else outcome, 0, PART, self._bound.sum()
        )
        self._record_dropped(root, dropped)
        for part in np.argsort(self._sizes, kind="stable").tolist():
            if outcome != tree.BRANCHED or self._must_stop:
                break
            node, is_open = root, self._bound[part] > self._value[part]
            if several:
                ending = tree.BRANCHED if is_open else tree.BOUND
                node = self._record(root, 1, ending, part, PART, self._bound[part], part)
            if is_open:
                self._search_part(part, node, int(several), bounds, nested_job, exchange)
        self._report()
        self._recorder.close()
        search.monitor.out_of_nodes()

    @property
    def _must_stop(self) -> bool:
        return self._search.monitor.should_stop or self._log.totals[1] >= self._node_limit

    def _search_part(
        self, part: int, root: int, depth: int, bounds: Collection[str], nested_job: bool,
        exchange: bool,
    ) -> None:  # fmt: skip
        monitor, log = self._search.monitor, self._log
        jobs = slice(self._firsts[part], self._firsts[part] + self._sizes[part])
        subproblem = subproblem_with(
            self._search.problem, self._subproblem.jobs[jobs], self._subproblem.kind
        )
        rules = tree.dominance_of(subproblem, nested_job, exchange)
        bounding = bounding_of(subproblem, bounds, monitor.stop_flag)
        value, bound = self._value[part], self._bound[part]
        stack = tree.stack_of(subproblem, self._machine_of[jobs], value, bound, root, depth)
        ended = False
        while not ended:
            began, until = monitor.seconds, min(log.totals[1] + self._slice, self._node_limit)
            tree.explore(subproblem, rules, bounding, stack, log, until, monitor.stop_flag)
            if monitor.seconds > began + SLICE_SECONDS:
                self._slice = max(1, self._slice // 2)
            elif log.totals[1] >= until:
                self._slice *= 2
            if stack.figures[tree.BEST] > self._value[part]:
                self._value[part] = stack.figures[tree.BEST]
                self._found_at = int(stack.figures[tree.FOUND_AT])
            self._bound[part] = min(self._bound[part], tree.best_open_bound(stack))
            ended = stack.figures[tree.LEVEL] == tree.FINISHED or self._must_stop
            if monitor.seconds >= self._report_at:
                self._report()

    def _report(self) -> None:
        search = self._search
        self._recorder.flush()
        if self._value.sum() > search.profit:
            plan = plan_of(search.problem, self._subproblem, self._machine_of)
            search.offer(plan, at_node=self._found_at)
        search.tighten(int(self._bound.sum()))
        self._report_at = search.monitor.seconds + REPORT_SECONDS_A_JOB * len(self._machine_of)

    def _record(
        self, parent: int, depth: int, outcome: int, what: int, where: int, bound: float,
        part: int | None = None,
    ) -> int:  # fmt: skip
        incumbent = float(self._search.profit if part is None else self._value[part])
        return log_node(self._log, parent, depth, outcome, what, where, float(bound), incumbent)

    def _record_dropped(self, root: int, dropped: IntArray) -> None:
        for job in dropped[:MOST_DROPPED_KEPT].tolist():
            self._record(root, 1, tree.CROWDED_OUT, job, REJECTED, math.nan)
        others = len(dropped[MOST_DROPPED_KEPT:])
        self._log.counts[1, tree.CROWDED_OUT] += others
        self._log.totals[1] += others

    def _describe(self, depth: int, what: int, where: int) -> tuple[str, tuple[Row, ...]]:
        problem = self._search.problem
        if where == PART:
            jobs = self._subproblem.jobs[self._firsts[what] :][: self._sizes[what]]
            first, last = problem.job_name(jobs[0]), problem.job_name(jobs[-1])
            return f"Part {what + 1}: {first}" + (f" to {last}" if len(jobs) > 1 else ""), ()
        job = problem.job_name(what)
        if where == REJECTED:
            return f"Reject {job}", ()
        machine, unit = self._names[where]
        row = Row(job, machine, unit, int(problem.start[what]), int(problem.end[what]))
        has_copies = unit > 1 or self._names[where + 1 : where + 2] == [(machine, 2)]
        return f"{job} on {machine}" + (f" #{unit}" if has_copies else ""), (row,)
