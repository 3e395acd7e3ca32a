"""The panel beside a Gantt chart: each machine's work against its limit, its travel and wait."""

from collections.abc import Mapping
from dataclasses import replace

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Axis, Panel
from fjscore.charts.drawing.sketch import BarStyle, LineStyle, Sketch
from fjscore.charts.schedules.activities import Duty
from fjscore.model import FixedInstance, TimeScale

_ROOM = BarStyle(0.36, palette.GREY, "wash", depth=-1)
_WORK = BarStyle(0.36, palette.GREY)
_TRAVEL = BarStyle(0.36, palette.PURPLE, depth=0.5)
_LIMIT = LineStyle(palette.RED, 2, name="Work limit")


def load_panel(
    instance: FixedInstance, duties: Mapping[float, Duty], y_axis: Axis, share: float
) -> Panel:
    """Figures stand beside the lanes that ``y_axis`` names."""
    limits = [duty.machine.working_time for duty in duties.values()]
    most = max(1, *(duty.totals.work for duty in duties.values()), *filter(None, limits))
    figures = row_figures(instance)
    # Beside dates, which take two lines and much room, the heading must be narrow.
    heading = "Working\ntime" if instance.time_scale.kind == "datetime" else "Working time"
    if len(figures) > 1:
        heading = " · ".join(figures).capitalize()
    at = 1.04 * most if len(figures) > 1 else most / 2
    sketch = Sketch(Axis(0, 1.04 * most, ticks={at: heading}, grid=False, opposite=True))
    length, ticks = instance.time_scale.length, {}
    for y, duty in duties.items():
        lane, totals, limit = duty.lane, duty.totals, duty.machine.working_time
        text = length(totals.work) + ("" if limit is None else f" of {length(limit)}")
        hover = [lane.label, f"Works {text}", f"Jobs: {len(lane.jobs):,}"]
        hover += [f"Travels empty for {length(totals.travel)} of that"] * instance.has_places
        hover.append(f"Waits {length(totals.wait)}")
        if limit is not None:
            sketch.bar(_ROOM, 0, limit, y, hover)
            sketch.line(_LIMIT, (limit, y - 0.36), (limit, y + 0.36))
        if totals.work:
            sketch.bar(_WORK, 0, totals.work, y, hover)
        if totals.travel:
            sketch.bar(_TRAVEL, totals.work - totals.travel, totals.work, y, hover)
        if y in (y_axis.ticks or ()):
            brief = (_brief(instance.time_scale, getattr(totals, name)) for name in figures)
            ticks[y] = " · ".join(brief) if len(figures) > 1 else text
    y_axis = replace(y_axis, ticks=ticks, opposite=True)
    return Panel(sketch.x_axis, y_axis, sketch.layers(), share)


def row_figures(instance: FixedInstance) -> tuple[str, ...]:
    """Which of a duty's totals stand beside its row."""
    if instance.has_places:
        return "work", "travel", "wait"
    has_breaks = any(machine.breaks for machine in instance.machines)
    return ("work", "wait") if has_breaks or instance.prefer == "least-idle" else ("work",)


def _brief(scale: TimeScale, length: int) -> str:
    """Hours and minutes, to the nearest minute."""
    if scale.kind == "number":
        return scale.length(length)
    return "{}:{:02}".format(*divmod((length + 30) // 60, 60))
