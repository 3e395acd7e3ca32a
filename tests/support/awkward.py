"""Seeded draws of the numbers that real files hold and tidy tests miss.

Each drawer takes a ``random.Random`` and returns one positive weight, cost or rate. Draw all the
values of an instance with one drawer from ``VALUES``; ``mixed`` changes drawer with every value.
"""

from fractions import Fraction

SECONDS_SINCE_1970 = 1_700_000_000


def quotient(rng):
    """Such as 100/30, a monthly price by the day."""
    return rng.choice([1, 2, 7, 50, 100, 250, 1000]) / rng.choice([3, 6, 7, 12, 30, 365])


def residue(rng):
    """Tenths that were added in binary, and what is left of sums that should be 0."""
    if rng.random() < 0.3:
        return rng.choice([0.1 + 0.2 - 0.3, 1.1 + 2.2 - 3.3, 1 - 0.9 - 0.1 + 1e-16])
    return rng.choice([500, 0.1 + 0.2, 0.3, 0.1 * rng.randint(1, 30), 1.1 * rng.randint(1, 9)])


def cents_on_millions(rng):
    return (rng.choice([2, 3, 5, 50, 2000]) * 50_000_000 + rng.randint(0, 9)) / 100


def wide(rng):
    """Twelve orders of magnitude and more."""
    return float(f"{rng.choice([1, 1, 2, 7])}e{rng.choice([-6, -3, -3, 0, 3, 6, 9, 9, 11])}")


def near_the_largest(rng):
    """Whole numbers that differ only in their twelfth digit."""
    return 10**12 // rng.choice([1, 1, 2]) - rng.randint(0, 9)


def full_precision(rng):
    """Computed values, which have no common unit."""
    return rng.uniform(1, 100)


def near_tie(rng):
    """Computed values that agree to between 9 and 15 digits."""
    return rng.choice([1, 1, 2]) * 2**0.5 * (1 + rng.random() * 10.0 ** -rng.randint(9, 15))


def mixed(rng):
    return rng.choice(VALUES[:-1])(rng)


VALUES = (
    quotient,
    residue,
    cents_on_millions,
    wide,
    near_the_largest,
    full_precision,
    near_tie,
    mixed,
)


def clock(rng):
    """(origin, step): a tidy instant t becomes origin + step * t, and a length step * t."""
    return rng.choice(
        [(0, 1), (SECONDS_SINCE_1970, 1), (SECONDS_SINCE_1970, 3600), (SECONDS_SINCE_1970, 86_399)]
    )


def exact(value):
    """The number as it is written in a file."""
    return Fraction(str(value))
