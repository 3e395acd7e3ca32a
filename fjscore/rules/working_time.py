"""Working time: a machine's jobs and legs add up to at most a limit."""

from collections.abc import Sequence

from fjscore.model import FixedInstance, Job, Machine
from fjscore.rules.itinerary import Itinerary
from fjscore.rules.rule import Field, Heading, Kind, Rule, Words
from fjscore.rules.time_limits import daily_limit_caveat, over_limit, too_long_alone, usual_limit


def _bars(instance: FixedInstance, machine: Machine, job: Job) -> str | None:
    return too_long_alone(instance, job, machine.working_time, "working hours")


def _breaks(instance: FixedInstance, machine: Machine, duty: Sequence[Job]) -> str | None:
    if machine.working_time is None:
        return None
    used = Itinerary(instance, machine, duty).whole.work
    return over_limit(instance, used, machine.working_time, "working hours")


RULE = Rule(
    "working_time",
    (
        Field(
            "machine",
            "working_time",
            Kind.LIMIT,
            (
                Heading(
                    "Working time",
                    "Empty means no limit.",
                    "working_time",
                    words="working work driving arbeitszeit | max+hours maximum+hours hours+limit",
                    but="from to start end",
                ),
            ),
            label="Working hours",
            flag="limit on the sum of a machine's durations",
            usual=lambda instance: usual_limit(instance, hours=8, share=0.4),
        ),
    ),
    Words(
        switch="Limit working hours",
        help="*Working time*: the durations of a machine's jobs add up to no more than this.",
        phrase="the limit on working hours",
        concern="working hours",
        one_blocked="would work too many hours",
        term="a limit on working time",
    ),
    _bars,
    _breaks,
    caveat=daily_limit_caveat,
)
