"""Column generation: a node's linear relaxation, and a bound that does not rest on the LP solver.

Any prices on the jobs give a Lagrangian bound, since pricing bounds the best duty at those prices.
So the master only proposes prices; if it is inexact, the bound is weaker but never wrong.
"""

import math
from collections.abc import Callable
from itertools import compress

import numpy as np

from fjscore.fixed.engine.best_first import NodeState
from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.master import Master, profits_of
from fjscore.fixed.engine.paths.pricer import Duals, Priced, Pricer
from fjscore.fixed.engine.paths.rounding import rounded_plan
from fjscore.fixed.engine.paths.simplex_master import SimplexMaster
from fjscore.fixed.engine.tuning import LARGEST_PENALTY_FACTOR, PENALTY_GROWTH
from fjscore.fixed.network.plan import Duties, Duty, visits_of
from fjscore.fixed.network.search import NetworkSearch
from fjscore.model.arrays import FloatArray

ROUNDING_ERROR = 2e-13  # relative to the sizes of the terms in a bound

Relaxed = NodeState[Duals, Duty]


class Relaxation:
    """A master with the pricer. It offers every whole solution to the search."""

    def __init__(
        self, search: NetworkSearch, pricer: Pricer, restrictions: Restrictions, duties: Duties
    ) -> None:
        self.search, self.network, self.pricer = search, search.network, pricer
        self.effort = 0.0
        self._start_master(restrictions, duties)

    def _start_master(self, restrictions: Restrictions, duties: Duties) -> None:
        jobs = np.flatnonzero(restrictions.most)
        self.master: Master = SimplexMaster(self.network, self.search.monitor, jobs)
        self.enter(restrictions)
        self.add(duties)

    def add(self, duties: Duties) -> None:
        self.master.add(compress(duties, self.restrictions.allow(visits_of(duties)).tolist()))

    def enter(self, restrictions: Restrictions) -> None:
        self.restrictions, master = restrictions, self.master
        self._fixed_profits = profits_of(self.network, visits_of(restrictions.fixed))
        self._kept = tuning.KEPT_A_JOB * int(np.count_nonzero(restrictions.most)) + tuning.KEPT
        self._centre: Duals | None = None
        self._centre_bound, self._dropped_at, self._width = math.inf, -math.inf, tuning.NARROW
        master.restrict(restrictions)
        if isinstance(master, SimplexMaster) and master.stale_rows > tuning.STALE_ROWS:
            self._start_master(restrictions, master.best_columns(self._kept))

    @property
    def profit(self) -> float:
        """Of the master's solution, with the fixed duties."""
        return self.master.profit + float(self._fixed_profits.sum())

    def solve(
        self,
        bound: float = math.inf,
        prices: Duals | None = None,
        *,
        rounds: float = math.inf,
        effort: float = math.inf,
        widest: int = tuning.WIDEST,
        on_bound: Callable[[float], None] = lambda bound: None,
    ) -> Relaxed:
        """Generate columns, from a known bound and good prices if there are any.

        It ends early after so many ``rounds`` or so much ``effort``; another call goes on.
        """
        search, master, state = self.search, self.master, Relaxed(bound, prices, [])
        before, count = master.effort + self.pricer.effort, 0
        if prices is not None and self._centre is None:
            rows = {pattern: prices.rows.get(pattern, 0) for pattern in self.restrictions.rows}
            master.add(self._price(prices._replace(rows=rows), state)[0].duties)

        def spent() -> float:
            return master.effort + self.pricer.effort - before + count * tuning.ROUND_EFFORT

        while search.can_improve(state.bound) and not state.finished and master.solve():
            count, state.primal = count + 1, master.primal()
            if (plan := rounded_plan(self.network, self.restrictions, state.primal)) is not None:
                search.offer(plan)
            if not master.uses_slack and state.bound < math.floor(self.profit + 1e-6) + 1:
                state.finished = True
            elif count > rounds or spent() > effort:
                break
            else:
                state.finished = not self._improve(state, widest)
                on_bound(state.bound)
        self.effort += spent()
        state.finished &= not search.monitor.should_stop
        state.finished |= not search.can_improve(state.bound)
        state.infeasible = state.bound < search.worst
        return state

    def _improve(self, state: Relaxed, widest: int) -> bool:
        """Add columns, or raise the slacks' penalty. False if neither can change the solution."""
        master = self.master
        if duties := self._improving_duties(state, widest):
            # Dropping columns only after progress rules out cycling.
            if len(master.columns) > 2 * self._kept and master.profit > self._dropped_at:
                master.drop_columns(self._kept)
                self._dropped_at = master.profit + 1e-6
            master.add(duties)
            return True
        if master.uses_slack and master.penalty < LARGEST_PENALTY_FACTOR * master.largest:
            master.penalty, self._dropped_at = PENALTY_GROWTH * master.penalty, -math.inf
            return True
        return False

    def _improving_duties(self, state: Relaxed, widest: int) -> list[Duty]:
        """Price between the master's duals and the best prices; then at the duals; then wider."""
        search, duals = self.search, self.master.duals
        tolerance = max(1e-6, 1e-13 * self.master.largest)
        share = tuning.SMOOTHING if self._centre else 0
        while search.can_improve(state.bound) and not search.monitor.should_stop:
            prices = _mixed(self._centre or duals, duals, share)
            priced, _ = self._price(prices, state)
            fresh = [duty for duty in priced.duties if duty not in self.master]
            if duties := list(compress(fresh, self._excess(fresh, duals) > tolerance)):
                return duties
            is_exact = (priced.excess <= priced.found + tolerance).all()
            if share:
                share = 0 if share < tuning.SMOOTHING else share / 2
            elif is_exact or self._width >= widest:
                break
            else:
                self._width, self._centre_bound = self._width * tuning.WIDENING, math.inf
        return []

    def _excess(self, duties: Duties, duals: Duals) -> FloatArray:
        """Their reduced profits."""
        visits = visits_of(duties)
        paid = np.bincount(visits.duty, duals.job[visits.job], len(duties))
        excess = profits_of(self.network, visits) - paid - duals.stock[visits.type]
        for pattern, dual in duals.rows.items():
            excess -= dual * pattern.found_in(visits) if dual else 0
        return excess

    def _price(self, duals: Duals, state: Relaxed) -> tuple[Priced, float]:
        priced = self.pricer.price(self.restrictions, duals, self._width, tuning.PASSES)
        if self.search.monitor.should_stop:
            return priced._replace(duties=[]), math.inf
        state.bound = min(state.bound, self._bound(duals, priced.excess, priced.size))
        # What the bound would be if no better duty had been missed says how good the prices are.
        if (estimate := self._bound(duals, priced.found, priced.size)) < self._centre_bound:
            self._centre_bound, self._centre, state.prices = estimate, duals, duals
        return priced, estimate

    def _bound(self, duals: Duals, excess: FloatArray, size: float) -> float:
        """Profit is what the rows collect at these prices, plus the excess of the duties used."""
        network, limits = self.network, self.restrictions
        terms = np.concatenate((
            np.maximum(duals.job * limits.least, duals.job * limits.most),
            duals.stock * limits.stock,
            [max(dual * end for end in limits.rows[own]) for own, dual in duals.rows.items()],
        ))  # fmt: skip
        earned = limits.stock * excess
        size = size * min(limits.stock.sum(), limits.most.sum()) + np.abs(duals.job) @ limits.most
        size += np.abs(terms).sum() + earned.sum() + np.abs(self._fixed_profits).sum()
        size += np.abs(network.weight).max(axis=0).sum()
        collected = terms.sum() + 1e-7 + ROUNDING_ERROR * size
        bound = collected + earned.sum()
        if network.serve_all:
            # Farley's bound: no duty's excess is more than a certain multiple of its cost.
            for counted in (network.cost == 0, (network.cost == 0) | (duals.stock > 0)):
                ratio = (excess[~counted] / network.cost[~counted]).max(initial=0)
                bound = min(bound, min(collected + earned[counted].sum(), 0) / (1 + ratio) + 1e-7)
        return float(bound + self._fixed_profits.sum())


def _mixed(one: Duals, other: Duals, share: float) -> Duals:
    job, stock = (share * a + (1 - share) * b for a, b in zip(one[:2], other[:2], strict=True))
    rows = {key: share * one.rows[key] + (1 - share) * dual for key, dual in other.rows.items()}
    return Duals(job, stock, rows)
