"""The best value against the number of machines, a limit of theirs, a break or the speed."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, Literal, NamedTuple

import numpy as np

from fjscore.explain.budget import Budget
from fjscore.explain.duties import DutyRules
from fjscore.explain.peak import busiest
from fjscore.explain.quantities import COUNT, QUANTITIES, quantities_of, types_with
from fjscore.explain.serving import serving_all
from fjscore.model import FixedInstance, InputError, Machine, Progress, Status
from fjscore.model.time_scale import DAY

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

    quantity: str
    machine: str | None
    measure: Literal["weight", "cost", "jobs"]
    points: tuple[Point, ...]


def sweep(
    instance: FixedInstance,
    quantity: str,
    machine: str | None,
    settings: Sequence[int],
    budget: Budget,
) -> Sweep:
    """Each setting gets an even share of the time that is left."""
    if quantity not in quantities_of(instance):
        raise InputError(f"The instance has no {quantity!r} to vary.")
    if machine is not None and not _types(instance, quantity, machine):
        raise InputError(f"The instance has no machine {machine!r} whose {quantity!r} can vary.")
    measure: Any = instance.objective_name
    if quantity == COUNT and not instance.maximise and len(instance.machines) == 1:
        # The cost would only say "impossible" up to the fewest machines, and be flat from there.
        tactical, measure = serving_all(instance), "jobs"
        jobs = replace(tactical.jobs, weight=np.ones(len(tactical.jobs)))
        instance = replace(tactical, problem="operational", jobs=jobs)
    instance, points = replace(instance, prefer=None), []
    for done, setting in enumerate(settings):
        share = budget.left / (len(settings) - done)
        result = budget.solve(
            _with_setting(instance, quantity, machine, setting), share, _is_proved
        )
        points.append(Point(setting, result.status, result.objective, result.bound))
    return Sweep(quantity, machine, measure, tuple(points))


def _is_proved(progress: Progress) -> bool:
    """The choice among equally good plans does not show in a plot."""
    return progress.incumbent is not None and progress.incumbent == progress.bound


def _with_setting(
    instance: FixedInstance, quantity: str, machine: str | None, setting: int
) -> FixedInstance:
    if (change := QUANTITIES[quantity].change) is None:
        own: dict[str, Any] = {quantity: setting}
        return replace(instance, **own)
    changed = {each.id for each in _types(instance, quantity, machine)}
    machines = (change(m, setting) if m.id in changed else m for m in instance.machines)
    return replace(instance, machines=tuple(machines))


def _types(instance: FixedInstance, quantity: str, machine: str | None) -> list[Machine]:
    return [each for each in types_with(instance, quantity) if machine in (None, each.id)]


def present_setting(instance: FixedInstance, quantity: str, machine: str | None) -> int | None:
    """None if there is no limit, if the types differ in it, or if it is not whole."""
    found = _present(instance, quantity, machine)
    value = found.pop() if len(found) == 1 else None
    return None if value is None or value != int(value) else int(value)


def _present(instance: FixedInstance, quantity: str, machine: str | None) -> set[float | None]:
    types, read = _types(instance, quantity, machine), QUANTITIES[quantity].read
    if read is None:
        return {getattr(instance, quantity)}
    return set(map(instance.count_of if quantity == COUNT else read, types))


def usual_settings(instance: FixedInstance, quantity: str, machine: str | None) -> list[int]:
    """Round figures on both sides of the present one, or over all that could matter."""
    now, jobs, own = (
        present_setting(instance, quantity, machine),
        instance.jobs,
        QUANTITIES[quantity],
    )
    if quantity == COUNT:
        middle = now if now is not None and instance.maximise else now or _crowd(instance, machine)
        low, high = min(middle // 2, max(middle - 4, 0)), max(middle * 3 // 2, middle + 4)
        low = max(low, int(len(instance.machines) == 1))
    elif now or not own.optional:
        present = [value or 0 for value in _present(instance, quantity, machine)]
        low, high = int(min(present)) // 2, int(max(present)) * 3 // 2 + 1
        low = low if own.is_time else max(low, 1)
    else:
        low = int((jobs.end - jobs.start).max(initial=1))
        high = int(jobs.end.max() - jobs.start.min()) if len(jobs) else low
    timed = own.is_time and instance.time_scale.kind != "number"
    step = _round_step((high - low) / (POINTS + 1), timed)
    settings = set(range(-(-low // step) * step, high + 1, step)) or {high}
    return sorted(settings if now is None else settings | {now})


def _crowd(instance: FixedInstance, machine: str | None) -> int:
    """The most machines of the type that jobs could take at once."""
    among = None
    if machine is not None:
        rules, (own,) = DutyRules(instance), _types(instance, COUNT, machine)
        among = np.array([not rules.bar(own, job) for job in instance.jobs], dtype=bool)
    return peak.machines if (peak := busiest(instance, among)) else 1


def _round_step(least: float, timed: bool) -> int:
    if timed:
        return next((s for s in _CLOCK_STEPS if s >= least), 0) or DAY * _round_step(
            least / DAY, False
        )
    power = 10 ** max(0, math.floor(math.log10(max(least, 1))))
    return next(power * digit for digit in (1, 2, 5, 10) if power * digit >= least)
