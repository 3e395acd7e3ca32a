"""The two lower bounds of §5.3: heaviest weight first, and one longest path for each machine."""

import numpy as np

from fjscore.fixed.bounds import tighten_by_counting
from fjscore.fixed.problem import BASIC_RULES, REJECTED
from fjscore.fixed.published.general.subproblem import (
    NO_JOB,
    THESIS,
    GeneralSubproblem,
    plan_of,
    subproblem_of,
)
from fjscore.fixed.published.general.upper_bounds import quick_bounds, upper_bounds
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel
from fjscore.search.registry import Parameter

HEAVIEST_FIRST, LONGEST_PATHS = "Heaviest first (LBG1)", "Longest paths (LBG2)"
STEPS_BEFORE_HEEDING_STOP = 2_000_000  # so that even a run with no time has a schedule

LOWER_BOUNDS = (
    Parameter(
        "heaviest_first",
        HEAVIEST_FIRST,
        True,
        "Go through all weights from the largest down, and place each job where it still fits.",
    ),
    Parameter(
        "longest_paths",
        LONGEST_PATHS,
        True,
        "Give each machine in turn its most valuable chain of the jobs that are left.",
    ),
)


@kernel
def _priority(job: int) -> int:
    return (job * 2654435761) & 0xFFFFFFFF


@kernel
def _insert(below: IntArray, top: int, job: int) -> None:
    """Add a job to a treap: a search tree in time order, which scattered priorities balance."""
    parent, side, node = top, 0, below[top, 0]
    while node != NO_JOB and _priority(node) > _priority(job):
        parent, side = node, int(job > node)
        node = below[parent, side]
    below[parent, side] = job
    early, early_side, late, late_side = job, 0, job, 1
    while node != NO_JOB:
        if node < job:
            below[early, early_side] = node
            early, early_side, node = node, 1, below[node, 1]
        else:
            below[late, late_side] = node
            late, late_side, node = node, 0, below[node, 0]
    below[early, early_side] = below[late, late_side] = NO_JOB


@kernel
def place_in_order(subproblem: GeneralSubproblem, pairs: IntArray, stop: StopFlag) -> IntArray:
    """Try each pair, job × number of types + type, on the first machine where the job fits."""
    start, free_at, kind = subproblem.start, subproblem.free_at, subproblem.kind
    jobs, types = subproblem.weight.shape
    machine_of = np.full(jobs, REJECTED)
    below = np.full((jobs + len(kind), 2), NO_JOB)  # machine k's treap hangs from jobs + k
    first_machine = np.zeros(types + 1, np.int64)
    for machine in range(len(kind)):
        first_machine[kind[machine] + 1] = machine + 1
    steps = 0
    for pair in pairs:
        job, own = pair // types, pair % types
        if steps > STEPS_BEFORE_HEEDING_STOP and stop[0]:
            break
        for machine in range(first_machine[own], first_machine[own + 1]):
            if machine_of[job] != REJECTED:
                break
            node, steps = below[jobs + machine, 0], steps + 1
            while node != NO_JOB and (free_at[node] <= start[job] or free_at[job] <= start[node]):
                node = below[node, int(job > node)]
            if node == NO_JOB:
                _insert(below, jobs + machine, job)
                machine_of[job] = machine
    return machine_of


def by_heaviest_first(subproblem: GeneralSubproblem, stop: StopFlag) -> IntArray:
    """Each job's machine by Algorithm 5.3.2, in O(nm log nm)."""
    weights = subproblem.weight.ravel()
    pairs = np.flatnonzero(weights)
    lightness = weights.max() - weights[pairs]
    narrow = lightness.astype(np.min_scalar_type(lightness.max()))  # sorts much faster
    return place_in_order(subproblem, pairs[np.argsort(narrow, kind="stable")], stop)


@kernel
def by_longest_paths(subproblem: GeneralSubproblem, stop: StopFlag) -> IntArray:
    """Each job's machine by Algorithm 5.3.3, in O(nm)."""
    jobs, next_compatible, weight = (
        len(subproblem.start),
        subproblem.next_compatible,
        subproblem.weight,
    )
    machine_of, best_from = np.full(jobs, REJECTED), np.zeros(jobs + 1, np.int64)
    for machine in range(len(subproblem.kind)):
        if machine * jobs > STEPS_BEFORE_HEEDING_STOP and stop[0]:
            break
        own = subproblem.kind[machine]
        for job in range(jobs - 1, -1, -1):
            gain = weight[job, own] if machine_of[job] == REJECTED else 0
            best_from[job] = max(best_from[job + 1], gain + best_from[next_compatible[job]])
        job = 0
        while job < jobs:
            if best_from[job] > best_from[job + 1]:
                machine_of[job], job = machine, next_compatible[job]
            else:
                job += 1
    return machine_of


def lower_bounds(
    search: Search, subproblem: GeneralSubproblem, heaviest_first: bool, longest_paths: bool
) -> dict[str, IntArray]:
    """Each job's machine in the chosen schedules, by their names."""
    monitor, found = search.monitor, {}
    if longest_paths:
        found[LONGEST_PATHS] = by_longest_paths(subproblem, monitor.stop_flag)
    if heaviest_first and not (found and monitor.should_stop):
        found[HEAVIEST_FIRST] = by_heaviest_first(subproblem, monitor.stop_flag)
    return found


@fixed_algorithm(
    name="general-greedy",
    title="Greedy schedules for general weights",
    exact=False,
    honours=BASIC_RULES,
    problems=("operational",),
    parameters=LOWER_BOUNDS,
    citation=f"{THESIS}, §5.3, Algorithms 5.3.1 to 5.3.3",
    explanation="Builds one schedule by taking the largest weights first, and another by giving "
    "each machine in turn its best chain of jobs. Bounds that let jobs be split, or earn their "
    "best weight anywhere, tell how far from the optimum the better one can be.",
)
def general_greedy(search: Search, heaviest_first: bool = True, longest_paths: bool = True) -> None:
    problem, subproblem = search.problem, subproblem_of(search.problem)
    tighten_by_counting(search)
    for name, machine_of in lower_bounds(search, subproblem, heaviest_first, longest_paths).items():
        search.offer(plan_of(problem, subproblem, machine_of), name)
    for bound in upper_bounds(search, subproblem, quick_bounds(subproblem)):
        search.tighten(bound.value, bound.name, bound.pieces)
