"""A one-machine schedule: each job between its release and its deadline, and then its tail."""

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Chart, Panel
from fjscore.charts.drawing.sketch import BarStyle, LineStyle, Sketch, stacked
from fjscore.charts.drawing.view import View, axis_over, lane_axis
from fjscore.charts.schedules.job_lanes import (
    CRITICAL,
    critical_rows,
    deadline_words,
    draw_dates,
    draw_downtime,
    draw_waits,
    job_lanes,
    machine_lane,
    marker_size,
    timing,
)
from fjscore.model import OneMachineInstance, Row, Schedule

MOST_PRECEDENCES = 60

_WORK = BarStyle(0.7, palette.BLUE, name="On the machine")
_WAITING = BarStyle(0.7, palette.GREY, "outline", name="Not scheduled")
_TAIL = BarStyle(0.26, palette.SKY, name="Tail")
_PRECEDENCE = LineStyle(palette.PINK, 1.8, dashed=True, name="Precedence")


def one_machine_chart(instance: OneMachineInstance, schedule: Schedule, view: View) -> Chart:
    """The machine's lane, then one for each job. One not scheduled is drawn at its release."""
    scale, jobs = instance.time_scale, instance.jobs
    tails = {job.id: job.tail for job in jobs}
    work = [time for j in jobs for time in (j.release, j.release + j.duration + j.tail)]
    work += [row.end + tails[row.job] for shown in (schedule, *view.alongside) for row in shown]
    deadlines = (job.deadline for job in jobs if job.deadline is not None)
    sketch = Sketch(axis_over(scale, schedule, view, work, deadlines))
    lanes, note = job_lanes(sorted(jobs, key=lambda job: job.release), schedule, view)
    critical = critical_rows(instance, schedule, view)
    drawn = [row for _, rows in lanes for row in rows]
    size, middle = machine_lane(len(lanes))
    offsets, thickness = stacked([(row.start, row.end) for row in drawn], size * _WORK.thickness)
    offset = dict(zip(drawn, offsets, strict=True))

    draw_downtime(sketch, scale, "Machine", instance.unavailable, middle, size)
    for y, (job, rows) in enumerate(lanes, 1):
        end = rows[-1].end if rows else None
        draw_dates(sketch, scale, job, end, y, marker_size(len(lanes)))
        for row in rows or [Row(job.id, "", 0, job.release, job.release + job.duration)]:
            hover = [job.id, timing(scale, row), *deadline_words(scale, job.deadline, end)]
            draw_waits(sketch, job, [row._replace(end=row.end + job.tail)], y)
            if job.tail:
                done = scale.instant(row.end + job.tail)
                hover.append(f"Tail {scale.length(job.tail)}: done at {done}")
                sketch.bar(_TAIL, row.end, row.end + job.tail, y, hover)
            sketch.bar(_WORK if rows else _WAITING, row.start, row.end, y, hover, id=job.id)
            if rows:
                style = _WORK._replace(thickness=thickness)
                sketch.bar(style, row.start, row.end, middle + offset[row], hover, job.id, job.id)
            if row in critical:
                sketch.bar(CRITICAL, row.start, row.end, y)

    placed = {job.id: (y, rows[0]) for y, (job, rows) in enumerate(lanes, 1) if rows}
    if len(instance.precedences) > MOST_PRECEDENCES:
        note += f" The {len(instance.precedences):,} precedences are too many to draw."
    else:
        link = _PRECEDENCE._replace(width=1.8 if len(instance.precedences) <= 10 else 0.8)
        for before, after, delay in instance.precedences:
            if before in placed and after in placed:
                (top, first), (bottom, _) = placed[before], placed[after]
                sketch.line(link, (first.end, top), (first.end + delay, bottom))
    y_axis, height = lane_axis(["Machine", *(job.id for job, _ in lanes)], size)
    return Chart([Panel(sketch.x_axis, y_axis, sketch.layers())], height, note=note.strip())
