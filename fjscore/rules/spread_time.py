"""Spread time: from the beginning of a machine's duty to its end is at most a limit."""

from collections.abc import Sequence

from fjscore.model import FixedInstance, Job, Machine
from fjscore.rules.itinerary import Itinerary
from fjscore.rules.rule import Field, Heading, Kind, Rule, Words
from fjscore.rules.time_limits import daily_limit_caveat, over_limit, too_long_alone, usual_limit


def _bars(instance: FixedInstance, machine: Machine, job: Job) -> str | None:
    return too_long_alone(instance, job, machine.spread_time, "shift length")


def _breaks(instance: FixedInstance, machine: Machine, duty: Sequence[Job]) -> str | None:
    if machine.spread_time is None:
        return None
    whole = Itinerary(instance, machine, duty).whole
    used = whole.end - whole.begin
    return over_limit(instance, used, machine.spread_time, "shift length")


RULE = Rule(
    "spread_time",
    (
        Field(
            "machine",
            "spread_time",
            Kind.LIMIT,
            (Heading("Spread time", "Empty means no limit.", "spread_time", words="spread span"),),
            label="Shift length",
            flag="limit from a machine's first start to its last end",
            usual=lambda instance: usual_limit(instance, hours=10, share=0.5),
        ),
    ),
    Words(
        switch="Limit shift length",
        help="*Spread time*: from the start of a machine's first job to the end of its last.",
        phrase="the limit on shift length",
        concern="shift lengths",
        one_blocked="would have too long a shift",
        term="a limit on spread time",
    ),
    _bars,
    _breaks,
    caveat=daily_limit_caveat,
)
