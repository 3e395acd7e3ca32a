"""All the tables of an experiment, and its report."""

from dataclasses import replace

from fjscore.compare.table import Table
from fjscore.experiments import summary
from fjscore.experiments.design import Design
from fjscore.experiments.findings import Findings
from fjscore.experiments.presets import preset_of
from fjscore.explain.describe import counted
from fjscore.generate import SCHEMES


def title_of(plan: Design) -> str:
    return (preset_of(plan) or SCHEMES[plan.scheme]).title


def extent(plan: Design) -> str:
    """'72 runs: 36 instances, 2 algorithms, up to 10 s each'"""
    instances = counted(len({key[:2] for key in plan.tasks}), "instance")
    algorithms = counted(len(plan.labels), "algorithm")
    return (
        f"{counted(plan.size, 'run')}: {instances}, {algorithms}, up to {plan.time_limit:,g} s each"
    )


def published_tables(findings: Findings) -> list[Table]:
    """Our figures beside the printed ones, if the plan is a preset's."""
    if not (preset := preset_of(findings.plan)):
        return []
    source = f"Print: {preset.citation}."
    return [replace(table, notes=(source, *table.notes)) for table in preset.tables(findings)]


def experiment_report(findings: Findings) -> bytes:
    """One HTML file with the tables and the performance profiles."""
    from fjscore.charts.comparisons.profile import profile_charts
    from fjscore.export import report

    plan = findings.plan
    blocks: list[report.Block] = [
        report.Paragraph(f"{extent(plan)}. {len(findings.records):,} have ended.", strong=True)
    ]
    own = (summary.overall_table(findings), summary.cells_table(findings))
    for table in (*published_tables(findings), *own):
        blocks.append(report.Heading(table.title))
        blocks.append(
            report.Table([column.heading for column in table.columns], table.shown_rows())
        )
        blocks += map(report.Paragraph, table.notes)
    for measure, chart in profile_charts(findings).items():
        heading = f"Performance profile: {measure.lower()}"
        blocks += [report.Heading(heading), replace(chart(), title=heading)]
    return report.html_report(title_of(plan), blocks)
