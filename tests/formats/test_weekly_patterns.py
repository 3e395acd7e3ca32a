"""A row that recurs on weekdays is a job for each meeting."""

import csv
import io
import random
from datetime import date, timedelta

import pytest

import fjscore
from fjscore.export.schedule import ScheduleExport
from fjscore.formats import File, NeedsOption, read_files
from fjscore.formats.errors import Unreadable
from fjscore.formats.options import Options
from fjscore.formats.table.problems import meetings
from fjscore.formats.text.weekdays import SHORT_NAMES, parse_days
from tests.formats.tables import read, reading, spans, the_caveat


@pytest.mark.parametrize(
    ("language", "text", "days"),
    [
        *(("en", text, "024") for text in ("MWF", "M W F", "M-W-F", "MoWeFr", "M_W_F__")),
        *(("en", text, "13") for text in ("TR", "TTh", "TTH", "TuTh", "Tues. & Thurs.", "T/R")),
        *(("en", text, "01234") for text in ("MTWRF", "MTWTF", "M-F", "Mon to Fri", "Weekdays")),
        ("en", "SaSu", "56"),
        ("en", "SMTWTFS", "0123456"),
        ("en", "Fri-Mon", "0456"),
        ("en", "Mondays and Wednesdays", "02"),
        ("de", "Mo-Mi, Fr", "0124"),
        ("de", "Di/Do", "13"),
        ("fr", "mardi et jeudi", "13"),
        ("es", "LXV", "024"),
        ("es", "Mar y Mié", "12"),
        ("pt", "Terça-feira e Sáb", "15"),
        ("zh", "周一、周三", "02"),
        ("ja", "火・木", "13"),
    ],
)
def test_days(language, text, days):
    assert parse_days(text, language) == set(map(int, days))


@pytest.mark.parametrize("text", ["", "Math", "MM", "T-R", "3 May"])
def test_what_is_no_list_of_days(text):
    with pytest.raises(Unreadable):
        parse_days(text, "en")


@pytest.mark.parametrize(
    "text",
    [
        "Class,Days,Start,End\nA,MW,9:00,9:50\nB,R,10:00,11:00",
        "Class,Slot,Start,End\nA,MW,900,950\nB,Th,1000,1100",
        "Kurs,Tage,Zeit\nA,Mo/Mi,9:00-9:50\nB,Do,10:00-11:00",
        "Class,Days & Times\nA,MoWe 9:00AM - 9:50AM\nB,Th 10:00AM - 11:00AM",
        "Flight,Days,Departure,Arrival\nA,1.3....,0900,0950\nB,...4...,1000,1100",
        "Class,Mon,Tue,Wed,Thu,Fri,Start,End\nA,x,,x,,,9:00,9:50\nB,,,,X,,10:00,11:00",
        "Name,Mon,Tue,Wed,Thu\nA,9:00-9:50,OFF,9-9:50am,\nB,,-,,10-11",
        "Class,M,T,W,T,F,Start,End\nA,Y,N,Y,N,N,9:00,9:50\nB,N,N,N,Y,N,10:00,11:00",
        "Class,MON_IND,WED_IND,THU_IND,Start,End\nA,M,W,,9:00,9:50\nB,,,R,10:00,11:00",
    ],
)
def test_layouts_of_one_week(text):
    instance = read(text)
    assert list(instance.jobs.id) == ["A Mon", "A Wed", "B Thu"]
    assert spans(instance) == ["09:00 > 09:50", "57:00 > 57:50", "82:00 > 83:00"]
    assert not instance.caveats


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Who,Sex,Start,End\nA,F,9:00,9:50\nB,M,9:00,9:50", "09:00 > 09:50"),
        ("Days,Date,Start,End\nMW,2024-05-06,9:00,9:50", "2024-05-06 09:00 > 2024-05-06 09:50"),
        (
            "Day,Start date,Start time,End date,End time\nMon,2024-05-06,9:00,2024-05-16,17:00",
            "2024-05-06 09:00 > 2024-05-16 17:00",
        ),
    ],
)
def test_rows_that_do_not_recur(text, first):
    jobs = spans(read(text))
    assert (len(jobs), jobs[0]) == (text.count("\n"), first)


