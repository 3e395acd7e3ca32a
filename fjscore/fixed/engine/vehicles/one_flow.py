"""Machines that differ at most in cost: one flow is exact, for the preferred figure too."""

from fjscore.fixed.engine.tuning import REPORT_SECONDS
from fjscore.fixed.network.flow.time_space import TimeSpaceFlow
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
