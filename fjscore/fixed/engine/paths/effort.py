"""Counted effort, which is the same in every run."""

from dataclasses import dataclass


@dataclass
class Effort:
    """Of one thread's work on one group. A unit takes about a microsecond."""

    spent: float = 0
