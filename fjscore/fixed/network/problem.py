"""An instance with places, breaks or needs: sorted jobs, merged machine types, whole numbers.

Profit is the weight of the jobs served, less the cost of the legs and of the machines used. Unlike
in ``fixed.problem``, part of a duty need not be a duty, and a job that earns nothing may be of use.
"""

import math
from copy import copy
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self
from weakref import finalize

import numpy as np

from fjscore.fixed.network.legs import NO_WAY, Travel, Ways
from fjscore.fixed.network.values import whole_fleet_costs, whole_profits
from fjscore.fixed.problem import NO_LIMIT, job_rules
from fjscore.model import FixedInstance, Machine
from fjscore.model.arrays import BoolArray, IntArray, sorted_order
from fjscore.search.units import COARSE_TOTAL, TOLERANCE, Units

NETWORK_RULES = ("travel", "base", "breaks", "needs")


class Limit(NamedTuple):
    """A wait of at least ``length`` starts a new stretch. NO_LIMIT stands for none of a kind."""

    length: int  # NO_LIMIT for the limits on the whole duty
    working_time: int
    spread_time: int


@dataclass(frozen=True, eq=False)
class Network:
    """Jobs are sorted by start, then end. Never change the arrays."""

    instance: FixedInstance
    units: Units
    travel: Travel
    # By job
    original: IntArray  # its place in instance.jobs
    start: IntArray
    end: IntArray
    origin: IntArray  # a place's number
    destination: IntArray
    needs: IntArray
    # By type
    members: tuple[tuple[int, ...], ...]  # its places in instance.machines
    count: IntArray  # at most the machines that its jobs need in all
    cost: IntArray
    base: IntArray  # a place's number, or ANYWHERE
    limits: tuple[tuple[Limit, ...], ...]  # only those that may bind
    # By type and job
    allowed: BoolArray  # it may be in a duty, though perhaps not alone
    weight: IntArray  # of any sign; earned once, and the same on every type if it needs several
    out_time: IntArray  # from the base; NO_WAY if it cannot be first, as before the type's hours
    out_cost: IntArray
    back_time: IntArray  # to the base; NO_WAY if it cannot be last
    back_cost: IntArray

    @property
    def job_count(self) -> int:
        return len(self.start)

    @property
    def type_count(self) -> int:
        return len(self.count)

    @property
    def serve_all(self) -> bool:
        return self.instance.problem == "tactical"

    @property
    def turnaround(self) -> int:
        return self.instance.turnaround

    @cached_property
    def duration(self) -> IntArray:
        return self.end - self.start

    @cached_property
    def shared_weight(self) -> IntArray:
        """By job: its weight if it needs several machines, and otherwise 0."""
        first_type = self.allowed.argmax(axis=0)
        return np.where(self.needs > 1, self.weight[first_type, np.arange(self.job_count)], 0)

    @property
    def has_limits(self) -> bool:
        """Whether a working time, a spread time or a break may bind."""
        return any(self.limits)

    @cached_property
    def slack_rules(self) -> frozenset[str]:
        limits = [limit for own in self.limits for limit in own]
        whole = [limit for limit in limits if limit.length == NO_LIMIT]
        binds = {
            "working_time": any(limit.working_time < NO_LIMIT for limit in whole),
            "spread_time": any(limit.spread_time < NO_LIMIT for limit in whole),
            # Algorithms without a network route must go on refusing the instance.
            "breaks": len(whole) < len(limits) or not self.instance.has_places,
        }
        return frozenset(rule for rule, own in binds.items() if not own)

    @cached_property
    def worst(self) -> int:
        """No plan that is worth having has less profit."""
        if not self.serve_all:
            return 0
        visits, dearest_first = int(self.needs.sum()), np.argsort(-self.cost)
        used = np.diff(np.minimum(np.cumsum(self.count[dearest_first]), visits), prepend=0)
        legs = (visits + int(used.sum())) * int(self.travel.cost.max(initial=0))
        return -int(used @ self.cost[dearest_first]) - legs

    @property
    def has_many_digits(self) -> bool:
        """Whether rounding, in the units or in an LP, may stand in the way of a proof."""
        total = np.abs(self.weight).max(axis=0, initial=0).sum() - self.worst
        return bool(self.units.error or total > COARSE_TOTAL)

    def legs(self, earlier: IntArray, later: IntArray) -> Ways:
        """From the end of each earlier job to the start of the later one, in time or not."""
        return self.travel.between(self.destination[earlier], self.origin[later])

    def job_name(self, job: int) -> str:
        return str(self.instance.jobs.id[self.original[job]])

    def type_name(self, machine_type: int) -> str:
        names = [self.instance.machines[member].id for member in self.members[machine_type]]
        return "/".join(names) if len(names) <= 3 else f"{names[0]}/…/{names[-1]}"

    def part(self, jobs: IntArray, types: IntArray, count: IntArray | None = None) -> Self:
        """Only these jobs, in ascending order, and these types, all numbered anew.

        The places, their legs and the units stay as they are.
        """
        by_job = ("original", "start", "end", "origin", "destination", "needs")
        by_both = ("allowed", "weight", "out_time", "out_cost", "back_time", "back_cost")
        arrays = {key: getattr(self, key)[jobs] for key in by_job}
        arrays |= {key: getattr(self, key)[types].take(jobs, axis=1) for key in by_both}
        count = self.count[types] if count is None else count
        return replace(
            self,
            members=tuple(self.members[kind] for kind in types),
            limits=tuple(self.limits[kind] for kind in types),
            count=np.minimum(count, arrays["allowed"] @ arrays["needs"]),
            cost=self.cost[types],
            base=self.base[types],
            **arrays,
        )


