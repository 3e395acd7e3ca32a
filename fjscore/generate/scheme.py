"""A published way to draw random instances."""

from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random

from fjscore.model import Instance
from fjscore.search.registry import Parameter

MOST_JOBS = 100_000


@dataclass(frozen=True)
class Scheme:
    """Forms and flags are driven from ``parameters``."""

    name: str
    title: str
    citation: str
    explanation: str
    parameters: tuple[Parameter, ...]
    draw: Callable[..., Instance] = field(repr=False)  # (rng, **parameters)


def uniform(rng: Random, low: int, high: int) -> int:
    """A whole number from low to high, both included.

    Python keeps only ``random()`` the same from version to version, and a seed must go on
    naming the same instance.
    """
    return low + int(rng.random() * (high - low + 1))
