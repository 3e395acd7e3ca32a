"""The route for machines without limits or breaks: each group of types by its own flows."""

from itertools import chain

from fjscore.fixed.engine.paths.counting import tighten_by_counting
from fjscore.fixed.engine.paths.first_plan import first_duties
from fjscore.fixed.engine.tuning import FIRST_FIT_JOBS, FIRST_FIT_PLACES, FIRST_SHARE, SECOND_SHARE
from fjscore.fixed.engine.vehicles.one_flow import one_flow, pooled_flow
from fjscore.fixed.network.flow.arcs import has_few_arcs
from fjscore.fixed.network.flow.leg_search import NO_SECOND
from fjscore.fixed.network.flow.tied import tied_flows
from fjscore.fixed.network.flow.time_space import TimeSpaceFlow, is_one_flow
from fjscore.fixed.network.group_search import GroupSearch, group_searches
from fjscore.fixed.network.groups import Part
from fjscore.fixed.network.search import NetworkSearch
from fjscore.fixed.preferences.choice import Choice
from fjscore.model.fixed import EVEN_WORK


def by_flows(search: NetworkSearch) -> None:
    """It ends in a proof unless a group's tied flows have too many arcs, or too many digits."""
    groups, monitor = group_searches(search), search.monitor
    are_single = [is_one_flow(group.network) for group in groups]
    apart = f" The types fall into {len(groups)} groups that share no job." * (len(groups) > 1)
    if all(are_single):
        monitor.choose("flow", f"No limit binds, and the machines differ at most in cost.{apart}")
    else:
        monitor.choose("lp-core", f"No limit binds, so each type of machine is a flow.{apart}")

    for group, single in zip(groups, are_single, strict=True):
        tighten_by_counting(group)
        is_slower = single and group.network.job_count > FIRST_FIT_JOBS
        if group.network.travel.place_count <= FIRST_FIT_PLACES and not is_slower:
            first_duties(group)
    flows = [
        None if group.closed or monitor.infeasible else (one_flow if single else pooled_flow)(group)
        for group, single in zip(groups, are_single, strict=True)
    ]
    final = [flow for flow in flows if flow and flow.is_final]
    if not all(are_single):
        _tie(search, list(zip(groups, flows, strict=True)))
    elif len(final) == len(groups):
        _prefer(search, [group.part for group in groups], final)


def _tie(search: NetworkSearch, groups: list[tuple[GroupSearch, TimeSpaceFlow | None]]) -> None:
    """One that outlasts its share of the time waits for a second turn."""
    monitor = search.monitor
    waiting = [pair for pair in groups if not pair[0].closed and has_few_arcs(pair[0].network)]
    for shares in (FIRST_SHARE, SECOND_SHARE):
        turn, waiting = waiting, []
        for left, (group, pool) in zip(range(len(turn), 0, -1), turn, strict=True):
            if search.done:
                return
            with monitor.at_most(monitor.seconds_left * min(1, shares / left)):
                tied_flows(group, pool)
                if monitor.should_stop and not group.closed:
                    waiting.append((group, pool))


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
