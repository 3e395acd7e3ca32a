"""The search on τ: each guess against m(τ), the least makespan under the tails that it implies."""

from collections.abc import Sequence

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Panel
from fjscore.charts.drawing.sketch import LineStyle, PointStyle, Sketch
from fjscore.charts.drawing.ticks import objective_ticks
from fjscore.model import TimeScale
from fjscore.model.shop import MAKESPAN
from fjscore.model.trace import Stage

HEIGHT = 400

_DIAGONAL = LineStyle(palette.GREY, 1.5, dashed=True, name="m(τ) = τ")
_CURVE = LineStyle(palette.SKY, 2.5, name="m(τ)")
_SAMPLE = PointStyle(palette.SKY, "circle", 5, depth=2)
_STEP = LineStyle(palette.BLUE, 1.2)
_BEST = PointStyle(palette.GREEN, "star", 17, "Least makespan", depth=2.5)
_GUESSES = {
    "monotone": PointStyle(palette.BLUE, "circle", 11, "Monotone guess", "above"),
    "binary": PointStyle(palette.ORANGE, "square", 10, "Binary guess", "above"),
}


def tau_range(values: Sequence[int]) -> tuple[int, int]:
    """A range of τ around the makespans that a search met."""
    low, high = min(values, default=0), max(values, default=0)
    room = max((high - low) // 2, high // 12, 2)
    return max(0, low - room), high + room


def tau_chart(
    stages: Sequence[Stage],
    curve: Sequence[Stage] = (),
    title: str = "",
    *,
    optimum: int | None = None,
    scale: TimeScale | None = None,
) -> Chart:
    """The guesses among the ``stages``, numbered, over any points of the whole ``curve``."""
    scale = scale or TimeScale()
    guesses = [stage for stage in stages if stage.kind in _GUESSES]
    exact = [(point.tau or 0, point) for point in curve if point.bound == point.value]
    low, high = (
        (exact[0][0], exact[-1][0]) if len(exact) > 1 else tau_range([g.value for g in guesses])
    )
    met = [guess.value for guess in guesses]
    low, high = min([low, *met]), max([high, *met])
    values = [low, high, *(point.value for _, point in exact)]
    sketch = Sketch(_axis(scale, low, high, "Guess τ"))
    sketch.line(_DIAGONAL, (low, low), (high, high))
    if exact:
        sketch.line(_CURVE, *((tau, point.value) for tau, point in exact))
    for tau, point in exact:
        sketch.point(_SAMPLE, tau, point.value, _hover(scale, point))
    notes = []
    for number, guess in enumerate(guesses, 1):
        tau = guess.tau or 0
        hover = [f"Guess {number}", *_hover(scale, guess)]
        sketch.point(_GUESSES[guess.kind], tau, guess.value, hover, str(number))
        if not sketch.x_axis.first <= tau <= sketch.x_axis.last:
            notes.append(f"Guess {number} lies off the scale: {hover[1]}.")
        if number < len(guesses) and (following := guesses[number]).kind == "monotone":
            turn = following.tau or 0
            start = max(tau, sketch.x_axis.first)
            sketch.line(_STEP, (start, guess.value), (turn, guess.value), (turn, following.value))
    if optimum is not None:
        sketch.point(_BEST, optimum, optimum, ["Least makespan", scale.instant(optimum)])
    y_axis = _axis(scale, min(values), max(values), "Least makespan m(τ)")
    return Chart([Panel(sketch.x_axis, y_axis, sketch.layers())], HEIGHT, title, " ".join(notes))


def _axis(scale: TimeScale, low: int, high: int, title: str) -> Axis:
    room = max(high - low, 1) / 25
    return Axis(low - room, high + room, title, objective_ticks(scale, MAKESPAN, low, high))


def _hover(scale: TimeScale, stage: Stage) -> list[str]:
    tau, bound = stage.tau or 0, stage.bound or 0
    sign = "=" if bound >= stage.value else "≤"
    heading = f"m({scale.instant(tau)}) {sign} {scale.instant(stage.value)}"
    if stage.value <= tau:
        return [heading, "Its schedule meets every deadline"]
    if bound > tau:
        return [heading, f"No schedule that is on time ends before {scale.instant(bound)}"]
    return [heading, "Cut short before it was settled"]
