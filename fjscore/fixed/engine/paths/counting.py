"""Bounds that take no search."""

import numpy as np

from fjscore.fixed.network.problem import Network
from fjscore.fixed.network.search import NetworkSearch
from fjscore.fixed.problem import NO_LIMIT


def tighten_by_counting(search: NetworkSearch) -> None:
    network = search.network
    if not network.serve_all:
        search.tighten(int(network.weight.max(axis=0).clip(0).sum()))
        return
    machines = max(_peak(network), _machines_for_the_work(network))
    if machines > network.count.sum():
        search.tighten(-np.inf)
        return
    order = np.argsort(network.cost)
    taken = np.diff(np.minimum(np.cumsum(network.count[order]), machines), prepend=0)
    search.tighten(-int(taken @ network.cost[order]))


def _peak(network: Network) -> int:
    times = np.append(network.end + network.turnaround, network.start)
    change = np.append(-network.needs, network.needs)
    return int(np.cumsum(change[np.argsort(times, kind="stable")]).max())


def _machines_for_the_work(network: Network) -> int:
    """One more than there are, if all of them could not do it."""
    work = sum(map(int.__mul__, network.duration.tolist(), network.needs.tolist()))
    most = [
        min(own[0][1:]) if own and own[0].length == NO_LIMIT else work for own in network.limits
    ]
    machines = 0
    for limit, count in sorted(zip(most, network.count.tolist(), strict=True), reverse=True):
        if work <= limit * count:
            return int(machines - (-work // limit))
        machines, work = machines + count, work - limit * count
    return machines + 1
