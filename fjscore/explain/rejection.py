"""What keeps a job out of a plan as it stands, machine by machine."""

from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from fjscore.explain.describe import number
from fjscore.explain.duties import (
    barring_rule,
    duties_of,
    exceeded_limit,
    time_used,
    unit_name,
    weight_on,
)
from fjscore.formats.errors import listed
from fjscore.model import FixedInstance, Job, Machine, Schedule

_LIMITS = {"working_time": "working hours", "spread_time": "shift length"}
# What is said of one machine, and of several.
_SUMMARIES = {
    "overlap": ("is busy then", "are busy then"),
    "turnaround": ("would miss the pause between jobs",) * 2,
    "working_time": ("would work too many hours",) * 2,
    "spread_time": ("would have too long a shift",) * 2,
    "available": ("is closed then", "are closed then"),
    "eligibility": ("may not take it",) * 2,
    "worthless": ("would earn nothing by it",) * 2,
    "free": ("has room for it", "have room for it"),
}


class Blocker(NamedTuple):
    """The first thing in the way on one machine, or on so many that are alike in this."""

    machine: str
    machines: int
    rule: str
    reason: str
    jobs: tuple[str, ...] = ()


def blockers(instance: FixedInstance, schedule: Schedule, job: Job) -> list[Blocker]:
    """For an operational instance, and a job that is not in the schedule."""
    worked: dict[str, dict[int, list[Job]]] = {machine.id: {} for machine in instance.machines}
    for (name, unit), duty in sorted(duties_of(instance, schedule).items()):
        worked[name][unit] = duty
    return [b for m in instance.machines for b in _of_type(instance, m, worked[m.id], job)]


def _of_type(
    instance: FixedInstance, machine: Machine, duties: dict[int, list[Job]], job: Job
) -> Iterator[Blocker]:
    stock = instance.count_of(machine) or 0
    if stock and (rule := barring_rule(machine, job)):
        name = machine.id if stock == 1 else f"Every {machine.id}"
        yield Blocker(name, stock, rule, _why_barred(instance, machine, job, rule))
        return
    for unit, duty in duties.items():
        yield Blocker(unit_name(instance, machine, unit), 1, *_in_way(instance, machine, duty, job))
    if idle := stock - len(duties):
        first = unit_name(instance, machine, next(n for n in count(1) if n not in duties))
        name = first if idle == 1 else f"{first} and {idle - 1:,} more"
        yield Blocker(name, idle, *_in_way(instance, machine, [], job))


def _why_barred(instance: FixedInstance, machine: Machine, job: Job, rule: str) -> str:
    scale = instance.time_scale
    if rule == "available" and machine.available:
        return "It is open only from {} to {}.".format(*map(scale.instant, machine.available))
    if rule in _LIMITS:
        limit = scale.length(getattr(machine, rule))
        return f"The job alone is longer than its limit of {limit} on {_LIMITS[rule]}."
    if job.group is not None and machine.groups is not None and job.group not in machine.groups:
        return f"It does not take jobs of the group {job.group}."
    return "It is not on the job's list of machines."


def _in_way(
    instance: FixedInstance, machine: Machine, duty: list[Job], job: Job
) -> tuple[str, str, tuple[str, ...]]:
    length, pause = instance.time_scale.length, instance.turnaround
    if (weight := weight_on(machine, job)) <= 0:
        return "worthless", f"The job is worth {number(weight)} there.", ()
    near = tuple(o.id for o in duty if o.start < job.end + pause and job.start < o.end + pause)
    if clashing := [o.id for o in duty if o.start < job.end and job.start < o.end]:
        return "overlap", f"It is busy with {listed(clashing)}.", near
    if near:
        return "turnaround", f"It would have less than {length(pause)} beside {listed(near)}.", near
    if rule := exceeded_limit(machine, [*duty, job]):
        used, limit = length(time_used([*duty, job])[rule]), length(getattr(machine, rule))
        return rule, f"Its {_LIMITS[rule]} would come to {used}; the limit is {limit}.", ()
    return "free", "Nothing is in the way.", ()


def blockers_in_words(found: list[Blocker]) -> str:
    """'Of the 6 machines, 4 are busy then and 2 would work too many hours.'"""
    tally: Counter[str] = Counter()
    for blocker in found:
        tally[blocker.rule] += blocker.machines
    if not (total := tally.total()):
        return "There are no machines."
    unfinished = " The search had not yet found that place." if tally["free"] else ""
    if len(tally) == 1:
        who = {1: "The one machine", 2: "Both machines"}.get(total, f"All {total:,} machines")
        return f"{who} {_SUMMARIES[found[0].rule][total > 1]}.{unfinished}"
    parts = (f"{many:,} {_SUMMARIES[rule][many > 1]}" for rule, many in tally.most_common())
    return f"Of the {total:,} machines, {listed(parts)}.{unfinished}"
