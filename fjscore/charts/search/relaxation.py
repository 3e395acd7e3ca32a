"""The relaxation behind a bound, in which a job may be split or only partly served."""

from collections import Counter, defaultdict

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Chart, Panel
from fjscore.charts.drawing.sketch import BarStyle, Sketch, stacked
from fjscore.charts.drawing.view import lane_axis, time_axis
from fjscore.explain.describe import number
from fjscore.model import Estimate, FixedInstance, Instance, JobShopInstance, Piece, TimeScale

MOST_PIECES = 5000

_WHOLE = BarStyle(0, palette.SKY, name="Whole job")
_SPLIT = BarStyle(0, palette.ORANGE, pattern="/", name="Part of a job")


def relaxation_chart(
    instance: Instance,
    estimate: Estimate,
    title: str = "",
    *,
    time_range: tuple[float, float] | None = None,
) -> Chart:
    """Pieces that share a machine at one time are stacked. A click reports the job's id."""
    pieces, scale = estimate.pieces[:MOST_PIECES], instance.time_scale
    lanes: dict[tuple[str, int], list[Piece]] = defaultdict(list)
    for piece in pieces:
        lanes[piece.machine, piece.unit].append(piece)
    whole = min((p.start for p in pieces), default=0), max((p.end for p in pieces), default=1)
    sketch = Sketch(time_axis(scale, *(time_range or whole)))
    parts, durations = Counter(piece.job for piece in estimate.pieces), _durations(instance)
    units = Counter(machine for machine, _ in lanes)
    labels = []
    for y, (machine, unit) in enumerate(sorted(lanes)):
        labels.append(f"{machine} {unit}" if units[machine] > 1 else machine or "Machine")
        own = lanes[machine, unit]
        offsets, thickness = stacked([(piece.start, piece.end) for piece in own], 0.76)
        for piece, offset in zip(own, offsets, strict=True):
            length = piece.end - piece.start
            served = piece.share * length / (durations.get(piece.job) or length or 1)
            split = served < 1 - 1e-9 if piece.job in durations else piece.share < 1
            hover = [piece.job, f"{_time(scale, piece.start)} to {_time(scale, piece.end)}"]
            if split:
                hover.append(f"{served:.0%} of the job")
            if parts[piece.job] > 1:
                hover.append(f"One of its {parts[piece.job]:,} pieces")
            label = piece.job if piece.share == 1 else f"{piece.job} ({piece.share:.0%})"
            style = (_SPLIT if split else _WHOLE)._replace(thickness=thickness)
            sketch.bar(style, piece.start, piece.end, y + offset, hover, label, piece.job)
    value = number(round(estimate.value, 4))
    note = f"A relaxation, not a schedule: it proves the bound {value} ({estimate.name})."
    if len(pieces) < len(estimate.pieces):
        note += f" The first {len(pieces):,} of {len(estimate.pieces):,} pieces are drawn."
    y_axis, height = lane_axis(labels)
    return Chart([Panel(sketch.x_axis, y_axis, sketch.layers())], height, title, note)


def _durations(instance: Instance) -> dict[str, int]:
    if isinstance(instance, FixedInstance):
        return {job.id: job.end - job.start for job in instance.jobs}
    if isinstance(instance, JobShopInstance):
        return {}
    return {job.id: job.duration for job in instance.jobs}


def _time(scale: TimeScale, time: float) -> str:
    if scale.kind == "number":
        return number(round(time / 10**scale.decimals, scale.decimals + 2))
    return scale.instant(round(time))
