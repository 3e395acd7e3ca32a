"""Tables are read rightly, or refused with the cause."""

import pytest

import fjscore
from fjscore import InputError
from fjscore.formats import File, NeedsOption, read_bytes, read_file, read_files
from fjscore.formats.options import Options
from tests.support.shared import shared_file


def reading(text, **options):
    return read_bytes(text.encode(), "jobs.csv", **options)


def spans(text, **options):
    instance = reading(text, **options).instance
    show = instance.time_scale.instant
    return [f"{show(job.start)} > {show(job.end)}" for job in instance.jobs]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("start,end\n0.1,0.3\n-2,1e1", ["0.1 > 0.3", "-2 > 10"]),
        ("start,duration\n0.1,0.2", ["0.1 > 0.3"]),
        ("start,end\n0.1,0.30000000000000004", ["0.1 > 0.3"]),
        ("j,r_j,d_j,w_j\n1,2,7,3", ["2 > 7"]),
        ("j,r,p,w\n1,2,7,3", ["2 > 9"]),
        ("start;end\n1,5;1.200\n2;3", ["1.5 > 1200", "2 > 3"]),
        ('start,end\n"1,200","1,300.5"', ["1200 > 1300.5"]),
        ("start (min),Duration (min)\n10,5", ["10 > 15"]),
        ("```csv\nstart,end\n1,2\n１２,１３\n```\n", ["1 > 2", "12 > 13"]),
        ("id start end\nA  1  4\nB 2 5", ["1 > 4", "2 > 5"]),
        ("start,end\n12:15 AM,12:15 p.m.\n9am,5:30pm", ["00:15 > 12:15", "09:00 > 17:30"]),
        ("From,To\n23:30,25:10:05\n22:00,6:00", ["23:30 > 25:10:05", "22:00 > 30:00"]),
        ("start,end\n0830,0915\n1700,1845", ["08:30 > 09:15", "17:00 > 18:45"]),
        ("from,to,departure,arrival\nA,B,08:00,09:00", ["08:00 > 09:00"]),
        ("from,to,departure,arrival\n12,40,08:00,09:00", ["08:00 > 09:00"]),
        ("departure,arrival\n09:00,08:00\n00:30,23:00", ["08:00 > 09:00", "23:00 > 24:30"]),
        ("start_station_id,started_at,end_station_id,ended_at\n1,8:00,2,9:00", ["08:00 > 09:00"]),
        ("start,Duration (min)\n8:00,90\n9:00,1h", ["08:00 > 09:30", "09:00 > 10:00"]),
        ("start,length\n8:00,1:30\n9:00,0:05", ["08:00 > 09:30", "09:00 > 09:05"]),
        ("start,Hours\n8:00,7.5", ["08:00 > 15:30"]),
        ("day,start,end\n3,9:00,10:00\n4,9:00,10:00", ["09:00 > 10:00", "33:00 > 34:00"]),
        ("Day,start,end\nDay 1,9:00,10:00\nDay 2,9:00,10:00", ["09:00 > 10:00", "33:00 > 34:00"]),
        ("when,start,end\nTue,9:00,10:00\nMonday,9:00,10:00", ["33:00 > 34:00", "09:00 > 10:00"]),
        ("Check-in,Nights\n2024-02-28,2", ["2024-02-28 00:00 > 2024-03-01 00:00"]),
        ("Arrival,Departure\n1 Mar 2024,2nd March 2024", ["2024-03-01 00:00 > 2024-03-02 00:00"]),
        ("start,end\n1/2/24 8:00,13/2/24 9 pm", ["2024-02-01 08:00 > 2024-02-13 21:00"]),
        ("start,end\n1/2/24 8:00,1/13/24 9:00", ["2024-01-02 08:00 > 2024-01-13 09:00"]),
        ("date,start,end\n01.02.2024,22:00,02:00", ["2024-02-01 22:00 > 2024-02-02 02:00"]),
        ("date,start,end\n2024-02-01 00:00:00,8:00,9:00", ["2024-02-01 08:00 > 2024-02-01 09:00"]),
        (
            "Start Date,Start Time,End Date,End Time\n2024-01-01,9:00,2024-01-03,8:00",
            ["2024-01-01 09:00 > 2024-01-03 08:00"],
        ),
        (
            "start,end\n2024-03-31T01:30+01:00,2024-03-31T03:30+02:00",
            ["2024-03-31 00:30 > 2024-03-31 01:30"],
        ),
        ("甲,乙,丙\nA,9:00,10:00", ["09:00 > 10:00"]),
        ("A,9:00,10:00\nB,9:30,11:00", ["09:00 > 10:00", "09:30 > 11:00"]),
        ("Exported,2024-01-01,10:00\n\nstart,end,\n1,2,\n,,\n3,4", ["1 > 2", "3 > 4"]),
    ],
)
def test_times_as_people_write_them(text, expected):
    assert spans(text) == expected


