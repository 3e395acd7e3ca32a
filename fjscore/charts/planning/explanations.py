"""The charts that go with the explanations, the same on the page and in a file."""

from collections.abc import Callable

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Panel
from fjscore.charts.drawing.sketch import LineStyle, PointStyle, Sketch
from fjscore.charts.schedules.display import AS_PLANNED, Display
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.explain.conflict import Conflict
from fjscore.explain.describe import in_nouns, number
from fjscore.explain.overrides import override_in_words, without_excluded
from fjscore.explain.peak import busiest
from fjscore.explain.quantities import QUANTITIES
from fjscore.explain.review import as_named, review
from fjscore.explain.sensitivity import Point, Sweep, present_setting
from fjscore.explain.what_if import WhatIf
from fjscore.explain.words import changes
from fjscore.formats.schedules.schedule_table import Claim
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, Instance, Result

Window = tuple[float, float] | None

MEASURES = {"weight": "best value", "cost": "least cost", "jobs": "jobs served"}

_PROVED = PointStyle(palette.BLUE, "circle", 10, "Proved best")
_FOUND = PointStyle(palette.BLUE, "ring", 10, "Best found")
_BOUND = PointStyle(palette.ORANGE, "diamond", 8, "Proved bound")
_NONE = {
    "infeasible": PointStyle(palette.RED, "cross", 10, "Impossible"),
    "unknown": PointStyle(palette.GREY, "square", 8, "No plan found in the time"),
}


def answer_chart(
    instance: Instance,
    result: Result,
    conflict: Conflict | None = None,
    window: Window = None,
    display: Display = AS_PLANNED,
    table: SourceTable | None = None,
) -> Chart:
    """The schedule, with the jobs of a conflict framed, or the instant that needs most machines."""
    instants = {}
    if isinstance(instance, FixedInstance) and not instance.maximise and len(result.schedule):
        peak = busiest(instance)
        if peak and peak.machines > 1:
            instants[float(peak.instant)] = f"{peak.machines:,} at once"
    return schedule_chart(
        instance,
        result.schedule,
        marked=dict.fromkeys(conflict.jobs if conflict else (), "One of the jobs in conflict"),
        marked_as="In conflict",
        instants=instants,
        time_range=window,
        display=display,
        table=table,
    )


def what_if_chart(
    instance: Instance, before: Result, outcome: WhatIf, window: Window = None
) -> Chart:
    """The new plan, with what changed framed."""
    rest, after = without_excluded(instance, outcome.overrides), outcome.result
    if outcome.conflict:
        return answer_chart(rest, before if rest is instance else after, outcome.conflict, window)
    marked = {}
    if before.objective is not None and after.objective is not None:
        for job, was, _ in changes(instance, before.schedule, after.schedule):
            marked[job] = f"Before: {was or 'rejected'}"
    marked |= {
        override.job: override_in_words(instance, override) for override in outcome.overrides
    }
    name = "Asked for or changed"
    return schedule_chart(rest, after.schedule, marked=marked, marked_as=name, time_range=window)


def own_chart(instance: Instance, claim: Claim, window: Window = None) -> Chart:
    marked, (named, schedule) = review(instance, claim).marked, as_named(instance, claim)
    name = "Breaks a rule"
    return schedule_chart(named, schedule, marked=marked, marked_as=name, time_range=window)


def setting_writer(instance: FixedInstance, sweep: Sweep) -> Callable[[int], str]:
    if (quantity := QUANTITIES[sweep.quantity]).is_time:
        return instance.time_scale.length
    return lambda setting: f"{number(setting)} {quantity.unit}".rstrip()


def sweep_heading(instance: FixedInstance, sweep: Sweep) -> str:
    label = in_nouns(QUANTITIES[sweep.quantity].label, instance.nouns)
    return label + (f" ({sweep.machine})" if sweep.machine else "")


