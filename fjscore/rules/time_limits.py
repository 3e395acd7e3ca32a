"""What the limits on working time and on spread time share."""

from fjscore.model import FixedInstance, Job
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.time_scale import DAY

SEVERAL_DAYS = 30 * 3600  # one day's service may run well past midnight
LONGEST_SHIFT = 16 * 3600
SHORTEST_REST = 6 * 3600


def horizon(instance: FixedInstance) -> int:
    jobs = instance.jobs
    return int(jobs.end.max() - jobs.start.min()) if len(jobs) else 10


def usual_limit(instance: FixedInstance, hours: float, share: float) -> int:
    """So many hours for clock times; otherwise a share of the horizon. Every job fits in it."""
    jobs, timed = instance.jobs, instance.time_scale.kind != "number"
    longest = int((jobs.end - jobs.start).max(initial=1))
    if timed and longest <= hours * 3600:
        return round(hours * 3600)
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


def daily_limit_caveat(instance: FixedInstance) -> str | None:
    """A limit as short as a shift, on several days with no rests, was likely meant for each day."""
    if instance.time_scale.kind == "number" or horizon(instance) < SEVERAL_DAYS:
        return None
    length = instance.time_scale.length
    for machine in instance.machines:
        limits = [own for own in (machine.working_time, machine.spread_time) if own is not None]
        has_rests = any(entry.length >= SHORTEST_REST for entry in machine.breaks)
        if limits and min(limits) <= LONGEST_SHIFT and not has_rests:
            days = -(-horizon(instance) // DAY)
            return Caveat(
                f"The limit of {length(min(limits))} holds for the whole plan of {days:,} days, "
                "not for each day. For a limit on each shift, add a rest.",
                choices=[Choice("Rest 11 hours between shifts", {"rest": "11h"})],
            )
    return None
