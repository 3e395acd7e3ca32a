"""Caveats travel with every file that shows an answer."""

from collections.abc import Sequence
from dataclasses import replace

from fjscore.charts.drawing.chart import Chart


def in_lines(caveats: Sequence[str]) -> list[str]:
    return [f"Caveat: {caveat}" for caveat in caveats]


def chart_with(chart: Chart, caveats: Sequence[str]) -> Chart:
    return replace(chart, note=" ".join(filter(None, [*in_lines(caveats), chart.note])))
