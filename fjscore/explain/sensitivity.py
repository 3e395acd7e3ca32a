"""The best value against the number of machines, or against a limit of theirs."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np

from fjscore.explain.budget import Budget
from fjscore.explain.peak import busiest
from fjscore.explain.pinning import serving_all
from fjscore.model import FixedInstance, InputError, Machine, Status
from fjscore.model.time_scale import DAY
from fjscore.rules import fields_on
from fjscore.rules.rule import Kind

Quantity = str  # a field of machines

QUANTITIES: dict[Quantity, str] = {
    field.name: field.label
    for field in fields_on("machine")
    if field.name == "count" or field.kind is Kind.LIMIT
}
POINTS = 9
_CLOCK_STEPS = (60, 300, 900, 1800, 3600, 7200, 14_400, 43_200, DAY)


class Point(NamedTuple):
    setting: int
    status: Status
    objective: float | None
    bound: float | None


class Sweep(NamedTuple):
    """``machine`` is the type that was changed; None for every type.

    ``measure`` is ``weight`` or ``cost``; or ``jobs``, for how many of a tactical instance's jobs
    so many machines can serve.
    """

    quantity: Quantity
    machine: str | None
    measure: Literal["weight", "cost", "jobs"]
    points: tuple[Point, ...]


def sweep(
    instance: FixedInstance,
    quantity: Quantity,
    machine: str | None,
    settings: Sequence[int],
    budget: Budget,
) -> Sweep:
    """Each setting gets an even share of the time that is left."""
    changed = _types(instance, machine)
    measure: Any = instance.objective_name
    if quantity == "count" and not instance.maximise and len(instance.machines) == 1:
        # The cost would only say "impossible" up to the fewest machines, and be flat from there.
        tactical, measure = serving_all(instance), "jobs"
        jobs = replace(tactical.jobs, weight=np.ones(len(tactical.jobs)))
        instance = replace(instance, problem="operational", jobs=jobs)
    points = []
    for done, setting in enumerate(settings):
        change: dict[str, Any] = {quantity: setting}
        machines = tuple(replace(m, **change) if m in changed else m for m in instance.machines)
        share = budget.left / (len(settings) - done)
        result = budget.solve(replace(instance, machines=machines), share)
        points.append(Point(setting, result.status, result.objective, result.bound))
    return Sweep(quantity, machine, measure, tuple(points))


def _types(instance: FixedInstance, machine: str | None) -> list[Machine]:
    types = [each for each in instance.machines if machine in (None, each.id)]
    if not types:
        raise InputError(f"The instance has no machine {machine!r}.")
    return types


def present_setting(instance: FixedInstance, quantity: Quantity, machine: str | None) -> int | None:
    """None if there is no limit, or the types differ in it."""
    types = _types(instance, machine)
    found = {instance.count_of(m) if quantity == "count" else getattr(m, quantity) for m in types}
    return found.pop() if len(found) == 1 else None


def usual_settings(instance: FixedInstance, quantity: Quantity, machine: str | None) -> list[int]:
    """Round figures on both sides of the present one, or over all that could matter."""
    now, jobs = present_setting(instance, quantity, machine), instance.jobs
    if quantity == "count":
        crowd = len(peak.jobs) if (peak := busiest(instance)) else 1
        middle = now if now is not None and instance.maximise else now or crowd
        low, high = min(middle // 2, max(middle - 4, 0)), max(middle * 3 // 2, middle + 4)
        low = max(low, int(len(instance.machines) == 1))
    elif now:
        low, high = now // 2, now * 3 // 2 + 1
    else:
        low = int((jobs.end - jobs.start).max(initial=1))
        high = int(jobs.end.max() - jobs.start.min()) if len(jobs) else low
    timed = quantity != "count" and instance.time_scale.kind != "number"
    step = _round_step((high - low) / (POINTS + 1), timed)
    settings = set(range(-(-low // step) * step, high + 1, step)) or {high}
    return sorted(settings if now is None else settings | {now})


def _round_step(least: float, timed: bool) -> int:
    if timed:
        return next((s for s in _CLOCK_STEPS if s >= least), 0) or DAY * _round_step(
            least / DAY, False
        )
    power = 10 ** max(0, math.floor(math.log10(max(least, 1))))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least)
