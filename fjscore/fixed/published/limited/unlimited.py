"""The optimum without the limit, by minimum-cost flow: a bound, and the start of LBS1."""

import numpy as np

from fjscore.fixed.engine.flow import add_machine, network_of
from fjscore.fixed.overlap import colour
from fjscore.fixed.problem import REJECTED
from fjscore.fixed.published.limited.pieces import can_be_drawn, lanes_of, pieces_of
from fjscore.fixed.published.limited.subproblem import LimitedSubproblem
from fjscore.fixed.search import Search
from fjscore.model.arrays import IntArray


def without_the_limit(
    search: Search, subproblem: LimitedSubproblem, name: str
) -> tuple[int, IntArray]:
    """Show that optimum under this name. Returns it and its schedule.

    A stopped run gets the weight of all jobs, and the schedule of the machines so far.
    """
    network, finished = network_of(subproblem.start, subproblem.free_at, subproblem.weight), True
    for _ in range(subproblem.machines):
        finished = not search.monitor.should_stop
        if not finished or add_machine(network) == 0:
            break
    taken, machine_of = network.taken, np.full(len(subproblem.start), REJECTED)
    machine_of[taken] = colour(subproblem.start[taken], subproblem.free_at[taken])
    if not finished:
        return int(subproblem.weight.sum()), machine_of
    value = int(subproblem.weight[taken].sum())
    lanes = lanes_of(subproblem, machine_of) if can_be_drawn(subproblem) else []
    pieces = pieces_of(search.problem, subproblem, lanes)
    search.monitor.estimate(name, search.value(value), is_bound=True, pieces=pieces)
    return value, machine_of
