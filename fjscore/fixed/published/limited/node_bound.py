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
from fjscore.fixed.published.limited.preemptive import Remaining, find_remaining, pooled_time, relax
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem
from fjscore.search.kernels import StopFlag, kernel


class Bounds(NamedTuple):
    """With none of them, every job that some machine still takes counts in full."""

    preemptive: bool  # UBW1 or UBS1
    path: bool = False  # UBW2
    completion: bool = False


@kernel
def offer_if_it_fits(
    subproblem: LimitedSubproblem, partial: Partial, trial: Partial, remaining: Remaining,
    best: Best, value: int, gain: int, stop: StopFlag,
) -> None:  # fmt: skip
    """Offer a relaxation's whole jobs, which add ``gain``, if they can all be dealt out."""
    if value + gain > best.figures[VALUE]:
        branch_off(partial, trial)
        if fill(subproblem, trial, remaining.by_start, remaining.whole, FIRST_FREE, stop) == gain:
            offer(best, trial.machine_of, value + gain)


@kernel
def node_bound(
    subproblem: LimitedSubproblem, partial: Partial, trial: Partial, remaining: Remaining,
    using: Bounds, best: Best, level: int, value: int, stop: StopFlag,
) -> float:  # fmt: skip
    """Bound the schedules that add jobs from ``level`` on to ``partial``, which weighs ``value``.

    It tries no further bound once one is too low to beat the best schedule.
    """
    wanted, figures = remaining.wanted, best.figures
    bound = float(value + find_remaining(subproblem, partial, remaining, level))
    if bound == value:
        offer(best, partial.machine_of, value)
    if using.completion and bound > figures[VALUE]:
        work = 0.0
        for job in range(level, len(wanted)):
            work += subproblem.duration[job] * wanted[job]
        if work <= pooled_time(partial, remaining.alive):
            branch_off(partial, trial)
            gain = fill(subproblem, trial, subproblem.by_density, wanted, LEAST_LOADED, stop)
            offer(best, trial.machine_of, value + gain)
    if using.path and bound > figures[VALUE]:
        living = only = 0
        for machine in range(subproblem.machines):
            if remaining.alive[machine]:
                living, only = living + 1, machine
        if living == 1:
            branch_off(partial, trial)
            gain = longest_path(subproblem, partial, only, level, remaining.path, trial)
            bound = float(value + gain)
            if trial.room[only] >= 0:
                offer(best, trial.machine_of, value + gain)
    if using.preemptive and bound > figures[VALUE] and not stop[0]:
        of_whole_jobs, of_shares = relax(subproblem, partial, remaining)
        bound = min(bound, value + of_whole_jobs + of_shares)
        if of_shares == 0:
            offer_if_it_fits(
                subproblem, partial, trial, remaining, best, value, of_whole_jobs, stop
            )
    return bound
