"""The charts of a comparison."""

from collections.abc import Callable, Sequence
from functools import partial

from fjscore.charts.comparisons.ladder import ladder_chart
from fjscore.charts.comparisons.race import courses, race_chart
from fjscore.charts.drawing.chart import Chart
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.charts.search.depths import nodes_by_depth
from fjscore.charts.search.relaxation import relaxation_chart
from fjscore.compare.differences import differing_jobs
from fjscore.compare.ladder import rungs
from fjscore.compare.record import Comparison
from fjscore.model import Estimate

Charts = dict[str, Callable[[], Chart]]


def comparison_charts(comparison: Comparison) -> Charts:
    """Each that has something to show, by title. Schedules are marked against the best."""
    charts: Charts = {}
    if courses(comparison):
        charts["Convergence"] = partial(race_chart, comparison)
    if rungs(comparison):
        charts["Ladder of bounds"] = partial(ladder_chart, comparison)
    labels = scheduled(comparison)
    for label in labels:
        charts[f"Schedule: {label}"] = partial(compared_schedule, comparison, label, labels)
    for label, chart in depth_charts(comparison).items():
        charts[f"Nodes by depth: {label}"] = chart
    return charts | {f"Relaxation: {name}": c for name, c in relaxation_charts(comparison).items()}


def scheduled(comparison: Comparison) -> list[str]:
    """The labels of the entries that have a schedule: the best first, the rest in their order."""
    labels = [label for label, result in comparison.results.items() if result.objective is not None]
    return sorted(labels, key=lambda label: label not in comparison.winners[:1])


def differences(comparison: Comparison, label: str, labels: Sequence[str]) -> dict[str, str]:
    """The jobs to mark, with why. The first label is the baseline, marked where any other is."""
    results, base = comparison.results, labels[0]
    return {
        job: f"Differs from {other}"
        for other in (reversed(labels[1:]) if label == base else [base])
        for job in sorted(
            differing_jobs(comparison.instance, results[label].schedule, results[other].schedule)
        )
    }


def compared_schedule(comparison: Comparison, label: str, labels: Sequence[str]) -> Chart:
    """On the same axes and lanes as those of all the labels."""
    return schedule_chart(
        comparison.instance,
        comparison.results[label].schedule,
        marked=differences(comparison, label, labels),
        marked_as="Differs",
        alongside=[comparison.results[other].schedule for other in labels],
    )


def depth_charts(comparison: Comparison) -> Charts:
    traces = {label: result.trace for label, result in comparison.results.items()}
    return {
        label: partial(nodes_by_depth, trace)
        for label, trace in traces.items()
        if trace.counts and trace.node_count > 1
    }


def relaxation_charts(comparison: Comparison) -> Charts:
    return {
        f"{rung.name} ({comparison.amount(rung.value)})": partial(
            relaxation_chart,
            comparison.instance,
            Estimate(rung.name, rung.value, True, rung.pieces),
        )
        for rung in rungs(comparison)
        if rung.pieces
    }