def measure_name(instance: FixedInstance, sweep: Sweep) -> str:
    name = in_nouns(MEASURES[sweep.measure], instance.nouns)
    return name[0].upper() + name[1:]


def point_in_words(point: Point) -> str:
    if point.objective is None:
        return _NONE[point.status].name
    if point.status == "optimal":
        return _PROVED.name
    return _FOUND.name + ("" if point.bound is None else f"; bound {number(point.bound)}")


def sweep_in_words(instance: FixedInstance, sweep: Sweep) -> str:
    """What the next step up would bring, and where easing stops helping, if that is proved."""
    show, job = setting_writer(instance, sweep), instance.nouns.job.one
    measure = in_nouns(MEASURES[sweep.measure], instance.nouns)
    proved = {p.setting: p.objective for p in sweep.points if p.status == "optimal"}
    settings, told = [point.setting for point in sweep.points], []
    now = present_setting(instance, sweep.quantity, sweep.machine)
    step = next((s for s in settings if now is not None and s > now), None)
    if now in proved and step in proved and now is not None and step is not None:
        was, then = number(proved[now]), number(proved[step])
        does = (
            f"leaves the {measure} at {was}"
            if was == then
            else f"takes the {measure} from {was} to {then}"
        )
        told.append(f"Going from {show(now)} to {show(step)} {does}.")
    tightens = QUANTITIES[sweep.quantity].tightens
    loosest, tightest = (min, max) if tightens else (max, min)
    tighter, looser = ("more", "less") if tightens else ("less", "more")
    if impossible := [point.setting for point in sweep.points if point.status == "infeasible"]:
        told.append(f"With {show(loosest(impossible))} or {tighter}, no plan serves every {job}.")
    if (last := loosest(settings)) in proved:
        enough = tightest(setting for setting, value in proved.items() if value == proved[last])
        if sweep.measure == "jobs" and proved[last] == len(instance.jobs):
            told.append(f"With {show(enough)}, every {job} is served.")
        elif enough != last:
            told.append(f"From {show(enough)} to {show(last)}, {looser} does not help.")
    return " ".join(told) or f"Each point is the {measure} when the plan is made afresh."


def sweep_chart(instance: FixedInstance, sweep: Sweep) -> Chart:
    points, show = sweep.points, setting_writer(instance, sweep)
    settings = [point.setting for point in points]
    margin = 0.06 * (max(settings) - min(settings)) or 1
    ticks = {float(setting): show(setting) for setting in settings}
    x_axis = Axis(
        min(settings) - margin, max(settings) + margin, sweep_heading(instance, sweep), ticks
    )
    values = [v for p in points for v in (p.objective, p.bound) if v is not None] or [0, 1]
    room = 0.14 * (max(values) - min(values)) or 0.1 * abs(values[0]) or 1
    low, high = min(values) - 1.5 * room, max(values) + room

    sketch = Sketch(x_axis)
    if (now := present_setting(instance, sweep.quantity, sweep.machine)) in settings:
        sketch.line(
            LineStyle(palette.GREY, 1.5, True, "As it is now"), (now or 0, low), (now or 0, high)
        )
    found = [(float(p.setting), p.objective) for p in points if p.objective is not None]
    if found:
        sketch.line(LineStyle(palette.BLUE, 2), *found)
    for point in points:
        x, value = point.setting, point.objective
        hover = (f"{sweep_heading(instance, sweep)}: {show(x)}", point_in_words(point))
        if value is None:
            sketch.point(_NONE[point.status], x, low + room / 3, hover)
        else:
            style = _PROVED if point.status == "optimal" else _FOUND
            sketch.point(style, x, value, hover, number(value))
        if point.bound is not None and point.status != "optimal":
            sketch.point(_BOUND, x, point.bound, hover)
    return Chart(
        [Panel(x_axis, Axis(low, high, measure_name(instance, sweep)), sketch.layers())], 380
    )
