"""Day-by-day planning: whether work piles up, and what the shop did."""

from collections.abc import Sequence

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Chart, Panel
from fjscore.charts.drawing.sketch import LineStyle, PointStyle, Sketch
from fjscore.charts.drawing.ticks import objective_ticks, whole_ticks
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.explain.describe import counted
from fjscore.job_shop.day_by_day import Day, as_worked
from fjscore.model import JobShopInstance
from fjscore.model.shop import MAX_TARDINESS

HEIGHT = 300
MOST_NAMED_DAYS = 14

_SERIES = {
    "makespan": PointStyle(palette.BLUE, "circle", 9, "Makespan from that morning", "above"),
    "backlog": PointStyle(palette.ORANGE, "square", 8, "Work carried over, on all machines"),
    "tardiness": PointStyle(palette.RED, "cross", 9, "Worst delay"),
}
_DAY = LineStyle(palette.GREY, 1.5, dashed=True, name="Length of a day")


def days_chart(days: Sequence[Day], day_length: int, title: str = "") -> Chart:
    """Lines that level off mean that no backlog builds up. There must be at least one day."""
    scale, last = days[0].instance.time_scale, len(days)
    sketch = Sketch(Axis(0.6, last + 0.4, "Day", whole_ticks(1, last), grid=False))
    sketch.line(_DAY, (0.6, day_length), (last + 0.4, day_length))
    top = day_length
    for field, style in _SERIES.items():
        values = [getattr(day, field) for day in days]
        if field == "tardiness" and not any(values):
            continue
        top = max(top, *values)
        sketch.line(LineStyle(style.colour, 2), *enumerate(values, 1))
        for day, value in zip(days, values, strict=True):
            written = scale.length(value)
            hover = [
                f"Day {day.number}",
                f"{style.name}: {written}",
                f"{counted(len(day.carried), 'job')} carried over",
            ]
            named = field == "makespan" and last <= MOST_NAMED_DAYS
            sketch.point(style, day.number, value, hover, written if named else "")
    y_axis = Axis(-0.04 * top, 1.16 * top, ticks=objective_ticks(scale, MAX_TARDINESS, 0, top))
    return Chart([Panel(sketch.x_axis, y_axis, sketch.layers())], HEIGHT, title)


def worked_chart(
    orders: Sequence[JobShopInstance], day_length: int, days: Sequence[Day], title: str = ""
) -> Chart:
    """All days on one Gantt chart, each job in the colour of the day on which it arrived."""
    arrived = {job.id: f"Day {d.number}" for d in reversed(days) for job in d.instance.jobs}
    named = len(days) <= MOST_NAMED_DAYS
    mornings: dict[float, str] = {day.begins: f"Day {day.number}" * named for day in days}
    shop, schedule = as_worked(orders, day_length, days)
    return schedule_chart(shop, schedule, title, instants=mornings, critical=(), groups=arrived)
