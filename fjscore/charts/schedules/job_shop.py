"""A job-shop schedule, by machine or by job, with its critical path, deadlines and downtime."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import cycle

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Chart, Panel, shortened
from fjscore.charts.drawing.sketch import BarStyle, Sketch, stacked
from fjscore.charts.drawing.view import View, axis_over, lane_axis
from fjscore.charts.schedules.job_lanes import (
    CRITICAL,
    LATE,
    critical_rows,
    deadline_style,
    deadline_words,
    draw_dates,
    draw_downtime,
    draw_waits,
    job_lanes,
    marker_size,
    rows_by_job,
    timing,
)
from fjscore.model import JobShopInstance, Row, Schedule, TimeScale
from fjscore.model.shop import ShopJob

MOST_OPERATIONS = 6000
THICKNESS = 0.7

_WAITING = BarStyle(THICKNESS, palette.GREY, "outline", name="Not scheduled")


def job_shop_chart(instance: JobShopInstance, schedule: Schedule, view: View) -> Chart:
    """With nothing scheduled there is nothing on the machines, so the jobs' routes are shown."""
    jobs = instance.jobs
    work = [job.release for job in jobs]
    work += [job.release + sum(step.duration for step in job.operations) for job in jobs]
    deadlines = (job.deadline for job in jobs if job.deadline is not None)
    sketch = Sketch(axis_over(instance.time_scale, schedule, view, work, deadlines))
    critical = critical_rows(instance, schedule, view)
    seen = [r for r in schedule if r.end >= sketch.x_axis.first and r.start <= sketch.x_axis.last]
    drawn = set(sorted(seen, key=lambda row: row.start)[:MOST_OPERATIONS])
    note = ""
    if view.by_job or not (len(schedule) or view.alongside):
        labels, note = _by_job(sketch, instance, schedule, view, drawn, critical)
    else:
        labels = _by_machine(sketch, instance, schedule, view, drawn, critical)
    if len(seen) > MOST_OPERATIONS:
        note += f" Only the first {MOST_OPERATIONS:,} of {len(seen):,} operations are drawn."
    y_axis, height = lane_axis(labels)
    return Chart([Panel(sketch.x_axis, y_axis, sketch.layers())], height, note=note.strip())


def styles_of(names: Sequence[str]) -> dict[str, BarStyle]:
    """A colour each, named in the legend while no two share one. The bars' labels say the same."""
    few = len(names) <= len(palette.SERIES)
    return {
        name: BarStyle(
            THICKNESS, colour, name=shortened(name, 16) if few else "", depth=place / len(names)
        )
        for place, (name, colour) in enumerate(zip(names, cycle(palette.SERIES)))
    }


def _by_machine(
    sketch: Sketch, instance: JobShopInstance, schedule: Schedule, view: View, drawn: set[Row],
    critical: set[Row],
) -> list[str]:  # fmt: skip
    scale, rows = instance.time_scale, rows_by_job(schedule)
    group = view.groups or {job.id: job.id for job in instance.jobs}
    styles = styles_of(list(dict.fromkeys(group[job.id] for job in instance.jobs)))
    lanes = defaultdict(list)
    for job in instance.jobs:
        for step, row in enumerate(rows.get(job.id, ())):
            if row in drawn:
                lanes[row.machine].append((job, row, _hover(scale, job, rows[job.id], step)))
    for y, machine in enumerate(instance.machines):
        draw_downtime(sketch, scale, machine.id, machine.unavailable, y)
        own = lanes[machine.id]
        offsets, thickness = stacked([(row.start, row.end) for _, row, _ in own], THICKNESS)
        for (job, row, hover), offset in zip(own, offsets, strict=True):
            style = styles[group[job.id]]._replace(thickness=thickness)
            sketch.bar(style, row.start, row.end, y + offset, hover, job.id, job.id)
            if row in critical:
                sketch.bar(CRITICAL._replace(thickness=thickness), row.start, row.end, y + offset)
            if job.deadline is not None and row.end > job.deadline:
                sketch.bar(LATE, max(row.start, job.deadline), row.end, y)
    labels = [machine.id for machine in instance.machines]
    if any(job.deadline is not None for job in instance.jobs):
        _deadline_lane(sketch, instance, rows, len(labels))
        labels.append("Deadlines")
    return labels


def _deadline_lane(
    sketch: Sketch, instance: JobShopInstance, rows: dict[str, list[Row]], y: int
) -> None:
    """A marker for each date, labelled with its jobs where there is room."""
    due: dict[int, list[tuple[str, int | None]]] = defaultdict(list)
    for job in instance.jobs:
        if job.deadline is not None:
            due[job.deadline].append((job.id, _end(job, rows.get(job.id, []))))
    letter, taken = (sketch.x_axis.last - sketch.x_axis.first) / 115, sketch.x_axis.first
    for date, jobs in sorted(due.items()):
        label = shortened(", ".join(name for name, _ in jobs), 18)
        half = letter * len(label) / 2
        fits = taken <= date - half and date + half <= sketch.x_axis.last
        taken = date + half + letter if fits else taken
        hover = [
            line
            for name, end in jobs[:6]
            for line in (name, *deadline_words(instance.time_scale, date, end))
        ]
        missed = any(end is not None and end > date for _, end in jobs)
        sketch.point(deadline_style(10, missed), date, y - 0.2, hover, label if fits else "")


def _by_job(
    sketch: Sketch, instance: JobShopInstance, schedule: Schedule, view: View, drawn: set[Row],
    critical: set[Row],
) -> tuple[list[str], str]:  # fmt: skip
    scale = instance.time_scale
    styles = styles_of([machine.id for machine in instance.machines])
    lanes, note = job_lanes(instance.jobs, schedule, view, in_sequence=False)
    for y, (job, rows) in enumerate(lanes):
        draw_dates(sketch, scale, job, _end(job, rows), y, marker_size(len(lanes)))
        shown = list(rows)
        for step, row in enumerate(rows):
            if row in drawn:
                hover = _hover(scale, job, rows, step)
                sketch.bar(styles[row.machine], row.start, row.end, y, hover, row.machine, job.id)
                if row in critical:
                    sketch.bar(CRITICAL, row.start, row.end, y)
        ready = rows[-1].end if rows else job.release
        for machine, duration in job.operations[len(rows) : MOST_OPERATIONS // len(lanes)]:
            hover = [job.id, f"Needs {machine} for {scale.length(duration)}"]
            sketch.bar(_WAITING, ready, ready + duration, y, hover, machine, job.id)
            shown.append(Row(job.id, machine, 0, ready, ready + duration))
            ready += duration
        draw_waits(sketch, job, shown, y)
    return [job.id for job, _ in lanes], note


def _end(job: ShopJob, rows: list[Row]) -> int | None:
    return rows[-1].end if len(rows) >= len(job.operations) else None


def _hover(scale: TimeScale, job: ShopJob, rows: list[Row], step: int) -> list[str]:
    return [
        job.id,
        f"Operation {step + 1} of {len(job.operations)}, on {rows[step].machine}",
        timing(scale, rows[step]),
        *deadline_words(scale, job.deadline, _end(job, rows)),
    ]
