"""One flow: exact for machines that differ at most in cost, and a relaxation for any others."""

import math

from fjscore.fixed.engine.tuning import REPORT_SECONDS
from fjscore.fixed.network.flow.pooling import pooled, unpooled
from fjscore.fixed.network.flow.time_space import TimeSpaceFlow, is_one_flow
from fjscore.fixed.network.search import NetworkSearch


def one_flow(search: NetworkSearch) -> TimeSpaceFlow:
    monitor = search.monitor
    monitor.activity = "Sending machines through the time-space network"
    flow, due = TimeSpaceFlow(search.network, monitor), monitor.seconds + REPORT_SECONDS
    for _ in flow.rounds():
        if flow.has_plan and not search.closed and (began := monitor.seconds) > due:
            search.offer(flow.duties())
            if flow.has_best_objective():
                search.prove()
            due = monitor.seconds + max(REPORT_SECONDS, 4 * (monitor.seconds - began))
    if flow.has_plan:
        search.offer(flow.duties())
    if flow.is_final:
        search.prove()
    return flow


def pooled_flow(search: NetworkSearch) -> TimeSpaceFlow | None:
    """A bound, and often a plan. Returns the flow if it has prices to start the tied flows from."""
    network, monitor = search.network, search.monitor
    if not is_one_flow(relaxed := pooled(network)):
        return None
    monitor.activity = "Pooling the types of machine"
    flow = TimeSpaceFlow(relaxed, monitor)
    for _ in flow.rounds():
        pass
    if not flow.is_final:
        return None
    search.tighten(flow.totals()[0] if flow.has_plan else -math.inf)
    if flow.has_plan and (duties := unpooled(network, flow, monitor)) is not None:
        search.offer(duties)
    return flow