@pytest.mark.parametrize(
    ("text", "settled_by", "expected"),
    [
        ("start,end\n1/2/24,3/2/24", {"date_order": "mdy"}, "2024-01-02 00:00 > 2024-03-02 00:00"),
        (
            "start,end,actual start,actual end\n1,2,3,4",
            {"start": "actual start", "end": "ACTUAL END"},
            "3 > 4",
        ),
        ("start,end,duration\n1,20,3", {"duration": "duration"}, "1 > 4"),
        (
            "release,deadline,duration\n8:00,18:00,2h\n9:00,9:30,30m",
            {"duration": "duration"},
            "08:00 > 10:00",
        ),
        ("start,duration\n9:00,8", {"duration_unit": "h"}, "09:00 > 17:00"),
        ('start,end\n5,"1,200"', {"decimal_mark": "."}, "5 > 1200"),
        (
            "Exam day,start,end\n1,8:00,9:00\n2,8:00,9:00",
            {"start": ["Exam day", "start"]},
            "08:00 > 09:00",
        ),
        ("when,start,end\nMon/Wed,8:00,9:00\n3 May,8:00,9:00", {"start": "start"}, "08:00 > 09:00"),
        (
            "Start date,Time,Hours\n2024-01-01,8:00,1\n2024-01-01,9:00,1",
            {"start": ["Start date", "Time"]},
            "2024-01-01 08:00 > 2024-01-01 09:00",
        ),
        ("a,b\n1,2", {"start": "a", "end": "b"}, "1 > 2"),
        (
            "arrival,departure\n22:00,06:00",
            {"start": "arrival", "end": "departure"},
            "22:00 > 30:00",
        ),
        ("day,start,end\n1,9,11\n2,9,11", {"start": "start"}, "9 > 11"),
        (
            "week,day,start,end\n1,Mon,9:00,9:30\n2,Mon,9:00,9:30",
            {"start": "start"},
            "09:00 > 09:30",
        ),
        ("start,Duration (min)\n830,45", {"duration": "Duration (min)"}, "830 > 875"),
        (
            "x,y,start,end\n2024-01-01,2024-01-05,9:00,10:00",
            {"start": ["start", "y"]},
            "2024-01-05 09:00 > 2024-01-05 10:00",
        ),
    ],
)
def test_an_ambiguous_table_names_the_flag_that_settles_it(text, settled_by, expected):
    with pytest.raises(NeedsOption) as raised:
        reading(text)
    assert set(settled_by) <= set(raised.value.options)
    assert "--" not in raised.value.cause
    assert all(f"--{name.replace('_', '-')}" in str(raised.value) for name in settled_by)
    assert spans(text, **settled_by)[0] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("start,end\n13/1/24,1/14/24", "order of the dates"),
        ('start,end\n5,"1,200"', "Row 2, column 'end': '1,200' may have decimals or thousands"),
        ("start,end\n9:00,5:00", "write 29:00"),
        ("start,end\n11:00,1:00", "is before the start"),
        ("start,end\n9:00,9:00", "not after the start"),
        ("start,end\n9:00,9:75", "not a time on the clock"),
        ("start,end\n9:00,17", "plain numbers"),
        ("start,end\nsoon,later\n", "'soon' is not a number, a time"),
        ("start,duration\n9:00,8h\n9:00,1h\n9:00,8", "'8' has no unit"),
        ("start,Duration (min)\n9:00,1:30", "minutes and seconds"),
        ("start (h),Duration (min)\n9,30", "different units"),
        ("start,end\n2023-02-29,2023-03-05", "not a date in the calendar"),
        ("start,nights\n2023-02-01,1e11", "too far in time"),
        ("start,end\n2024-01-01T08:00Z,2024-01-01T09:00", "no UTC offset"),
        ("day,start,end\nABC,9:00,10:00\nXY,9:00,10:00", "'ABC' is not a date, a weekday"),
        ("id,start,end\nA,1,2\nA,3,4", "Row 3, column 'id': 'A' is also the id of row 2"),
        ("id,start,end\nA,1:00,2:00\nTotal,1:00,2:00", "Row 3, column 'id': 'Total' marks a row"),
        ("id,start,end\nA,1,2\nB,1,5,4", "Row 3: it has more cells"),
        ('id,start,end\nA,1,2\n"B,3,4\nC,5,6', "Row 3 cannot be split"),
        ("start,end\n", "no rows"),
        ("Dear colleague\nsee you soon", "not a table"),
    ],
)
def test_refusals_name_the_cause(text, message):
    with pytest.raises(InputError) as raised:
        reading(text)
    assert message in str(raised.value)


