"""The Lagrangian bound of a node at given prices.

Profit is what the rows collect at those prices, plus the excess of the duties used. That holds for
any prices, so the master only proposes them: if it is inexact, the bound is weaker but never wrong.
"""

import numpy as np

from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.master import Duals, profits_of
from fjscore.fixed.network.plan import visits_of
from fjscore.fixed.network.problem import Network
from fjscore.model.arrays import FloatArray

ROUNDING_ERROR = 2e-13  # relative to the sizes of the terms in a bound


class Lagrangian:
    def __init__(self, network: Network, restrictions: Restrictions) -> None:
        self._network, self._limits = network, restrictions
        fixed = profits_of(network, visits_of(restrictions.fixed))
        self.fixed_profit = float(fixed.sum())
        self._size = float(np.abs(fixed).sum() + np.abs(network.weight).max(axis=0).sum())
        self._most_duties = int(min(restrictions.stock.sum(), restrictions.most.sum()))

    def bound(self, duals: Duals, excess: FloatArray, size: float = 0) -> float:
        """``excess`` bounds a duty's, by type, and was worked out from terms of up to ``size``."""
        network, limits = self._network, self._limits
        terms = np.concatenate((
            np.maximum(duals.job * limits.least, duals.job * limits.most),
            duals.stock * limits.stock,
            [max(dual * end for end in limits.rows[own]) for own, dual in duals.rows.items()],
        ))  # fmt: skip
        earned = limits.stock * excess
        size = size * self._most_duties + np.abs(duals.job) @ limits.most
        size += np.abs(terms).sum() + earned.sum() + self._size
        collected = terms.sum() + 1e-7 + ROUNDING_ERROR * size
        bound = collected + min(earned.sum(), self._most_duties * excess.max())
        if network.serve_all:
            # Farley's bound: no duty's excess is more than a certain multiple of its cost.
            for counted in (network.cost == 0, (network.cost == 0) | (duals.stock > 0)):
                ratio = (excess[~counted] / network.cost[~counted]).max(initial=0)
                bound = min(bound, min(collected + earned[counted].sum(), 0) / (1 + ratio) + 1e-7)
        return float(bound + self.fixed_profit)

    def margin(self, duals: Duals, target: float) -> float:
        """An excess for every type that would still keep the bound below the target."""
        ones, low = np.ones(self._network.type_count), 0.0
        high = max(target - self.bound(duals, 0 * ones), 0)
        for _ in range(16):
            middle = (low + high) / 2
            low, high = (
                (middle, high) if self.bound(duals, middle * ones) < target else (low, middle)
            )
        return low
