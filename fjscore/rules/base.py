"""Bases: a duty leaves from its machine's base, and returns to it."""

from collections.abc import Sequence

from fjscore.model import FixedInstance, Job, Machine
from fjscore.rules.itinerary import leg_between
from fjscore.rules.rule import Field, Heading, Kind, Rule, Words


def _breaks(instance: FixedInstance, machine: Machine, duty: Sequence[Job]) -> str | None:
    first, last = duty[0], duty[-1]
    base, start, end = map(instance.place_name, (machine.base, first.origin, last.destination))
    if leg_between(instance, machine.base, first.origin) is None:
        return f"There is no way from its base, {base}, to {start} for {first.id}."
    if leg_between(instance, last.destination, machine.base) is None:
        return f"There is no way back to {base} from {end} after {last.id}."
    return None


_HEADING = Heading(
    "Base",
    "The place that it leaves from and returns to. Empty means any.",
    "base",
    words="base depot garage home homebase yard standort betriebshof deposito "
    "cochera 车场 車庫 депо",
    but="cost price rate pay fee salary fare phone lat latitude lon lng longitude",
    tentative=True,
)

RULE = Rule(
    "base",
    (Field("machine", "base", Kind.NAME, (_HEADING,), label="Base"),),
    Words(
        switch="Start and end at a base",
        help="*Depots*: a duty begins when the machine leaves its base, and ends when it is back.",
        phrase="the bases",
        concern="the bases",
        one_blocked="has no way from or to its base",
        many_blocked="have no way from or to their bases",
    ),
    breaks=_breaks,
    requires="travel",
)