BAD_ROWS = "sep=;\nBookings\n\nid;start;end;value\nA;1;2;5\nB;x;4;y\n\nC;5;4;1\nD;6;9;2"


def test_all_bad_rows_are_listed_with_their_numbers_in_the_file():
    with pytest.raises(NeedsOption) as raised:
        reading(BAD_ROWS, machines=1)
    assert raised.value.cause.splitlines() == [
        "2 of 4 rows cannot be read.",
        "Row 6, column 'start': 'x' is not a number.",
        "Row 6, column 'value': 'y' is not a number.",
        "Row 8, column 'end': '4' is not after the start, 5.",
    ]


def test_skipped_rows_are_reported(tmp_path):
    (path := tmp_path / "jobs.csv").write_text(BAD_ROWS)
    with pytest.warns(UserWarning, match=r"Skipped 2 of 4 rows\.\nRow 6"):
        assert list(fjscore.read(path, skip_bad_rows=True).jobs.id) == ["A", "D"]


def test_a_long_list_of_bad_rows_still_has_every_number():
    with pytest.raises(NeedsOption) as raised:
        reading("start,end\n1,2\n" + "3,3\n" * 500 + "1,2\n3,3")
    assert raised.value.cause.splitlines() == [
        "501 of 503 rows cannot be read.",
        "Rows 3 to 502 and 504, column 'end': in row 3, '3' is not after the start, 3.",
    ]


def test_mended_cells_replace_bad_ones_and_the_source_table_keeps_every_row():
    mends = {"": {(6, "start"): "3", (6, "value"): "7"}}
    options = Options(machines=1, skip_bad_rows=True)
    instance, notes, table = read_files(File("a.csv", BAD_ROWS.encode()), (), options, mends)
    assert instance.jobs[1][:4] == ("B", 3, 4, 7)
    assert "Rows mended here, and not in the file: 1." in notes
    assert (table.jobs, table.row_numbers) == (["A", "B", None, "D"], [5, 6, 8, 9])
    assert list(table.column("start")) == ["1", "3", "5", "6"]
    assert table.roles == {
        "start": ("start",),
        "end": ("end",),
        "weight": ("value",),
        "id": ("id",),
    }


def test_every_guess_can_be_overruled():
    text = "Заказ;Тип;a;b;value\nид;x;0;0;0\nПервый;х;1;2;5\nВторой;у;1;3;6".encode("cp1251")
    named = {"start": "a", "end": "b", "weight": "", "column": {"id": "Тип", "group": "Заказ"}}
    options = {"encoding": "Windows-1251", "header_row": 1, "skip_bad_rows": True, "machines": 1}
    jobs = read_bytes(text, "a.csv", **named, **options).instance.jobs
    assert [job[:5] for job in jobs] == [("х", 1, 2, 1, "Первый"), ("у", 1, 3, 1, "Второй")]


def test_letters_survive_a_stray_byte_and_separate_accents():
    data = "id,start,end\nZoe\u0308 Mâlé,1,2\n".encode() + "José,1,2".encode("cp1252")
    assert list(read_bytes(data, "a.csv").instance.jobs.id) == ["Zoë Mâlé", "José"]


def test_ids_groups_weights_and_eligibility():
    text = 'ID,Start,End,Revenue,Group,Eligible\n007,1,2,"$1,200.50",a,M1; M2\nNA,1,2,-3,,\n'
    instance = reading(text, machines=2).instance
    assert [job[:6] for job in instance.jobs] == [
        ("007", 1, 2, 1200.5, "a", ("M1", "M2")),
        ("NA", 1, 2, -3, None, None),
    ]
    assert [(m.id, m.count) for m in instance.machines] == [("M1", 1), ("M2", 1)]
    with pytest.raises(InputError, match="must be 2, not 3"):
        reading(text, machines=3)


