"""The report of a comparison: its verdict, and all its tables and charts."""

from collections.abc import Iterator
from dataclasses import replace

from fjscore.charts.comparisons.comparison import comparison_charts
from fjscore.compare import summary
from fjscore.compare.record import Comparison
from fjscore.explain import describe
from fjscore.export.report import Block, Caveats, Heading, Paragraph, Table, html_report
from fjscore.rules import caveats_of


def comparison_report(comparison: Comparison, title: str) -> bytes:
    about = Paragraph(f"{describe.summary(comparison.instance)}.")
    return html_report(title, [about, *comparison_blocks(comparison)])


def comparison_blocks(comparison: Comparison) -> Iterator[Block]:
    yield Paragraph(summary.verdict(comparison), strong=True)
    yield Caveats(caveats_of(comparison.instance))
    yield Paragraph(f"Each run had up to {comparison.time_limit:g} s, and seed {comparison.seed}.")
    for table in summary.tables(comparison):
        yield Heading(table.title)
        yield Table([column.heading for column in table.columns], table.shown_rows())
        yield from map(Paragraph, table.notes)
    for title, chart in comparison_charts(comparison).items():
        yield Heading(title)
        yield replace(chart(), title=title)
