"""Weights and costs as whole numbers, so that bounds can be rounded and compared exactly.

The unit is the first of these that serves: a decimal place; a common unit of computed values, such
as 10/3 for 100/30 and 200/30; a power of two, to which the values are rounded outward. A bound on
the whole numbers then gives a bound on the values themselves.
"""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from fjscore.model.arrays import FloatArray, IntArray
from fjscore.model.numbers import EXACT_MULTIPLE, decimals_of, plain

EXACT_TOTAL = 2**52  # sums below this are exact in floating point
COARSE_TOTAL = 10**11  # linear programmes can still tell totals of so many units apart
ROUNDED_UNITS_A_TERM = 2**44  # rounding then moves an average term by under 1e-13 of itself
# How far a value may be from a multiple of a common unit, as a share of itself.
QUOTIENT_NOISE = 1e-14  # after a few products, quotients or sums
DIFFERENCE_NOISE = 1e-11  # after a subtraction of much larger numbers
FLOAT_NOISE = 2.0**-49  # covers the arithmetic on a bound and on the value that it is compared with
# Where units are not strict, a schedule is optimal if none beats it by this share of its value.
TOLERANCE = 1e-9


@dataclass(frozen=True)
class Units:
    """One unit of profit is worth ``size`` of the objective, negative for a cost."""

    size: Fraction
    error: float  # how far rounding can have moved a schedule's value; nearly always 0
    drift: float = 0  # the share of its value by which a schedule may be better than its units say
    omitted: float = 0  # the weight that was too small to count, in all
    is_fine: bool = False  # too small for a linear programme, and neither whole numbers nor money

    @property
    def is_strict(self) -> bool:
        """Whether a proof must hold to the last unit; otherwise it holds to ``TOLERANCE``."""
        return not (self.error or self.is_fine)

    def value(self, profit: float) -> float:
        # A fraction of NumPy's integers would overflow.
        exact = Fraction(int(profit) if isinstance(profit, np.integer) else profit)
        return plain(float(exact * self.size))

    def bound(self, profit: float) -> float:
        """What a bound on profit proves of the objective, in the instance's own numbers."""
        value = self.value(profit)
        if not self.error:
            return value
        margin = self.drift * abs(value) + self.omitted
        return plain(value + margin if self.size > 0 else value - margin)


def whole_units(
    values: FloatArray,
    largest_total: float,
    terms: int,
    *,
    up: bool = True,
    most_units: int = EXACT_TOTAL,
) -> tuple[IntArray, Units]:
    """The values as multiples of one unit, with no common divisor.

    A schedule adds up at most ``terms`` of them, to at most ``largest_total``. Whole numbers and
    money stay exact for as long as floating point allows; other totals get ``most_units`` at most.
    What must be rounded goes ``up``, as weights should, or down, as costs should.
    """
    decimal, places = None, decimals_of(values)
    if places is not None and _largest(values) * 10**places <= EXACT_MULTIPLE:
        whole, size = _reduced(np.rint(values * 10.0**places), Fraction(1, 10**places))
        total = largest_total / size
        if total <= (EXACT_TOTAL if places <= 2 else COARSE_TOTAL):
            return whole, Units(size, 0)
        if total <= most_units:
            decimal = whole, Units(size, 0, is_fine=True)
    return (
        _in_common_unit(values, largest_total, QUOTIENT_NOISE)
        or decimal
        or _in_common_unit(values, largest_total, DIFFERENCE_NOISE)
        or rounded_units(values, largest_total, terms, up, most_units)
    )


def _largest(values: FloatArray) -> float:
    return float(max(values.max(initial=0), -values.min(initial=0)))


def _reduced(multiples: FloatArray, size: Fraction) -> tuple[IntArray, Fraction]:
    whole = multiples.astype(np.int64)
    divisor = int(np.gcd.reduce(whole, axis=None)) or 1
    return whole // divisor, size * divisor


def _in_common_unit(
    values: FloatArray, largest_total: float, noise: float
) -> tuple[IntArray, Units] | None:
    """Divide the largest value into ever more parts, until each value is a whole number of them."""
    largest, parts = _largest(values), 1
    most_parts = COARSE_TOTAL * (largest / max(largest_total, largest))
    shares = misfits = np.abs(values[values != 0]) / largest
    if shares.min() * most_parts < 1:
        return None
    while len(misfits := misfits[_distance_from_whole(misfits * parts) > noise]):
        parts *= max(2, _simplest(float(misfits[0] * parts), noise / 2).denominator)
        if parts > most_parts:
            return None
    if (drift := float(_distance_from_whole(shares * parts).max()) + FLOAT_NOISE) > 2 * noise:
        return None
    whole, size = _reduced(np.rint(values / largest * parts), _simplest(largest, 2**-52) / parts)
    return whole, Units(size, max(drift * largest_total, math.ulp(0)), drift)


def _distance_from_whole(values: FloatArray) -> FloatArray:
    """As a share of each value."""
    distance: FloatArray = np.abs(values - np.rint(values)) / values
    return distance


def _simplest(value: float, noise: float) -> Fraction:
    """A fraction with a small denominator that is within this share of the value."""
    exact = Fraction(value)
    nearby = (exact.limit_denominator(10**digits) for digits in range(13))
    return next((near for near in nearby if abs(near - exact) <= noise * value), exact)


def rounded_units(
    values: FloatArray, largest_total: float, terms: int, up: bool, most_units: int
) -> tuple[IntArray, Units]:
    """Scaling by a power of two is exact, so each value is rounded the right way."""
    units = min(most_units, ROUNDED_UNITS_A_TERM * terms, EXACT_TOTAL - terms)
    power = math.floor(math.log2(units) - math.log2(max(largest_total, _largest(values))))
    scaled = np.ldexp(values, power)
    multiples = np.ceil(scaled) + ((values > 0) & (scaled == 0)) if up else np.floor(scaled)
    error = math.ldexp(terms * float(np.abs(multiples - scaled).max()), -power)
    whole, size = _reduced(multiples, Fraction(2) ** -power)
    is_fine = Fraction(largest_total) / size > COARSE_TOTAL
    return whole, Units(size, max(error, math.ulp(0)), FLOAT_NOISE, is_fine=is_fine)