def is_network(instance: FixedInstance) -> bool:
    has_breaks = any(machine.breaks for machine in instance.machines)
    return instance.has_places or has_breaks or instance.jobs.needs is not None


_networks: dict[int, Network] = {}


def network_of(instance: FixedInstance) -> Network:
    """Of any fixed-job instance, worked out once for as long as the instance lives."""
    if id(instance) not in _networks:
        # The network refers to a copy: a reference to the instance would keep both alive.
        _networks[id(instance)] = build_network(copy(instance))
        finalize(instance, _networks.pop, id(instance), None)
    return _networks[id(instance)]


def build_network(
    instance: FixedInstance, most_cost: float = math.inf, any_weight: bool = False
) -> Network:
    """Machines and legs that no plan within ``most_cost`` could have are left out.

    Without places, so are optional jobs that earn nothing, unless ``any_weight`` will do.
    """
    jobs, serve_all = instance.jobs, instance.problem == "tactical"
    order = sorted_order(jobs.start, jobs.end - jobs.start)
    start, end = jobs.start[order], jobs.end[order]
    needs = np.array(jobs.needs or np.ones(len(jobs)), dtype=np.int64)[order]
    allowed, weight = job_rules(instance, any_weight or instance.has_places)
    allowed, weight = allowed.take(order, axis=1), weight.take(order, axis=1)
    if not serve_all:  # a plan that spends more than it could earn is worse than none
        most_cost = float(weight.max(axis=0, initial=0).sum())
        allowed &= weight >= -most_cost * (1 + TOLERANCE)
    most_cost *= 1 + TOLERANCE
    travel = Travel.of(instance)
    too_dear = travel.price > most_cost
    travel = replace(
        travel, time=np.where(too_dear, NO_WAY, travel.time), price=travel.price * ~too_dear
    )
    origin, destination = travel.origin[order], travel.destination[order]

    types: dict[tuple[object, ...], list[int]] = {}
    found, stock = {}, {}
    for index, machine in enumerate(instance.machines):
        own, base = allowed[index], travel.number_of(machine.base)
        for limit in (limit for entry in machine.breaks for limit in entry[1:]):
            own &= limit is None or end - start <= limit
        opens, closes = machine.available or (-NO_LIMIT, NO_LIMIT)
        out, back = travel.between(base, origin).time, travel.between(destination, base).time
        out[~own | (start - out < opens)], back[~own | (end + back > closes)] = NO_WAY, NO_WAY
        count = instance.count_of(machine)
        stock[index] = int(needs.sum()) if count is None else count
        if serve_all and machine.cost * stock[index] > most_cost:
            stock[index] = int(most_cost / machine.cost)
        if not stock[index] or (out == NO_WAY).all() or (back == NO_WAY).all():
            continue
        horizon = int((end + back)[back != NO_WAY].max() - (start - out)[out != NO_WAY].min())
        most_work = math.inf if instance.has_places else (end - start)[own].sum(dtype=np.float64)
        limits = _binding_limits(machine, horizon, most_work)
        found[index] = (base, limits, out, back)
        price = machine.cost if serve_all else (weight[index] * own).tobytes()
        key = (base, limits, own.tobytes(), out.tobytes(), back.tobytes(), price)
        types.setdefault(key, []).append(index)

    members = tuple(map(tuple, types.values()))
    first = [member[0] for member in members]
    allowed, visits = np.ascontiguousarray(allowed[first]), int(needs.sum())
    counts = np.array([min(sum(stock[m] for m in own), visits) for own in members], np.int64)
    counts = np.minimum(counts, allowed @ needs)
    if serve_all:
        prices = np.array([instance.machines[index].cost for index in first], np.float64)
        cost, leg_cost, units = whole_fleet_costs(prices, counts, travel.price, visits)
        whole = np.zeros(allowed.shape, dtype=np.int64)
    else:
        whole, leg_cost, units = whole_profits(weight[first] * allowed, travel.price, visits)
        cost = np.zeros(len(first), dtype=np.int64)
    travel = replace(travel, cost=leg_cost)
    bases = np.array([found[index][0] for index in first], np.int64)
    out_time, back_time = (
        np.array([found[index][side] for index in first], np.int64).reshape(allowed.shape)
        for side in (2, 3)
    )
    return Network(
        instance, units, travel, order, start, end, origin, destination, needs,
        members, counts, cost, bases, tuple(found[index][1] for index in first), allowed, whole,
        out_time, travel.between(bases[:, None], origin).cost,
        back_time, travel.between(destination, bases[:, None]).cost,
    )  # fmt: skip


def _binding_limits(machine: Machine, horizon: int, most_work: float) -> tuple[Limit, ...]:
    """The whole duty's come first, if there are any."""

    def binding(length: int, work: int | None, spread: int | None) -> Limit:
        spread = NO_LIMIT if spread is None or spread >= horizon else spread
        is_slack = work is None or work >= min(horizon, spread, most_work)
        return Limit(length, NO_LIMIT if work is None or is_slack else work, spread)

    whole = binding(NO_LIMIT, machine.working_time, machine.spread_time)
    horizon, most_work = min(horizon, whole.spread_time), min(most_work, whole.working_time)
    limits = {whole, *(binding(*entry) for entry in machine.breaks)}
    return tuple(sorted((limit for limit in limits if min(limit[1:]) < NO_LIMIT), reverse=True))
