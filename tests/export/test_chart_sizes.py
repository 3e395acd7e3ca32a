import struct

import pytest

import fjscore
from fjscore.charts.drawing.files import export
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.model import Schedule
from sample_data import SAMPLES


def test_a_chart_has_the_size_that_was_asked_for():
    chart = schedule_chart(SAMPLES["thesis-example-3"].load(), Schedule.of(), "A title")
    assert struct.unpack(">II", export(chart, "png", (960, 540))[16:24]) == (1920, 1080)
    assert b"/MediaBox [ 0 0 720 405 ]" in export(chart, "pdf", (960, 540))
    page = export(chart, "html", (961, 541))
    assert b'"width":961' in page and b'"height":541' in page
    with pytest.raises(fjscore.InputError, match="from 300 to 3000"):
        export(chart, "png", (10**6, 540))
