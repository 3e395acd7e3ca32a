"""What keeps a job out of a plan as it stands, machine by machine."""

from collections import Counter
from collections.abc import Iterator
from itertools import count
from typing import NamedTuple

from fjscore.explain.describe import number
from fjscore.explain.duties import OVERLAP, DutyRules, by_start, duties_of, unit_name, weight_on
from fjscore.formats.errors import listed
from fjscore.model import FixedInstance, Job, Machine, Schedule
from fjscore.rules import RULES

# What is said of one machine, and of several, where no declared rule is the cause.
_SUMMARIES = {
    OVERLAP: ("is busy then", "are busy then"),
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
    obstacles = _Obstacles(instance, job)
    return [b for m in instance.machines for b in obstacles.of_type(m, worked[m.id])]


class _Obstacles:
    def __init__(self, instance: FixedInstance, job: Job) -> None:
        self.instance, self.job, self.rules = instance, job, DutyRules(instance)

    def of_type(self, machine: Machine, duties: dict[int, list[Job]]) -> Iterator[Blocker]:
        stock = self.instance.count_of(machine) or 0
        if stock and (bar := self.rules.bar(machine, self.job)):
            yield Blocker(machine.id if stock == 1 else f"Every {machine.id}", stock, *bar)
            return
        for unit, duty in duties.items():
            yield Blocker(unit_name(self.instance, machine, unit), 1, *self._in_way(machine, duty))
        if idle := stock - len(duties):
            first = unit_name(self.instance, machine, next(n for n in count(1) if n not in duties))
            name = first if idle == 1 else f"{first} and {idle - 1:,} more"
            yield Blocker(name, idle, *self._in_way(machine, []))

    def _in_way(self, machine: Machine, duty: list[Job]) -> tuple[str, str, tuple[str, ...]]:
        job, pause = self.job, self.instance.turnaround
        if (weight := weight_on(machine, job)) <= 0:
            return "worthless", f"The job is worth {number(weight)} there.", ()
        near = tuple(o.id for o in duty if o.start < job.end + pause and job.start < o.end + pause)
        if clashing := [o.id for o in duty if o.start < job.end and job.start < o.end]:
            return OVERLAP, f"It is busy with {listed(clashing)}.", near
        if near:
            least = self.instance.time_scale.length(pause)
            return "turnaround", f"It would have less than {least} beside {listed(near)}.", near
        if fault := self.rules.fault(machine, sorted([*duty, job], key=by_start)):
            return *fault, ()
        return "free", "Nothing is in the way.", ()


def _summary(rule: str) -> tuple[str, ...]:
    if rule in _SUMMARIES:
        return _SUMMARIES[rule]
    words = RULES[rule].words
    return words.one_blocked, words.many_blocked or words.one_blocked


def blockers_in_words(found: list[Blocker]) -> str:
    """'Of the 6 machines, 4 are busy then and 2 would work too many hours.'"""
    tally: Counter[tuple[str, ...]] = Counter()
    for blocker in found:
        tally[_summary(blocker.rule)] += blocker.machines
    if not (total := tally.total()):
        return "There are no machines."
    unfinished = " The search had not yet found that place." if tally[_summary("free")] else ""
    if len(tally) == 1:
        who = {1: "The one machine", 2: "Both machines"}.get(total, f"All {total:,} machines")
        return f"{who} {_summary(found[0].rule)[total > 1]}.{unfinished}"
    parts = (f"{many:,} {words[many > 1]}" for words, many in tally.most_common())
    return f"Of the {total:,} machines, {listed(parts)}.{unfinished}"
