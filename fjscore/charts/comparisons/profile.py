"""Performance profiles: the share of instances on which each algorithm is within so much."""

import math
from collections.abc import Callable
from functools import partial

from fjscore.charts.comparisons.series import log_axis, series_styles, staircase
from fjscore.charts.drawing.chart import Axis, Chart, Panel
from fjscore.charts.drawing.sketch import Sketch
from fjscore.experiments.findings import Findings
from fjscore.experiments.profile import Profile, node_profile, time_profile, value_profile

HEIGHT = 380
MARKERS = 6  # on a line
WIDEST_SHOWN = 0.98  # of the deviations; the few beyond would squeeze the rest

_COUNTED = "A run counts if it ends by itself with the best value. Higher is better."


def profile_charts(findings: Findings) -> dict[str, Callable[[], Chart]]:
    """By what they measure. Nodes are offered where two entries or more search a tree."""
    charts: dict[str, Callable[[], Chart]] = {
        "Value": partial(_value_chart, findings),
        "Time": partial(_ratio_chart, findings, time_profile, "Time, as a multiple of the least"),
    }
    if len(node_profile(findings)) > 1:
        title = "Nodes, as a multiple of the fewest"
        charts["Nodes"] = partial(_ratio_chart, findings, node_profile, title)
    return charts


def _value_chart(findings: Findings) -> Chart:
    profile = value_profile(findings)
    finite = _finite(profile) or [0]
    widest = finite[math.ceil(WIDEST_SHOWN * (len(finite) - 1))] or finite[-1] or 1
    axis = Axis(-widest / 40, 1.05 * widest, "Deviation from the best value, at most (%)")
    return _chart(findings, profile, axis, float, "{:.3g}%", "Higher is better.")


def _ratio_chart(findings: Findings, measure: Callable[[Findings], Profile], title: str) -> Chart:
    profile = measure(findings)
    axis = log_axis(1, max(_finite(profile), default=1), title, "{:,.0f}×".format)
    return _chart(findings, profile, axis, math.log10, "{:,.1f}×", _COUNTED)


def _finite(profile: Profile) -> list[float]:
    return sorted(v for values in profile.values() for v in values if math.isfinite(v))


def _chart(
    findings: Findings,
    profile: Profile,
    axis: Axis,
    place: Callable[[float], float],
    form: str,
    note: str,
) -> Chart:
    sketch, styles = Sketch(axis), series_styles(findings.design.labels)
    for order, (label, values) in enumerate(profile.items()):
        line, marker = styles[label]
        ranked = enumerate(sorted(filter(math.isfinite, values)), 1)
        shares = {value: 100 * rank / len(values) for rank, value in ranked}
        steps = [(0.0, 0.0), *((place(value), share) for value, share in shares.items())]
        steps = [step for step in dict(steps).items() if step[0] <= axis.last]
        sketch.line(line, *staircase(steps, axis.last))
        # Markers are staggered, so that lines which coincide can all be seen.
        for number in range(MARKERS):
            at = axis.last * (number + order / len(profile)) / MARKERS
            share = max(share for x, share in steps if x <= at)
            within = form.format(at if place is float else 10**at)
            sketch.point(marker, at, share, (label, f"{share:.0f}% of instances within {within}"))
    y_axis = Axis(-3, 103, "Instances (%)")
    return Chart([Panel(axis, y_axis, sketch.layers())], HEIGHT, note=note)
