"""General weights: a job earns its weight for the machine, and runs on none that it leaves out."""

from fjscore.model import FixedInstance, Job, Machine
from fjscore.rules.rule import Field, Heading, Kind, Rule, Words


def _bars(instance: FixedInstance, machine: Machine, job: Job) -> str | None:
    if job.weights is not None and machine.id not in job.weights:
        return "It is not on the job's list of machines."
    return None


_HELP = "As in M1: 5, M2: 3. The job cannot run on a type that is left out."

RULE = Rule(
    "weights",
    (Field("job", "weights", Kind.WEIGHTS, (Heading("Weight by machine", _HELP),)),),
    Words(
        switch="Value varies by machine",
        help="*General weights*: what a job is worth depends on the machine that does it.",
        phrase="which machines are listed for a job",
        concern="which machines are listed for a job",
        one_blocked="may not take it",
    ),
    _bars,
    offered=("operational",),
)
