"""Downtime: no job overlaps a time at which its machine is unavailable. Waiting may."""

from fjscore.model import FixedInstance, Job, Machine
from fjscore.rules.rule import Field, Heading, Kind, Rule, Words

_SPELLS = Field(
    "machine",
    "unavailable",
    Kind.SPELLS,
    (
        Heading(
            "Unavailable",
            "Times at which it does no job.",
            "unavailable",
            words="unavailable unavailability not+available downtime downtimes down outage "
            "outages maintenance absent absence absences blocked break breaks lunch meal pause "
            "leave vacation vacations holiday holidays away urlaub abwesend conge conges "
            "vacaciones ferias",
            but="cost costs price",
        ),
    ),
    unset=(),
    label="Unavailable",
)


def _bars(instance: FixedInstance, machine: Machine, job: Job) -> str | None:
    for begin, end in machine.unavailable:
        if max(begin, job.start) < min(end, job.end):
            return (
                f"It is unavailable from {_SPELLS.in_words([(begin, end)], instance.time_scale)}."
            )
    return None


RULE = Rule(
    "unavailable",
    (_SPELLS,),
    Words(
        switch="Downtime",
        help="*Unavailability*: a machine does no job during maintenance, leave or the like.",
        phrase="the downtime",
        concern="downtime",
        one_blocked="is unavailable then",
        many_blocked="are unavailable then",
    ),
    _bars,
)
