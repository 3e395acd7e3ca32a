"""The two-phase heuristic of the 2011 paper, §4.

Phase 1 keeps the γ sets of first jobs with the highest bounds. Phase 2 builds a schedule from each,
with one minimum-cost flow for every machine's closing time.
"""

import numpy as np

from fjscore.fixed.problem import BASIC_RULES, REJECTED
from fjscore.fixed.published.limited.improve import improved
from fjscore.fixed.published.limited.outcomes import SOLUTION
from fjscore.fixed.published.limited.partial import (
    FIRST_FREE,
    Partial,
    fill,
    open_machines,
    partial_of,
    place,
    takes,
)
from fjscore.fixed.published.limited.preemptive import Remaining, remaining_of
from fjscore.fixed.published.limited.report import Report, reporting_from_root
from fjscore.fixed.published.limited.subproblem import (
    PAPER,
    LimitedSubproblem,
    falling,
    plan_of,
    subproblem_of,
    why_not_identical,
)
from fjscore.fixed.published.limited.tree import Roots
from fjscore.fixed.published.spread.bounds import (
    UPPER_BOUNDS,
    LeafBounds,
    show_bounds,
    show_bounds_of_optimum,
)
from fjscore.fixed.published.spread.branch_and_bound import FIRST_JOB_RULES
from fjscore.fixed.published.spread.dominance import requirements_of
from fjscore.fixed.published.spread.first_jobs import FirstJobs
from fjscore.fixed.published.spread.flow import Network, best_flow, network_for
from fjscore.fixed.published.spread.greedy import START, offer_starts
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel
from fjscore.search.node_log import NOT_KEPT
from fjscore.search.registry import Parameter

SETS_PER_MACHINE = 100
PHASE_1_SHARE = 0.8  # of the time left, so that phase 2 always has its turn
PHASED = "Best time-phased flow"


@fixed_algorithm(
    name="spread-two-phase",
    title="Two-phase flow heuristic for spread time",
    exact=False,
    honours=(*BASIC_RULES, "spread_time"),
    problems=("operational",),
    why_not=why_not_identical,
    parameters=(
        Parameter(
            "kept_sets",
            "Sets of first jobs kept (γ)",
            0,
            "How many sets go on to the second phase. 0 means 100 for each machine.",
            0,
            100_000,
        ),
        Parameter(
            "insertion",
            "Insertion",
            True,
            "After the flows, add the heaviest rejected jobs that still fit.",
        ),
        *START,
        *UPPER_BOUNDS,
        *FIRST_JOB_RULES,
    ),
    citation=f"{PAPER}, §4",
    explanation="Rates every way to give each machine its first job by an upper bound, and keeps "
    "the best few hundred. It completes each with a series of minimum-cost flows, one up to every "
    "machine's closing time.",
)
def spread_two_phase(
    search: Search,
    *,
    kept_sets: int,
    insertion: bool,
    flow_start: bool,
    path_start: bool,
    exchange: bool,
    replacement: bool,
    preemptive_bound: bool,
    path_bound: bool,
    required_jobs: bool,
    never_first: bool,
) -> None:
    monitor, subproblem = search.monitor, subproblem_of(search.problem)
    using = LeafBounds(preemptive_bound, path_bound)
    bound = offer_starts(search, subproblem, flow_start, path_start, exchange, replacement)
    with reporting_from_root(
        search, subproblem, bound, crowded_out=False, first_jobs=True
    ) as report:
        if search.can_improve(bound):
            requirements = requirements_of(subproblem, monitor, required_jobs, never_first)
            phase_1 = FirstJobs(report, requirements, using)
            with monitor.at_most(PHASE_1_SHARE * monitor.seconds_left):
                sets = phase_1.best(kept_sets or SETS_PER_MACHINE * subproblem.machines, bound)
            if phase_1.finished:
                search.tighten(sets.bound.max(initial=search.profit))
                if not search.closed:
                    show_bounds(search, subproblem, sets.first_jobs[0], using.names)
            elif not search.done:
                monitor.note = (
                    "Time ran short, so phase 1 saw only the earliest sets of first jobs."
                )
            _complete_each(report, sets, insertion, exchange, replacement)
    if search.closed:
        show_bounds_of_optimum(search, subproblem)


def _complete_each(
    report: Report, sets: Roots, insertion: bool, exchange: bool, replacement: bool
) -> None:
    subproblem, search, stop = report.subproblem, report.search, report.search.monitor.stop_flag
    search.monitor.activity = "Completing each set of first jobs"
    partial, remaining, network = (
        partial_of(subproblem),
        remaining_of(subproblem),
        network_for(subproblem),
    )
    heaviest_first, every_job = (
        falling(subproblem.weight),
        np.ones(len(subproblem.start), dtype=bool),
    )
    seen, best_flows = set(), 0
    for place_in_list, node in enumerate(sets.node.tolist()):
        if search.done:
            break
        value = phased_flows(
            subproblem, sets.first_jobs[place_in_list], partial, remaining, network, stop
        )
        if value > best_flows:
            best_flows = value
            search.monitor.estimate(PHASED, search.value(value), is_bound=False)
        if node != NOT_KEPT:
            report.solutions[node] = partial.machine_of.copy()
        schedule = partial_of(subproblem, partial.machine_of)
        if insertion:
            fill(subproblem, schedule, heaviest_first, every_job, FIRST_FREE, stop)
        if (key := hash(schedule.machine_of.tobytes())) not in seen:
            seen.add(key)
            machine_of = improved(subproblem, schedule.machine_of, exchange, replacement, stop)
            search.offer(plan_of(search.problem, subproblem, machine_of))
            report.flush()
        report.end_open_nodes(np.array([node]), subproblem.machines, SOLUTION)


@kernel
def phased_flows(
    subproblem: LimitedSubproblem, first_jobs: IntArray, partial: Partial, remaining: Remaining,
    network: Network, stop: StopFlag,
) -> int:  # fmt: skip
    """Leave in ``partial`` the schedule of Algorithm Phased MCNF, and return its weight.

    Phase k lasts until machine k closes. Its flow has the machines that are open by then, and the
    free jobs that start by then. A job that the flow takes goes to the free machine that closes
    first among those that can finish it, and is given up if there is none.
    """
    value = open_machines(subproblem, partial, first_jobs)
    for phase in range(subproblem.machines):
        until = latest = partial.closes[phase]
        for machine in range(subproblem.machines):
            remaining.alive[machine] = machine >= phase and partial.ready[machine] < until
            if remaining.alive[machine]:
                latest = partial.closes[machine]
        for job in range(len(subproblem.start)):
            free = partial.machine_of[job] == REJECTED
            remaining.wanted[job] = (
                free & (subproblem.start[job] < until) & (subproblem.end[job] <= latest)
            )
        best_flow(subproblem, partial, remaining, network, stop)
        if stop[0]:
            break
        for job in range(len(subproblem.start)):
            for machine in range(phase, subproblem.machines if remaining.whole[job] else 0):
                if takes(subproblem, partial, job, machine):
                    value += place(subproblem, partial, job, machine)
                    break
    return value
