"""Put a request to the solver, with every machine free."""

from typing import NamedTuple

from fjscore.explain.budget import Budget
from fjscore.explain.duties import (
    Duties,
    DutyRules,
    by_start,
    duties_of,
    machines_by_id,
    schedule_of,
)
from fjscore.explain.overrides import required_by
from fjscore.explain.pinning import Pinning
from fjscore.explain.replanning.bonus import Bonus
from fjscore.explain.replanning.fewest_changes import with_fewer_moves
from fjscore.explain.replanning.request import Request
from fjscore.explain.serving import serve, serving_all
from fjscore.model import InputError, Result, Schedule

TIE_BREAK_SECONDS = 1.0  # the least time given to finding an equal plan that changes less


class Found(NamedTuple):
    """What a search found and proved, of the plans that meet its request.

    If it is ``optimal``, no plan beats this one, and none as good has a preferred figure below
    ``least_preferred``.
    """

    plan: Schedule | None = None
    bound: float | None = None
    optimal: bool = False
    impossible: bool = False
    least_preferred: int | None = None
    algorithm: str = "auto"


def solve_afresh(request: Request, budget: Budget, ceiling: float | None = None) -> Found:
    """No operational plan is worth more than ``ceiling``, whatever the overrides."""
    if request.instance.maximise:
        return _most_weight(request, budget, ceiling)
    pinning = Pinning(request.instance, request.overrides)
    solved = budget.solve(pinning.instance)
    plan = None if solved.objective is None else pinning.restored(solved.schedule)
    optimal, impossible = solved.status == "optimal", solved.status == "infeasible"
    return Found(plan, solved.bound, optimal, impossible, _least(solved), solved.algorithm)


def _least(solved: Result) -> int | None:
    return solved.preferred.value if solved.preferred and solved.preferred.proved else None


def _most_weight(request: Request, budget: Budget, ceiling: float | None) -> Found:
    instance, overrides = request.instance, request.overrides
    required, start = required_by(overrides), Schedule.of()
    if required:
        serving = serve(serving_all(instance), required, overrides, budget)
        if serving.plan is None:
            return Found(impossible=serving.impossible)
        start = with_fewer_moves(instance, serving.plan, request.old, overrides)
    plans = [request.best_of(filter(request.allows, [_topped_up(request, start), start]))]
    pinning = Pinning(instance, overrides)
    # With copies, a plan may serve a part of a job's need, and so pass the ceiling.
    ceiling = None if pinning.copies else ceiling
    bonus = Bonus(pinning.instance, {*required, *pinning.copies}, request.value(plans[0]), ceiling)
    if (raised := bonus.instance()) is None:
        raise InputError("The weights have too many digits for a what-if. Round them, and retry.")

    def offer(result: Result) -> bool:
        if allowed := request.allows(schedule := pinning.restored(result.schedule)):
            plans.append(schedule)
        return allowed

    solved = budget.solve(raised)
    proved = offer(solved) and solved.status == "optimal"
    drops_some = request.accepted - set(request.best_of(plans).job.tolist())
    if proved and drops_some and (closest := bonus.instance(request.accepted)):
        offer(budget.solve(closest, max(TIE_BREAK_SECONDS, 3 * solved.seconds)))
    best = request.best_of(plans)
    return Found(
        best,
        None if solved.bound is None else bonus.bound(solved.bound),
        optimal=proved and bonus.proves(solved.objective or 0, request.value(best)),
        least_preferred=_least(solved) if proved and bonus.is_exact else None,
        algorithm=solved.algorithm,
    )


def _topped_up(request: Request, start: Schedule) -> Schedule:
    """Add each job that still fits where it was: a plan to fall back on if time runs out."""
    instance, left_out = request.instance, set(start.job.tolist())
    machines, rules = machines_by_id(instance), DutyRules(instance)
    while True:
        duties: Duties = duties_of(instance, start)
        for unit, old in request.duties.items():
            machine = machines[unit[0]]
            returning = [j for j in old if j.id not in left_out and not rules.bar(machine, j)]
            if not rules.fault(
                machine, whole := sorted(duties.get(unit, []) + returning, key=by_start)
            ):
                duties[unit] = whole
                continue
            for job in sorted(returning, key=lambda job: -job.weight):
                longer = sorted([*duties.get(unit, []), job], key=by_start)
                if not rules.fault(machine, longer):
                    duties[unit] = longer
        if not (short := _short_of_machines(duties) - left_out):
            return schedule_of(duties)
        left_out |= short


def _short_of_machines(duties: Duties) -> set[str]:
    lacking: dict[str, int] = {}
    for duty in duties.values():
        for job in duty:
            lacking[job.id] = lacking.get(job.id, job.needs) - 1
    return {job for job, count in lacking.items() if count}
