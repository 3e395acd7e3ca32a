"""The route for machines without limits or breaks: each group of types by its own flows."""

import math
from collections.abc import Callable
from itertools import chain

import numpy as np

from fjscore.fixed.engine.vehicles.one_flow import one_flow
from fjscore.fixed.network.flow.leg_search import NO_SECOND
from fjscore.fixed.network.flow.time_space import TimeSpaceFlow, is_one_flow
from fjscore.fixed.network.groups import Part, independent_groups
from fjscore.fixed.network.problem import Network
from fjscore.fixed.network.search import NetworkPartSearch, NetworkSearch
from fjscore.fixed.preferences.choice import Choice
from fjscore.model.fixed import EVEN_WORK


def by_flows(search: NetworkSearch) -> None:
    """It ends in a proof unless a group's tied flows have too many arcs, or too many digits."""
    parts, monitor = independent_groups(search.network), search.monitor
    apart = f" The types fall into {len(parts)} groups that share no job." * (len(parts) > 1)
    monitor.choose("flow", f"No limit binds, and the machines differ at most in cost.{apart}")

    def report() -> None:
        if all(group.plan is not None for group in groups):
            search.offer(list(chain(*(g.part.in_whole(g.plan or ()) for g in groups))))
        bounds = [group.proved_bound for group in groups]
        search.tighten(-math.inf if -math.inf in bounds else sum(bounds))

    groups = [_Group(part, search, report) for part in parts]
    for group in groups:
        group.start()
    flows = [one_flow(group) for group in groups if not search.monitor.infeasible]
    if search.plan is not None and all(flow.is_final for flow in flows):
        _prefer(search, parts, flows)


def are_flows(network: Network) -> bool:
    groups = independent_groups(network)
    return not network.has_limits and all(is_one_flow(group.network) for group in groups)


def _prefer(search: NetworkSearch, parts: list[Part], flows: list[TimeSpaceFlow]) -> None:
    """The flows have settled the preference too, unless it is for even work."""
    network, instance = search.network, search.network.instance
    if search.plan is None or instance.preference in (None, EVEN_WORK):
        return
    choice = Choice(network, search.monitor, search.plan)
    choice.offer(list(chain(*(p.in_whole(f.duties()) for p, f in zip(parts, flows, strict=True)))))
    has_all_jobs = instance.has_places or network.serve_all  # even those that earn nothing
    if has_all_jobs and all(flow.mode != NO_SECOND for flow in flows):
        choice.tighten(sum(flow.totals()[1] for flow in flows))


class _Group(NetworkPartSearch):
    """Calls ``report`` whenever its plan or its bound improves, once it has been started."""

    def __init__(self, part: Part, whole: NetworkSearch, report: Callable[[], None]) -> None:
        self.part, self._report, self._is_started = part, report, False
        super().__init__(part.network, whole.monitor)
        if whole.plan is not None:
            self.offer(part.own(whole.plan))

    def start(self) -> None:
        self._is_started = True
        self.tighten(_bound_by_counting(self.network))

    @property
    def proved_bound(self) -> float:
        if self.bound < self.worst:
            return -math.inf
        return max(self.bound, self.profit + self.ignored_gain)

    def _report_bound(self) -> None:
        if self._is_started:
            self._report()


def _bound_by_counting(network: Network) -> int:
    """All the weight there is, or the cheapest machines for the most that are busy at once."""
    if not network.serve_all:
        return int(network.weight.max(axis=0).clip(0).sum())
    times = np.append(network.end + network.turnaround, network.start)
    busy = np.cumsum(np.append(-network.needs, network.needs)[np.argsort(times, kind="stable")])
    cheapest = np.argsort(network.cost)
    used = np.diff(np.minimum(np.cumsum(network.count[cheapest]), busy.max()), prepend=0)
    return -int(used @ network.cost[cheapest])
