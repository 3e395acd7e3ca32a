"""Round places on an axis, and what to write there."""

import math
from datetime import timedelta

from fjscore.explain.describe import objective_text
from fjscore.formats.real_time import CalendarScale
from fjscore.model import TimeScale
from fjscore.model.shop import MAKESPAN, MAX_TARDINESS
from fjscore.model.time_scale import DAY, EPOCH

_CLOCK_STEPS = (1, 5, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200, DAY)


def round_step(least: float) -> int:
    """The smallest of 1, 2, 5, 10, 20, ... that is at least ``least``."""
    power = 10 ** max(0, math.floor(math.log10(max(least, 1))))
    return next(power * factor for factor in (1, 2, 5, 10) if power * factor >= least)


def multiples(step: int, low: float, high: float) -> range:
    return range(math.ceil(low / step) * step, math.floor(high) + 1, step)


def whole_ticks(low: float, high: float, most: int = 10) -> dict[float, str]:
    return {at: f"{at:,}" for at in multiples(round_step((high - low) / most), low, high)}


def objective_ticks(
    scale: TimeScale, name: str, low: float, high: float
) -> dict[float, str] | None:
    """For an objective that is a time in other than plain whole numbers; otherwise None."""
    if name not in (MAKESPAN, MAX_TARDINESS) or scale == TimeScale():
        return None
    if name == MAKESPAN and isinstance(scale, CalendarScale):
        return time_ticks(scale, low, high)
    return {at: objective_text(scale, name, at) for at in time_ticks(scale, max(low, 0), high)}


def time_ticks(scale: TimeScale, low: float, high: float, share: float = 1) -> dict[float, str]:
    """An axis that has only a ``share`` of the page's width gets fewer."""
    if isinstance(scale, CalendarScale) and scale.holds(low) and scale.holds(high):
        kind, origin, seconds = scale.calendar
        real = time_ticks(TimeScale(kind), scale.seconds(low), scale.seconds(high), share)
        return {(at - origin) / seconds: text for at, text in real.items()}
    if scale.kind == "number":
        step = round_step((high - low) / share / (12 if max(abs(low), abs(high)) < 10**6 else 5))
        return {at: scale.instant(at) for at in multiples(step, low, high)}
    least = (high - low) / share / (13 if scale.kind == "clock" else 8)
    step = next((s for s in _CLOCK_STEPS if s >= least), DAY * round_step(least / DAY))
    places = multiples(step, low, high)
    if scale.kind == "clock":
        return {at: scale.instant(at) for at in places}
    ticks: dict[float, str] = {}
    for at in places:
        moment = EPOCH + timedelta(seconds=at)
        day, clock = f"{moment.day} {moment:%b} {moment.year}", scale.instant(at).split()[1]
        new_day = at == places[0] or at % DAY == 0
        ticks[at] = day if step >= DAY else f"{day}\n{clock}" if new_day else clock
    return ticks
