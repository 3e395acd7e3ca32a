"""Column generation by the simplex method, to the end: for the tree, and for small dives."""

import math
from itertools import compress

import numpy as np

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.master import Duals, profits_of
from fjscore.fixed.engine.paths.relaxation import Relaxation
from fjscore.fixed.engine.paths.simplex_master import SimplexMaster
from fjscore.fixed.network.plan import Duty, visits_of


class ExactRelaxation(Relaxation):
    master: SimplexMaster

    def _new_master(self, restrictions: Restrictions) -> SimplexMaster:
        return SimplexMaster(self.network, self.search.monitor, np.flatnonzero(restrictions.most))

    def enter(
        self, restrictions: Restrictions, bound: float = math.inf, prices: Duals | None = None
    ) -> None:
        if self.master.stale_rows > tuning.STALE_ROWS:
            self._start_master(restrictions, self.master.best_columns(self.kept))
        if prices is not None:
            rows = {pattern: prices.rows.get(pattern, 0) for pattern in restrictions.rows}
            prices = prices._replace(rows=rows)
        self._dropped_at = -math.inf
        super().enter(restrictions, bound, prices)

    def _round(self) -> None:
        master, state = self.master, self.state
        if not master.solve():
            return
        self._read_primal()
        if self._meets_bound():
            state.finished = True
        elif duties := self._improving_duties():
            # Dropping columns only after progress rules out cycling.
            if len(master.columns) > 2 * self.kept and master.profit > self._dropped_at:
                master.drop_columns(self.kept)
                self._dropped_at = master.profit + 1e-6
            master.add(duties)
        elif self._raise_penalty():
            self._dropped_at = -math.inf
        else:
            state.finished = True

    def _meets_bound(self) -> bool:
        return not self.master.uses_slack and self.state.bound < math.floor(self.profit + 1e-6) + 1

    def _improving_duties(self) -> list[Duty]:
        """Price between the master's duals and the best prices; then at the duals; then wider."""
        search, state, duals = self.search, self.state, self.master.duals
        duties = self._improving(self._allowed(self._variants(duals)))
        if len(duties) > tuning.ENOUGH_VARIANTS and self.rounds % tuning.ROUNDS_A_LABELLING:
            return duties
        share = 0 if state.prices is None else tuning.SMOOTHING if self._estimate < math.inf else 1
        margin = 0.0
        while search.can_improve(state.bound) and not search.monitor.should_stop:
            priced = self._price(_mixed(state.prices or duals, duals, share), self._width, margin)
            if (duties := duties + self._improving(priced.duties)) or self._meets_bound():
                break
            is_exact = (priced.excess <= priced.found + margin + self._tolerance).all()
            if share:
                share = 0 if share < tuning.SMOOTHING else share / 2
            elif is_exact and margin:
                margin = 0.0
            elif is_exact or self._width >= self.widest:
                break
            else:
                self._width, self._estimate = self._width * tuning.WIDENING, math.inf
                # Gains too small to change the rounded bound need not be looked for.
                margin = self._lagrangian.margin(duals, math.floor(self.profit + 1e-6) + 0.99)
        return duties

    @property
    def _tolerance(self) -> float:
        return max(1e-6, 1e-13 * self.master.largest)

    def _improving(self, duties: list[Duty]) -> list[Duty]:
        """Those that are new, and would enter the master's solution."""
        duties, duals = [duty for duty in duties if duty not in self.master], self.master.duals
        visits = visits_of(duties)
        paid = np.bincount(visits.duty, duals.job[visits.job], len(duties))
        excess = profits_of(self.network, visits) - paid - duals.stock[visits.type]
        for pattern, dual in duals.rows.items():
            excess -= dual * pattern.found_in(visits) if dual else 0
        return list(compress(duties, (excess > self._tolerance).tolist()))


def _mixed(one: Duals, other: Duals, share: float) -> Duals:
    job, stock = (share * a + (1 - share) * b for a, b in zip(one[:2], other[:2], strict=True))
    rows = {key: share * one.rows[key] + (1 - share) * dual for key, dual in other.rows.items()}
    return Duals(job, stock, rows)
