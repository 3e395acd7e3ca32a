"""The rules of fixed jobs, one module each.

Readers, flags, forms, links, explanations and exports loop over ``RULES``. The validator and the
algorithms have their own logic, so that each is a check on the other.
"""

from collections.abc import Set
from dataclasses import replace
from typing import Any

from fjscore.model import FixedInstance, Instance
from fjscore.rules import (
    available,
    base,
    breaks,
    capacity,
    eligibility,
    fleet,
    needs,
    prefer,
    spread_time,
    travel,
    turnaround,
    unavailable,
    weights,
    working_time,
)
from fjscore.rules.rule import Field, Flag, Owner, Rule

# In the order of the Solve page's switches.
RULES: dict[str, Rule] = {
    rule.name: rule
    for rule in (
        working_time.RULE,
        spread_time.RULE,
        breaks.RULE,
        turnaround.RULE,
        travel.RULE,
        base.RULE,
        eligibility.RULE,
        capacity.RULE,
        needs.RULE,
        weights.RULE,
        available.RULE,
        unavailable.RULE,
        fleet.RULE,
        prefer.RULE,
    )
}


def fields_on(*owners: Owner) -> list[Field]:
    """The rules' fields on jobs, machines or the instance, each in the model's order."""
    found = [field for rule in RULES.values() for field in rule.fields if field.owner in owners]
    return sorted(found, key=lambda field: (owners.index(field.owner), field.position))


def rule_flags() -> dict[str, Flag]:
    found = []
    for rule in RULES.values():
        found += [Flag(f.name, f.kind, f.flag, f.choices) for f in rule.fields if f.flag]
        found += rule.flags
    return {flag.name: flag for flag in found}


def caveats_of(instance: Instance) -> list[str]:
    """Those of its reading, and those that its rules raise."""
    found = list(instance.caveats)
    if isinstance(instance, FixedInstance):
        raised = (rule.caveat(instance) for rule in rules_in_force(instance) if rule.caveat)
        found += filter(None, raised)
    return list(dict.fromkeys(found))


def rules_of(instance: Instance) -> frozenset[str]:
    """The names of the rules that the instance uses."""
    return frozenset(name for name, rule in RULES.items() if rule.is_used_by(instance))


def rules_in_force(instance: Instance) -> list[Rule]:
    return [rule for rule in RULES.values() if rule.is_used_by(instance)]


def with_only(instance: FixedInstance, rules: Set[str]) -> FixedInstance:
    """The instance without the data of any other rule."""
    dropped = [
        field
        for rule in rules_in_force(instance)
        if rule.name not in rules or (rule.requires and rule.requires not in rules)
        for field in rule.fields
    ]
    if not dropped:
        return instance
    of_jobs, of_machines, own = (
        {field.name: field.unset for field in dropped if field.owner == owner}
        for owner in ("job", "machine", "instance")
    )
    unused: dict[str, Any] = dict.fromkeys(of_jobs)  # whatever a single job's default is
    return replace(
        instance,
        jobs=replace(instance.jobs, **unused) if of_jobs else instance.jobs,
        machines=tuple(replace(machine, **of_machines) for machine in instance.machines),
        caveats=tuple(c for c in instance.caveats if getattr(c, "about", "") not in own),
        **own,
    )
