"""Changes to a finished chart that leave its scales alone. Most concern its first panel."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Bars, Chart, Layer, Panel
from fjscore.charts.drawing.sketch import BarStyle, LineStyle, Sketch

INSTANT = LineStyle(palette.INK, 1.5, dashed=True)


def with_layers(chart: Chart, layers: Iterable[Layer]) -> Chart:
    """With these in place of its own."""
    first, *others = chart.panels
    return replace(chart, panels=[replace(first, layers=list(layers)), *others])


def reworded(chart: Chart, legend: Mapping[str, str], ticks: Mapping[str, str]) -> Chart:
    """Other words for those named, in every panel. An empty name leaves the legend."""

    def axis(old: Axis) -> Axis:
        return replace(
            old, ticks=old.ticks and {at: ticks.get(t, t) for at, t in old.ticks.items()}
        )

    def panel(old: Panel) -> Panel:
        layers = [replace(layer, name=legend.get(layer.name, layer.name)) for layer in old.layers]
        return replace(old, x=axis(old.x), y=axis(old.y), layers=layers)

    return replace(chart, panels=list(map(panel, chart.panels)))


def with_margin(chart: Chart, share: float) -> Chart:
    """The first panel alone, with this share of the width left empty, to line up with another."""
    first = replace(chart.panels[0], share=1 - share)
    blank = Panel(Axis(0, 1, ticks={}), replace(first.y, ticks={}), (), share)
    return replace(chart, panels=[first, blank])


def bars_where(bars: Bars, wanted: Callable[[int], bool]) -> Bars:
    places = [place for place in range(len(bars.y)) if wanted(place)]

    def of(column: Sequence) -> list:
        return [column[place] for place in places] if column else []

    left, right, y = bars.left[places], bars.right[places], bars.y[places]
    labels, hover, ids = of(bars.labels), of(bars.hover), of(bars.ids)
    return replace(bars, left=left, right=right, y=y, labels=labels, hover=hover, ids=ids)


def relabelled(chart: Chart, labels: Mapping[str, str]) -> Chart:
    """New labels for the bars with these ids."""
    layers = (
        replace(layer, labels=[labels.get(name, name) for name in layer.ids])
        if isinstance(layer, Bars) and layer.ids
        else layer
        for layer in chart.panels[0].layers
    )
    return with_layers(chart, layers)


def restyled(chart: Chart, styles: Mapping[str, BarStyle]) -> Chart:
    """A new look for the bars with these ids. They keep their thickness."""

    def parts(bars: Bars) -> Iterable[Bars]:
        looks = [styles.get(name) for name in bars.ids]
        for look in dict.fromkeys(looks):
            own = bars_where(bars, [other == look for other in looks].__getitem__)
            if look:
                own = replace(own, colour=look.colour, finish=look.finish, name=look.name)
            yield own

    layers: list[Layer] = []
    for layer in chart.panels[0].layers:
        layers += parts(layer) if isinstance(layer, Bars) and layer.ids else [layer]
    return with_layers(chart, layers)


def ruled(chart: Chart, instants: Iterable[float]) -> Chart:
    """A line from top to bottom at each instant."""
    panel = chart.panels[0]
    sketch = Sketch(panel.x)
    for instant in instants:
        sketch.line(INSTANT, (instant, panel.y.first), (instant, panel.y.last))
    return with_layers(chart, [*panel.layers, *sketch.layers()])
