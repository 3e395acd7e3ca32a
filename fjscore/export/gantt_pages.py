"""A Gantt chart as pages, by time and by machines, each with the axis and the legend."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from fjscore.charts.drawing.chart import WIDTH, Chart, label_width
from fjscore.charts.drawing.files import Page, export_pages
from fjscore.charts.drawing.paper import FOOTER, MARGIN, paper_size
from fjscore.charts.schedules.arrangement import (
    Arrangement,
    GanttRow,
    arrange,
    day_in_words,
    first_period,
    within,
)
from fjscore.charts.schedules.display import AS_PLANNED, Display
from fjscore.charts.schedules.gantt import DIVIDE, MOST_BARS, Sheet, fixed_gantt
from fjscore.charts.schedules.marks import with_marked_jobs
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.export.caveats import chart_with, in_lines
from fjscore.export.schedule import ScheduleExport
from fjscore.model import FixedInstance, InputError, Instance, Schedule, TimeScale
from fjscore.model.limits import DATETIME_RANGE
from fjscore.model.time_scale import DAY
from fjscore.rules.time_limits import SEVERAL_DAYS

ROW_HEIGHT = 17  # pixels; a label then prints at about 8 points
TALLEST_ROW = 44
BAR_WIDTH = 36  # pixels that the median job should have
BESIDE_THE_PLOT = 280  # pixels, for the machines' names and figures
MOST_NAMED = 30  # one picture names every machine only up to so many
MOST_SPANS = 5000  # stretches of time; machines are not limited
USUAL_DAYS = (1, 2, 3, 7, 14, 28, 56, 91, 182, 364)

Span = tuple[float, float]


@dataclass(frozen=True)
class Paging:
    """The most ``time`` and ``machines`` on a page; by default, what keeps it easy to read."""

    paper: str = "a4"
    time: int | None = None
    machines: int | None = None

    def __post_init__(self) -> None:
        paper_size(self.paper, landscape=True)
        if self.time is not None and self.time <= 0:
            raise InputError("The time on a page must be above 0.")
        if self.machines is not None and self.machines < 1:
            raise InputError("A page must hold at least one machine.")


def needs_pages(instance: Instance, schedule: Schedule) -> bool:
    """Whether one picture would leave machines unnamed, or join jobs."""
    units = set(zip(schedule.machine.tolist(), schedule.unit.tolist(), strict=True))
    is_large = len(units) > MOST_NAMED or len(instance.jobs) > MOST_BARS
    return isinstance(instance, FixedInstance) and is_large


def gantt_pages(
    plan: ScheduleExport,
    title: str = "",
    display: Display = AS_PLANNED,
    paging: Paging | None = None,
    conflict: Sequence[str] = (),
) -> bytes:
    """A PDF in landscape, with the plan's caveats on every page and the ``conflict`` framed."""
    paging = paging or Paging()
    pages = page_charts(plan, title, display, paging, dict.fromkeys(conflict, ""))
    return export_pages(pages, paper_size(paging.paper, landscape=True), title)


def page_charts(
    plan: ScheduleExport, title: str, display: Display, paging: Paging, marked: Mapping[str, str]
) -> list[Page]:
    """Through the machines, and then on in time. Each chart is made only when it is printed."""
    instance, caveats = plan.instance, plan.caveats
    width, height = paper_size(paging.paper, landscape=True)
    plot_width = width - 2 * MARGIN - BESIDE_THE_PLOT

    def whole(span: Span | None) -> Chart:
        own = replace(display, time_range=span)
        chart = schedule_chart(instance, plan.schedule, title, display=own, table=plan.source)
        return chart_with(chart, caveats)

    if not isinstance(instance, FixedInstance):  # its rows cannot be parted
        starts, ends = plan.schedule.start, plan.schedule.end
        if not len(starts):
            return [Page(partial(whole, display.time_range), "")]
        span = display.time_range or (int(starts.min()), int(ends.max()))
        length = paging.time or _usual_time(instance.time_scale, span, ends - starts, plot_width)
        spans = _spans(instance.time_scale, span, length)
        if len(spans) == 1:
            return [Page(partial(whole, display.time_range), "")]
        return [Page(partial(whole, own), _span_in_words(instance, own)) for own in spans]

    arranged = arrange(instance, plan.schedule, display, plan.source)
    note = " ".join([*in_lines(caveats), arranged.note])
    room = height - _frame_height(instance, arranged, title, note, width - 2 * MARGIN)
    lanes = max(room / ROW_HEIGHT, 4)
    parts = [
        replace(own, rows=rows)
        for own in _by_time(instance, arranged, paging, plot_width)
        for rows in _by_rows(own.rows, lanes, paging.machines or math.inf)
    ] or [arranged]
    most = max(_height(part.rows) for part in parts) + 0.2
    pixels = min(max(room / most, ROW_HEIGHT), TALLEST_ROW)
    sheet = Sheet(max(most, room / pixels), pixels)

    def draw(part: Arrangement) -> Chart:
        chart = fixed_gantt(instance, part, sheet=sheet)
        if part.span != arranged.span:  # the loads are those of the whole plan
            chart = replace(chart, panels=chart.panels[:1])
        chart = with_marked_jobs(chart, marked, "In conflict") if marked else chart
        return chart_with(replace(chart, title=title), caveats)

    return [Page(partial(draw, part), _part_in_words(instance, part)) for part in parts]


