"""One flow as a relaxation of several, and one flow for each type once the jobs are shared out."""

from dataclasses import replace

import numpy as np

from fjscore.fixed.network.flow.leg_search import BY_TRAVEL
from fjscore.fixed.network.flow.simplex import UNLIMITED, Simplex, arcs_of
from fjscore.fixed.network.flow.time_space import TimeSpaceFlow, best_flow
from fjscore.fixed.network.groups import part_of
from fjscore.fixed.network.legs import NO_WAY
from fjscore.fixed.network.plan import Duties, Duty, visits_of
from fjscore.fixed.network.problem import Network
from fjscore.fixed.problem import NO_LIMIT
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.monitor import Monitor


def pooled(network: Network) -> Network:
    """Every machine may take any job at its best weight, and use whichever base suits each end.

    Its plans are valued by ``TimeSpaceFlow.totals``, as its machines have no one base.
    """

    def least(values: IntArray, exists: BoolArray, otherwise: int) -> IntArray:
        row = np.where(
            exists.any(axis=0), np.where(exists, values, NO_LIMIT).min(axis=0), otherwise
        )
        return np.tile(row, (network.type_count, 1))

    out, back = network.out_time != NO_WAY, network.back_time != NO_WAY
    return replace(
        network,
        allowed=np.tile(network.allowed.any(axis=0), (network.type_count, 1)),
        weight=-least(-network.weight, network.allowed, 0),
        out_time=least(network.out_time, out, NO_WAY),
        out_cost=least(network.out_cost, out, 0),
        back_time=least(network.back_time, back, NO_WAY),
        back_cost=least(network.back_cost, back, 0),
    )


def unpooled(network: Network, flow: TimeSpaceFlow, monitor: Monitor) -> list[Duty] | None:
    """Give each duty of the pooled flow to a type, at the least loss; None if one gets no type."""
    if not (duties := flow.duties()):
        return []
    visits = visits_of(duties)
    starts = visits.offset[:-1]
    first, last = visits.job[starts], visits.job[visits.offset[1:] - 1]
    out, back = network.out_time[:, first], network.back_time[:, last]
    takes = np.logical_and.reduceat(network.allowed[:, visits.job], starts, axis=1)
    kind, duty = np.nonzero(takes & (out != NO_WAY) & (back != NO_WAY))
    cost = network.cost[:, None] + network.out_cost[:, first] + network.back_cost[:, last]
    cost -= np.add.reduceat(network.weight[:, visits.job], starts, axis=1)
    travel = (out + back) * (flow.mode == BY_TRAVEL)
    size, fleet = len(duties), len(duties) + network.type_count
    simplex = Simplex(np.concatenate(([1] * size, 0 * network.count, [-size])))
    simplex.add(arcs_of(np.arange(size, fleet), fleet, network.count, 0, 0))
    pairs = simplex.add(arcs_of(duty, size + kind, 1, cost[kind, duty], travel[kind, duty]))
    if not (simplex.solve(monitor.stop_flag, UNLIMITED) and simplex.meets_demand):
        return None
    chosen = simplex.flow[pairs] > 0
    typed = zip(kind[chosen].tolist(), duty[chosen].tolist(), strict=True)
    return replanned_by_type(network, [Duty(own, duties[at].jobs) for own, at in typed], monitor)


def replanned_by_type(network: Network, duties: Duties, monitor: Monitor) -> list[Duty]:
    """Each type without limits gets the best flow through the jobs that it has now."""
    visits, replanned = visits_of(duties), []
    type_of = visits.type[visits.duty]
    for kind in np.unique(visits.type).tolist():
        own = [duty for duty in duties if duty.type == kind]
        if not network.limits[kind] and not monitor.should_stop:
            jobs, machines = np.unique(visits.job[type_of == kind], return_counts=True)
            part = part_of(network, jobs, np.array([kind]))
            if flow := best_flow(replace(part.network, needs=machines), monitor, serve_all=True):
                own = part.in_whole(flow.duties())
        replanned += own
    return replanned
