"""Someone's own schedule, against the rules and against the best."""

import math
import re
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from fjscore.check import Verdict, Violation, check
from fjscore.check.fixed import preferred_figure
from fjscore.explain.describe import amount, counted, number, percent
from fjscore.explain.duties import machines_by_id, unit_name
from fjscore.explain.words import OBJECTIVES, distance
from fjscore.formats.schedules.schedule_table import Claim
from fjscore.model import FixedInstance, Instance, Result, Schedule
from fjscore.model.shop import MAX_TARDINESS
from fjscore.rules.prefer import FIGURES


class Review(NamedTuple):
    """``faults`` call machines as the schedule does. ``standing`` compares it with the best."""

    verdict: Verdict
    faults: tuple[Violation, ...]
    sentence: str
    standing: str

    @property
    def marked(self) -> dict[str, str]:
        """Why each job is at fault."""
        reasons: dict[str, list[str]] = {}
        for fault in self.faults:
            for job in fault.jobs:
                reasons.setdefault(job, []).append(fault.message)
        return {job: " ".join(own[:3]) for job, own in reasons.items()}


def review(instance: Instance, claim: Claim, best: Result | None = None) -> Review:
    verdict = check(instance, claim.schedule)
    faults = _renamed(verdict.violations, claim.names)
    name = OBJECTIVES[verdict.objective_name]
    worth = f"{name} is {amount(instance, verdict.objective_name, verdict.objective)}"
    claimed = claim.objective
    if claimed is not None and not math.isclose(claimed, verdict.objective, rel_tol=1e-12):
        faults += (
            Violation("claim", f"The result claims {number(claimed)}, but its {worth}.", ()),
        )
    if faults:
        sentence = f"The schedule is not valid. It has {counted(len(faults), 'fault')}."
    elif verdict.objective_name == MAX_TARDINESS:
        sentence = f"The schedule misses a deadline, but is otherwise valid. Its {worth}."
    else:
        sentence = f"The schedule is valid. Its {worth}."
    standing = [_standing(instance, verdict, best)] if best else []
    standing += [preferred_against(instance, claim.schedule, best)] if verdict.valid else []
    return Review(verdict, faults, sentence, " ".join(filter(None, standing)))


def preferred_against(instance: Instance, schedule: Schedule, best: Result | None) -> str:
    """A valid schedule's preferred figure, beside the answer's. Empty with no preference."""
    if not (isinstance(instance, FixedInstance) and instance.preference and len(schedule)):
        return ""
    own, length = preferred_figure(instance, schedule), instance.time_scale.length
    told = f"The {FIGURES[instance.preference]} is {length(own)}"
    if not (best and best.preferred):
        return f"{told}."
    if own == best.preferred.value:
        return f"{told}, as in the answer."
    return f"{told}, against {length(best.preferred.value)} in the answer."


def in_lane_names(
    instance: Instance, schedule: Schedule, violations: tuple[Violation, ...]
) -> tuple[Violation, ...]:
    """With each machine called as the Gantt chart calls it."""
    if not (violations and isinstance(instance, FixedInstance)):
        return violations
    types = machines_by_id(instance)
    units = set(zip(schedule.machine.tolist(), schedule.unit.tolist(), strict=True))
    names = [(m, n, unit_name(instance, types[m], n)) for m, n in units if m in types]
    return _renamed(violations, names)


def _renamed(
    violations: tuple[Violation, ...], called: Collection[tuple[str, int, str]]
) -> tuple[Violation, ...]:
    names = {f"{machine!r} unit {unit}": repr(name) for machine, unit, name in called}
    if not (names and violations):
        return violations
    types = "|".join({re.escape(repr(machine)) for machine, _, _ in called})
    pattern = re.compile(rf"(?:{types}) unit \d+")
    return tuple(
        v._replace(message=pattern.sub(lambda found: names.get(found[0], found[0]), v.message))
        for v in violations
    )


def _standing(instance: Instance, verdict: Verdict, best: Result) -> str:
    if best.status == "infeasible":
        return "No schedule can meet every rule, which is proved."
    if best.objective is None:
        return "There is no other plan to compare it with yet."
    name, own = best.objective_name, verdict.objective
    proved = best.status == "optimal"
    rival = "the best possible" if proved else "the best plan found"
    theirs = amount(instance, name, best.objective)
    if verdict.violations:
        mine = amount(instance, verdict.objective_name, own)
        return (
            f"As it stands its {OBJECTIVES[verdict.objective_name]} is {mine}. Within the rules, "
            f"{rival} has a {OBJECTIVES[name]} of {theirs}."
        )
    if name != verdict.objective_name:
        if name == MAX_TARDINESS:
            return "It meets every deadline, which the search did not manage."
        return f"Every deadline can be met, with a {OBJECTIVES[name]} of {theirs}."
    if own == best.objective:
        return (
            "No schedule is better." if proved else f"It equals {rival}, which is not proved best."
        )
    side = "above" if own > best.objective else "below"
    share = f" ({percent(abs(own / best.objective - 1))})" if best.objective else ""
    told = (
        f"That is {distance(instance, name, own, best.objective)}{share} {side} {rival}, {theirs}."
    )
    if (own > best.objective) == instance.maximise:
        return f"{told} Yours is the better."
    if proved or best.bound is None:
        return told
    furthest = distance(instance, name, own, best.bound)
    return f"{told} The best possible is at most {furthest} away."


def as_named(instance: Instance, claim: Claim) -> tuple[Instance, Schedule]:
    """For drawing only: a type of machine for each one that the schedule calls its own way."""
    if not isinstance(instance, FixedInstance):
        return instance, claim.schedule
    types = machines_by_id(instance)
    names = {(m, unit): name for m, unit, name in sorted(claim.names) if m in types}
    usual = all(name == unit_name(instance, types[m], u) for (m, u), name in names.items())
    if usual or len(set(names.values()) - set(types)) < len(names):
        return instance, claim.schedule
    named_types = {machine for machine, _ in names}
    machines = [replace(types[m], id=name, count=1) for (m, _), name in names.items()]
    machines += [replace(m, count=0) if m.id in named_types else m for m in instance.machines]
    rows = (
        row._replace(machine=name, unit=1) if (name := names.get((row.machine, row.unit))) else row
        for row in claim.schedule
    )
    return replace(instance, machines=tuple(machines)), Schedule.of(rows)
