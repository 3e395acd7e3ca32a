"""Availability: a machine works only within its opening hours."""

from fjscore.model import FixedInstance, Job, Machine
from fjscore.rules.rule import Field, Heading, Kind, Rule, Words

_HOURS = Field(
    "machine",
    "available",
    Kind.WINDOW,
    (
        Heading("Available from", "Empty means always.", "from", "from start opens von", "to"),
        Heading("Available to", "Empty means always.", "to", "to until end closes bis", "from"),
    ),
    label="Open",
)


def _bars(instance: FixedInstance, machine: Machine, job: Job) -> str | None:
    opens, closes = machine.available or (job.start, job.end)
    if opens <= job.start and job.end <= closes:
        return None
    return f"It is open only from {_HOURS.in_words(machine.available, instance.time_scale)}."


RULE = Rule(
    "available",
    (_HOURS,),
    Words(
        switch="Opening hours",
        help="*Availability*: a machine works only between two times.",
        phrase="the opening hours",
        concern="opening hours",
        one_blocked="is closed then",
        many_blocked="are closed then",
    ),
    _bars,
)
