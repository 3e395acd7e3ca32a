"""Column generation with the first-order master: for the root and the dives of large instances.

It is settled once the master's profit has stopped moving. From then on wide pricing, which proves
the bound and finds what narrow pricing cannot, gets half of the effort.
"""

import math

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.first_order_master import FirstOrderMaster
from fjscore.fixed.engine.paths.master import Duals
from fjscore.fixed.engine.paths.relaxation import Relaxation


class RoughRelaxation(Relaxation):
    master: FirstOrderMaster

    def _new_master(self, restrictions: Restrictions) -> FirstOrderMaster:
        return FirstOrderMaster(self.network, self.search.monitor)

    def enter(
        self, restrictions: Restrictions, bound: float = math.inf, prices: Duals | None = None
    ) -> None:
        super().enter(restrictions, bound, prices)
        if prices is not None:
            self.master.start_from(prices)
        self._profits: list[float] = []
        self._wide_due, self._idle_passes = 0.0, 0

    @property
    def error(self) -> float:
        return tuning.ROUGH_ERROR * self.master.typical

    @property
    def is_nearly_solved(self) -> bool:
        return super().is_nearly_solved or self._has_settled(tuning.DIVE_MOVEMENT)

    def _has_settled(self, share: float) -> bool:
        """Whether the profit has stayed within this share of a duty's of late."""
        recent = self._profits[-(rounds := tuning.SETTLING_ROUNDS) :]
        return len(recent) == rounds and max(recent) - min(recent) <= share * self.master.typical

    def _round(self) -> None:
        master = self.master
        if not master.solve():
            return
        self._read_primal()
        self._profits.append(self.profit)
        duties = self._variants(master.duals)
        is_settled = self._has_settled(tuning.PROOF_MOVEMENT)
        is_settled |= self.rounds > tuning.MOST_ROUGH_ROUNDS
        if (
            is_settled
            and self.widest > tuning.NARROW
            and self.pricer.effort.spent >= self._wide_due
        ):
            self._price_widely()
        elif self.rounds % tuning.ROUNDS_A_LABELLING == 0 or not duties:
            duties += self._price(master.duals, tuning.NARROW).duties
        if len(master.columns) > 2 * self.kept:
            master.drop_columns(self.kept)
        master.add(duties)

    def _price_widely(self) -> None:
        master, state, before = self.master, self.state, self.pricer.effort.spent
        # The least bound to hope for, rounded, or else a good step towards it.
        slack = self.error
        reach = min(tuning.BOUND_STEP * (state.bound - self.profit), master.typical)
        reach *= master.typical > tuning.MANY_UNITS
        target = math.floor(self.profit + max(slack, reach)) + 0.99
        margin, known = self._lagrangian.margin(master.duals, target), state.bound
        self._width = max(self._width, tuning.NARROW * tuning.WIDENING)
        priced = self._price(master.duals, self._width, margin)
        master.add(priced.duties)
        self._wide_due = 2 * self.pricer.effort.spent - before
        is_exact = (priced.excess <= priced.found.clip(margin) + 1e-9 * master.typical).all()
        if not is_exact and self._width < self.widest:
            self._width *= tuning.WIDENING
        elif known - state.bound < slack:
            self._idle_passes += 1
        is_met = state.bound < math.floor(self.profit + slack) + 1
        if (is_met or self._idle_passes > tuning.IDLE_PASSES) and not self._raise_penalty():
            state.finished = True
