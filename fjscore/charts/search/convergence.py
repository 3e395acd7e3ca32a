"""The incumbent and the bound over time, with the gap between them shaded."""

from collections.abc import Sequence

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Area, Axis, Chart, Layer, Line, Panel, Points, Symbol
from fjscore.charts.drawing.ticks import objective_ticks
from fjscore.explain.describe import objective_text
from fjscore.model import Step, TimeScale
from fjscore.model.arrays import FloatArray

HEIGHT = 400


def convergence(
    steps: Sequence[Step],
    seconds: float,
    objective_name: str,
    title: str = "",
    scale: TimeScale | None = None,
) -> Chart:
    """``seconds`` is how long the search has run: the lines carry on to there.

    With a ``scale``, an objective that is a time is written in it.
    """
    scale = scale or TimeScale()
    when, incumbent, bound = np.array(steps, dtype=np.float64).reshape(-1, 3).T
    end = max(seconds, when.max(initial=0), 1e-6)
    per_second, unit = (1000, "Milliseconds") if end < 0.5 else (1, "Seconds")
    when, end = when * per_second, end * per_second
    # Each value holds from its own step until the next.
    x = np.repeat(np.append(when, end), 2)[1:-1]
    held, held_bound = np.repeat(incumbent, 2), np.repeat(bound, 2)

    layers: list[Layer] = []
    if (both := ~np.isnan(held + held_bound)).any():
        outline = np.append(held[both], held_bound[both][::-1])
        layers.append(Area(np.append(x[both], x[both][::-1]), outline, palette.GREY, "Gap"))
    series: tuple[tuple[str, FloatArray, str, Symbol], ...] = (
        ("Proved bound", bound, palette.ORANGE, "diamond"),
        ("Best schedule", incumbent, palette.BLUE, "circle"),
    )
    for name, values, colour, symbol in series:
        moved = ~np.isnan(values) & (np.diff(values, prepend=np.nan) != 0)
        if moved.any():
            hover = [
                (
                    f"{name}: {objective_text(scale, objective_name, value)}",
                    f"after {at:.3g} {unit.lower()}",
                )
                for at, value in zip(when[moved], values[moved], strict=True)
            ]
            layers.append(Line(x, np.repeat(values, 2), colour, dashed=values is bound, name=name))
            layers.append(Points(when[moved], values[moved], colour, symbol, 7, hover=hover))

    low, high, note = _value_range(incumbent, bound)
    ticks = objective_ticks(scale, objective_name, low, high)
    x_axis = Axis(-0.01 * end, 1.02 * end, unit)
    y_axis = Axis(low, high, objective_name.replace("_", " ").capitalize(), ticks)
    return Chart([Panel(x_axis, y_axis, layers)], HEIGHT, title, note)


def _value_range(incumbent: FloatArray, bound: FloatArray) -> tuple[float, float, str]:
    """Leaves out first values so far off, like the empty schedule's, that they flatten the rest."""
    series = [known for values in (incumbent, bound) if len(known := values[~np.isnan(values)])]
    if not series:
        return 0, 1, ""
    values, last = np.concatenate(series), np.array([known[-1] for known in series])
    reach = max(0.5 * np.abs(last).max(), 3 * np.ptp(last))
    near = values[np.abs(values - last.mean()) <= reach]
    margin = 0.08 * np.ptp(near) or 0.05 * abs(near[0]) or 1
    note = "The earliest values lie off the scale." if len(near) < len(values) else ""
    return float(near.min() - margin), float(near.max() + margin), note
