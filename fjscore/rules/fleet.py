"""Fleet size: there are only so many machines of each type.

An operational instance always has counts, so only for a tactical one is this a rule to switch.
"""

import numpy as np

from fjscore.model import FixedInstance
from fjscore.rules.rule import Field, Kind, Rule, Words


def _most_at_once(instance: FixedInstance) -> int:
    start, end = np.sort(instance.jobs.start), np.sort(instance.jobs.end)
    running = np.arange(1, len(start) + 1) - np.searchsorted(end, start, side="right")
    return int(running.max(initial=1))


COUNT = Field("machine", "count", Kind.WHOLE, label="Number of machines", usual=_most_at_once)

RULE = Rule(
    "fleet",
    (COUNT,),
    Words(
        switch="Limit the machines",
        help="There are only so many machines of each type.",
        phrase="the number of machines",
    ),
    problems=("tactical",),
    offered=("tactical",),
)
