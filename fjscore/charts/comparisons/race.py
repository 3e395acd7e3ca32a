"""The convergence of several algorithms on one plot. Time is logarithmic: they differ so much."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from fjscore.charts.comparisons.series import log_axis, objective_axis, series_styles, staircase
from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Chart, Panel
from fjscore.charts.drawing.sketch import LineStyle, Sketch
from fjscore.compare.record import Comparison
from fjscore.model import Step

HEIGHT = 340
EARLIEST = 1e-4  # seconds; what came sooner is drawn here

_BOUNDS = LineStyle(palette.GREY, 1.5, dashed=True, name="Proved bound")


class Course(NamedTuple):
    """How one entry's search went, or is going."""

    label: str
    steps: Sequence[Step]
    seconds: float


def courses(comparison: Comparison) -> list[Course]:
    """Of the entries that have something to show, on the objective of the best."""
    wanted, found = comparison.standing.objective_name, []
    for attempt in comparison.attempts:
        if run := attempt.result or attempt.progress:
            steps = run.steps if isinstance(run, tuple) else run.trace.steps
            if steps and wanted in ("", run.objective_name):
                found.append(Course(attempt.entry.label, steps, run.seconds))
    return found


def race_chart(comparison: Comparison, title: str = "") -> Chart:
    shown = courses(comparison)
    times = [max(EARLIEST, t) for c in shown for t in (c.steps[0].seconds, c.seconds)] or [1.0]
    sketch = Sketch(log_axis(min(times), max(times), "Time (logarithmic)", _time))
    styles = series_styles(entry.label for entry in comparison.entries)
    for label, steps, seconds in shown:
        line, marker = styles[label]
        end, values, bounds = _place(seconds), _moves(steps, "incumbent"), _moves(steps, "bound")
        sketch.line(line._replace(width=1.5, dashed=True), *staircase(bounds, end))
        sketch.line(line, *staircase(values, end))
        for at, value in values:
            hover = (label, f"{comparison.amount(value)} after {_time(10**at)}")
            sketch.point(marker._replace(size=5, name=""), at, value, hover)
        for _, value in values[-1:]:
            sketch.point(
                marker, end, value, (label, f"{comparison.amount(value)} at {_time(seconds)}")
            )
    sketch.line(_BOUNDS)  # for the legend
    low, high, note = _value_range(shown, comparison.instance.maximise)
    y_axis = objective_axis(comparison, low, high)
    return Chart([Panel(sketch.x_axis, y_axis, sketch.layers())], HEIGHT, title, note)


def _place(seconds: float) -> float:
    return math.log10(max(seconds, EARLIEST))


def _time(seconds: float) -> str:
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else f"{seconds:,.4g} s"


def _moves(steps: Sequence[Step], field: str) -> list[tuple[float, float]]:
    moves: list[tuple[float, float]] = []
    for step in steps:
        if (value := getattr(step, field)) is not None and not (moves and moves[-1][1] == value):
            moves.append((_place(step.seconds), value))
    return moves


def _value_range(shown: list[Course], maximise: bool) -> tuple[float, float, str]:
    """Holds every final value and the tightest bound, and other values only if they are near."""
    lasts = [course.steps[-1] for course in shown]
    bounds = sorted((s.bound for s in lasts if s.bound is not None), reverse=not maximise)
    held = [step.incumbent for step in lasts if step.incumbent is not None] + bounds[:1]
    if not held:
        return 0, 1, ""
    reach = max(max(held) - min(held), 0.1 * max(map(abs, held)))
    every = [v for c in shown for s in c.steps for v in (s.incumbent, s.bound) if v is not None]
    near = [value for value in every if min(held) - reach <= value <= max(held) + reach]
    margin = 0.08 * (max(near) - min(near)) or 0.05 * abs(near[0]) or 1
    note = "Values far from the best lie off the scale." if len(near) < len(every) else ""
    return min(near) - margin, max(near) + margin, note
