"""A machine type's limits as the resources that a duty uses up.

A working time is held as the work that is left, and a spread time as the instant by which the
stretch must end. So more of either is always better.
"""

from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.problem import Limit
from fjscore.fixed.problem import NO_LIMIT
from fjscore.model.arrays import BoolArray, IntArray


class Resources(NamedTuple):
    """Those that take a longer wait to restore come first; among equals, the spread time."""

    is_spread: BoolArray
    limit: IntArray
    rest: IntArray  # the wait that restores it; NO_LIMIT if none does


def resources_of(limits: tuple[Limit, ...]) -> Resources:
    """There is always one, if only a spread time without a limit."""
    rows = [
        (length, is_spread, limit)
        for length, work, spread in limits
        for is_spread, limit in ((True, spread), (False, work))
        if limit < NO_LIMIT
    ]
    rest, is_spread, limit = zip(*sorted(rows or [(NO_LIMIT, True, NO_LIMIT)])[::-1], strict=True)
    return Resources(np.array(is_spread), np.array(limit, np.int64), np.array(rest, np.int64))


def whole_work_of(resources: Resources) -> int:
    """The whole duty's working time, or the first resource if that has no limit."""
    return int(np.argmax((resources.rest == NO_LIMIT) & ~resources.is_spread))
