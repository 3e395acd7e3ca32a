"""The optimum without the limit, by minimum-cost flow: a bound, and the start of LBS1."""

import numpy as np

from fjscore.fixed.engine.flow import add_machine, network_of
from fjscore.fixed.overlap import colour
from fjscore.fixed.problem import REJECTED
from fjscore.fixed.published.limited.pieces import can_be_drawn, lanes_of, pieces_of
from fjscore.fixed.published.limited.shop import Shop
from fjscore.fixed.search import Search
from fjscore.model.arrays import IntArray


def without_the_limit(search: Search, shop: Shop, name: str) -> tuple[int, IntArray]:
    """Show that optimum under this name. Returns it and its schedule.

    A stopped run gets the weight of all jobs, and the schedule of the machines so far.
    """
    network, finished = network_of(shop.start, shop.free_at, shop.weight), True
    for _ in range(shop.machines):
        finished = not search.monitor.should_stop
        if not finished or add_machine(network) == 0:
            break
    taken, machine_of = network.taken, np.full(len(shop.start), REJECTED)
    machine_of[taken] = colour(shop.start[taken], shop.free_at[taken])
    if not finished:
        return int(shop.weight.sum()), machine_of
    value = int(shop.weight[taken].sum())
    lanes = lanes_of(shop, machine_of) if can_be_drawn(shop) else []
    pieces = pieces_of(search.problem, shop, lanes)
    search.monitor.estimate(name, search.value(value), is_bound=True, pieces=pieces)
    return value, machine_of
