"""Limits on what an instance may hold, and the checks that all problems share."""

from collections import Counter

import numpy as np

from fjscore.model.errors import InputError

LARGEST_TIME = 4 * 10**15  # differences stay exact in floating point
LARGEST_VALUE = 10**12
DATETIME_RANGE = (-62_135_596_800, 253_402_300_799)  # the years 1 to 9999

Downtime = tuple[tuple[int, int], ...]  # half-open intervals; they may overlap


def all_differ(ids: list[str]) -> bool:
    """Sorting a million hashes takes a quarter of the time of filling a set."""
    hashes = np.fromiter(map(hash, ids), np.int64, len(ids))
    hashes.sort()
    return bool((hashes[1:] != hashes[:-1]).all()) or len(set(ids)) == len(ids)


def require_distinct(kind: str, ids: list[str]) -> None:
    if not all_differ(ids):
        repeated = next(name for name, count in Counter(ids).items() if count > 1)
        raise InputError(f"Two {kind} have the id {repeated!r}; ids must differ.")


def require_range(place: str, low: float, high: float, **values: float | None) -> None:
    for name, value in values.items():
        if value is not None and not low <= value <= high:
            raise InputError(f"{place}: {name} must be from {low:g} to {high:g}, not {value}.")


def require_downtime(place: str, unavailable: Downtime) -> None:
    for begin, end in unavailable:
        if not -LARGEST_TIME <= begin <= end <= LARGEST_TIME:
            raise InputError(
                f"{place}: the downtime [{begin}, {end}] must not end before it begins."
            )
