"""The master programme: combine the known duties for the most profit.

It has a row for each job and each type, and the tree adds rows for its decisions. A row that asks
for something has a penalised slack, so the programme is always feasible.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from itertools import compress
from typing import NamedTuple

import numpy as np

from fjscore.fixed.engine.paths.decisions import Pattern, Restrictions
from fjscore.fixed.network.plan import Duty, Visits, legs_of, visits_of
from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import BoolArray, FloatArray, IntArray
from fjscore.search.monitor import Monitor

Primal = list[tuple[Duty, float]]  # duties with their positive shares, the largest first
ZERO = 1e-6


class Duals(NamedTuple):
    """In units of profit."""

    job: FloatArray
    stock: FloatArray  # by type; never negative
    rows: dict[Pattern, float]


def profits_of(network: Network, visits: Visits) -> FloatArray:
    """By duty. A job that needs several machines earns an equal share on each."""
    duty, count = visits.duty, len(visits.type)
    earned = network.weight[visits.type[duty], visits.job] / network.needs[visits.job]
    profit = np.bincount(duty, earned, count) - network.cost[visits.type]
    if network.travel.has_costs:
        cost = legs_of(network, visits).cost
        profit -= np.bincount(duty, cost[: len(duty)], count) + cost[len(duty) :]
    return np.asarray(profit, dtype=np.float64)


def visits_in(network: Network, primal: Primal) -> FloatArray:
    """By job."""
    visits, shares = visits_of([duty for duty, _ in primal]), np.array([x for _, x in primal])
    return np.bincount(visits.job, shares[visits.duty], network.job_count).astype(np.float64)


class Master(ABC):
    """Holds the columns. After ``solve``, a subclass has set the figures of the solution."""

    def __init__(self, network: Network, monitor: Monitor) -> None:
        self.network, self._monitor = network, monitor
        self.columns: list[Duty] = []
        self._known: set[Duty] = set()
        self._visits, self._profits = visits_of(()), np.zeros(0)
        self.effort = 0.0
        self.failed = False
        # About the most that a job can earn or cost.
        legs = 2 * int(network.travel.cost.max(initial=0))
        self.largest = float(max(np.abs(network.weight).max(), network.cost.max() + legs, 1))
        self.penalty = 2 * self.largest
        self.profit, self.uses_slack = 0.0, False
        self.share, self._loss = np.zeros(0), np.zeros(0)  # by column; loss is reduced cost
        self.duals = Duals(np.zeros(network.job_count), np.zeros(network.type_count), {})

    @abstractmethod
    def restrict(self, restrictions: Restrictions) -> None: ...

    @abstractmethod
    def solve(self) -> bool:
        """False if it was stopped, has failed, or has had its turn. Another call goes on."""

    @abstractmethod
    def _added(self, visits: Visits, profits: FloatArray) -> None: ...

    def __contains__(self, duty: Duty) -> bool:
        return duty in self._known

    def add(self, duties: Iterable[Duty]) -> None:
        """The restrictions must allow them."""
        if not (fresh := [duty for duty in dict.fromkeys(duties) if duty not in self._known]):
            return
        self._known.update(fresh)
        self.columns += fresh
        old, new = self._visits, visits_of(fresh)
        offset = np.append(old.offset, old.offset[-1] + new.offset[1:])
        self._visits = Visits(np.append(old.type, new.type), offset, np.append(old.job, new.job))
        profits = profits_of(self.network, new)
        self._profits = np.append(self._profits, profits)
        self.share, self._loss = (np.append(own, 0 * profits) for own in (self.share, self._loss))
        self._added(new, profits)

    @property
    def typical(self) -> float:
        """The size of a duty's profit."""
        return float(np.abs(self._profits).mean() or self.largest) if self.columns else self.largest

    def set_shares(self, primal: Primal) -> None:
        """A solution to start from, for a method that can use one."""
        shares = dict(primal)
        self.share = np.array([shares.get(duty, 0.0) for duty in self.columns], dtype=np.float64)

    def primal(self, most: int | None = None) -> Primal:
        used = np.flatnonzero(self.share > ZERO)
        used = used[np.argsort(-self.share[used], kind="stable")][:most]
        return list(
            zip(
                map(self.columns.__getitem__, used.tolist()), self.share[used].tolist(), strict=True
            )
        )

    def best_columns(self, most: int) -> list[Duty]:
        """The duties of the last solution, and those that came closest to being in it."""
        return [self.columns[column] for column in self._ranked()[:most].tolist()]

    def drop_columns(self, keep: int) -> None:
        """Drop the least promising duties. Pricing finds them again if they are needed."""
        kept = np.zeros(len(self.columns), dtype=bool)
        kept[self._ranked()[:keep]] = True
        self._keep(kept)

    def _ranked(self) -> IntArray:
        return np.lexsort((-np.arange(len(self.share)), self._loss, -self.share))

    def _keep(self, kept: BoolArray) -> None:
        self._known.difference_update(compress(self.columns, (~kept).tolist()))
        self.columns = list(compress(self.columns, kept.tolist()))
        types, offset, jobs = self._visits
        lengths = np.diff(offset)
        offset = np.append(0, np.cumsum(lengths[kept]))
        self._visits = Visits(types[kept], offset, jobs[np.repeat(kept, lengths)])
        self._profits, self.share = self._profits[kept], self.share[kept]
        self._loss = self._loss[kept]
