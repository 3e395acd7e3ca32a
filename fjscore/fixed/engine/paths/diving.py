"""Diving: fix the duties that the relaxation uses most, solve for the rest, and repeat."""

from collections.abc import Iterator

import numpy as np

from fjscore.fixed.engine.paths import tuning
from fjscore.fixed.engine.paths.decisions import Restrictions
from fjscore.fixed.engine.paths.relaxation import Relaxation, Relaxed
from fjscore.fixed.engine.paths.rounding import packed


def dive(
    source: Relaxation, state: Relaxed, rng: np.random.Generator, noise: float
) -> Iterator[float]:
    """Yields the effort of each step."""
    search, network = source.search, source.network
    restrictions, relaxation = Restrictions(network), None
    while state.primal and search.can_improve(state.bound) and not search.done:
        primal = state.primal
        whole = [duty for duty, share in primal for _ in range(int(share + 0.001))]
        parts = [
            (d, x % 1 * (1 + noise * rng.random())) for d, x in primal if 0.001 < x % 1 < 0.999
        ]
        best = [max(parts, key=lambda part: part[1])[0]] if parts else []
        if not (taken := packed(network, restrictions, whole + best)):
            return
        restrictions = Restrictions(network, fixed=[*restrictions.fixed, *taken])
        if relaxation is None:
            columns = source.master.best_columns(3 * network.job_count + 50)
            relaxation = Relaxation(search, source.pricer, restrictions, columns)
        else:
            relaxation.enter(restrictions)
        before = relaxation.effort
        state = relaxation.solve(state.bound, state.prices, rounds=15, widest=tuning.WIDE)
        yield relaxation.effort - before
