"""Points out jobs and instants on a finished chart of a schedule."""

from collections.abc import Mapping
from dataclasses import replace

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Bars, Chart, Layer, shortened
from fjscore.charts.drawing.sketch import BarStyle, LineStyle, PointStyle, Sketch

_INSTANT = LineStyle(palette.INK, 1.5, dashed=True)
_FLAG = PointStyle(palette.INK, "down", 8, place="above")
FLAG_HEIGHT = 24


def with_marked_jobs(chart: Chart, reasons: Mapping[str, str], name: str) -> Chart:
    """Frames each bar of the jobs, and adds its job's reason to what pointing at it shows."""
    panel, *others = chart.panels
    frames = Sketch(panel.x)
    layers: list[Layer] = []
    for layer in panel.layers:
        if isinstance(layer, Bars) and layer.ids:
            style = BarStyle(layer.thickness, palette.INK, "frame", name=name)
            hover = list(layer.hover)
            for at, job in enumerate(layer.ids):
                if job in reasons:
                    frames.bar(style, layer.left[at], layer.right[at], layer.y[at])
                    hover[at] = (*hover[at], reasons[job] or name)
            layer = replace(layer, hover=hover)
        layers.append(layer)
    return replace(chart, panels=[replace(panel, layers=layers + frames.layers()), *others])


def with_instants(chart: Chart, instants: Mapping[float, str]) -> Chart:
    """A line down the lanes at each instant, with its label in a strip above them."""
    panel = chart.panels[0]
    bottom, top = panel.y.first, panel.y.last
    strip = (bottom - top) * FLAG_HEIGHT / max(chart.height - 64 - FLAG_HEIGHT, FLAG_HEIGHT)
    sketch = Sketch(panel.x)
    for time, label in instants.items():
        if panel.x.first <= time <= panel.x.last:
            sketch.line(_INSTANT, (time, top), (time, bottom))
            sketch.point(_FLAG, time, top - 0.1 * strip, [label], shortened(label, 30))
    panels = [replace(panel, layers=[*panel.layers, *sketch.layers()]), *chart.panels[1:]]
    return replace(chart, panels=[replace(p, y=replace(p.y, last=top - strip)) for p in panels])