def test_weights_are_questioned_only_when_they_count():
    text = "start,end,price,profit\n1,2,3,4"
    assert reading(text).instance.problem == "tactical"
    with pytest.raises(NeedsOption, match="--weight"):
        reading(text, machines=1)
    assert reading(text, machines=1, weight="profit").instance.jobs[0].weight == 4


def test_limits_follow_the_table_s_times():
    clock = "start,end\n8:00,9:00"
    instance = reading(clock, working_time="7.5h", spread_time="10:00", turnaround=0).instance
    assert (instance.machines[0].working_time, instance.machines[0].spread_time) == (27000, 36000)
    instance = reading("start,end\n1.5,2", working_time=7.55, turnaround="0.01").instance
    assert (instance.machines[0].working_time, instance.turnaround) == (75, 1)
    with pytest.raises(InputError, match="write 8h"):
        reading(clock, working_time=8)
    with pytest.raises(InputError, match="not a plain number"):
        reading("start,end\n1,2", working_time="8h")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"machine": 2}, "Did you mean 'machines'"),
        ({"machines": 0}, "from 1 to"),
        ({"machines": 10**10}, "from 1 to"),
        ({"problem": "operational"}, "--machines"),
        ({"turnaround": -1}, "negative"),
        ({"start": "strat"}, "Did you mean 'start'"),
        ({"end": "end", "duration": "end"}, "not both"),
        ({"column": {"gruop": "end"}}, "Did you mean 'group'"),
        ({"column": {"tail": "end"}, "problem": "tactical"}, "has no tail column"),
        ({"encoding": "rot13"}, "must be one of"),
        ({"header_row": 9}, "Row 9 is empty"),
        ({"sheet": "Jobs"}, "Only a workbook"),
        ({"instance": 2}, "holds one instance"),
        ({"extra": "machines.csv"}, "no option 'extra'"),  # content never leads to a path
    ],
)
def test_bad_options(options, message):
    with pytest.raises(InputError, match=message):
        reading("start,end\n1,2", **options)


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("missing.csv", None, "There is no file"),
        (".", None, "is a folder"),
        ("empty.csv", b"\xef\xbb\xbf \n", "is empty"),
        ("image.csv", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a text file"),
        ("book.xlsx", b"PK\x03\x04\0\0", "damaged"),
        ("book.xls", b"\xd0\xcf\x11\xe0\0\0", "damaged"),
        ("export.xls", b"<html><table>", "HTML or XML"),
        ("jobs.csv.gz", b"\x1f\x8b\x08", "Unpack it"),
    ],
)
def test_files_that_are_not_tables(tmp_path, name, content, message):
    if content is not None:
        (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        fjscore.read(tmp_path / name)


def test_every_column_gets_a_name_of_its_own():
    grid = File("a.csv", b"Title\nid;Start;;id\n1;2;3;4").grid()
    assert [column.name for column in grid.columns] == ["id", "Start", "Column 3", "id (4)"]


@pytest.mark.parametrize(
    ("name", "options", "jobs", "best"),
    [
        ("seattle_trips", {}, 1469, 97),
        ("airport_gates_2018F_messy.xlsx", {}, 753, 73),
        ("airport_gates_2018F_messy.xlsx", {"turnaround": "45m"}, 753, 80),
        ("seattle_trips", {"turnaround": "5m"}, 1469, 105),
        ("caltrain_trips", {}, 92, 15),
        ("resort_bookings", {}, 28566, 187),
        ("iscte_timetable", {}, 4435, 80),
        ("rstudio_conf_2022_talks", {}, 99, 4),
        ("operating_rooms_2022_Q1", {"start": "Start Time", "end": "End Time"}, 2172, 8),
        ("operating_rooms_2022_Q1", {"start": "Wheels In", "end": "Wheels Out"}, 2172, 9),
    ],
)
def test_public_tables(name, options, jobs, best):
    file = name if "." in name else f"{name}.csv"
    instance = read_file(shared_file(f"data/tables/{file}"), **options).instance
    assert (len(instance.jobs), fjscore.solve(instance, "sweep").objective) == (jobs, best)
