"""Availability: a machine works only within its opening hours."""

from collections.abc import Sequence

from fjscore.model import FixedInstance, Job, Machine
from fjscore.rules.itinerary import Itinerary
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


def _breaks(instance: FixedInstance, machine: Machine, duty: Sequence[Job]) -> str | None:
    if machine.available is None or machine.base is None:
        return None
    whole, scale = Itinerary(instance, machine, duty).whole, instance.time_scale
    if machine.available[0] <= whole.begin and whole.end <= machine.available[1]:
        return None
    away, hours = (
        _HOURS.in_words(own, scale) for own in ((whole.begin, whole.end), machine.available)
    )
    return f"It would be away from its base from {away}, but is open only from {hours}."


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
    _breaks,
)
