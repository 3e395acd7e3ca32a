"""Turnaround: two jobs on one machine are at least so far apart."""

from collections.abc import Sequence
from itertools import pairwise

from fjscore.model import FixedInstance, Job, Machine
from fjscore.rules.itinerary import Itinerary
from fjscore.rules.rule import Field, Heading, Kind, Rule, Words
from fjscore.rules.time_limits import horizon


def _breaks(instance: FixedInstance, machine: Machine, duty: Sequence[Job]) -> str | None:
    waits = Itinerary(instance, machine, duty).waits
    for (earlier, later), wait in zip(pairwise(duty), waits, strict=True):
        if 0 <= wait < instance.turnaround:  # too little time to travel is that rule's to tell
            pause = instance.time_scale.length(instance.turnaround)
            return f"It would have less than {pause} between {earlier.id} and {later.id}."
    return None


def _usual(instance: FixedInstance) -> int:
    return max(1, horizon(instance) // 100) if instance.time_scale.kind == "number" else 600


RULE = Rule(
    "turnaround",
    (
        Field(
            "instance",
            "turnaround",
            Kind.GAP,
            (Heading("Turnaround"),),
            unset=0,
            label="Least pause between jobs",
            flag="least gap between two jobs on a machine",
            usual=_usual,
        ),
    ),
    Words(
        switch="Pause between jobs",
        help="*Turnaround*: the least gap between two jobs on one machine.",
        phrase="the pause between jobs",
        one_blocked="would miss the pause between jobs",
    ),
    breaks=_breaks,
)
