"""What changed, and what cannot hold, in plain words."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from fjscore.explain.conflict import Conflict
from fjscore.explain.describe import amount, in_nouns
from fjscore.explain.duties import machines_by_id, unit_name, units_by_job
from fjscore.explain.overrides import override_in_words
from fjscore.explain.peak import why_so_many
from fjscore.explain.what_if import WhatIf
from fjscore.formats.errors import listed
from fjscore.model import FixedInstance, Instance, Result, Schedule
from fjscore.model.shop import MAKESPAN, MAX_TARDINESS
from fjscore.rules import RULES
from fjscore.rules.prefer import FIGURES
from fjscore.rules.rule import Kind

OBJECTIVES = {
    "weight": "value",
    "cost": "cost",
    "makespan": "finishing time",
    "max_tardiness": "worst delay",
}
RULE_WORDS = {
    **{name: rule.words.phrase for name, rule in RULES.items()},
    "deadline": "the deadlines",
    "release": "the release times",
    "downtime": "the downtime",
    "precedence": "the required order",
}


class Change(NamedTuple):
    """Where a fixed job was and is, or when any other job ran and runs; empty for nowhere."""

    job: str
    before: str
    after: str

    @property
    def kind(self) -> str:
        return "moved" if self.before and self.after else "dropped" if self.before else "added"


def changes(instance: Instance, before: Schedule, after: Schedule) -> list[Change]:
    """Dropped jobs first, then added ones, then moved ones."""
    was, now = _places(instance, before), _places(instance, after)
    found = [
        Change(job, was.get(job, (0, ""))[1], now.get(job, (0, ""))[1])
        for job in was | now
        if was.get(job) != now.get(job)
    ]
    return sorted(found, key=lambda change: ("dropped", "added", "moved").index(change.kind))


def _places(instance: Instance, schedule: Schedule) -> dict[str, tuple[object, str]]:
    if isinstance(instance, FixedInstance):
        types = machines_by_id(instance)
        return {
            job: (units, ", ".join(unit_name(instance, types[m], n) for m, n in sorted(units)))
            for job, units in units_by_job(schedule).items()
        }
    show, times = instance.time_scale.instant, dict[str, list[int]]()
    for row in schedule:
        times.setdefault(row.job, []).extend((row.start, row.end))
    return {j: (sorted(t), f"{show(min(t))} to {show(max(t))}") for j, t in times.items()}


def distance(instance: Instance, objective_name: str, one: float, other: float) -> str:
    """How far apart two values are, free of binary noise: 0.3 and 0.1 are 0.2 apart."""
    apart = float(abs(Decimal(str(one)) - Decimal(str(other))))
    # Two finishing times are a length of time apart, which is how a delay is written.
    return amount(instance, MAX_TARDINESS if objective_name == MAKESPAN else objective_name, apart)


def effect(instance: Instance, before: Result, outcome: WhatIf) -> str:
    """What the overrides do to the objective: 'The value falls by 20, from 812 to 792.'"""
    after = outcome.result
    if after.status == "infeasible":
        return "No plan can do that. Proved impossible."
    if after.objective is None:
        return "No such plan was found in the time, though one may exist."
    name = OBJECTIVES[after.objective_name]
    new = amount(instance, after.objective_name, after.objective)
    if before.objective is None:
        told = f"Now there is a plan, with a {name} of {new}."
    elif before.objective_name != after.objective_name:
        met = (
            "Now every deadline is met"
            if after.objective_name == MAKESPAN
            else "A deadline is missed"
        )
        told = f"{met}, with a {name} of {new}."
    elif before.objective == after.objective:
        told = f"The {name} stays at {new}."
    else:
        old = amount(instance, after.objective_name, before.objective)
        step = distance(instance, after.objective_name, before.objective, after.objective)
        way = "rises" if after.objective > before.objective else "falls"
        told = f"The {name} {way} by {step}, from {old} to {new}."
    if after.status != "optimal":
        told += " Not proved best."
    else:
        sure = before.status in ("optimal", "infeasible")
        told += f" Proved best{'' if sure else ', which the plan before was not'}."
    return f"{told} {_preferred_effect(instance, before, after)}".rstrip()


def _preferred_effect(instance: Instance, before: Result, after: Result) -> str:
    old, new, length = before.preferred, after.preferred, instance.time_scale.length
    if not (old and new) or old.value == new.value:
        return ""
    doubt = "" if new.proved else ", not proved the least"
    return f"The {FIGURES[new.name]} goes from {length(old.value)} to {length(new.value)}{doubt}."


def knock_on(instance: Instance, before: Result, outcome: WhatIf) -> str:
    """What else the overrides do: 'It displaces A and B. 2 jobs change machine.'"""
    if outcome.conflict:
        return conflict_in_words(instance, outcome.conflict)
    if before.objective is None or outcome.result.objective is None:
        return ""
    asked = {override.job for override in outcome.overrides}
    found = changes(instance, before.schedule, outcome.result.schedule)
    told = changes_in_words(instance, (change for change in found if change.job not in asked))
    return told or f"No other {instance.nouns.job.one} is affected."


def changes_in_words(instance: Instance, found: Iterable[Change]) -> str:
    """Of the jobs that nobody asked to change. Empty if there are none."""
    jobs: dict[str, list[str]] = {"dropped": [], "added": [], "moved": []}
    for change in found:
        jobs[change.kind].append(change.job)
    parts = []
    if jobs["dropped"]:
        parts.append(f"It displaces {listed(jobs['dropped'])}.")
    if jobs["added"]:
        parts.append(f"It makes room for {listed(jobs['added'])}.")
    if moved := len(jobs["moved"]):
        what = instance.nouns.machine.one if isinstance(instance, FixedInstance) else "time"
        others = f"{moved:,} other {instance.nouns.job.form(moved)}"
        parts.append(f"{others} change{'s' * (moved == 1)} {what}.")
    return " ".join(parts)


def reason_for(instance: Instance, result: Result, conflict: Conflict | None) -> str:
    """Why there is no schedule, or why it takes so many machines; else nothing."""
    if conflict:
        return conflict_in_words(instance, conflict)
    if isinstance(instance, FixedInstance) and not instance.maximise and len(result.schedule):
        return why_so_many(instance, result.schedule)
    return ""


def conflict_in_words(instance: Instance, conflict: Conflict) -> str:
    jobs, many = listed(conflict.jobs, 12), len(conflict.jobs)
    served = "be on time" if "deadline" in conflict.rules else "be served"
    subject = f"{jobs} cannot" if many == 1 else f"{jobs} cannot {'both' if many == 2 else 'all'}"
    given = [_rule_in_words(instance, rule) for rule in conflict.rules]
    given += [f"that {override_in_words(instance, pin)}" for pin in conflict.pins]
    told = f"{subject} {served}, given {listed(given, 12)}."
    if not conflict.minimal:
        return f"{told} Time ran out before this list was as short as it can be."
    if many == 1:
        return told
    mend = f"Take away any one of these {instance.nouns.job.many} or conditions"
    return f"{told} {mend} and this clash is gone, though there may be others."


def _rule_in_words(instance: Instance, rule: str) -> str:
    """With its figure, if all machines share one."""
    phrase = in_nouns(RULE_WORDS[rule], instance.nouns)
    if not isinstance(instance, FixedInstance):
        return phrase
    counts = [instance.count_of(machine) for machine in instance.machines]
    if rule == "fleet" and None not in counts:
        return f"{phrase} ({sum(count or 0 for count in counts):,})"
    field = RULES[rule].fields[0]
    if field.kind in (Kind.LIMIT, Kind.GAP) and (length := field.common(instance)) is not None:
        return f"{phrase} ({instance.time_scale.length(length)})"
    return phrase
