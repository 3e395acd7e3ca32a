"""Filtered beam search on the working-time tree (2011 paper, §3).

At each level a greedy completion rates every child, and the best α pass the filter. Those are
bounded, and the β with the highest bounds form the next beam.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import BASIC_RULES, REJECTED
from fjscore.fixed.published.limited.dominance import Rules, against_placing, against_rejecting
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
from fjscore.fixed.published.limited.preemptive import Outlook, outlook_of, survey
from fjscore.fixed.published.limited.report import Report, rooted
from fjscore.fixed.published.limited.shop import (
    PAPER,
    Shop,
    falling,
    plan_of,
    shop_of,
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
    problem, monitor, shop = search.problem, search.monitor, shop_of(search.problem)
    schedules = offer_greedy(search, shop) if greedy_start else []
    bound = root_bound(search, shop, preemptive_bound, path_bound)
    offer_improved(search, shop, schedules, exchange, replacement)
    alpha = filter_width or FILTER_PER_MACHINE * shop.machines
    beta = beam_width or BEAM_PER_MACHINE * shop.machines
    if beta > (widest := MOST_CELLS // (len(shop.start) + 4 * shop.machines)):
        beta, monitor.note = widest, f"The beam was narrowed to {widest:,} nodes to fit in memory."
    with rooted(search, shop, bound, crowded_out) as report:
        if search.can_improve(bound):
            orders = np.array(job_orders(report.shop)[: 3 if six_rule_filter else 1])
            using = Bounds(preemptive_bound, path_bound)
            _descend(report, bound, alpha, beta, orders, Rules(**rules), using)
    if search.plan and not search.done:
        monitor.activity = "Improving the best schedule"
        best = search.plan.duty_of[shop.jobs]
        best = improved(shop, best, exchange, replacement, monitor.stop_flag)
        search.offer(plan_of(problem, shop, best))


def _descend(
    report: Report, bound: float, alpha: int, beta: int, orders: IntArray, rules: Rules,
    using: Bounds,
) -> None:  # fmt: skip
    """What is dropped keeps its bound, so a beam that drops nothing of worth ends in a proof."""
    shop, search = report.shop, report.search
    state = partial_of(shop), partial_of(shop), outlook_of(shop)
    nothing_placed = np.full((1, len(shop.start)), REJECTED)
    beam = Beam(nothing_placed, np.array([bound], float), np.array([report.root]))
    dropped, job = 0.0, 0
    while len(beam.node) and not search.monitor.out_of_nodes():
        best, log, _, stop = report.next_slice()
        children = np.empty((len(beam.node) * (shop.machines + 1), 4), dtype=np.int64)
        count = _branch(shop, beam, job, orders, rules, children, *state, best, log, stop)
        if stop[0]:
            return
        children = children[falling(children[:count, RATING])]
        for node, rating in children[children[:, NODE] != NOT_KEPT][:, NODE:].tolist():
            report.remarks[node] = f" (greedy {search.value(rating):,})"
        children, filtered = children[:alpha], children[alpha:]
        report.end_open_nodes(filtered[:, NODE], job + 1, FILTER)
        dropped = beam.bound[filtered[:, PARENT]].max(initial=dropped)

        bounds = beam.bound[children[:, PARENT]]
        _bound(shop, beam, job, using, children, bounds, *state, best, log, stop)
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
    shop: Shop, beam: Beam, job: int, orders: IntArray, rules: Rules, children: IntArray,
    partial: Partial, trial: Partial, outlook: Outlook, best: Best, log: NodeLog, stop: StopFlag,
) -> int:  # fmt: skip
    """List and rate the children that no rule cuts. Returns how many there are."""
    count = 0
    for parent in range(len(beam.node)):
        above, ceiling = beam.node[parent], beam.bound[parent]
        if stop[0] or (job > 0 and not judge(log, best, above, job, ceiling)):
            continue
        if job > 0:  # the root is logged as branched
            end_open_node(log, best, above, job, BRANCHED)
        value, tried_empty = restart(shop, partial, beam.machine_of[parent]), False
        for choice in range(shop.machines + 1):
            machine = choice if choice < shop.machines else REJECTED
            if machine == REJECTED:
                outcome = against_rejecting(shop, partial, rules, job, outlook.path)
            elif takes(shop, partial, job, machine) and not tried_empty and not stop[0]:
                tried_empty = partial.size[machine] == 0
                outcome = against_placing(shop, partial, rules, job, machine)
            else:
                continue
            incumbent = float(best.figures[VALUE])
            node = log_node(log, above, job + 1, outcome, job, machine, np.nan, incumbent)
            if outcome != OPEN:
                continue
            weight, rating = value + place(shop, partial, job, machine), 0
            survey(shop, partial, outlook, job + 1)
            for order in range(len(orders)):
                for rule in (LEAST_LOADED, MOST_LOADED):
                    branch_off(partial, trial)
                    total = weight + fill(shop, trial, orders[order], outlook.wanted, rule, stop)
                    offer(best, trial.machine_of, total)
                    rating = max(rating, total)
            take_back(shop, partial, job)
            if judge(log, best, node, job + 1, ceiling):
                children[count, PARENT], children[count, MACHINE] = parent, machine
                children[count, NODE], children[count, RATING] = node, rating
                count += 1
    return count


@kernel
def _bound(
    shop: Shop, beam: Beam, job: int, using: Bounds, children: IntArray, bounds: FloatArray,
    partial: Partial, trial: Partial, outlook: Outlook, best: Best, log: NodeLog, stop: StopFlag,
) -> None:  # fmt: skip
    """Lower ``bounds`` from the parents' to the children's own, or to 0 for a child that ends."""
    for child in range(len(children)):
        if not stop[0]:
            value = restart(shop, partial, beam.machine_of[children[child, PARENT]])
            value += place(shop, partial, job, children[child, MACHINE])
            bound = node_bound(shop, partial, trial, outlook, using, best, job + 1, value, stop)
            bound = min(bound, bounds[child])
            bounds[child] = bound if judge(log, best, children[child, NODE], job + 1, bound) else 0
