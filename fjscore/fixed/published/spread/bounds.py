"""The three upper bounds for a set of first jobs, and the thesis's lower bound there (§4.2)."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from fjscore.fixed.problem import REJECTED
from fjscore.fixed.published.limited.node_bound import offer_if_it_fits
from fjscore.fixed.published.limited.outcomes import VALUE, Best, offer
from fjscore.fixed.published.limited.partial import (
    FIRST_FREE,
    Partial,
    branch_off,
    fill,
    longest_path,
    open_machines,
    partial_of,
)
from fjscore.fixed.published.limited.pieces import (
    Lane,
    can_be_drawn,
    lanes_of,
    pieces_of,
    relaxed_lanes,
)
from fjscore.fixed.published.limited.preemptive import Outlook, outlook_of, relax, survey
from fjscore.fixed.published.limited.shop import Shop
from fjscore.fixed.published.spread.flow import Network, best_flow, network_for
from fjscore.fixed.search import Search
from fjscore.model.arrays import IntArray
from fjscore.search.kernels import StopFlag, kernel
from fjscore.search.registry import Parameter

UBS1, UBS2, UBS3 = "Split jobs (UBS1)", "Each machine alone (UBS2)", "Flow from first jobs (UBS3)"
UPPER_BOUNDS = (
    Parameter(
        "preemptive_bound",
        UBS1,
        True,
        "Bound each node that has all its first jobs by letting the others be split and served in "
        "part.",
    ),
    Parameter(
        "path_bound",
        UBS2,
        True,
        "Bound each set of first jobs by every machine's best duty, even if they share jobs.",
    ),
)


class LeafBounds(NamedTuple):
    preemptive: bool  # UBS1
    paths: bool  # UBS2
    flow: bool = False  # UBS3
    paths_in_turn: bool = False  # LBS2, Algorithm 4.2.4
    every_job: bool = False  # nothing but Algorithm 4.1.3, which keeps jobs that fit no machine

    @property
    def names(self) -> set[str]:
        return {name for name, used in zip((UBS1, UBS2, UBS3), self, strict=False) if used}


@kernel
def want_every_job(shop: Shop, partial: Partial, outlook: Outlook) -> None:
    """Want the jobs between the first machine's being ready and the last one's closing."""
    opens, closes = partial.ready[0], partial.closes[0]
    for machine in range(shop.machines):
        opens, closes = min(opens, partial.ready[machine]), max(closes, partial.closes[machine])
        outlook.alive[machine] = True
    for job in range(len(shop.start)):
        within = (opens <= shop.start[job]) & (shop.end[job] <= closes)
        outlook.wanted[job] = within & (partial.machine_of[job] == REJECTED)


@kernel
def _paths(shop: Shop, partial: Partial, among: Partial, trial: Partial, path: IntArray) -> int:
    """Add to ``trial`` each machine's best duty of the jobs that are free in ``among``."""
    branch_off(partial, trial)
    total = 0
    for machine in range(shop.machines):
        after_first = shop.next_compatible[partial.duty[machine, 0]]
        total += longest_path(shop, among, machine, after_first, path, trial)
    return total


@kernel
def _matters(bound: float, threshold: float, incumbent: int, stopped: int) -> bool:
    return bound > threshold and bound >= incumbent + 1 and not stopped


@kernel
def leaf_bound(
    shop: Shop, partial: Partial, trial: Partial, outlook: Outlook, network: Network,
    using: LeafBounds, best: Best, value: int, threshold: float, stop: StopFlag,
) -> float:  # fmt: skip
    """Bound the schedules with the first jobs of ``partial``, which weigh ``value``.

    The cheapest bound comes first, and none follows one that is too low to matter. A relaxation
    that happens to be a schedule is offered.
    """
    bound, figures = np.inf, best.figures

    if using.paths:
        gain, distinct = _paths(shop, partial, partial, trial, outlook.path), 0
        for machine in range(shop.machines):
            for slot in range(trial.size[machine]):
                distinct += shop.weight[trial.duty[machine, slot]]
        if distinct == gain:
            offer(best, trial.machine_of, value + gain)
        bound = float(value + gain)
        if not _matters(bound, threshold, figures[VALUE], stop[0]):
            return bound
    if using.every_job:
        want_every_job(shop, partial, outlook)
    else:
        gain = survey(shop, partial, outlook, partial.duty[0, 0])
        if gain == 0:
            offer(best, partial.machine_of, value)
        bound = min(bound, float(value + gain))
    if using.every_job or (
        using.preemptive and _matters(bound, threshold, figures[VALUE], stop[0])
    ):
        gain, of_shares = relax(shop, partial, outlook)
        bound = min(bound, value + gain + of_shares)
        if of_shares == 0 and not using.every_job:
            offer_if_it_fits(shop, partial, trial, outlook, best, value, gain, stop)
    if using.flow and _matters(bound, threshold, figures[VALUE], stop[0]):
        gain = best_flow(shop, partial, outlook, network, stop)
        if not stop[0]:
            bound = min(bound, float(value + gain))
            offer_if_it_fits(shop, partial, trial, outlook, best, value, gain, stop)
    if using.paths_in_turn and _matters(bound, threshold, figures[VALUE], stop[0]):
        offer(best, trial.machine_of, value + _paths(shop, partial, trial, trial, outlook.path))
    return bound


def show_bounds(search: Search, shop: Shop, first_jobs: IntArray, names: Collection[str]) -> None:
    """Show the named bounds for first jobs that are known to bound the whole problem."""
    shop = shop._replace(machines=len(first_jobs))
    partial, trial, outlook = partial_of(shop), partial_of(shop), outlook_of(shop)
    value = open_machines(shop, partial, first_jobs)
    survey(shop, partial, outlook, 0)

    def show(name: str, gain: float, lanes: list[Lane]) -> None:
        if name in names and not search.monitor.should_stop:
            pieces = pieces_of(search.problem, shop, lanes) if can_be_drawn(shop) else ()
            search.monitor.estimate(name, search.value(value + gain), is_bound=True, pieces=pieces)

    show(UBS1, sum(relax(shop, partial, outlook)), relaxed_lanes(shop, partial, outlook))

    lanes = []
    for machine, first in enumerate(first_jobs.tolist() if can_be_drawn(shop) else ()):
        branch_off(partial, trial)
        longest_path(shop, partial, machine, first, outlook.path, trial)
        lanes.append(lanes_of(shop, trial.machine_of)[machine])
    show(UBS2, _paths(shop, partial, partial, trial, outlook.path), lanes)

    stop = search.monitor.stop_flag
    gain = best_flow(shop, partial, outlook, network_for(shop), stop)
    branch_off(partial, trial)
    trial.closes[:] = len(shop.instants) - 1
    endless = shop._replace(closes=np.full_like(shop.closes, len(shop.instants) - 1))
    fill(endless, trial, outlook.by_start, outlook.whole, FIRST_FREE, stop)
    show(UBS3, gain, lanes_of(shop, trial.machine_of))


def show_bounds_of_optimum(search: Search, shop: Shop) -> None:
    """All three bounds for the first jobs of a proved optimum, as the thesis's tables have them."""
    assert search.plan is not None
    machines, first_jobs = np.unique(search.plan.duty_of[shop.jobs], return_index=True)
    show_bounds(search, shop, np.sort(first_jobs[machines != REJECTED]), (UBS1, UBS2, UBS3))
