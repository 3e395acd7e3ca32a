"""The two improvement heuristics of the 2011 paper, §3.2. They respect both kinds of limit."""

from collections.abc import Collection
from typing import cast

import numpy as np

from fjscore.fixed.problem import REJECTED
from fjscore.fixed.published.limited.partial import Partial, add, fits, partial_of, remove
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem, falling, plan_of
from fjscore.fixed.search import Search
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel
from fjscore.search.registry import Parameter

_ZERO = cast("int", np.int64(0))  # Numba would compile `add` and `remove` again for a plain 0
IMPROVED = "Best start, improved"
IMPROVEMENTS = (
    Parameter(
        "exchange",
        "Exchange and insert",
        True,
        "Improve each heuristic schedule by swapping two jobs between their machines, where that "
        "makes room for a rejected job.",
    ),
    Parameter(
        "replacement",
        "Replacement",
        True,
        "Improve each heuristic schedule by replacing a job with rejected jobs that weigh more.",
    ),
)


def offer_improved(
    search: Search,
    subproblem: LimitedSubproblem,
    schedules: Collection[IntArray],
    exchange: bool,
    replacement: bool,
) -> None:
    """Improve each starting schedule, and show the best value that results."""
    if schedules and (exchange or replacement):
        monitor = search.monitor
        monitor.activity = "Improving the first schedules"
        for machine_of in schedules:
            if not search.done:
                better = improved(subproblem, machine_of, exchange, replacement, monitor.stop_flag)
                search.offer(plan_of(search.problem, subproblem, better))
        monitor.estimate(IMPROVED, search.value(search.profit), is_bound=False)


def improved(
    subproblem: LimitedSubproblem,
    machine_of: IntArray,
    exchange: bool,
    replacement: bool,
    stop: StopFlag,
) -> IntArray:
    """The schedule after up to n best exchanges, and then up to n best replacements."""
    partial = partial_of(subproblem, machine_of)
    for used, move, order in (
        (exchange, _exchange_and_insert, falling(subproblem.weight)),
        (replacement, _replace, subproblem.by_density),
    ):
        for _ in range(len(order) if used else 0):
            if not move(subproblem, partial, order[partial.machine_of[order] == REJECTED], stop):
                break
    return partial.machine_of


@kernel
def _exchange_and_insert(
    subproblem: LimitedSubproblem, partial: Partial, rejected: IntArray, stop: StopFlag
) -> int:
    """Make the swap that admits the first possible of ``rejected``. Returns the gain."""
    machine_of, weight = partial.machine_of, subproblem.weight
    gain = one = other = newcomer = host = _ZERO
    for job in range(len(machine_of)):
        here = machine_of[job]
        if here == REJECTED or stop[0]:
            continue
        remove(subproblem, partial, job)
        for partner in range(job + 1, len(machine_of)):
            there = machine_of[partner]
            if there in (REJECTED, here) or stop[0] or not fits(subproblem, partial, partner, here):
                continue
            remove(subproblem, partial, partner)
            if fits(subproblem, partial, job, there):
                add(subproblem, partial, job, there)
                add(subproblem, partial, partner, here)
                for candidate in rejected:
                    if weight[candidate] <= gain:
                        break
                    for machine in (there, here):
                        if fits(subproblem, partial, candidate, machine):
                            gain, one, other = weight[candidate], job, partner
                            newcomer, host = candidate, machine
                remove(subproblem, partial, job)
                remove(subproblem, partial, partner)
            add(subproblem, partial, partner, there)
        add(subproblem, partial, job, here)
    if gain:
        here, there = machine_of[one], machine_of[other]
        remove(subproblem, partial, one)
        remove(subproblem, partial, other)
        add(subproblem, partial, one, there)
        add(subproblem, partial, other, here)
        add(subproblem, partial, newcomer, host)
    return gain


@kernel
def _replace(
    subproblem: LimitedSubproblem, partial: Partial, rejected: IntArray, stop: StopFlag
) -> int:
    """Make the best replacement found, and return the gain.

    The best set to put in a job's place is a knapsack problem. So each rejected job that fits is
    tried as the first, and the others follow in the order given while they fit.
    """
    machine_of, weight = partial.machine_of, subproblem.weight
    candidates, chosen = np.empty_like(rejected), np.empty_like(rejected)
    best_gain = leaver = chosen_count = _ZERO
    for job in range(len(machine_of)):
        machine = machine_of[job]
        if machine == REJECTED or stop[0]:
            continue
        remove(subproblem, partial, job)
        count, size = 0, partial.size[machine]
        for candidate in rejected:
            if fits(subproblem, partial, candidate, machine):
                candidates[count] = candidate
                count += 1
        for first in range(count):
            if stop[0]:
                break
            add(subproblem, partial, candidates[first], machine)
            gain = weight[candidates[first]] - weight[job]
            for slot in range(count):
                if fits(subproblem, partial, candidates[slot], machine):
                    add(subproblem, partial, candidates[slot], machine)
                    gain += weight[candidates[slot]]
            added = partial.size[machine] - size
            for slot in range(added - 1, -1, -1):
                if gain > best_gain:
                    chosen[slot] = partial.duty[machine, size + slot]
                remove(subproblem, partial, partial.duty[machine, size + slot])
            if gain > best_gain:
                best_gain, leaver, chosen_count = gain, job, added
        add(subproblem, partial, job, machine)
    if best_gain:
        machine = machine_of[leaver]
        remove(subproblem, partial, leaver)
        for slot in range(chosen_count):
            add(subproblem, partial, chosen[slot], machine)
    return best_gain
