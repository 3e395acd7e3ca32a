"""Eligibility: a job lists its machines, or a machine lists the groups of jobs that it takes."""

from fjscore.model import FixedInstance, Job, Machine
from fjscore.rules.rule import Field, Heading, Kind, Rule, Words

_GROUP = Field(
    "job", "group", Kind.NAME, (Heading("Group", "A job with no group runs anywhere.", "group"),)
)
_ELIGIBLE = Field(
    "job", "eligible", Kind.NAMES, (Heading("May run on", "Machine types.", "eligible"),)
)
_GROUPS = Field(
    "machine",
    "groups",
    Kind.NAMES,
    (Heading("Takes groups", "Job groups.", "groups", "groups group skills takes categories"),),
    label="Takes groups",
)


def _bars(instance: FixedInstance, machine: Machine, job: Job) -> str | None:
    if not (job.group is None or machine.groups is None or job.group in machine.groups):
        return f"It does not take jobs of the group {job.group}."
    if job.eligible is not None and machine.id not in job.eligible:
        return "It is not on the job's list of machines."
    return None


RULE = Rule(
    "eligibility",
    (_GROUP, _ELIGIBLE, _GROUPS),
    Words(
        switch="Not every machine fits",
        help="*Eligibility*: a job lists its machines, or a machine lists the job groups that it "
        "takes.",
        phrase="which machines fit which jobs",
        concern="which machines fit",
        one_blocked="may not take it",
    ),
    _bars,
    # Jobs' groups restrict nothing until a machine names some.
    in_use=lambda instance: _ELIGIBLE.is_set(instance) or _GROUPS.is_set(instance),
)
