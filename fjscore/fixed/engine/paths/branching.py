"""Choosing two decisions that between them keep every plan, and each cut off the LP's solution.

If there are none, the number of duties of each type with each beginning is whole. Then so is the
share of each duty, and the solution is a plan.
"""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise

import numpy as np

from fjscore.fixed.engine.paths.decisions import START, Decision, Pattern, acceptance
from fjscore.fixed.engine.paths.master import Primal, visits_in
from fjscore.fixed.engine.tuning import BRANCH_FRACTION, BRANCH_SHARE, COUNT_FRACTION
from fjscore.fixed.network.plan import Duty
from fjscore.fixed.network.problem import Network

Branches = tuple[Decision, Decision]  # the likelier first


def choose_branches(network: Network, primal: Primal) -> Branches | None:
    every = tuple(range(network.type_count))

    def successions(duty: Duty) -> Iterator[Pattern]:
        return (Pattern(every, pair) for pair in pairwise(duty.jobs))

    def jobs_on_types(duty: Duty) -> Iterator[Pattern]:
        return (Pattern((duty.type,), (job,)) for job in duty.jobs if len(every) > 1)

    def beginnings(duty: Duty) -> Iterator[Pattern]:
        stops = range(1, len(duty.jobs) + 1)
        return (Pattern((duty.type,), (START, *duty.jobs[:stop])) for stop in stops)

    branches = (_on_fleets if network.serve_all else _on_acceptance)(network, primal)
    # With a machine or so of each type, a job's type says more than its successor.
    is_individual = 2 * len({duty.type for duty, _ in primal}) > sum(x for _, x in primal)
    for patterns in (*(successions, jobs_on_types)[:: -1 if is_individual else 1], beginnings):
        branches = branches or _most_fractional(primal, patterns, BRANCH_FRACTION)
    return branches


def _on_acceptance(network: Network, primal: Primal) -> Branches | None:
    served = visits_in(network, primal)
    fraction = np.minimum(served, network.needs - served)
    stake = fraction / network.needs * (1 + np.abs(network.weight).max(axis=0))
    job = int(np.argmax(np.where(fraction > BRANCH_FRACTION, stake, -1)))
    if fraction[job] <= BRANCH_FRACTION:
        return None
    likely = bool(2 * served[job] >= network.needs[job])
    return acceptance(network, job, likely), acceptance(network, job, not likely)


def _on_fleets(network: Network, primal: Primal) -> Branches | None:
    """The number of all machines; then of those from each cost upward; then of each type."""
    levels = [
        tuple(np.flatnonzero(network.cost >= cost).tolist()) for cost in np.unique(network.cost)
    ]
    for fleets in (levels[:1], levels[1:], [(kind,) for kind in range(network.type_count)]):
        used = np.bincount([d.type for d, _ in primal], [x for _, x in primal], network.type_count)
        totals = {Pattern(types, ()): float(used[list(types)].sum()) for types in fleets}
        if branches := _split(totals, COUNT_FRACTION):
            return branches
    return None


def _most_fractional(
    primal: Primal, patterns: Callable[[Duty], Iterable[Pattern]], least: float
) -> Branches | None:
    totals: dict[Pattern, float] = defaultdict(float)
    for duty, share in primal:
        for pattern in patterns(duty):
            totals[pattern] += share
    return _split(totals, least)


def _split(totals: dict[Pattern, float], least: float) -> Branches | None:
    fractional = [pattern for pattern, total in totals.items() if least < total % 1 < 1 - least]
    if not fractional:
        return None
    pattern = min(fractional, key=lambda own: (len(own.run), abs(totals[own] % 1 - BRANCH_SHARE)))
    below = math.floor(totals[pattern])
    more, fewer = Decision(pattern, True, below + 1), Decision(pattern, False, below)
    return (more, fewer) if totals[pattern] % 1 >= 0.5 or not pattern.run else (fewer, more)
