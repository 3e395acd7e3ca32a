"""The order in which shifting bottleneck chose the machines, and the values that it chose by."""

from collections.abc import Sequence

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Panel
from fjscore.charts.drawing.sketch import BarStyle, Sketch
from fjscore.charts.drawing.ticks import whole_ticks
from fjscore.charts.drawing.view import lane_axis
from fjscore.model import JobShopInstance, TimeScale
from fjscore.model.shop import MAX_TARDINESS
from fjscore.model.trace import Candidate, Stage

_CHOSEN = BarStyle(0.86, palette.ORANGE, name="The bottleneck: its order is fixed")
_OPEN = BarStyle(0.86, palette.GREY, "outline", name="Still open")
_SHOP = BarStyle(0.86, palette.BLUE, name="The shop with the machines fixed so far")


def bottlenecks_chart(instance: JobShopInstance, stages: Sequence[Stage], title: str = "") -> Chart:
    """A column for each step, with what each open machine would achieve alone.

    A click reports the place in ``stages`` of that step's choice.
    """
    scale = instance.time_scale
    steps = [place for place, stage in enumerate(stages) if stage.kind == "bottleneck"]
    order = list(stages[steps[-1]].sequenced) if steps else []
    order += [
        c.machine for at in steps[:1] for c in stages[at].candidates if c.machine not in order
    ]
    lane = {machine: y for y, machine in enumerate(order)}
    ticks = {at: f"Step {text}" for at, text in whole_ticks(1, len(steps), 10).items()}
    sketch = Sketch(Axis(0.45, len(steps) + 0.55, ticks=ticks, grid=False, opposite=True))
    for x, (at, stop) in enumerate(zip(steps, [*steps[1:], len(stages)], strict=False), 1):
        for candidate in stages[at].candidates:
            style = _CHOSEN if candidate.machine == stages[at].sequenced[-1] else _OPEN
            label, hover = _words(scale, candidate, x)
            sketch.bar(style, x - 0.48, x + 0.48, lane[candidate.machine], hover, label, str(at))
        fixed, improved = _value(scale, stages[at]), _value(scale, stages[stop - 1])
        hover = [f"Step {x}", f"With the bottleneck fixed: {fixed}", f"Then improved: {improved}"]
        sketch.bar(
            _SHOP,
            x - 0.48,
            x + 0.48,
            len(order),
            hover[: 2 + (fixed != improved)],
            improved,
            str(at),
        )
    y_axis, height = lane_axis([*order, "Whole shop"])
    return Chart([Panel(sketch.x_axis, y_axis, sketch.layers())], height, title)


def _value(scale: TimeScale, stage: Stage) -> str:
    late = stage.objective_name == MAX_TARDINESS
    return f"{scale.length(stage.value)} late" if late else scale.instant(stage.value)


def _words(scale: TimeScale, candidate: Candidate, step: int) -> tuple[str, list[str]]:
    done, late = scale.instant(candidate.makespan), f"{scale.length(candidate.tardiness)} late"
    hover = [f"{candidate.machine} alone, at step {step}", f"Makespan {done}"]
    hover += [late] * bool(candidate.tardiness) + ["Not proved best"] * (not candidate.proved)
    return late if candidate.tardiness else done, hover
