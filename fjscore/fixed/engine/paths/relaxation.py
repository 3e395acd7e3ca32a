"""Column generation at a node, or at a step of a dive: what its exact and rough forms share."""

import math
from abc import ABC, abstractmethod
from itertools import compress

import numpy as np

from fjscore.fixed.engine.best_first import NodeState
from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.lagrangian import Lagrangian
from fjscore.fixed.engine.paths.master import Duals, Master
from fjscore.fixed.engine.paths.pricer import Priced, Pricer
from fjscore.fixed.engine.paths.rounding import rounded_plan
from fjscore.fixed.engine.tuning import LARGEST_PENALTY_FACTOR, PENALTY_GROWTH
from fjscore.fixed.network.plan import Duties, Duty, visits_of
from fjscore.fixed.network.search import NetworkSearch

Relaxed = NodeState[Duals, Duty]


class Relaxation(ABC):
    """A master with the pricer. It offers every whole solution to the search."""

    def __init__(
        self, search: NetworkSearch, pricer: Pricer, restrictions: Restrictions, duties: Duties
    ) -> None:
        self.search, self.network, self.pricer = search, search.network, pricer
        self.widest = tuning.WIDEST
        self._start_master(restrictions, duties)

    @abstractmethod
    def _new_master(self, restrictions: Restrictions) -> Master: ...

    @abstractmethod
    def _round(self) -> None:
        """Solve the master and price once."""

    def _start_master(self, restrictions: Restrictions, duties: Duties) -> None:
        self.master = self._new_master(restrictions)
        self.enter(restrictions)
        self.add(duties)

    def add(self, duties: Duties) -> None:
        self.master.add(self._allowed(duties))

    def enter(
        self, restrictions: Restrictions, bound: float = math.inf, prices: Duals | None = None
    ) -> None:
        """Move to a node, with a known bound and good prices if there are any."""
        self.restrictions, self.state = restrictions, Relaxed(bound, prices, [])
        self._lagrangian = Lagrangian(self.network, restrictions)
        self.kept = tuning.KEPT_A_JOB * int(np.count_nonzero(restrictions.most)) + tuning.KEPT
        self._estimate, self._width, self.rounds = math.inf, tuning.NARROW, 0
        self.master.restrict(restrictions)
        self.pricer.effort.spent += tuning.ROUND_EFFORT

    @property
    def profit(self) -> float:
        """Of the master's solution, with the fixed duties."""
        return self.master.profit + self._lagrangian.fixed_profit

    @property
    def error(self) -> float:
        """How far the master's profit may be from its optimum."""
        return 1e-6

    @property
    def is_nearly_solved(self) -> bool:
        return self.rounds > tuning.ROUNDS_TO_DIVE

    @property
    def is_over(self) -> bool:
        return self.state.finished or self.master.failed or self.search.monitor.should_stop

    def step(self) -> None:
        """One round. Its effort goes to the pricer's count."""
        state, before = self.state, self.master.effort
        if self.search.can_improve(state.bound):
            self._round()
        self.rounds += 1
        self.pricer.effort.spent += tuning.ROUND_EFFORT + self.master.effort - before
        state.finished &= not self.search.monitor.should_stop
        state.finished |= not self.search.can_improve(state.bound)
        state.infeasible = state.bound < self.search.worst

    def _allowed(self, duties: Duties) -> list[Duty]:
        return list(compress(duties, self.restrictions.allow(visits_of(duties)).tolist()))

    def _read_primal(self) -> None:
        self.state.primal = primal = self.master.primal()
        plan = rounded_plan(self.network, self.pricer.rules, self.restrictions, primal)
        if plan is not None:
            self.search.offer(plan)

    def _variants(self, duals: Duals) -> list[Duty]:
        used = [duty for duty, _ in self.state.primal[: tuning.VARIED]]
        return self.pricer.variants(self.restrictions, duals, used)

    def _price(self, duals: Duals, width: int, margin: float = 0) -> Priced:
        priced, state = self.pricer.price(self.restrictions, duals, width, margin), self.state
        if self.search.monitor.should_stop:
            return priced._replace(duties=[])
        state.bound = min(state.bound, self._lagrangian.bound(duals, priced.excess, priced.size))
        # What the bound would be if no better duty had been missed says how good the prices are.
        estimate = self._lagrangian.bound(duals, priced.found)
        if estimate < self._estimate or self._estimate < self.profit - 1:
            self._estimate, state.prices = estimate, duals
        return priced

    def _raise_penalty(self) -> bool:
        """If a slack is in use, and a higher penalty could still tell."""
        master = self.master
        if master.uses_slack and master.penalty < LARGEST_PENALTY_FACTOR * master.largest:
            master.penalty *= PENALTY_GROWTH
            return True
        return False
