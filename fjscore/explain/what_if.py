"""Solve again with some jobs pinned, required or excluded, staying close to the plan before."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from fjscore.check import check
from fjscore.explain.bonus import Bonus
from fjscore.explain.budget import Budget
from fjscore.explain.conflict import Conflict, fixed_conflict
from fjscore.explain.duties import DutyRules, by_start, duties_of, machines_by_id, schedule_of
from fjscore.explain.fewest_changes import with_fewer_moves
from fjscore.explain.overrides import (
    Override,
    are_met,
    check_overrides,
    excluded_by,
    with_jobs,
    without_excluded,
)
from fjscore.explain.pinning import Pinning, serving_all
from fjscore.model import FixedInstance, InputError, Instance, Result, Schedule, Trace
from fjscore.solve import WrongAnswerError

TIE_BREAK_SECONDS = 1.0  # the least time given to finding an equal plan that changes less


class WhatIf(NamedTuple):
    """``result`` is for the instance without its excluded jobs, under the other overrides.

    If it is infeasible, ``conflict`` says why.
    """

    overrides: tuple[Override, ...]
    result: Result
    conflict: Conflict | None = None


def what_if(
    instance: Instance, before: Result, overrides: Sequence[Override], budget: Budget
) -> WhatIf:
    """``before`` is a result for the instance as it stands."""
    check_overrides(instance, overrides)
    overrides, rest = tuple(overrides), without_excluded(instance, overrides)
    if not isinstance(rest, FixedInstance):
        return WhatIf(overrides, _sequenced(rest, before, overrides, budget))
    # Overrides only narrow the choice, except that a tactical problem is spared its excluded jobs.
    narrower = rest.maximise or rest is instance
    if narrower and before.status == "optimal" and are_met(overrides, before.schedule):
        return WhatIf(overrides, replace(before, trace=Trace()))
    result = (_most_weight if rest.maximise else _least_cost)(rest, before, overrides, budget)
    result = replace(result, seconds=budget.spent, note="", trace=Trace())
    if result.status == "infeasible":
        at_stake = with_jobs(rest, _required(overrides)) if rest.maximise else rest
        return WhatIf(overrides, result, fixed_conflict(at_stake, overrides, budget))
    if result.objective is not None:
        schedule = with_fewer_moves(rest, result.schedule, before.schedule, overrides)
        result = _judged(rest, overrides, replace(result, schedule=schedule), budget)
    return WhatIf(overrides, result)


def _required(overrides: Sequence[Override]) -> set[str]:
    return {override.job for override in overrides if override.kind != "exclude"}


def _sequenced(
    instance: Instance, before: Result, overrides: Sequence[Override], budget: Budget
) -> Result:
    """If the other jobs can keep their times at no loss, they do."""
    solved, excluded = replace(budget.solve(instance), trace=Trace()), excluded_by(overrides)
    kept = Schedule.of(row for row in before.schedule if row.job not in excluded)
    as_good = check(instance, kept) == (solved.objective, (), solved.objective_name)
    return replace(solved, schedule=kept) if as_good else solved


def _least_cost(
    instance: FixedInstance, before: Result, overrides: Sequence[Override], budget: Budget
) -> Result:
    pinning = Pinning(instance, overrides)
    solved = budget.solve(pinning.instance)
    plans = [] if solved.objective is None else [pinning.restored(solved.schedule)]
    kept = schedule_of(duties_of(instance, before.schedule))
    if before.objective is not None and are_met(overrides, kept):
        plans.insert(0, kept)
    return _with_best(instance, solved, plans) if plans else solved


def _most_weight(
    instance: FixedInstance, before: Result, overrides: Sequence[Override], budget: Budget
) -> Result:
    required, start = _required(overrides), Schedule.of()
    if required:
        alone = serving_all(with_jobs(instance, required))
        pinning = Pinning(alone, overrides)
        trial = budget.solve(pinning.instance)
        if trial.objective is None:
            return replace(trial, objective_name=instance.objective_name, bound=None)
        start = with_fewer_moves(
            alone, pinning.restored(trial.schedule), before.schedule, overrides
        )
    plans = [_topped_up(instance, start, before.schedule)]
    pinning = Pinning(instance, overrides)
    bonus = Bonus(pinning.instance, required, check(instance, plans[0]).objective, before.bound)
    if (raised := bonus.instance()) is None:
        raise InputError("The weights have too many digits for a what-if. Round them, and retry.")

    def offer(result: Result) -> bool:
        schedule = pinning.restored(result.schedule)
        if meets := are_met(overrides, schedule):
            plans.append(schedule)
        return meets

    solved = budget.solve(raised)
    proved = offer(solved) and solved.status == "optimal"
    accepted = set(before.schedule.job.tolist()) & set(instance.jobs.id.tolist()) - required
    best = _with_best(instance, solved, plans, accepted)
    if proved and accepted - set(best.schedule.job) and (closest := bonus.instance(accepted)):
        offer(budget.solve(closest, max(TIE_BREAK_SECONDS, 3 * solved.seconds)))
        best = _with_best(instance, solved, plans, accepted)
    if proved and bonus.proves(solved.objective or 0, best.objective or 0):
        return replace(best, bound=best.objective)
    bounds = [] if solved.bound is None else [bonus.bound(solved.bound)]
    if before.bound is not None and before.bound >= (best.objective or 0):
        bounds.append(before.bound)
    return replace(best, bound=min(bounds, default=None))


def _topped_up(instance: FixedInstance, start: Schedule, before: Schedule) -> Schedule:
    """Add each job that still fits where it was: a plan to fall back on if time runs out."""
    duties, machines, placed = duties_of(instance, start), machines_by_id(instance), set(start.job)
    rules = DutyRules(instance)
    for unit, old in duties_of(instance, before).items():
        returning = [job for job in old if job.id not in placed]
        if unit not in duties:
            duties[unit] = returning
            continue
        for job in sorted(returning, key=lambda job: -job.weight):
            longer = sorted([*duties[unit], job], key=by_start)
            if not rules.fault(machines[unit[0]], longer):
                duties[unit] = longer
    return schedule_of(duties)


def _with_best(
    instance: FixedInstance, solved: Result, plans: list[Schedule], favoured: set[str] | None = None
) -> Result:
    """Ties go to the plan with most favoured jobs, and then to the first."""
    sign = 1 if instance.maximise else -1
    valued = [(check(instance, plan).objective, plan) for plan in plans]
    value, plan = max(valued, key=lambda v: (sign * v[0], len(set(v[1].job) & (favoured or set()))))
    return replace(solved, status="feasible", objective=value, schedule=plan)


def _judged(
    instance: FixedInstance, overrides: Sequence[Override], result: Result, budget: Budget
) -> Result:
    """Check the plan against the real instance, and call it best only if it meets its bound."""
    verdict, sign = check(instance, result.schedule), 1 if instance.maximise else -1
    value, bound = verdict.objective, result.bound
    faults = [violation.message for violation in verdict.violations]
    if not are_met(overrides, result.schedule):
        faults.append("It does not do what was asked.")
    if bound is not None and sign * (value - bound) > 1e-9 * abs(bound):
        faults.append(f"Its bound {bound} cuts off its own schedule, worth {value}.")
    if faults:
        raise WrongAnswerError(f"The what-if gave a wrong answer, which is a bug. {faults[0]}")
    if bound is not None and sign * value >= sign * bound:
        return replace(result, status="optimal", objective=value, bound=value, stopped_by=None)
    return replace(result, objective=value, stopped_by=result.stopped_by or budget.stopped_by)
