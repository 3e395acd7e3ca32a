"""An exact search of the *core*: the arcs whose reduced costs leave room for a better plan."""

import math
from collections.abc import Sequence

import numpy as np

from fjscore.fixed.network.flow.arcs import TiedArcs
from fjscore.fixed.network.search import NetworkSearch
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.cp_sat import cp_sat_model, run_cp_sat
from fjscore.search.highs import highs_findings

TRIAL_ARCS_A_ROW = 1.5  # a core twice as large as this is first tried at this size
LARGEST_TRUSTED_PROFIT = 1e7  # beyond this, HiGHS's tolerances could cut off the best plan


def is_small_core(search: NetworkSearch, arcs: TiedArcs, bound_with: FloatArray) -> bool:
    """Whether it is searched whole, with no trial on a part."""
    return bool((bound_with > search.profit).sum() <= 2 * TRIAL_ARCS_A_ROW * len(arcs.limit))


def search_cores(
    search: NetworkSearch, arcs: TiedArcs, profit: IntArray, bound_with: FloatArray
) -> None:
    """``bound_with`` holds for the plans that have each arc."""
    size = int(TRIAL_ARCS_A_ROW * len(arcs.limit))
    while not search.done:
        aim = search.profit + search.ignored_gain + 1
        is_last = (bound_with >= aim).sum() <= 2 * size or np.isinf(bound_with).all()
        if not is_last:
            aim = max(aim, math.floor(-np.partition(-bound_with, size)[size]))
        core = np.flatnonzero(bound_with >= aim)
        _search_core(search, arcs, profit, core, aim)
        if is_last:
            return
        size = 2 * len(core)


def _search_core(
    search: NetworkSearch, arcs: TiedArcs, profit: IntArray, core: IntArray, aim: int
) -> None:
    """A plan with an arc outside the core is worth less than the aim."""
    monitor, programme = search.monitor, arcs.programme(core, profit)

    def on_solution(values: Sequence[int] | FloatArray) -> None:
        if (duties := arcs.duties(core, np.array(values))) is not None:
            search.offer(duties)

    def on_bound(bound: float) -> None:
        search.tighten(max(bound, aim - 1, search.profit))

    if np.abs(programme.profit).max(initial=0) > LARGEST_TRUSTED_PROFIT or not len(core):
        if (model := cp_sat_model(programme, monitor)) is not None:
            tuning = "linearization_level: 2"
            run_cp_sat(model, monitor, 1, on_solution, lambda loss: on_bound(0.25 - loss), tuning)
        return
    monitor.activity, nodes_before = "HiGHS is searching the core", monitor.node_count
    for values, bound, nodes, _ in highs_findings(programme, monitor):
        monitor.node_count = nodes_before + max(nodes, 0)
        if values is not None:
            on_solution(values)
        on_bound(bound + 1e-3 + 1e-11 * abs(bound) if math.isfinite(bound) else bound)
        if search.closed:
            return
    monitor.out_of_nodes()
