"""One HTML file that needs no network and runs no script. Its charts are vector pictures."""

import base64
from collections.abc import Iterable, Sequence
from dataclasses import replace
from html import escape
from itertools import islice
from typing import NamedTuple

from fjscore.charts.drawing.chart import Chart
from fjscore.charts.drawing.files import export
from fjscore.export.caveats import in_lines
from fjscore.formats.schedules.schedule_csv import Field

MOST_ROWS = 50_000
ROWS_UNFOLDED = 60


class Heading(NamedTuple):
    text: str


class Paragraph(NamedTuple):
    """``strong`` sets it off as an answer."""

    text: str
    strong: bool = False


class Caveats(NamedTuple):
    """They follow the answer. With none, nothing shows."""

    sentences: Sequence[str]


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[object]]


Block = Heading | Paragraph | Caveats | Table | Chart

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; img-src data:; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
body {{ font: 15px/1.5 system-ui, sans-serif; color: #1c2430; background: white;
       max-width: 1000px; margin: 2rem auto; padding: 0 1.5rem; }}
h1 {{ font-size: 1.7rem; margin-bottom: 0.3rem; }}
h2 {{ font-size: 1.15rem; margin: 2rem 0 0.5rem; break-after: avoid; }}
p, td {{ white-space: pre-line; }}
.answer {{ font-size: 1.1rem; font-weight: 600; background: #eef5fa; padding: 0.7rem 1rem;
          border-left: 4px solid #1479b8; }}
.caveat {{ background: #fff6e0; padding: 0.5rem 1rem; border-left: 4px solid #c98500; }}
img {{ width: 100%; break-inside: avoid; }}
.table {{ overflow-x: auto; margin: 0.6rem 0; }}
table {{ border-collapse: collapse; font-size: 0.9rem; font-variant-numeric: tabular-nums; }}
th, td {{ text-align: left; padding: 0.2rem 1.4rem 0.2rem 0; border-bottom: 1px solid #dde2e8; }}
summary {{ cursor: pointer; color: #1479b8; }}
footer {{ margin-top: 2.5rem; color: #5b6572; font-size: 0.85rem; }}
</style>
</head>
<body>
<h1>{title}</h1>
{body}
<footer>Made with fjscore.</footer>
</body>
</html>
"""


def html_report(title: str, blocks: Iterable[Block]) -> bytes:
    """All text is plain text."""
    page = _PAGE.format(title=escape(title), body="\n".join(map(_html, blocks)))
    return page.encode(errors="replace")


def table_of(fields: Sequence[Field]) -> Table:
    return Table([f.header for f in fields], list(zip(*(f.cells for f in fields), strict=True)))


def _html(block: Block) -> str:
    if isinstance(block, Heading):
        return f"<h2>{escape(block.text)}</h2>"
    if isinstance(block, Paragraph):
        kind = ' class="answer"' if block.strong else ""
        return f"<p{kind}>{escape(block.text)}</p>" if block.text else ""
    if isinstance(block, Caveats):
        return "".join(
            f'<p class="caveat">{escape(line)}</p>' for line in in_lines(block.sentences)
        )
    if isinstance(block, Table):
        return _table(block)
    # The title describes the picture; the report has headings of its own.
    picture = base64.b64encode(export(replace(block, title=""), "svg")).decode()
    return f'<img alt="{escape(block.title or "Chart")}" src="data:image/svg+xml;base64,{picture}">'


def _table(table: Table) -> str:
    def line(tag: str, cells: Sequence[object]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(str(cell))}</{tag}>' for cell in cells)}</tr>"

    size = len(table.rows)
    head = f"<thead>{line('th', table.header)}</thead>" if any(table.header) else ""
    body = "\n".join(line("td", row) for row in islice(table.rows, MOST_ROWS))
    html = f'<div class="table"><table>{head}<tbody>\n{body}\n</tbody></table></div>'
    if size <= ROWS_UNFOLDED:
        return html
    shown = f"the first {MOST_ROWS:,} of" if size > MOST_ROWS else "all"
    return f"<details><summary>Show {shown} {size:,} rows</summary>{html}</details>"
