"""The two lower bounds of the 2011 paper, §4.1. The first is Algorithm 4.2.3 of the thesis."""

import numpy as np

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.problem import BASIC_RULES, REJECTED
from fjscore.fixed.published.limited.improve import IMPROVEMENTS, offer_improved
from fjscore.fixed.published.limited.partial import Partial, add, longest_path, partial_of, remove
from fjscore.fixed.published.limited.subproblem import (
    PAPER,
    THESIS,
    LimitedSubproblem,
    plan_of,
    subproblem_of,
    why_not_identical,
)
from fjscore.fixed.published.limited.unlimited import without_the_limit
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel
from fjscore.search.registry import Parameter

LBS1, LBS2 = "Trimmed flow (LBS1)", "Machine by machine (LBS2)"
UNLIMITED = "No spread limit"
START = (
    Parameter(
        "flow_start",
        LBS1,
        True,
        "Solve the problem without the limit, and keep each machine's best stretch within it.",
    ),
    Parameter(
        "path_start",
        LBS2,
        True,
        "Give one machine after another the heaviest duty among the jobs that are left.",
    ),
    *IMPROVEMENTS,
)


def trimmed(subproblem: LimitedSubproblem, machine_of: IntArray) -> IntArray:
    """Keep the heaviest run of each machine's jobs that lies within the spread time."""
    kept = np.full(len(machine_of), REJECTED)
    for machine in range(machine_of.max() + 1):
        jobs = np.flatnonzero(machine_of == machine)
        after = np.searchsorted(subproblem.end[jobs], subproblem.closes[jobs], side="right")
        before = np.concatenate(([0], np.cumsum(subproblem.weight[jobs])))
        first = int(np.argmax(before[after] - before[:-1]))
        kept[jobs[first : after[first]]] = machine
    return kept


def take_best_duty(
    subproblem: LimitedSubproblem, partial: Partial, machine: int, stop: StopFlag
) -> IntArray:
    """Give the empty machine the heaviest duty of free jobs (Algorithm 4.1.1).

    Returns, by job, the weight of the best duty that begins with it; 0 if it was not tried.
    """
    values, path = np.zeros((2, len(subproblem.start) + 1), dtype=np.int64)
    _try_first_jobs(subproblem, partial, machine, values, path, stop)
    if values.any():
        _take_duty(subproblem, partial, machine, int(values.argmax()), path)
    return values[:-1]


@kernel
def _take_duty(
    subproblem: LimitedSubproblem, partial: Partial, machine: int, first: int, path: IntArray
) -> int:
    add(subproblem, partial, first, machine)
    partial.closes[machine] = subproblem.closes[first]
    rest = longest_path(
        subproblem, partial, machine, subproblem.next_compatible[first], path, partial
    )
    return subproblem.weight[first] + rest


@kernel
def _try_first_jobs(
    subproblem: LimitedSubproblem,
    partial: Partial,
    machine: int,
    values: IntArray,
    path: IntArray,
    stop: StopFlag,
) -> None:
    for first in range(len(subproblem.start)):
        if partial.machine_of[first] == REJECTED and not stop[0]:
            values[first] = _take_duty(subproblem, partial, machine, first, path)
            while partial.size[machine]:
                remove(subproblem, partial, partial.duty[machine, partial.size[machine] - 1])


def offer_starts(
    search: Search,
    subproblem: LimitedSubproblem,
    flow_start: bool,
    path_start: bool,
    exchange: bool,
    replacement: bool,
) -> int:
    """Offer the chosen schedules, plain and improved. Returns the optimum without the limit."""
    problem, monitor, schedules = search.problem, search.monitor, {}
    monitor.activity = "Building the first schedules"
    tighten_by_counting(search)
    bound, unlimited = without_the_limit(search, subproblem, UNLIMITED)
    search.tighten(bound)
    if flow_start:
        schedules[LBS1] = trimmed(subproblem, unlimited)
    if path_start:
        partial = partial_of(subproblem)
        for machine in range(subproblem.machines):
            if not monitor.should_stop:
                take_best_duty(subproblem, partial, machine, monitor.stop_flag)
        schedules[LBS2] = partial.machine_of
    for name, machine_of in schedules.items():
        search.offer(plan_of(problem, subproblem, machine_of), name)
    offer_improved(search, subproblem, schedules.values(), exchange, replacement)
    return bound


@fixed_algorithm(
    name="spread-greedy",
    title="Quick schedules for spread time",
    exact=False,
    honours=(*BASIC_RULES, "spread_time"),
    problems=("operational",),
    why_not=why_not_identical,
    parameters=START,
    citation=f"{THESIS}, §4.2; {PAPER}, §4.1",
    explanation="Builds one schedule by ignoring the limit and trimming each machine's day, and "
    "another by giving each machine in turn its best duty. It improves both by swaps, and keeps "
    "the better.",
)
def spread_greedy(search: Search, **start: bool) -> None:
    if not (start["flow_start"] or start["path_start"]):
        search.monitor.note = "Both of its schedules are switched off."
    offer_starts(search, subproblem_of(search.problem), **start)
