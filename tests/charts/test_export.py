import re

import pytest

from fjscore import InputError
from fjscore.charts.drawing.files import export
from fjscore.charts.drawing.with_plotly import plotly_figure
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.model import FixedInstance, Job, Jobs, Machine, Row, Schedule, TimeScale

AWKWARD = r"<b>x</b> $\oops$"
HOUR = 3600


def chart_of(scale=None, title=AWKWARD):
    jobs = Jobs.of([Job(AWKWARD, 22 * HOUR, 26 * HOUR), Job("会議", 23 * HOUR, 25 * HOUR)])
    machines = (Machine(AWKWARD, working_time=5 * HOUR),)
    instance = FixedInstance("operational", jobs, machines, time_scale=scale or TimeScale())
    return schedule_chart(
        instance, Schedule.of([Row(AWKWARD, AWKWARD, 1, 22 * HOUR, 26 * HOUR)]), title
    )


@pytest.mark.parametrize(
    ("format", "kind", "start"),
    [("png", "number", b"\x89PNG"), ("svg", "clock", b"<?xml"), ("pdf", "datetime", b"%PDF")],
)
def test_pictures(format, kind, start):
    assert export(chart_of(TimeScale(kind)), format).startswith(start)


def test_the_pdf_is_all_vectors():
    assert b"/Subtype /Image" not in export(chart_of(), "pdf")


def test_the_page_loads_nothing_and_keeps_text_as_text():
    page = export(chart_of(), "html").decode()
    assert not re.search(r"<script[^>]* src=", page)
    assert "<b>x</b>" not in page
    assert "&lt;b&gt;x&lt;/b&gt;" in page


def test_plotly_gets_escaped_text():
    figure = plotly_figure(chart_of())
    escaped = r"&lt;b&gt;x&lt;/b&gt; &#36;\oops&#36;"
    assert figure.data[0].text == (escaped,)
    assert figure.data[0].hovertext[0].startswith(f"<b>{escaped}</b>")
    assert figure.layout.yaxis.ticktext[0] == escaped


def test_the_clock_runs_on_past_midnight_on_screen():
    assert (
        plotly_figure(chart_of(TimeScale("clock"))).layout.xaxis.labelalias["02 01:30"] == "25:30"
    )


def test_an_instance_with_no_jobs_is_drawn():
    empty = FixedInstance("tactical", Jobs.of([]), (Machine("M"),))
    assert export(schedule_chart(empty, Schedule.of()), "png").startswith(b"\x89PNG")


def test_an_unknown_format_is_refused():
    with pytest.raises(InputError, match="png, svg, pdf, html"):
        export(chart_of(), "gif")
