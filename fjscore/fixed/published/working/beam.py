"""Filtered beam search on the working-time tree (2011 paper, §3).

At each level a greedy completion rates every child, and the best α pass the filter. Those are
bounded, and the β with the highest bounds form the next beam.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import BASIC_RULES, REJECTED
from fjscore.fixed.published.limited.dominance import (
    LimitedDominance,
    against_placing,
    against_rejecting,
)
from fjscore.fixed.published.limited.improve import improved, offer_improved
from fjscore.fixed.published.limited.node_bound import Bounds, node_bound
from fjscore.fixed.published.limited.outcomes import (
    BEAM,
    BRANCHED,
    FILTER,
    OPEN,
    VALUE,
    Best,
    end_open_node,
    judge,
    offer,
)
from fjscore.fixed.published.limited.partial import (
    LEAST_LOADED,
    MOST_LOADED,
    Partial,
    branch_off,
    fill,
    partial_of,
    place,
    restart,
    take_back,
    takes,
)
from fjscore.fixed.published.limited.preemptive import Remaining, find_remaining, remaining_of
from fjscore.fixed.published.limited.report import Report, reporting_from_root
from fjscore.fixed.published.limited.subproblem import (
    PAPER,
    LimitedSubproblem,
    falling,
    plan_of,
    subproblem_of,
    why_not_identical,
)
from fjscore.fixed.published.working.bounds import UPPER_BOUNDS, root_bound
from fjscore.fixed.published.working.branch_and_bound import RULES
from fjscore.fixed.published.working.greedy import START, job_orders, offer_greedy
from fjscore.fixed.search import Search, fixed_algorithm
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel
from fjscore.search.node_log import NOT_KEPT, NodeLog, log_node
from fjscore.search.registry import Parameter

FILTER_PER_MACHINE, BEAM_PER_MACHINE = 16, 8
MOST_CELLS = 40_000_000  # in a beam's schedules, and in its children
PARENT, MACHINE, NODE, RATING = range(4)  # the columns of a level's children


class Beam(NamedTuple):
    """The open nodes of one level."""

    machine_of: IntArray  # by node and job
    bound: FloatArray
    node: IntArray


@fixed_algorithm(
    name="working-beam",
    title="Filtered beam search for working time",
    exact=False,
    honours=(*BASIC_RULES, "working_time"),
    problems=("operational",),
    why_not=why_not_identical,
    parameters=(
        Parameter(
            "filter_width",
            "Filter width (α)",
            0,
            "How many nodes of a level are bounded. 0 means 16 for each machine.",
            0,
            100_000,
        ),
        Parameter(
            "beam_width",
            "Beam width (β)",
            0,
            "How many nodes of a level are branched. 0 means 8 for each machine.",
            0,
            100_000,
        ),
        Parameter(
            "six_rule_filter",
            "Filter by all six greedy rules",
            False,
            "Rate nodes as the paper's pseudo-code does. Its text uses weight per time alone.",
        ),
        *START,
        *UPPER_BOUNDS,
        *RULES,
    ),
    citation=f"{PAPER}, §3",
    explanation="Goes down the branch-and-bound tree level by level, and keeps only a few nodes of "
    "each. A quick greedy completion filters them, and an upper bound chooses among the rest.",
)
def working_beam(
    search: Search,
    *,
    filter_width: int,
    beam_width: int,
    six_rule_filter: bool,
    greedy_start: bool,
    exchange: bool,
    replacement: bool,
    preemptive_bound: bool,
    path_bound: bool,
    crowded_out: bool,
    **rules: bool,
) -> None:
    problem, monitor, subproblem = search.problem, search.monitor, subproblem_of(search.problem)
    schedules = offer_greedy(search, subproblem) if greedy_start else []
    bound = root_bound(search, subproblem, preemptive_bound, path_bound)
    offer_improved(search, subproblem, schedules, exchange, replacement)
    alpha = filter_width or FILTER_PER_MACHINE * subproblem.machines
    beta = beam_width or BEAM_PER_MACHINE * subproblem.machines
    if beta > (widest := MOST_CELLS // (len(subproblem.start) + 4 * subproblem.machines)):
        beta, monitor.note = widest, f"The beam was narrowed to {widest:,} nodes to fit in memory."
    with reporting_from_root(search, subproblem, bound, crowded_out) as report:
        if search.can_improve(bound):
            orders = np.array(job_orders(report.subproblem)[: 3 if six_rule_filter else 1])
            using = Bounds(preemptive_bound, path_bound)
            _descend(report, bound, alpha, beta, orders, LimitedDominance(**rules), using)
    if search.plan and not search.done:
        monitor.activity = "Improving the best schedule"
        best = search.plan.duty_of[subproblem.jobs]
        best = improved(subproblem, best, exchange, replacement, monitor.stop_flag)
        search.offer(plan_of(problem, subproblem, best))


def _descend(
    report: Report, bound: float, alpha: int, beta: int, orders: IntArray, rules: LimitedDominance,
    using: Bounds,
) -> None:  # fmt: skip
    """What is dropped keeps its bound, so a beam that drops nothing of worth ends in a proof."""
    subproblem, search = report.subproblem, report.search
    state = partial_of(subproblem), partial_of(subproblem), remaining_of(subproblem)
    nothing_placed = np.full((1, len(subproblem.start)), REJECTED)
    beam = Beam(nothing_placed, np.array([bound], float), np.array([report.root]))
    dropped, job = 0.0, 0
    while len(beam.node) and not search.monitor.out_of_nodes():
        best, log, _, stop = report.next_slice()
        children = np.empty((len(beam.node) * (subproblem.machines + 1), 4), dtype=np.int64)
        count = _branch(subproblem, beam, job, orders, rules, children, *state, best, log, stop)
        if stop[0]:
            return
        children = children[falling(children[:count, RATING])]
        for node, rating in children[children[:, NODE] != NOT_KEPT][:, NODE:].tolist():
            report.remarks[node] = f" (greedy {search.value(rating):,})"
        children, filtered = children[:alpha], children[alpha:]
        report.end_open_nodes(filtered[:, NODE], job + 1, FILTER)
        dropped = beam.bound[filtered[:, PARENT]].max(initial=dropped)

        bounds = beam.bound[children[:, PARENT]]
        _bound(subproblem, beam, job, using, children, bounds, *state, best, log, stop)
        ranked = falling(bounds)[: np.count_nonzero(bounds)]
        report.end_open_nodes(children[ranked[beta:], NODE], job + 1, BEAM)
        dropped = bounds[ranked[beta:]].max(initial=dropped)

        kept = ranked[:beta]
        beam = Beam(beam.machine_of[children[kept, PARENT]], bounds[kept], children[kept, NODE])
        beam.machine_of[:, job] = children[kept, MACHINE]
        job += 1
        report.flush()
        search.tighten(max(search.profit, beam.bound.max(initial=dropped)))


@kernel
def _branch(
    subproblem: LimitedSubproblem, beam: Beam, job: int, orders: IntArray, rules: LimitedDominance,
    children: IntArray, partial: Partial, trial: Partial, remaining: Remaining, best: Best,
    log: NodeLog, stop: StopFlag,
) -> int:  # fmt: skip
    """List and rate the children that no rule cuts. Returns how many there are."""
    count = 0
    for parent in range(len(beam.node)):
        above, ceiling = beam.node[parent], beam.bound[parent]
        if stop[0] or (job > 0 and not judge(log, best, above, job, ceiling)):
            continue
        if job > 0:  # the root is logged as branched
            end_open_node(log, best, above, job, BRANCHED)
        value, tried_empty = restart(subproblem, partial, beam.machine_of[parent]), False
        for choice in range(subproblem.machines + 1):
            machine = choice if choice < subproblem.machines else REJECTED
            if machine == REJECTED:
                outcome = against_rejecting(subproblem, partial, rules, job, remaining.path)
            elif takes(subproblem, partial, job, machine) and not tried_empty and not stop[0]:
                tried_empty = partial.size[machine] == 0
                outcome = against_placing(subproblem, partial, rules, job, machine)
            else:
                continue
            incumbent = float(best.figures[VALUE])
            node = log_node(log, above, job + 1, outcome, job, machine, np.nan, incumbent)
            if outcome != OPEN:
                continue
            weight, rating = value + place(subproblem, partial, job, machine), 0
            find_remaining(subproblem, partial, remaining, job + 1)
            for order in range(len(orders)):
                for rule in (LEAST_LOADED, MOST_LOADED):
                    branch_off(partial, trial)
                    total = weight + fill(
                        subproblem, trial, orders[order], remaining.wanted, rule, stop
                    )
                    offer(best, trial.machine_of, total)
                    rating = max(rating, total)
            take_back(subproblem, partial, job)
            if judge(log, best, node, job + 1, ceiling):
                children[count, PARENT], children[count, MACHINE] = parent, machine
                children[count, NODE], children[count, RATING] = node, rating
                count += 1
    return count


@kernel
def _bound(
    subproblem: LimitedSubproblem, beam: Beam, job: int, using: Bounds, children: IntArray,
    bounds: FloatArray, partial: Partial, trial: Partial, remaining: Remaining, best: Best,
    log: NodeLog, stop: StopFlag,
) -> None:  # fmt: skip
    """Lower ``bounds`` from the parents' to the children's own, or to 0 for a child that ends."""
    for child in range(len(children)):
        if not stop[0]:
            value = restart(subproblem, partial, beam.machine_of[children[child, PARENT]])
            value += place(subproblem, partial, job, children[child, MACHINE])
            bound = node_bound(
                subproblem, partial, trial, remaining, using, best, job + 1, value, stop
            )
            bound = min(bound, bounds[child])
            bounds[child] = bound if judge(log, best, children[child, NODE], job + 1, bound) else 0
