"""What the limits on working time and on spread time share."""

from fjscore.model import FixedInstance, Job
from fjscore.model.time_scale import DAY


def horizon(instance: FixedInstance) -> int:
    jobs = instance.jobs
    return int(jobs.end.max() - jobs.start.min()) if len(jobs) else 10


def usual_limit(instance: FixedInstance, hours: int, share: float) -> int:
    """So many hours for clock times; otherwise a share of the horizon. Every job fits in it."""
    jobs, timed = instance.jobs, instance.time_scale.kind != "number"
    longest = int((jobs.end - jobs.start).max(initial=1))
    if timed and longest <= hours * 3600:
        return hours * 3600
    unit = DAY if timed else 1
    return -(-max(longest, int(share * horizon(instance))) // unit) * unit


def too_long_alone(instance: FixedInstance, job: Job, limit: int | None, what: str) -> str | None:
    if limit is None or job.end - job.start <= limit:
        return None
    length = instance.time_scale.length
    return f"The job alone is longer than its limit of {length(limit)} on {what}."


def over_limit(instance: FixedInstance, used: int, limit: int, what: str) -> str | None:
    if used <= limit:
        return None
    length = instance.time_scale.length
    return f"Its {what} would come to {length(used)}; the limit is {length(limit)}."
