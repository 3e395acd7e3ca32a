"""Weights and costs as whole numbers, so that bounds can be rounded and compared exactly."""

import math
from dataclasses import dataclass
from fractions import Fraction

import numpy as np

from fjscore.model.arrays import FloatArray, IntArray
from fjscore.model.numbers import decimals_of, plain

EXACT_TOTAL = 2**52  # sums below this are exact in floating point
ROUNDED_DIGITS = 11  # linear programmes can still tell totals of this many digits apart


@dataclass(frozen=True)
class Units:
    """One unit of profit is worth ``size`` of the objective, negative for a cost.

    ``error`` is how far rounding can have moved a schedule's value; nearly always 0.
    """

    size: Fraction
    error: float

    def value(self, profit: float) -> float:
        return plain(float(Fraction(profit) * self.size))


def whole_units(values: FloatArray, largest_total: float, terms: int) -> tuple[IntArray, Units]:
    """The values as multiples of their greatest common divisor.

    A schedule adds up at most ``terms`` of them, to at most ``largest_total``. Values with too
    many digits for that, such as 1/3, are first rounded to 11 digits of the total.
    """
    places, error = decimals_of(values), 0.0
    # Whole numbers and money stay exact for as long as floating point allows.
    most = EXACT_TOTAL if places is not None and places <= 2 else 10**ROUNDED_DIGITS
    if places is None or largest_total * 10**places > most:
        places = min(ROUNDED_DIGITS - math.ceil(math.log10(max(largest_total, 1e-280))), 290)
        error = terms * 10.0**-places
    whole = np.rint(values * 10.0**places).astype(np.int64)
    divisor = int(np.gcd.reduce(whole, axis=None)) or 1
    return whole // divisor, Units(divisor / Fraction(10) ** places, error)
