"""An answer as a piece of HTML, for a notebook. It takes its colours from the page."""

from html import escape

from fjscore.explain import describe
from fjscore.export.caveats import in_lines
from fjscore.export.schedule import ScheduleExport
from fjscore.model import Result

MOST_ROWS = 10
_BOX = "border-left: 4px solid {}; padding: 0.2em 0.8em; margin: 0.4em 0"


def result_html(plan: ScheduleExport, result: Result) -> str:
    instance = plan.instance
    facts = [describe.summary(instance), f"{result.algorithm}, {result.seconds:.2f} s"]
    if result.status == "feasible" and result.gap is not None:
        facts.append(f"gap {describe.percent(result.gap)}")
    sentence = _text(describe.answer(instance, result))
    parts = [
        f'<p style="{_BOX.format("#1479b8")}"><b>{sentence}</b></p>',
        *(f'<p style="{_BOX.format("#e69f00")}">{_text(c)}</p>' for c in in_lines(result.caveats)),
        f'<p style="opacity: 0.75">{_text(". ".join(facts))}. {_text(result.note)}</p>',
    ]
    if len(result.schedule):
        parts.append(_first_rows(plan))
    # These classes keep Jupyter from taking text between dollar signs for mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def _first_rows(plan: ScheduleExport) -> str:
    fields = plan.by_machine()
    size = len(fields[0].cells)
    head = "".join(f"<th>{_text(field.header)}</th>" for field in fields)
    body = "".join(
        "<tr>" + "".join(f"<td>{_text(field.cells[at])}</td>" for field in fields) + "</tr>"
        for at in range(min(size, MOST_ROWS))
    )
    more = f"<p>The first {MOST_ROWS} of {size:,} rows; <code>to_frame()</code> has all.</p>"
    table = f"<table><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"
    return table + more * (size > MOST_ROWS)


def _text(text: str) -> str:
    """Dollar signs stand apart, as some notebooks pair those within one run of text."""
    return escape(text).replace("$", "<span>$</span>")
