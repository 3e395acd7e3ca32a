"""The scene of a fixed-job plan: every row, in the arrangement that exports use too."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any

from dashboard.solve.board.scene import Data, Part, Scene, Styles, in_parts, scale_data
from dashboard.solve.board.usage import usage
from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis
from fjscore.charts.drawing.sketch import BarStyle, PointStyle, Sketch
from fjscore.charts.drawing.view import time_axis
from fjscore.charts.schedules.activities import span_of
from fjscore.charts.schedules.arrangement import Arrangement, GanttRow, arrange
from fjscore.charts.schedules.columns import Look
from fjscore.charts.schedules.display import Display
from fjscore.charts.schedules.gantt import axis_of
from fjscore.charts.schedules.loads import row_figures
from fjscore.charts.schedules.machine_rules import draw_rules
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, Schedule

THICKNESS = 0.72
LEFT_OUT_SIZE = 0.8  # of a machine's row


class FixedScenes:
    """Keep it for as long as the instance stays: a duty that has not changed is not drawn again."""

    def __init__(self, instance: FixedInstance, table: SourceTable | None) -> None:
        self.instance, self.table, self._styles = instance, table, Styles()
        jobs = instance.jobs
        self._items = Part.of({own: getattr(jobs, own).tolist() for own in ("id", "start", "end")})
        self._left_out = "Rejected" if instance.maximise else "Not scheduled"
        self._duties: dict[object, Data] = {}
        self._span: tuple[float, float] = span_of(instance, ())

    def depends_on_time(self, schedule: Schedule, display: Display) -> bool:
        """Whether the time shown decides which rows there are."""
        return bool(display.fold)

    def scene(self, schedule: Schedule, display: Display) -> Scene:
        instance = self.instance
        arranged = arrange(instance, schedule, display, self.table)
        if not display.time_range:  # it only grows, so that an edit seldom moves the axis
            self._span = min(self._span[0], arranged.span[0]), max(self._span[1], arranged.span[1])
        whole = time_axis(instance.time_scale, *self._span)
        span = whole.first, whole.last
        axis = axis_of(instance, arranged) if arranged.period else whole
        looks, rows = self._looks(arranged, display), self._rows(arranged, axis)
        frame = {
            "styles": self._styles.listed(),
            "scale": scale_data(instance.time_scale),
            "span": span,
            "folded": [axis.first, axis.last] if arranged.period else None,
            "usage": usage(instance, schedule, span),
            "figure": " · ".join(row_figures(instance)).capitalize(),
        }
        return Scene(self._items, Part.of(looks), Part.of(frame), in_parts(rows))

    def _looks(self, arranged: Arrangement, display: Display) -> Data:
        looks: Data = {}
        if colouring := arranged.colouring:
            placed = (self._placed(look, at) for at, look in enumerate(colouring.looks))
            looks["look"] = colouring.of_job.tolist()
            looks["placed"] = self._styles.numbers(placed)
            looks["out"] = self._styles.numbers(map(self._out, colouring.looks))
        if display.label_by:
            looks["label"] = list(arranged.labels or ())
        if display.filters:
            looks["kept"] = arranged.kept.astype(int).tolist()
        return looks

    def _placed(self, look: Look, place: int) -> BarStyle:
        return BarStyle(THICKNESS, look.colour, "solid", look.pattern, look.name, 1 + place / 100)

    def _out(self, look: Look) -> BarStyle:
        thickness = 0.8 * LEFT_OUT_SIZE
        return BarStyle(thickness, look.colour, "outline", look.pattern, self._left_out, 1.9)

    def _rows(self, arranged: Arrangement, axis: Axis) -> list[Data]:
        known, self._duties = self._duties, {}
        rows: list[Data] = []
        out = self._styles.number(self._out(Look("", palette.GREY)))
        for (_, is_out), group in groupby(arranged.rows, lambda row: (row.heading, not row.duty)):
            for place, row in enumerate(group):
                data: Data = {
                    "items": row.jobs.tolist(),
                    "heading": row.heading,
                    "shift": row.shift,
                }
                if is_out:
                    label = "" if place else self._left_out
                    data |= {"kind": "out", "label": label, "style": out, "size": LEFT_OUT_SIZE}
                else:
                    assert row.duty
                    lane = row.duty.lane
                    key = (
                        row.duty.machine.id,
                        lane.label,
                        lane.jobs.tobytes(),
                        row.shift,
                        axis.first,
                        axis.last,
                    )
                    self._duties[key] = known.get(key) or self._duty(row, axis, arranged.period)
                    data |= self._duties[key]
                rows.append(data)
        return rows

    def _duty(self, row: GanttRow, axis: Axis, period: int) -> Data:
        assert row.duty
        instance, lane, machine = self.instance, row.duty.lane, row.duty.machine
        look, at = Look("Accepted" * instance.maximise, palette.BLUE), 0
        if 1 < len(instance.machines) <= len(palette.SERIES):
            at = instance.machines.index(machine)
            look = Look(machine.id, palette.SERIES[at])
        marks = _Marks(replace(axis, ticks=None), self._styles, lane.label)
        draw_rules(marks, instance, row, 0, detail=True)
        data = {
            "kind": "machine",
            "label": lane.label,
            "unit": [machine.id, lane.unit],
            "idle": not len(lane.jobs),
            "style": self._styles.number(self._placed(look, at)),
            "marks": marks.found,
        }
        if not period:  # a folded row has only a part of its machine's work
            work, *others = (getattr(row.duty.totals, name) for name in row_figures(instance))
            data |= {"load": work, "limit": machine.working_time, "totals": others}
        return data


class _Marks(Sketch):
    """Takes down a row's marks, less those lines of their hover that the browser can write."""

    def __init__(self, axis: Axis, styles: Styles, machine: str) -> None:
        super().__init__(axis)
        self._styles, self._known = styles, (machine, f"On {machine}")
        self.found: list[list[Any]] = []

    def bar(
        self, style: BarStyle, left: float, right: float, y: float, hover: Sequence[str] = (),
        label: str = "", id: str = "",
    ) -> None:  # fmt: skip
        timed = hover[2:] if hover and hover[0] == style.name else hover
        lines = [line for line in timed if line not in (style.name, *self._known)]
        self.found.append([self._styles.number(style), left, right, *[0, 0, lines] * bool(lines)])

    def point(
        self, style: PointStyle, x: float, y: float, hover: Sequence[str] = (), label: str = "",
        id: str = "",
    ) -> None:  # fmt: skip
        self.found.append([self._styles.number(style), x, x, 0, 0, list(hover[1:])])
