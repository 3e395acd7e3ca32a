"""An early/tardy sequence: how far each job ends from its due date, and what that costs."""

from dataclasses import replace

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Panel
from fjscore.charts.drawing.sketch import BarStyle, LineStyle, PointStyle, Sketch
from fjscore.charts.drawing.view import View, axis_over, lane_axis
from fjscore.charts.schedules.job_lanes import job_lanes, machine_lane, marker_size, timing
from fjscore.explain.describe import number
from fjscore.model import EarlyTardyInstance, Schedule, TimeScale
from fjscore.model.early_tardy import DueJob

_EARLY = BarStyle(0.66, palette.SKY, name="Early")
_TARDY = BarStyle(0.66, palette.ORANGE, pattern="/", name="Tardy")
_ON_TIME = BarStyle(0.66, palette.GREEN, name="On time")
_WAITING = BarStyle(0.66, palette.GREY, "outline", name="Not scheduled")
_LINKS = {
    _EARLY: LineStyle(palette.SKY, 1.5, dashed=True, depth=-1),
    _TARDY: LineStyle(palette.ORANGE, 1.5, depth=-1),
}


def early_tardy_chart(instance: EarlyTardyInstance, schedule: Schedule, view: View) -> Chart:
    """The machine's lane, then one for each job, with its cost beside it."""
    scale, horizon = instance.time_scale, sum(job.duration for job in instance.jobs)
    sketch = Sketch(axis_over(scale, schedule, view, (0, horizon), (j.due for j in instance.jobs)))
    by_due = sorted(instance.jobs, key=lambda job: job.due)
    lanes, note = job_lanes(by_due, schedule, view)
    size, middle = machine_lane(len(lanes))
    y_axis, height = lane_axis(["Machine", *(job.id for job, _ in lanes)], size)
    due = PointStyle(palette.INK, "diamond", marker_size(len(lanes)), "Due date")
    costs: list[tuple[int, BarStyle, float, list[str]]] = []
    for y, (job, rows) in enumerate(lanes, 1):
        dated = f"Due {scale.instant(job.due)}"
        sketch.point(due, job.due, y, [job.id, dated], id=job.id)
        if not rows:
            rates = f"Early {number(job.early_cost)}, tardy {number(job.tardy_cost)} a unit of time"
            hover = [job.id, f"Takes {scale.length(job.duration)}", dated, rates]
            sketch.bar(_WAITING, job.due - job.duration, job.due, y, hover, id=job.id)
        for row in rows:
            style, cost, account = _outcome(job, row.end, scale)
            hover = [job.id, timing(scale, row), dated, account]
            thick = style._replace(thickness=size * style.thickness)
            sketch.bar(thick, row.start, row.end, middle, hover, job.id, job.id)
            sketch.bar(style, row.start, row.end, y, hover, id=job.id)
            if style in _LINKS:
                shown = min(max(job.due, sketch.x_axis.first), sketch.x_axis.last)
                sketch.line(_LINKS[style], (row.end, y), (shown, y))
            costs.append((y, style, cost, hover))
    panels = [Panel(sketch.x_axis, y_axis, sketch.layers(), 0.86), _cost_panel(costs, y_axis)]
    return Chart(panels, height, note=note)


def _outcome(job: DueJob, end: int, scale: TimeScale) -> tuple[BarStyle, float, str]:
    if end == job.due:
        return _ON_TIME, 0, "On time, at no cost"
    style, rate = (_TARDY, job.tardy_cost) if end > job.due else (_EARLY, job.early_cost)
    cost = rate * abs(end - job.due)
    by = scale.length(abs(end - job.due))
    return style, cost, f"{style.name} by {by}, which costs {number(cost)}"


def _cost_panel(costs: list[tuple[int, BarStyle, float, list[str]]], y_axis: Axis) -> Panel:
    most = max((cost for _, _, cost, _ in costs), default=0) or 1
    sketch = Sketch(Axis(0, 1.04 * most, ticks={most / 2: "Cost"}, grid=False, opposite=True))
    for y, style, cost, hover in costs:
        if cost:
            sketch.bar(style._replace(name=""), 0, cost, y, hover)
    ticks = {float(y): number(cost) for y, _, cost, _ in costs if y in (y_axis.ticks or {})}
    return Panel(sketch.x_axis, replace(y_axis, ticks=ticks, opposite=True), sketch.layers(), 0.14)
