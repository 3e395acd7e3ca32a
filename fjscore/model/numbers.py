"""Decimal weights and costs, added and written without binary noise."""

import math

import numpy as np

from fjscore.model.arrays import FloatArray

MOST_DECIMALS = 12
EXACT_MULTIPLE = 2**50  # up to so many of its last decimal place, a value's digits are certain


def decimals_of(values: FloatArray) -> int | None:
    """The fewest decimal places that write every value exactly, or None if there are too many."""
    for places in range(MOST_DECIMALS + 1):
        if np.array_equal(np.round(values, places), values):
            return places
    return None


def plain(value: float) -> float:
    """A whole number as an int, so that it is written without '.0'."""
    return int(value) if float(value).is_integer() else float(value)


def decimal_sum(values: FloatArray) -> float:
    """The sum as a person would work it out: 0.1 and 0.2 make 0.3."""
    places = decimals_of(values)
    if (
        places is not None
        and np.abs(scaled := values * 10.0**places).max(initial=0) <= EXACT_MULTIPLE
    ):
        whole = np.rint(scaled).astype(np.int64)
        fits = np.abs(scaled).sum() < 2**62
        return plain((int(whole.sum()) if fits else sum(whole.tolist())) / 10**places)
    return plain(math.fsum(values.tolist()))
