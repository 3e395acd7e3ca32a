"""Bounds that take no search."""

import numpy as np

from fjscore.fixed.bounds import machines_for_work, spans_to_cover
from fjscore.fixed.network.problem import Limit
from fjscore.fixed.network.search import NetworkSearch
from fjscore.fixed.problem import NO_LIMIT

UNLIMITED = Limit(NO_LIMIT, NO_LIMIT, NO_LIMIT)


def tighten_by_counting(search: NetworkSearch) -> None:
    """All the weight there is; or the machines for the peak, the work and the spread time."""
    network = search.network
    if not network.serve_all:
        search.tighten(int(network.weight.max(axis=0).clip(0).sum()))
        return
    start = np.repeat(network.start, network.needs)
    free_at = np.sort(np.repeat(network.end, network.needs)) + network.turnaround
    peak = np.arange(1, len(start) + 1) - np.searchsorted(free_at, start, side="right")
    whole = [own[0] if own and own[0].length == NO_LIMIT else UNLIMITED for own in network.limits]
    capacities = zip((min(limit[1:]) for limit in whole), network.count.tolist(), strict=True)
    work = sum(map(int.__mul__, network.duration.tolist(), network.needs.tolist()))
    machines = max(int(peak.max()), machines_for_work(work, sorted(capacities, reverse=True)))
    if (spread := max(limit.spread_time for limit in whole)) < NO_LIMIT:
        machines = max(machines, spans_to_cover(start, free_at, spread + network.turnaround))
    if machines > network.count.sum():
        search.prove_infeasible(
            f"It takes {machines:,} machines or more to serve every job in time, and only "
            f"{network.count.sum():,} can be used."
        )
        return
    order = np.argsort(network.cost)
    taken = np.diff(np.minimum(np.cumsum(network.count[order]), machines), prepend=0)
    search.tighten(-int(taken @ network.cost[order]))