def test_terms_against_a_walk_through_the_calendar():
    for seed in range(25):
        rng, rows, expected = random.Random(seed), [], []
        in_one_cell = rng.random() < 0.5
        for name in "ABC":
            days = sorted(rng.sample(range(7), rng.randint(2, 4)))
            first = date(2023, 12, 1) + timedelta(rng.randrange(90))
            term = [first + timedelta(k) for k in range(rng.randint(7, 30))]
            pattern = "/".join(SHORT_NAMES[day] for day in days)
            rows.append(
                f"{name},{pattern},14:00,15:15,{first}{' - ' if in_one_cell else ','}{term[-1]}"
            )
            expected += [
                (f"{name} {d}", f"{d} 14:00 > {d} 15:15") for d in term if d.weekday() in days
            ]
        dates = "Dates" if in_one_cell else "Start date,End date"
        instance = read("\n".join([f"Class,Days,Start time,End time,{dates}", *rows]))
        assert list(zip(instance.jobs.id, spans(instance), strict=True)) == expected


TERM = (
    "Class,Days,Start time,End time,Start date,End date\n"
    "A,MW,9:00,9:50,2024-05-06,2024-05-13\nB,TBA,TBA,TBA,,\nC,Q,9:00,9:50,2024-05-06,2024-05-13"
)


def test_bad_rows_are_mended_and_exported_by_their_rows_in_the_file():
    with pytest.raises(NeedsOption, match=r"1 of 3 rows cannot be read\.\nRow 4, column 'Days'"):
        read(TERM)
    mends = {"": {(4, "Days"): "W"}}
    instance, _, table = read_files(File("a.csv", TERM.encode()), (), Options(), mends)
    assert list(table.row_numbers) == [2, 2, 2, 3, 4]
    export = ScheduleExport(instance, fjscore.solve(instance, "sweep").schedule, table)
    rows = csv.DictReader(io.StringIO(export.csv().decode("utf-8-sig")))
    assert [(row["Class"], row["Planned job"], row["Planned start"]) for row in rows] == [
        ("A", "A 2024-05-06", "2024-05-06 09:00"),
        ("A", "A 2024-05-08", "2024-05-08 09:00"),
        ("A", "A 2024-05-13", "2024-05-13 09:00"),
        ("B", "", ""),
        ("C", "C 2024-05-08", "2024-05-08 09:00"),
    ]


def test_meetings_keep_their_row_s_values():
    text = "Class,Days,Start,End,Fee\nA,MW,9:00,9:50,5\nB,,,,\nC,T,9:00,9:50,7"
    instance, _, table = reading(text, machines=1, skip_bad_rows=True)
    assert [(job.id, job.weight) for job in instance.jobs] == [
        ("A Mon", 5),
        ("A Wed", 5),
        ("C Tue", 7),
    ]
    assert list(table.jobs) == ["A Mon", "A Wed", None, "C Tue"]
    assert "each of its meetings" in the_caveat(text, machines=1, skip_bad_rows=True)


def test_rows_that_are_no_jobs_do_not_shift_the_others():
    text = "Id,Status,Days,Start,End\nA,Cancelled,MW,900,950\nB,Active,,0,0\nC,Active,TR,900,950"
    assert list(reading(text).table.jobs) == [None, None, "C Tue", "C Thu"]


def test_each_day_of_a_rota_has_its_own_hours():
    text = "Name,Sa,So\nA,22:00-06:00,8-12\nB,9-5,frei"
    with pytest.raises(NeedsOption, match="Row 3, column 'Sa': '9-5' does not end after"):
        read(text)
    assert spans(read(text, skip_bad_rows=True)) == ["22:00 > 30:00", "32:00 > 36:00"]


def test_what_one_week_cannot_show_is_a_caveat():
    assert "'Term'" in the_caveat("Term,Days,Start,End\nFall,MW,9:00,9:50\nSpring,M,9:00,9:50")
    assert "plain numbers" in the_caveat("Days,Start,End\nMW,9,10\nTR,9,11")
    assert "not understood" in the_caveat(TERM.replace("MW", "XYZ"), skip_bad_rows=True)
    assert "'B Sun'" in read("Id,Days,Start,End\nA,M,5:00,9:00\nB,SaSu,22:00,6:00").caveats[0]


def test_expansion_is_refused_by_count_before_it_is_made():
    text = "Days,Start time,End time,Start date,End date\nM-F,9:00,9:50,2024-01-01,9999-12-31"
    with pytest.raises(NeedsOption, match=f"at most {meetings.MOST_MEETINGS:,}") as raised:
        read(text)
    assert len(read(text, **raised.value.choices[0].options).jobs) == 5
