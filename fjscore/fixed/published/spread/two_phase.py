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
from fjscore.fixed.published.limited.preemptive import Outlook, outlook_of
from fjscore.fixed.published.limited.report import Report, rooted
from fjscore.fixed.published.limited.shop import (
    PAPER,
    Shop,
    falling,
    plan_of,
    shop_of,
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
    monitor, shop = search.monitor, shop_of(search.problem)
    using = LeafBounds(preemptive_bound, path_bound)
    bound = offer_starts(search, shop, flow_start, path_start, exchange, replacement)
    with rooted(search, shop, bound, crowded_out=False, first_jobs=True) as report:
        if search.can_improve(bound):
            requirements = requirements_of(shop, monitor, required_jobs, never_first)
            phase_1 = FirstJobs(report, requirements, using)
            with monitor.at_most(PHASE_1_SHARE * monitor.seconds_left):
                sets = phase_1.best(kept_sets or SETS_PER_MACHINE * shop.machines, bound)
            if phase_1.finished:
                search.tighten(sets.bound.max(initial=search.profit))
                if not search.closed:
                    show_bounds(search, shop, sets.first_jobs[0], using.names)
            elif not search.done:
                monitor.note = (
                    "Time ran short, so phase 1 saw only the earliest sets of first jobs."
                )
            _complete_each(report, sets, insertion, exchange, replacement)
    if search.closed:
        show_bounds_of_optimum(search, shop)


def _complete_each(
    report: Report, sets: Roots, insertion: bool, exchange: bool, replacement: bool
) -> None:
    shop, search, stop = report.shop, report.search, report.search.monitor.stop_flag
    search.monitor.activity = "Completing each set of first jobs"
    partial, outlook, network = partial_of(shop), outlook_of(shop), network_for(shop)
    heaviest_first, every_job = falling(shop.weight), np.ones(len(shop.start), dtype=bool)
    seen, best_flows = set(), 0
    for place_in_list, node in enumerate(sets.node.tolist()):
        if search.done:
            break
        value = phased_flows(shop, sets.first_jobs[place_in_list], partial, outlook, network, stop)
        if value > best_flows:
            best_flows = value
            search.monitor.estimate(PHASED, search.value(value), is_bound=False)
        if node != NOT_KEPT:
            report.solutions[node] = partial.machine_of.copy()
        schedule = partial_of(shop, partial.machine_of)
        if insertion:
            fill(shop, schedule, heaviest_first, every_job, FIRST_FREE, stop)
        if (key := hash(schedule.machine_of.tobytes())) not in seen:
            seen.add(key)
            machine_of = improved(shop, schedule.machine_of, exchange, replacement, stop)
            search.offer(plan_of(search.problem, shop, machine_of))
            report.flush()
        report.end_open_nodes(np.array([node]), shop.machines, SOLUTION)


@kernel
def phased_flows(
    shop: Shop, first_jobs: IntArray, partial: Partial, outlook: Outlook, network: Network,
    stop: StopFlag,
) -> int:  # fmt: skip
    """Leave in ``partial`` the schedule of Algorithm Phased MCNF, and return its weight.

    Phase k lasts until machine k closes. Its flow has the machines that are open by then, and the
    free jobs that start by then. A job that the flow takes goes to the free machine that closes
    first among those that can finish it, and is given up if there is none.
    """
    value = open_machines(shop, partial, first_jobs)
    for phase in range(shop.machines):
        until = latest = partial.closes[phase]
        for machine in range(shop.machines):
            outlook.alive[machine] = machine >= phase and partial.ready[machine] < until
            if outlook.alive[machine]:
                latest = partial.closes[machine]
        for job in range(len(shop.start)):
            free = partial.machine_of[job] == REJECTED
            outlook.wanted[job] = free & (shop.start[job] < until) & (shop.end[job] <= latest)
        best_flow(shop, partial, outlook, network, stop)
        if stop[0]:
            break
        for job in range(len(shop.start)):
            for machine in range(phase, shop.machines if outlook.whole[job] else 0):
                if takes(shop, partial, job, machine):
                    value += place(shop, partial, job, machine)
                    break
    return value
