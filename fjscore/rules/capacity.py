"""Capacity: a job runs only on a machine that is large enough for it."""

from fjscore.model import FixedInstance, Job, Machine
from fjscore.model.numbers import plain
from fjscore.rules.rule import Field, Heading, Kind, Rule, Words


def _bars(instance: FixedInstance, machine: Machine, job: Job) -> str | None:
    if job.size is None or machine.capacity is None or job.size <= machine.capacity:
        return None
    return f"It holds {plain(machine.capacity):,}, and the job's size is {plain(job.size):,}."


RULE = Rule(
    "capacity",
    (
        Field("job", "size", Kind.NUMBER, (Heading("Size", "Empty fits any machine."),)),
        Field(
            "machine",
            "capacity",
            Kind.NUMBER,
            (Heading("Capacity", "Empty means any size."),),
            label="Capacity",
        ),
    ),
    Words(
        switch="Sizes and capacities",
        help="*Capacity*: a job runs only on a machine at least as large. That still does one job "
        "at a time.",
        phrase="the capacities",
        concern="capacities",
        one_blocked="is too small",
        many_blocked="are too small",
    ),
    _bars,
)
