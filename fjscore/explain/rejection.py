"""What keeps a job out of a plan as it stands, machine by machine."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fjscore.explain.describe import in_nouns, number
from fjscore.explain.duties import OVERLAP, DutyRules, by_start, unit_name, weight_on
from fjscore.explain.obstacles import FREE, Opening, Openings
from fjscore.formats.errors import listed
from fjscore.model import FixedInstance, Job, Machine, Nouns, Schedule
from fjscore.model.numbers import decimal_sum
from fjscore.rules import RULES
from fjscore.rules.itinerary import Itinerary

WORTHLESS, UNPROFITABLE = "worthless", "unprofitable"
_PLAIN = Nouns()

# What is said of one machine, and of several, where no declared rule is the cause.
_SUMMARIES = {
    OVERLAP: ("is busy then", "are busy then"),
    WORTHLESS: ("would earn nothing by it",) * 2,
    UNPROFITABLE: ("would spend all that it earns on travel",) * 2,
    FREE: ("has room for it", "have room for it"),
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
    openings = _with_losses(instance, job, list(Openings(instance, schedule).of(job)))
    rules, found = DutyRules(instance), list[Blocker]()
    barred = {machine.id for machine in instance.machines if rules.bar(machine, job)}
    told = set[str]()
    for machine, unit, alike, rule, reason, jobs, _ in openings:
        if machine.id not in barred:
            name, more = unit_name(instance, machine, unit), (alike or 1) - 1
            name += f" and {more:,} more" * bool(more)
            found.append(Blocker(name, 1 + more, rule, reason, jobs))
        elif machine.id not in told:
            told.add(machine.id)
            stock = instance.count_of(machine) or 0
            name = machine.id if stock == 1 else f"Every {machine.id}"
            found.append(Blocker(name, stock, rule, reason))
    return found


def _with_losses(instance: FixedInstance, job: Job, openings: list[Opening]) -> list[Opening]:
    """A machine with room is no use if the job would not pay for the legs that it adds."""
    extras = {at: _extra(instance, job, own) for at, own in enumerate(openings) if own.rule == FREE}
    alike = {at: min(openings[at].alike or 1, job.needs) for at in extras}
    cheapest = sorted(extra for at, extra in extras.items() for _ in range(alike[at]))[: job.needs]
    if len(cheapest) < job.needs:
        return openings
    judged = list(openings)
    for at, extra in extras.items():
        weight = weight_on(openings[at].machine, job)
        cost = extra if job.needs == 1 else decimal_sum(np.array(cheapest, dtype=np.float64))
        if weight > cost:
            continue
        rule, reason = WORTHLESS, f"It is worth {number(weight)} there."
        if cost > 0:
            least = f"at least {number(cost)} in all" if job.needs > 1 else number(cost)
            rule = UNPROFITABLE
            reason = f"It is worth {number(weight)}, and the travel for it would cost {least}."
        judged[at] = openings[at]._replace(rule=rule, reason=reason)
    return judged


def _extra(instance: FixedInstance, job: Job, opening: Opening) -> float:
    """What the job adds to the cost of the machine's legs; it may also save some."""
    now = _leg_costs(instance, opening.machine, opening.duty)
    then = _leg_costs(instance, opening.machine, sorted([*opening.duty, job], key=by_start))
    return decimal_sum(np.array([*then, *(-cost for cost in now)], dtype=np.float64))


def _leg_costs(instance: FixedInstance, machine: Machine, duty: Sequence[Job]) -> list[float]:
    if not (duty and instance.travel):
        return []
    return [leg.cost for leg in Itinerary(instance, machine, duty).legs]


def _summary(rule: str) -> tuple[str, ...]:
    if rule in _SUMMARIES:
        return _SUMMARIES[rule]
    words = RULES[rule].words
    return words.one_blocked, words.many_blocked or words.one_blocked


def blockers_in_words(found: list[Blocker], needs: int = 1, nouns: Nouns = _PLAIN) -> str:
    """'Of the 6 machines, 4 are busy then and 2 would work too many hours.'"""
    tally: Counter[tuple[str, ...]] = Counter()
    for blocker in found:
        tally[_summary(blocker.rule)] += blocker.machines
    machine = nouns.machine
    if not (total := tally.total()):
        return f"There are no {machine.many}."
    if len(tally) == 1:
        few = {1: f"The one {machine.one}", 2: f"Both {machine.many}"}
        who = few.get(total, f"All {machine.counted(total)}")
        told = f"{who} {in_nouns(_summary(found[0].rule)[total > 1], nouns)}."
    else:
        parts = (f"{many:,} {in_nouns(own[many > 1], nouns)}" for own, many in tally.most_common())
        told = f"Of the {machine.counted(total)}, {listed(parts, len(tally))}."
    if needs > 1:
        told = f"It needs {machine.counted(needs)} at once. {told}"
    if tally[_summary(FREE)] >= needs:
        told += " The search had not yet found that place."
    return told
