"""What an algorithm for places, breaks or needs works with, and how it is run."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.legs import MOST_COMPUTED_PAIRS, NO_WAY
from fjscore.fixed.network.plan import Duties, Duty, profit_of, schedule_of, true_value
from fjscore.fixed.network.problem import NETWORK_RULES, Network, build_network, network_of
from fjscore.fixed.profit_search import ProfitSearch, Unreported
from fjscore.model import FixedInstance, Schedule
from fjscore.model.arrays import BoolArray
from fjscore.search.monitor import Monitor
from fjscore.search.units import Units


class NetworkSearch(ProfitSearch[Duties]):
    def __init__(self, network: Network, monitor: Monitor) -> None:
        super().__init__(monitor, network.worst)
        self.network = network
        if not network.serve_all or not network.job_count:
            self.offer(())

    @property
    def units(self) -> Units:
        return self.network.units

    def _profit_of(self, plan: Duties) -> int:
        return profit_of(self.network, plan)

    def _copy_of(self, plan: Duties) -> Duties:
        return tuple(plan)

    def _true_value(self, plan: Duties) -> float:
        return true_value(self.network, plan)

    def _schedule_later(self, plan: Duties) -> Callable[[], Schedule]:
        return partial(schedule_of, self.network, plan)


class NetworkPartSearch(Unreported[Duties], NetworkSearch):
    pass


class NetworkRoute(NamedTuple):
    """How a registered algorithm takes such instances: ``function(search, **parameters)``.

    It runs only where there are jobs and machine types, and the plain cases are not settled.
    """

    function: Callable[..., None]
    honours: tuple[str, ...] = NETWORK_RULES
    why_not: Callable[[Network], str | None] = lambda network: None


def run_on_network(
    route: NetworkRoute,
    instance: FixedInstance,
    monitor: Monitor,
    exact: bool,
    settings: Mapping[str, object],
) -> None:
    search = NetworkSearch(network_of(instance), monitor)
    _settle_plain_cases(search)
    if not search.closed:
        route.function(search, **settings)
    while exact and (finer := _in_finer_units(search)):
        route.function(search := finer, **settings)
    if search.plan is not None:
        search.conclude(exact and search.network.has_many_digits, search.network.serve_all)


def _settle_plain_cases(search: NetworkSearch) -> None:
    network = search.network
    if not network.job_count or not (network.serve_all or network.type_count):
        search.prove()
    elif network.serve_all and (reason := _plainly_impossible(network)):
        search.prove_infeasible(reason)


def _plainly_impossible(network: Network) -> str | None:
    def about(jobs: BoolArray, sentence: str) -> str:
        more = int(jobs.sum()) - 1
        others = f" The same holds for {more:,} more." if more else ""
        return sentence.format(repr(network.job_name(int(jobs.argmax())))) + others

    if (unservable := network.allowed.sum(axis=0) == 0).any():
        ways = ", has no way from or to its base" * any(m.base for m in network.instance.machines)
        return about(
            unservable,
            f"No machine can take job {{}}: each is ineligible, unavailable then{ways}, or has a "
            "time limit shorter than the job.",
        )
    if (short := network.count @ network.allowed < network.needs).any():
        return about(short, "Job {} needs more machines than there are that can take it.")
    if network.travel.computed_pairs > MOST_COMPUTED_PAIRS:
        return None
    # Only a job with no way from or to any base depends on the legs between jobs.
    for base_time, place, leaves, sentence in (
        (network.out_time, network.origin, False, "No machine has a way to job {} in time."),
        (network.back_time, network.destination, True, "No machine has a way back from job {}."),
    ):
        if (stranded := (base_time == NO_WAY).all(axis=0)).any():
            table = network.travel.table
            linked = np.flatnonzero(np.diff(table.offset)) if leaves else table.to
            if (stranded := stranded & ~np.isin(place, linked)).any():
                return about(stranded, sentence)
    return None


def _in_finer_units(search: NetworkSearch) -> NetworkSearch | None:
    """A second search, if machines or legs too dear to use made the first one's units coarse."""
    network, monitor, plan = search.network, search.monitor, search.plan
    if not network.serve_all or plan is None or search.proved or monitor.should_stop:
        return None
    narrowed = build_network(network.instance, true_value(network, plan))
    is_finer = network.units.error and 2 * narrowed.units.error < network.units.error
    if not (is_finer or 2 * narrowed.worst > network.worst):
        return None
    type_of = {member: kind for kind, own in enumerate(narrowed.members) for member in own}
    finer = NetworkSearch(narrowed, monitor)
    finer.offer([Duty(type_of[network.members[kind][0]], jobs) for kind, jobs in plan])
    return finer
