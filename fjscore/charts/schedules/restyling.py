"""A display's colours, labels and filters, put on the finished chart of a sequencing problem."""

from dataclasses import replace

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Bars, Chart, Layer
from fjscore.charts.drawing.edits import bars_where, with_layers
from fjscore.charts.schedules.columns import JobColumns, Look, colouring, filters_in_words
from fjscore.charts.schedules.display import Display

_FILTERED = Look("Filtered out", palette.GREY)


def as_displayed(chart: Chart, display: Display, columns: JobColumns) -> Chart:
    ids, notes = columns.ids, [chart.note, filters_in_words(display.filters)]
    labels = dict(zip(ids, columns[display.label_by], strict=True)) if display.label_by else {}
    looks: dict[str, Look] = {}
    if display.colour_by:
        own = colouring(columns[display.colour_by])
        looks = {job: own.looks[at] for job, at in zip(ids, own.of_job.tolist(), strict=True)}
        notes.append(f"Coloured by {columns.named(display.colour_by)}.")
    kept = columns.kept(display.filters)
    looks |= {job: _FILTERED for job, stays in zip(ids, kept, strict=True) if not stays}

    layers: list[Layer] = []
    for layer in chart.panels[0].layers:
        if not (isinstance(layer, Bars) and layer.ids and layer.labels):
            layers.append(layer)
            continue
        pairs = zip(layer.ids, layer.labels, strict=True)
        layer = replace(layer, labels=[labels.get(job, label) for job, label in pairs])
        found = [looks.get(job) for job in layer.ids]
        for look in dict.fromkeys(found):
            part = bars_where(layer, [other == look for other in found].__getitem__)
            if look:
                name = "" if any(other.name == look.name for other in layers) else look.name
                part = replace(part, name=name, colour=look.colour, pattern=look.pattern)
            layers.append(replace(part, finish="wash", labels=()) if look is _FILTERED else part)
    return replace(with_layers(chart, layers), note=" ".join(filter(None, notes)))
