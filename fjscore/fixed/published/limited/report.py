"""The root of a tree, and the way from a compiled search to the monitor."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from fjscore.fixed.problem import REJECTED
from fjscore.fixed.published.limited import outcomes
from fjscore.fixed.published.limited.dominance import crowded_out_jobs
from fjscore.fixed.published.limited.outcomes import FOUND_AT, SOLVED, VALUE, Best
from fjscore.fixed.published.limited.subproblem import (
    LimitedSubproblem,
    machine_names,
    plan_of,
    subproblem_of,
)
from fjscore.fixed.search import Search
from fjscore.model import Row
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag
from fjscore.search.node_log import NOT_KEPT, NodeLog, NodeRecorder, log_node

SLICE_STEPS = 5_000_000  # a node takes about jobs × machines steps; this is some 20 ms
KEPT_SOLUTION_CELLS = 200_000
DROPPED = -2  # in place of a machine: the job is dropped before the search


class Report:
    """Holds a search's log and best schedule. ``subproblem`` has the jobs that the tree decides."""

    def __init__(self, search: Search, subproblem: LimitedSubproblem, first_levels: int) -> None:
        self.search, self.subproblem, self._first_levels = search, subproblem, first_levels
        jobs, monitor = len(subproblem.start), search.monitor
        slots = min(KEPT_SOLUTION_CELLS // jobs, monitor.room_for_nodes)
        self.best = Best(
            np.full(jobs, REJECTED),
            np.array([search.profit, 0, 0, 0]),
            np.zeros(slots, dtype=np.int64),
            np.empty((slots, jobs), dtype=np.int64),
        )
        self._recorder = NodeRecorder(
            monitor, outcomes.OUTCOMES, jobs + 1, self._describe, search.value
        )
        self.log = self._recorder.log
        self.root = NOT_KEPT
        self.remarks: dict[int, str] = {}  # by node: something to say after its decision
        self.solutions: dict[int, IntArray] = {}  # by node: the schedule in which it ended
        self._names = machine_names(search.problem, subproblem)
        self._nodes: list[list[int]] = []
        self._open = np.zeros(len(self.log.counts), dtype=np.int64)  # by depth

    def next_slice(self) -> tuple[Best, NodeLog, int, StopFlag]:
        """The last arguments of a search kernel, for some hundredths of a second's work."""
        subproblem, monitor = self.subproblem, self.search.monitor
        nodes = 1 + SLICE_STEPS // (len(subproblem.start) * subproblem.machines)
        until = int(min(self.log.totals[1] + nodes, monitor.node_limit))
        return self.best, self.log, until, monitor.stop_flag

    def flush(self) -> None:
        """Report the counts, and bring the kernel's best value and the search's together."""
        search, figures = self.search, self.best.figures
        self._open += self.log.counts[:, outcomes.OPEN]
        self._recorder.flush()
        if figures[VALUE] > search.profit:
            plan = plan_of(search.problem, self.subproblem, self.best.machine_of)
            search.offer(plan, at_node=int(figures[FOUND_AT]))
        figures[VALUE] = search.profit

    def end_open_nodes(self, nodes: IntArray, depth: int, outcome: int) -> None:
        self.log.counts[depth, outcomes.OPEN] -= len(nodes)
        self.log.counts[depth, outcome] += len(nodes)
        kept = nodes[nodes != NOT_KEPT]
        self.log.kept[kept, 2], self.log.values[kept, 1] = outcome, self.best.figures[VALUE]

    def close(self) -> None:
        self.flush()
        kept = self.log.kept[: self.log.totals[0]]
        if self.search.closed:  # the bound on the whole problem ends the nodes that still wait
            self.log.counts[:, outcomes.OPEN] -= self._open
            self.log.counts[:, outcomes.BOUND] += self._open
            waiting = np.flatnonzero(kept[:, 2] == outcomes.OPEN)
            kept[waiting, 2], self.log.values[waiting] = outcomes.BOUND, self.search.profit
        solved = self.best.solved_nodes[: self.best.figures[SOLVED]].tolist()
        self.solutions.update(zip(solved, self.best.solutions, strict=False))
        # From here on a decision is described by its node, to which remarks and solutions belong.
        self._nodes = kept.tolist()
        kept[:, 3] = np.arange(len(kept))
        self._recorder.close()

    def _describe(self, depth: int, node: int, machine: int) -> tuple[str, tuple[Row, ...]]:
        problem, job = self.search.problem, self._nodes[node][3]
        if machine == DROPPED:
            return f"Drop {problem.job_name(job)}", ()
        name = problem.job_name(self.subproblem.jobs[job])
        if machine == REJECTED:
            text, rows = f"Reject {name}", []
        else:
            entry, unit = self._names[machine]
            has_copies = unit > 1 or (entry, 2) in self._names[machine : machine + 2]
            where = "first on" if depth <= self._first_levels else "on"
            text = f"{name} {where} {entry}" + (f" #{unit}" if has_copies else "")
            rows = [self._row(job, machine)]
        if node in self.solutions:
            rows += self._completion(node)
        return text + self.remarks.get(node, ""), tuple(rows)

    def _completion(self, node: int) -> list[Row]:
        """The rows of the node's schedule that no decision on the way to it has placed."""
        machine_of = self.solutions[node].copy()
        while self._nodes[node][0] != NOT_KEPT:
            node, _, _, job, _ = self._nodes[node]
            machine_of[job] = REJECTED
        added = np.flatnonzero(machine_of != REJECTED).tolist()
        return [self._row(job, machine_of[job]) for job in added]

    def _row(self, job: int, machine: int) -> Row:
        problem, number = self.search.problem, self.subproblem.jobs[job]
        times = int(problem.start[number]), int(problem.end[number])
        return Row(problem.job_name(number), *self._names[machine], *times)


@contextmanager
def reporting_from_root(
    search: Search,
    subproblem: LimitedSubproblem,
    bound: float,
    crowded_out: bool,
    first_jobs: bool = False,
) -> Iterator[Report]:
    """Log the root, which has this bound, and under it the jobs that are crowded out.

    The body must branch the root only if the bound leaves room. With ``first_jobs``, the first m
    levels choose those.
    """
    dropped, is_open = subproblem.jobs[:0], search.can_improve(bound)
    if crowded_out and is_open:
        search.monitor.activity = "Dropping dominated jobs"
        if (is_dropped := crowded_out_jobs(subproblem, search.monitor)).any():
            dropped, subproblem = (
                subproblem.jobs[is_dropped],
                subproblem_of(search.problem, subproblem.jobs[~is_dropped]),
            )
    report, incumbent = (
        Report(search, subproblem, subproblem.machines * first_jobs),
        float(search.profit),
    )
    outcome = outcomes.BRANCHED if is_open else outcomes.BOUND
    report.root = log_node(report.log, NOT_KEPT, 0, outcome, 0, 0, float(bound), incumbent)
    for job in dropped.tolist():
        log_node(report.log, report.root, 1, outcomes.CROWDED_OUT, job, DROPPED, np.nan, incumbent)
    report.flush()
    search.monitor.activity = "Branching"
    yield report
    report.close()
