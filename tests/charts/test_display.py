"""A chart obeys its display: colours, labels, filters, groups, order, range and folding."""

import json
from dataclasses import replace

import numpy as np
import pytest

import fjscore
from fjscore.charts.drawing.chart import Bars
from fjscore.charts.schedules.columns import MOST_COLOURS, colouring
from fjscore.charts.schedules.display import Display
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.formats import read_bytes
from fjscore.model import InputError, Row, Schedule
from fjscore.model.time_scale import DAY
from sample_data import SAMPLES

HOUR = 3600
INSTANCE, _, TABLE = read_bytes(
    b"id,start,end,Team,Guest\n"
    b"a,2027-03-07 09:00,2027-03-07 10:00,Red 10,Ann\n"
    b"b,2027-03-07 22:00,2027-03-08 02:00,Red 2,<b>Bo</b>\n"
    b"c,2027-03-07 08:00,2027-03-07 10:00,Red 10,Cy\n"
    b"d,2027-03-09 08:00,2027-03-09 20:00,,Di\n"
    b"e,2027-03-09 09:00,2027-03-09 10:00,Red 2,Ed\n",
    "plan.csv",
    machines=3,
    ignore=["Team", "Guest"],
)
TYPE = INSTANCE.machines[0].id
PLAN = Schedule.of(
    Row(job.id, TYPE, unit, job.start, job.end)
    for job, unit in zip(INSTANCE.jobs, (1, 1, 2, 3), strict=False)
)


def drawn(**settings):
    return schedule_chart(INSTANCE, PLAN, display=Display(**settings), table=TABLE)


def bars_of(chart):
    """Each as its job, its layer's name, its label, and its two ends, from the top down."""
    bars = [
        (y, left, job, layer.name, label, right)
        for layer in chart.panels[0].layers
        if isinstance(layer, Bars)
        for job, label, left, right, y in zip(
            layer.ids, layer.labels, layer.left, layer.right, layer.y, strict=False
        )
    ]
    return [(job, name, label, left, right) for _, left, job, name, label, right in sorted(bars)]


def rows_of(chart):
    """Headings, and the machines' numbers, from the top down."""
    panel = chart.panels[0]
    rows = {y: text.removeprefix(f"{TYPE} ") for y, text in panel.y.ticks.items()}
    for layer in panel.layers:
        if isinstance(layer, Bars) and not layer.ids:
            rows |= dict(zip(layer.y, layer.labels, strict=False))
    return [rows[y] for y in sorted(rows)]


def test_colours_and_labels_come_from_the_users_columns():
    assert [bar[:3] for bar in bars_of(drawn(colour_by="team", label_by="Guest"))] == [
        ("a", "Red 10", "Ann"),
        ("b", "Red 2", "<b>Bo</b>"),
        ("c", "Red 10", "Cy"),
        ("d", "(empty)", "Di"),
        ("e", "Rejected", "Ed"),
    ]


def test_rejected_jobs_alone_have_their_colours_in_the_legend():
    assert [bar[:2] for bar in bars_of(drawn(colour_by="Team", row_range=(3, 4)))] == [
        ("e", "Red 2")
    ]


def test_a_filter_drops_machines_fades_other_jobs_and_keeps_the_colours():
    whole, part = drawn(colour_by="Team"), drawn(colour_by="Team", filters={"Team": "Red 10"})
    assert ([bar[0] for bar in bars_of(part)], rows_of(part)) == (["a", "c"], ["1", "2"])
    before, after = ({own.name: own for own in c.panels[0].layers} for c in (whole, part))
    assert after["Red 10"].colour == before["Red 10"].colour
    assert after["Filtered out"].left.tolist() == [INSTANCE.jobs[1].start]
    assert "Showing only Team Red 10." in part.note
    assert not bars_of(drawn(filters={"Team": []}))


@pytest.mark.parametrize(
    ("settings", "rows"),
    [
        ({"sort": "start"}, ["2", "1", "3", "Rejected"]),
        ({"sort": "load"}, ["3", "1", "2", "Rejected"]),
        ({"sort": "load", "row_range": (1, 3)}, ["1", "2"]),
        ({"group_by": "Team"}, ["(empty)", "3", "Red 2", "1", "Red 10", "2", "Rejected"]),
        (
            {"fold": "week"},
            [
                "Week from Mon 1 Mar 2027",
                "1",
                "2",
                "Week from Mon 8 Mar 2027",
                "1",
                "3",
                "Rejected",
            ],
        ),
    ],
)
def test_the_order_of_rows(settings, rows):
    assert rows_of(drawn(**settings)) == rows


def test_a_job_that_passes_midnight_is_folded_in_two():
    pieces = [bar[3:] for bar in bars_of(drawn(fold="day")) if bar[0] == "b"]
    assert pieces == [(22 * HOUR, DAY), (0, 2 * HOUR)]
    start = INSTANCE.jobs[3].start
    last_day = drawn(fold="day", time_range=(start, start + HOUR))
    assert rows_of(last_day) == ["Tue 9 Mar 2027", "3"]


def test_many_values_share_grey_and_many_numbers_form_bands():
    names = colouring([f"n{k}" for k in range(30) for _ in range(30 - k)])
    assert len({look[1:] for look in names.looks}) == MOST_COLOURS + 1
    assert (names.looks[names.of_job[0]].name, names.looks[names.of_job[-1]].name) == (
        "n0",
        "Other",
    )
    bands = colouring([*map(str, range(101)), ""])
    assert [bands.looks[bands.of_job[at]].name for at in (0, 100, 101)] == [
        "0 to 19",
        "80 to 100",
        "(empty)",
    ]
    assert (np.diff(bands.of_job) >= 0).all()


def test_a_display_survives_json():
    display = Display("a", "b", {"c": ["1", 2]}, "d", "load", "day", (0, 5.5), (2, 9))
    assert Display.from_dict(json.loads(json.dumps(display.to_dict()))) == display


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"color_by": "Team"}, "no setting 'color_by'.*colour_by"),
        ({"colour_by": "Teem"}, "no column 'Teem'.*Team"),
        ({"sort": "size"}, "one of plan, start, load, name"),
        ({"filters": ["Team"]}, "for each column"),
        ({"time_range": [5, 5]}, "must end after"),
        ({"time_range": [0, float("nan")]}, "two numbers"),
    ],
)
def test_a_bad_display_is_refused(settings, message):
    with pytest.raises(InputError, match=message):
        schedule_chart(INSTANCE, PLAN, display=Display.from_dict(settings), table=TABLE)


def test_plain_numbers_do_not_fold():
    plain = SAMPLES["thesis-example-3"].load()
    with pytest.raises(InputError, match="dates or clock times"):
        schedule_chart(plain, Schedule.of(), display=Display(fold="day"))


@pytest.mark.parametrize("key", ["bakery", "kiln", "print-shop"])
def test_a_sequencing_chart_is_coloured_and_filtered_but_keeps_its_rows(key):
    instance = SAMPLES[key].load()
    schedule, job = fjscore.solve(instance).schedule, instance.jobs[0].id
    display = Display(colour_by="job", filters={"job": job})
    assert {bar[0] for bar in bars_of(schedule_chart(instance, schedule, display=display))} == {job}
    with pytest.raises(InputError, match="Only a chart of fixed jobs"):
        schedule_chart(instance, schedule, display=replace(display, sort="load"))
