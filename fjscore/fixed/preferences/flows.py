"""Without limits, travel and wait add up over the arcs of flows, so those find the least."""

import math

import numpy as np

from fjscore.fixed.network.flow.arcs import has_few_arcs
from fjscore.fixed.network.flow.leg_search import NO_SECOND
from fjscore.fixed.network.flow.pooling import pooled, replanned_by_type, unpooled
from fjscore.fixed.network.flow.tied import tied_flows
from fjscore.fixed.network.flow.time_space import best_flow, is_one_flow
from fjscore.fixed.network.groups import Part, independent_groups
from fjscore.fixed.network.plan import Duties, profit_of
from fjscore.fixed.network.problem import Network
from fjscore.fixed.network.ranking import RankedSearch, Ranking, figure_of
from fjscore.fixed.preferences.choice import Choice
from fjscore.search.units import COARSE_TOTAL


def choose_by_flows(choice: Choice, seconds: float) -> None:
    """A group of types that is not one flow gets at most its share of so many seconds."""
    groups, monitor = independent_groups(choice.network), choice.monitor
    tied = sum(not is_one_flow(group.network) for group in groups)
    figure = 0
    for group in groups:
        if not choice.done:
            with monitor.at_most(math.inf if is_one_flow(group.network) else seconds / tied):
                figure += _least_figure(choice, group)
    # The best plans all give each group its best profit. In fine units, the best is in doubt.
    if len(groups) == 1 or not choice.network.units.is_fine:
        choice.tighten(figure)


def _least_figure(choice: Choice, group: Part) -> int:
    """Improve the group's duties. Returns a bound on their figure, with their profit held."""
    network, monitor = group.network, choice.monitor
    others = [duty for duty in choice.duties if duty.type not in group.types]

    def offer(duties: Duties | None) -> None:
        if duties is not None:
            choice.offer(others + group.in_whole(duties))

    bound, relaxed, profit = 0, pooled(network), profit_of(network, group.own(choice.duties))
    flow = best_flow(relaxed, monitor) if is_one_flow(relaxed) else None
    if flow is not None and flow.mode != NO_SECOND and flow.totals()[0] == profit:
        bound = flow.totals()[1]
        offer(flow.duties() if is_one_flow(network) else unpooled(network, flow, monitor))
    if is_one_flow(network):
        return bound
    offer(replanned_by_type(network, group.own(choice.duties), monitor))
    plan = group.own(choice.duties)
    weight = figure_of(network, plan) + 1  # a unit of profit outweighs all that can be saved
    if weight > bound + 1 and _has_few_digits(network, weight) and has_few_arcs(network):
        search = RankedSearch(network, monitor, Ranking(weight, has_figure=True), plan, offer)
        tied_flows(search, flow, search.ranking)
        if math.isfinite(search.bound):
            bound = max(bound, weight * profit - max(int(search.bound), search.profit))
    return bound


def _has_few_digits(network: Network, weight: int) -> bool:
    span = int(np.abs(network.weight).max(axis=0).sum()) - network.worst
    span += int(network.travel.cost.max(initial=0)) + 1
    times = (network.end.max() - network.start[0], network.out_time.max(), network.back_time.max())
    return not network.units.is_fine and weight * span + int(max(times)) <= COARSE_TOTAL
