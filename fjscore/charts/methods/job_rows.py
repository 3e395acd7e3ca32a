"""Jobs for one machine, a row each in the order that a method sees them, with a table beside."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Panel
from fjscore.charts.drawing.sketch import BarStyle, LineStyle, Sketch
from fjscore.charts.drawing.view import lane_axis, time_axis
from fjscore.explain.describe import number
from fjscore.model import Job, TimeScale

THICKNESS = 0.74

WAITING = BarStyle(THICKNESS, palette.GREY, "outline", name="Undecided")
TAKEN = BarStyle(THICKNESS, palette.BLUE, name="Accepted")
REJECTED = BarStyle(THICKNESS, palette.GREY, "hatched", name="Rejected")
FOCUS = BarStyle(THICKNESS, palette.INK, "frame", name="In question", depth=2)
_DIVIDE = LineStyle(palette.GREY, 1, dashed=True)


class Lane(NamedTuple):
    """A schedule, drawn above the rows."""

    label: str
    jobs: Sequence[Job]
    style: BarStyle = TAKEN


class Cell(NamedTuple):
    row: int
    column: int
    text: str
    style: BarStyle


def job_label(job: Job) -> str:
    return f"{job.id} ({number(job.weight)})"


def job_rows_chart(
    lanes: Sequence[Lane],
    jobs: Sequence[Job],
    styles: Mapping[str, BarStyle],
    framed: Collection[str] = (),
    *,
    title: str = "",
    headings: Sequence[str] = (),
    cells: Sequence[Cell] = (),
) -> Chart:
    """With ``headings`` there is a table of ``cells``, the rows are numbered and weights shown."""
    first, last = min(job.start for job in jobs), max(job.end for job in jobs)
    sketch, top = Sketch(time_axis(TimeScale(), first, last)), len(lanes)

    def draw(job: Job, style: BarStyle, y: int) -> None:
        hover = [job.id, f"{job.start} to {job.end}", f"Weight {number(job.weight)}"]
        label = job_label(job) if headings else job.id
        sketch.bar(style, job.start, job.end, y, hover[: 3 if headings else 2], label, job.id)

    for y, lane in enumerate(lanes):
        for job in lane.jobs:
            draw(job, lane.style, y)
    sketch.line(_DIVIDE, (sketch.x_axis.first, top - 0.5), (sketch.x_axis.last, top - 0.5))
    for y, job in enumerate(jobs, top):
        draw(job, styles.get(job.id, WAITING), y)
        if job.id in framed:
            sketch.bar(FOCUS, job.start, job.end, y)
    names = [f"{j}. {job.id}" if headings else job.id for j, job in enumerate(jobs, 1)]
    y_axis, height = lane_axis([*(lane.label for lane in lanes), *names])
    panels = [Panel(sketch.x_axis, y_axis, sketch.layers(), 0.58)]
    if headings:
        ticks = {float(column): heading for column, heading in enumerate(headings)}
        table = Sketch(Axis(-0.5, len(headings) - 0.5, ticks=ticks, grid=False, opposite=True))
        for row, column, text, style in cells:
            table.bar(style, column - 0.45, column + 0.45, top + row, label=text)
        panels.append(Panel(table.x_axis, replace(y_axis, ticks={}), table.layers(), 0.42))
    return Chart(panels, height, title)
