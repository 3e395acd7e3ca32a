"""The upper bound of a node, and the schedules that turn up on the way to it."""

from typing import NamedTuple

from fjscore.fixed.published.limited.outcomes import VALUE, Best, offer
from fjscore.fixed.published.limited.partial import (
    FIRST_FREE,
    LEAST_LOADED,
    Partial,
    branch_off,
    fill,
    longest_path,
)
from fjscore.fixed.published.limited.preemptive import Outlook, pooled_time, relax, survey
from fjscore.fixed.published.limited.shop import Shop
from fjscore.search.kernels import StopFlag, kernel


class Bounds(NamedTuple):
    """With none of them, every job that some machine still takes counts in full."""

    preemptive: bool  # UBW1 or UBS1
    path: bool = False  # UBW2
    completion: bool = False


@kernel
def offer_if_it_fits(
    shop: Shop, partial: Partial, trial: Partial, outlook: Outlook, best: Best, value: int,
    gain: int, stop: StopFlag,
) -> None:  # fmt: skip
    """Offer a relaxation's whole jobs, which add ``gain``, if they can all be dealt out."""
    if value + gain > best.figures[VALUE]:
        branch_off(partial, trial)
        if fill(shop, trial, outlook.by_start, outlook.whole, FIRST_FREE, stop) == gain:
            offer(best, trial.machine_of, value + gain)


@kernel
def node_bound(
    shop: Shop, partial: Partial, trial: Partial, outlook: Outlook, using: Bounds, best: Best,
    level: int, value: int, stop: StopFlag,
) -> float:  # fmt: skip
    """Bound the schedules that add jobs from ``level`` on to ``partial``, which weighs ``value``.

    It tries no further bound once one is too low to beat the best schedule.
    """
    wanted, figures = outlook.wanted, best.figures
    bound = float(value + survey(shop, partial, outlook, level))
    if bound == value:
        offer(best, partial.machine_of, value)
    if using.completion and bound > figures[VALUE]:
        work = 0.0
        for job in range(level, len(wanted)):
            work += shop.duration[job] * wanted[job]
        if work <= pooled_time(partial, outlook.alive):
            branch_off(partial, trial)
            gain = fill(shop, trial, shop.by_density, wanted, LEAST_LOADED, stop)
            offer(best, trial.machine_of, value + gain)
    if using.path and bound > figures[VALUE]:
        living = only = 0
        for machine in range(shop.machines):
            if outlook.alive[machine]:
                living, only = living + 1, machine
        if living == 1:
            branch_off(partial, trial)
            gain = longest_path(shop, partial, only, level, outlook.path, trial)
            bound = float(value + gain)
            if trial.room[only] >= 0:
                offer(best, trial.machine_of, value + gain)
    if using.preemptive and bound > figures[VALUE] and not stop[0]:
        of_whole_jobs, of_shares = relax(shop, partial, outlook)
        bound = min(bound, value + of_whole_jobs + of_shares)
        if of_shares == 0:
            offer_if_it_fits(shop, partial, trial, outlook, best, value, of_whole_jobs, stop)
    return bound
