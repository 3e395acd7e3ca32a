"""Weights and costs that are too small to count.

One residue such as 0.1 + 0.2 - 0.3 would rob the other values of their common unit, on which the
rounding of bounds depends. So unless all values are exact, the negligible ones count as nothing,
and the bound allows for them.
"""

from dataclasses import replace

import numpy as np

from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.units import FLOAT_NOISE, TOLERANCE, Units, whole_units


def negligible_below(values: FloatArray, jobs: int) -> float:
    """So small that one for each job stays well within the tolerance of the largest value.

    Any job alone is a schedule, so no optimum is below the largest weight. The largest cost may
    well be above it: see ``Problem.within_cost``.
    """
    return float(values.max()) * TOLERANCE / 10 / max(jobs, 100)


def without_weight(units: Units, omitted: float) -> Units:
    """The units of a problem from which so much weight was left out."""
    return replace(_inexact(units, omitted), omitted=omitted * (1 + TOLERANCE))


def whole_costs(price: FloatArray, count: IntArray, jobs: int) -> tuple[IntArray, Units]:
    """By type. They are rounded down, so no fleet costs less than its units say."""
    dearest = min(float(price @ count), price.max(initial=0) * jobs)
    whole, units = whole_units(price, dearest, jobs, up=False)
    if units.error and (tiny := np.where(price < negligible_below(price, jobs), price, 0)).any():
        whole, units = whole_units(price - tiny, dearest, jobs, up=False)
        units = _inexact(units, float(tiny @ count))
    return whole, replace(units, size=-units.size)


def _inexact(units: Units, left_out: float) -> Units:
    return replace(units, error=units.error + left_out, drift=max(units.drift, FLOAT_NOISE))
