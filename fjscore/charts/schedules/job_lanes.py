"""What the charts with a lane for each job share: the lanes' order, dates and downtime."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import TypeVar

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.sketch import BarStyle, LineStyle, PointStyle, Sketch
from fjscore.charts.drawing.view import View
from fjscore.check import check
from fjscore.explain.disjunctive import ShopInstance, critical_path
from fjscore.model import Row, Schedule, TimeScale
from fjscore.model.early_tardy import DueJob
from fjscore.model.limits import Downtime
from fjscore.model.shop import ShopJob, TailJob

MOST_JOB_LANES = 1000

CRITICAL = BarStyle(0.7, palette.INK, "frame", name="Critical path", depth=2)
DOWNTIME = BarStyle(0.94, palette.GREY, "hatched", name="Downtime", depth=-2)
LATE = BarStyle(0.94, palette.RED, "wash", "x", "Past its deadline", depth=-1)
_WINDOW = LineStyle(palette.GREY, 0.7, depth=-1)

AnyJob = TypeVar("AnyJob", DueJob, TailJob, ShopJob)


def rows_by_job(rows: Iterable[Row]) -> dict[str, list[Row]]:
    """Each job's rows in time order, and the jobs in order of their first start."""
    found = defaultdict(list)
    for row in sorted(rows, key=lambda row: (row.start, row.end)):
        found[row.job].append(row)
    return dict(found)


def job_lanes(
    jobs: Sequence[AnyJob], schedule: Schedule, view: View, in_sequence: bool = True
) -> tuple[list[tuple[AnyJob, list[Row]]], str]:
    """The jobs to draw, each with its rows, and a note on any that are left out.

    ``in_sequence`` orders them as they run; beside other schedules, as in the last of the fullest.
    """
    rows = rows_by_job(schedule)
    if in_sequence:
        leading = max(reversed(view.alongside), key=len, default=schedule)
        place = {name: place for place, name in enumerate(rows_by_job(leading))}
        jobs = sorted(jobs, key=lambda job: place.get(job.id, len(place)))
    lanes = [(job, rows.get(job.id, [])) for job in jobs]
    if view.time_range and len(lanes) > MOST_JOB_LANES:
        first, last = view.time_range
        lanes = [
            (j, own) for j, own in lanes if own and own[0].start < last and own[-1].end > first
        ]
    if len(jobs) <= MOST_JOB_LANES:
        return lanes, ""
    lanes = lanes[:MOST_JOB_LANES]
    return lanes, f"Only {len(lanes):,} of the {len(jobs):,} jobs are drawn."


def critical_rows(instance: ShopInstance, schedule: Schedule, view: View) -> set[Row]:
    """A frame means one thing, so there is no path beside marked jobs."""
    if view.marked:
        return set()
    if view.critical is not None:
        return set(view.critical)
    return set(critical_path(instance, schedule)) if check(instance, schedule).valid else set()


def machine_lane(job_lanes: int) -> tuple[int, float]:
    """The size and the middle of a machine's lane above so many lanes of jobs."""
    size = 1 + job_lanes // 14
    return size, (1 - size) / 2


def marker_size(lanes: int) -> float:
    return min(10, max(4, 260 / max(lanes, 1)))


def timing(scale: TimeScale, row: Row) -> str:
    length = scale.length(abs(row.end - row.start))
    return f"{scale.instant(row.start)} to {scale.instant(row.end)} ({length})"


def deadline_words(scale: TimeScale, deadline: int | None, end: int | None) -> list[str]:
    if deadline is None:
        return []
    words = f"Deadline {scale.instant(deadline)}"
    if end is None:
        return [words]
    return [
        f"{words}: missed by {scale.length(end - deadline)}" if end > deadline else f"{words}: met"
    ]


def deadline_style(size: float, missed: bool) -> PointStyle:
    if missed:
        return PointStyle(palette.RED, "cross", size + 1, "Deadline missed")
    return PointStyle(palette.INK, "diamond", size, "Deadline")


def draw_dates(
    sketch: Sketch, scale: TimeScale, job: TailJob | ShopJob, end: int | None, y: int, size: float
) -> None:
    """The job's release and deadline, and by how much its ``end``, if it has one, is late."""
    if job.release:
        style = PointStyle(palette.GREY, "right", size, "Release")
        sketch.point(style, job.release, y, [job.id, f"Released {scale.instant(job.release)}"])
    if job.deadline is not None:
        hover = [job.id, *deadline_words(scale, job.deadline, end)]
        missed = end is not None and end > job.deadline
        sketch.point(deadline_style(size, missed), job.deadline, y, hover)
        if missed and end is not None:
            sketch.bar(LATE, job.deadline, end, y)


def draw_waits(sketch: Sketch, job: TailJob | ShopJob, rows: Sequence[Row], y: int) -> None:
    """A thin line from the job's release to its deadline, wherever it has no bar."""
    begins = [job.release, *(row.end for row in rows)]
    ends = [*(row.start for row in rows), job.deadline or 0]
    for begin, end in zip(begins, ends, strict=True):
        begin, end = max(begin, int(sketch.x_axis.first)), min(end, int(sketch.x_axis.last))
        if begin < end:
            sketch.line(_WINDOW, (begin, y), (end, y))


def draw_downtime(
    sketch: Sketch, scale: TimeScale, name: str, downtime: Downtime, y: float, size: int = 1
) -> None:
    for begin, end in downtime:
        if begin < end:
            hover = [name, f"Down from {scale.instant(begin)} to {scale.instant(end)}"]
            sketch.bar(DOWNTIME._replace(thickness=size * DOWNTIME.thickness), begin, end, y, hover)
