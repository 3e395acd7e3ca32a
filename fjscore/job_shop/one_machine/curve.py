"""The map from τ to m(τ) (Balas et al., Figure 2), at any guesses, for display."""

import math
from collections.abc import Iterable

from fjscore.job_shop.one_machine.deadlines import TauSearch
from fjscore.job_shop.one_machine.longest_tail import longest_tail_schedule
from fjscore.job_shop.one_machine.problem import one_machine_of
from fjscore.job_shop.one_machine.tree import Tree
from fjscore.job_shop.search import Best
from fjscore.model import OneMachineInstance
from fjscore.model.shop import MAKESPAN
from fjscore.model.trace import Stage
from fjscore.search.monitor import Monitor


def tau_curve(
    instance: OneMachineInstance, taus: Iterable[int], time_limit: float = 2.0
) -> tuple[Stage, ...]:
    """m(τ) at each guess, in rising order, as far as the time allows.

    The last point may have been cut short, and then its ``bound`` is under its ``value``.
    """
    best, monitor = Best(one_machine_of(instance)), Monitor(False, MAKESPAN, time_limit)
    points, low = [], 0
    with monitor.running():
        best.offer(longest_tail_schedule(best.problem))
        search = TauSearch(best, Tree(monitor, math.inf))
        for tau in sorted(set(map(int, taus))) if instance.jobs else ():
            if monitor.should_stop:
                break
            value, low = search.guess(MAKESPAN, tau, low)
            points.append(Stage("curve", MAKESPAN, value, low, tau))
    return tuple(points)
