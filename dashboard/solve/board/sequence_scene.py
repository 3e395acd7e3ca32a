"""The scene of a sequencing problem: its chart, with due dates and critical path, cut into rows."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise, zip_longest
from typing import Any

import numpy as np

from dashboard.solve.board.scene import Data, Part, Scene, Style, Styles, in_parts, scale_data
from dashboard.solve.board.usage import usage
from fjscore.charts.drawing.chart import Bars, Chart, Layer, Line, Points
from fjscore.charts.drawing.sketch import BarStyle, LineStyle, PointStyle
from fjscore.charts.schedules.display import Display
from fjscore.charts.schedules.job_lanes import MOST_JOB_LANES
from fjscore.charts.schedules.job_shop import MOST_OPERATIONS
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.explain.describe import number
from fjscore.formats.source_table import SourceTable
from fjscore.model import Instance, JobShopInstance, Schedule

ITEM_COLUMNS = ("id", "start", "end", "style", "label", "hover")


class SequenceScenes:
    def __init__(self, instance: Instance, table: SourceTable | None) -> None:
        self.instance, self.table = instance, table

    def depends_on_time(self, schedule: Schedule, display: Display) -> bool:
        """A chart too large to draw whole has all of the time shown, once that is short enough."""
        is_shop = isinstance(self.instance, JobShopInstance)
        return len(schedule) > (MOST_OPERATIONS if is_shop else MOST_JOB_LANES)

    def scene(self, schedule: Schedule, display: Display) -> Scene:
        instance, styles = self.instance, Styles()
        whole = replace(display, time_range=None)
        chart = schedule_chart(instance, schedule, display=whole, table=self.table)
        span = chart.panels[0].x.first, chart.panels[0].x.last
        if display.time_range:  # with room on both sides, so that no bar in view is cut short
            room = int((schedule.end - schedule.start).max())
            wider = replace(
                display, time_range=(display.time_range[0] - room, display.time_range[1] + room)
            )
            chart = schedule_chart(instance, schedule, display=wider, table=self.table)
        rows, items = self._rows(chart), list[tuple[Any, ...]]()
        middle = (1 - rows[0]["size"]) / 2  # the first lane reaches upwards from 0
        for depth, layer in enumerate(chart.panels[0].layers):
            style = styles.number(_style(layer, depth))
            for left, right, y, to_y, hover, label, job in _shapes(layer):
                row = rows[at := min(max(round(y), 0), len(rows) - 1)]
                if job and isinstance(layer, Bars):
                    row["items"].append(len(items))
                    items.append((job, left, right, style, label, hover[1:]))
                    row["label"] = row["label"] or job
                else:
                    y, to_y = (round(own - (at or middle), 3) for own in (y, to_y))
                    row["marks"].append([style, left, right, y, to_y, hover, label])
        for row in rows:
            row["items"].sort(key=lambda item: items[item][1])
        columns = {name: [item[at] for item in items] for at, name in enumerate(ITEM_COLUMNS)}
        frame = {
            "styles": styles.listed(),
            "scale": scale_data(instance.time_scale),
            "span": span,
            "usage": usage(instance, schedule, span),
            "figure": _add_costs(chart, rows),
            "note": "Zoom in to see the work that is not drawn." * ("Only " in chart.note),
        }
        times = {name: columns.pop(name) for name in ITEM_COLUMNS[:3]}
        return Scene(Part.of(times), Part.of(columns), Part.of(frame), in_parts(rows))

    def _rows(self, chart: Chart) -> list[Data]:
        axis = chart.panels[0].y
        count, first_size = round(axis.first + 0.4), round(0.4 - axis.last)
        rows: list[Data] = [
            {"kind": "job", "label": "", "size": 1, "items": [], "marks": []} for _ in range(count)
        ]
        if isinstance(self.instance, JobShopInstance):
            for row, machine in zip(rows, self.instance.machines, strict=False):
                row |= {"kind": "order", "label": machine.id}
            if count > len(self.instance.machines):
                rows[-1] |= {"kind": "dates", "label": "Deadlines"}
        else:
            label = self.instance.nouns.machine.one
            rows[0] |= {"kind": "order", "label": label[0].upper() + label[1:], "size": first_size}
        return rows


def _style(layer: Layer, depth: int) -> Style:
    if isinstance(layer, Bars):
        return BarStyle(
            layer.thickness, layer.colour, layer.finish, layer.pattern, layer.name, depth
        )
    if isinstance(layer, Points):
        return PointStyle(
            layer.colour, layer.symbol, max(7, layer.size), layer.name, layer.place, depth
        )
    assert isinstance(layer, Line)
    return LineStyle(layer.colour, layer.width, layer.dashed, layer.name, depth)


def _shapes(layer: Layer) -> Iterator[tuple[Any, ...]]:
    """Two times and two heights, the hover, the label and the job."""
    y = layer.y.tolist()
    if isinstance(layer, Bars | Points):
        ends = (layer.left, layer.right) if isinstance(layer, Bars) else (layer.x, layer.x)
        words = layer.hover, layer.labels, layer.ids
        yield from zip_longest(*(end.tolist() for end in ends), y, y, *words, fillvalue="")
        return
    for (left, top), (right, bottom) in pairwise(zip(layer.x.tolist(), y, strict=True)):
        if not np.isnan(left + right):
            yield left, right, top, bottom, "", "", ""


def _add_costs(chart: Chart, rows: list[Data]) -> str:
    """Any panel beside the lanes, as a figure for each row. Returns its heading."""
    for panel in chart.panels[1:]:
        for layer in panel.layers:
            assert isinstance(layer, Bars)
            for y, cost in zip(layer.y.tolist(), layer.right.tolist(), strict=True):
                rows[round(y)] |= {"load": cost, "figure": number(cost)}
        return "Cost"
    return ""