def _frame_height(
    instance: FixedInstance, arranged: Arrangement, title: str, note: str, width: float
) -> float:
    """About what the margins, the title, the axis, the note and the legend take."""
    looks = arranged.colouring.looks if arranged.colouring else ()
    names = [look.name for look in looks] or [machine.id[:24] for machine in instance.machines[:7]]
    columns = max(1, width // (55 + max(map(label_width, ["Spread window", *names]))))
    title_lines = min(3, math.ceil(len(title) / (100 * width / WIDTH)))
    small_lines = math.ceil(len(note) / (150 * width / WIDTH)) + math.ceil(
        (len(names) + 5) / columns
    )
    return 2 * MARGIN + FOOTER + 56 + 20 * title_lines + 17 * small_lines


def _by_time(
    instance: FixedInstance, arranged: Arrangement, paging: Paging, plot_width: float
) -> Iterator[Arrangement]:
    """Of several stretches, each has only the rows with a job then. A day is cut to its hours."""
    jobs, scale, kept = instance.jobs, instance.time_scale, arranged.kept
    length = paging.time or _usual_time(scale, arranged.span, jobs.end - jobs.start, plot_width)
    if arranged.period or len(spans := _spans(scale, arranged.span, length)) == 1:
        yield arranged
        return
    for low, high in spans:
        rows = [row._replace(jobs=within(instance, row.jobs, low, high)) for row in arranged.rows]
        if not (rows := [row for row in rows if kept[row.jobs].any()]):
            continue
        if length == DAY and scale.kind != "number" and not instance.has_places:
            shown = np.concatenate([row.jobs for row in rows])
            low = max(low, int(jobs.start[shown].min()) // 3600 * 3600)
            high = min(high, math.ceil(jobs.end[shown].max() / 3600) * 3600)
        yield replace(arranged, rows=rows, span=(low, high))


def _usual_time(scale: TimeScale, span: Span, durations: np.ndarray, plot_width: float) -> float:
    """Whole days, where times are real. One day's service stays in one piece."""
    fitting = float(np.median(durations)) * plot_width / BAR_WIDTH if len(durations) else math.inf
    whole = span[1] - span[0]
    if whole <= 1.5 * fitting or (scale.kind != "number" and whole <= SEVERAL_DAYS):
        return math.inf
    if scale.kind == "number":
        return math.ceil(whole / min(math.ceil(whole / fitting), max(1, len(durations) // 20)))
    days = max(days for days in USUAL_DAYS if days == 1 or days * DAY <= fitting)
    return DAY * max(days, math.ceil(whole / DAY / (MOST_SPANS - 2)))


def _spans(scale: TimeScale, span: Span, length: float) -> list[Span]:
    """All equally long, so that the pages have one scale."""
    low, high = span
    if high - low <= length:
        return [span]
    if (high - low) / length > MOST_SPANS:
        raise InputError(
            f"With {scale.length(int(length))} on a page, the plan takes more than "
            f"{MOST_SPANS:,} pages. Put more time on each, or show less of it."
        )
    if scale.kind != "number":
        unit = 7 * DAY if length % (7 * DAY) == 0 else min(int(length), DAY)
        low = first_period(scale, low, unit)
    return [(at, at + length) for at in range(math.floor(low), math.ceil(high), int(length))]


def _by_rows(rows: Sequence[GanttRow], lanes: float, machines: float) -> Iterator[list[GanttRow]]:
    """Plain rows are shared out evenly, so that the last page is not left with one."""
    if rows and machines == math.inf and not rows[0].heading:
        machines = math.ceil(len(rows) / math.ceil(len(rows) / int(lanes - DIVIDE)))
    page: list[GanttRow] = []
    for row in rows:
        if page and (len(page) >= machines or _height([*page, row]) > lanes):
            yield page
            page = []
        page.append(row)
    if page:
        yield page


def _height(rows: Sequence[GanttRow]) -> float:
    """In lanes, with the headings and the lines above the jobs left out."""
    headings = {row.heading for row in rows} - {""}
    return len(rows) + len(headings) + DIVIDE * len({row.heading for row in rows if not row.duty})


def _part_in_words(instance: FixedInstance, part: Arrangement) -> str:
    machines = [row.duty.lane.label for row in part.rows if row.duty]
    if part.period:
        return " to ".join(dict.fromkeys(row.heading for row in [*part.rows[:1], *part.rows[-1:]]))
    names = " to ".join(dict.fromkeys(machines[:1] + machines[-1:])) or "Jobs with no machine"
    return f"{_span_in_words(instance, part.span)} · {names}"


def _span_in_words(instance: Instance, span: Span) -> str:
    scale, (low, high) = instance.time_scale, map(int, span)
    if scale.kind == "datetime":
        last = min(high - 1, DATETIME_RANGE[1])
        return " to ".join(dict.fromkeys(day_in_words(scale, time) for time in (low, last)))
    return f"{scale.instant(low)} to {scale.instant(high)}"
