"""Weights, machine costs and leg costs in one whole unit."""

from dataclasses import replace

import numpy as np

from fjscore.fixed.values import whole_costs
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.units import EXACT_TOTAL, FLOAT_NOISE, Units, rounded_units, whole_units


def whole_fleet_costs(
    price: FloatArray, count: IntArray, leg_price: FloatArray, visits: int
) -> tuple[IntArray, IntArray, Units]:
    """Of the types and of the legs. A plan has at most two legs for each visit to a job."""
    if not leg_price.any():
        cost, units = whole_costs(price, count, visits)
        return cost, np.zeros(len(leg_price), dtype=np.int64), units
    prices, of_leg = np.unique(leg_price, return_inverse=True)
    uses = np.append(count, np.full(len(prices), 2 * visits))
    cost, units = whole_costs(np.append(price, prices), uses, 3 * visits)
    return cost[: len(price)], cost[len(price) :][of_leg], units


def whole_profits(
    weight: FloatArray, leg_price: FloatArray, visits: int
) -> tuple[IntArray, IntArray, Units]:
    """The weights, by type and job, and the legs' costs. Both are rounded towards more profit."""
    values = np.append(weight, -leg_price)
    total = float(np.abs(weight).max(axis=0, initial=0).sum())
    total += 2 * visits * float(leg_price.max(initial=0))
    whole, units = whole_units(values, total, 3 * visits)
    if units.error and values.min() < 0:
        # Terms of both signs may cancel, so noise in each is no share of their sum. Rounding each
        # outward past its noise keeps a bound true without a margin for that.
        outward = values + np.abs(values) * FLOAT_NOISE
        whole, units = rounded_units(outward, total, 3 * visits, True, EXACT_TOTAL)
        units = replace(units, error=units.error + total * FLOAT_NOISE)
    return whole[: weight.size].reshape(weight.shape), -whole[weight.size :], units
