import csv
import io
from dataclasses import replace
from datetime import datetime, timedelta

import openpyxl
import pytest

import fjscore
from fjscore.export.excel import schedule_workbook, workbook
from fjscore.export.schedule import ScheduleExport, as_it_stands
from fjscore.formats import read_bytes
from fjscore.formats.schedules.schedule_csv import Field
from fjscore.formats.schedules.schedule_file import read_schedule
from fjscore.model import FixedInstance, Job, Jobs, Machine, Row, Schedule, TimeScale
from sample_data import SAMPLES

ODD = ["<b>x</b>", "[a](b)", "$x$", "=1+1", "@SUM(A1)", "007", "<r>x</r>", "http://a.example", "-5"]
BOOKINGS = (
    "Ref;Guest;Day;From;To;Price\n"
    "007;=1+1;31.03.2024;8:30;10:00;12,50\n"
    "008;Ann;31.03.2024;9:00;11:00;40,00\n"
    "009;Bo;31.03.2024;soon;12:00;-3,00\n"
    "010;Cy;31.03.2024;11:00;12:00;7,25\n"
)


def rows_of(data):
    return list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))


def export_for(text, **options):
    instance, _, table = read_bytes(text.encode(), "jobs.csv", **options)
    return ScheduleExport(instance, fjscore.solve(instance).schedule, table)


def assert_read_back(export):
    calendar = export.source and export.source.calendar
    for data, name in ((export.csv(), "plan.csv"), (schedule_workbook(export), "plan.xlsx")):
        claim = read_schedule(data, name, export.instance, calendar=calendar)
        assert sorted(claim.schedule) == sorted(export.schedule)


def test_the_users_own_cells_come_back_with_the_plan_beside_them():
    export = export_for(BOOKINGS, machines=1, skip_bad_rows=True)
    rows = rows_of(export.csv())
    assert [row.pop() for row in rows] == ["Planned caveats", *export.caveats, "", "", ""]
    assert rows == [
        ["Ref", "Guest", "Day", "From", "To", "Price", "Planned status", "Planned machine"],
        ["007", "'=1+1", "31.03.2024", "8:30", "10:00", "12,50", "rejected", ""],
        ["008", "Ann", "31.03.2024", "9:00", "11:00", "40,00", "scheduled", "M"],
        ["009", "Bo", "31.03.2024", "soon", "12:00", "-3,00", "skipped", ""],
        ["010", "Cy", "31.03.2024", "11:00", "12:00", "7,25", "scheduled", "M"],
    ]
    assert rows_of(replace(export, excluded={"007"}).csv())[1][-3] == "excluded"
    assert_read_back(export)


def test_edits_since_the_table_was_read_show_in_the_export():
    export = export_for("id,start,end,Planned status\nA,1,4,x\nB,2,6,y\n")
    edited = replace(export.instance, jobs=Jobs.of([Job("A", 1, 5), Job("C", 7, 9)]))
    source = as_it_stands(export.source, export.instance, edited)
    export = ScheduleExport(edited, fjscore.solve(edited).schedule, source)
    header, *rows = rows_of(export.csv())
    assert header[3:6] == ["Planned status", "Planned job (2)", "Planned status (2)"]
    assert [row[4:] for row in rows] == [
        ["A", "scheduled", "M 1", "1", "5"],
        ["B", "removed", "", "", ""],
        ["C", "scheduled", "M 1", "7", "9"],
    ]
    assert_read_back(export)


@pytest.mark.parametrize("key", ["bus-drivers", "hotel-rooms", "bakery", "kiln", "ft06"])
def test_each_problem_is_read_back_from_csv_and_excel(key):
    instance = SAMPLES[key].load()
    assert_read_back(ScheduleExport(instance, fjscore.solve(instance, time_limit=0.3).schedule))


@pytest.mark.parametrize(
    "text",
    [
        "Job,Duration,Due,Early cost,Tardy cost\nA,3,4,1,2\nB,2,2,1,5\n",
        "Job,Release,Duration,Deadline\nA,2024-03-01 08:00,2h,2024-03-01 18:00\n"
        "B,2024-03-01 09:00,30m,2024-03-01 09:30\n",
        "Job,Step,Machine,Duration\nA,2,Drill,3\nB,1,Drill,2\nA,1,Saw,4\nB,2,Saw,1\n",
    ],
)
def test_the_other_problems_get_their_times_beside_their_rows(text):
    export = export_for(text, problem="one-machine" if "Release" in text else None)
    header, *rows = rows_of(export.csv())
    assert [row[: len(export.source.headers)] for row in rows] == rows_of(text.encode())[1:]
    assert header[-2:] == ["Planned start", "Planned end"]
    if "Machine" in header:
        assert [row[-3] for row in rows] == [row[2] for row in rows]
    if "Release" in header:
        assert rows[1][-2:] == ["2024-03-01 09:00", "2024-03-01 09:30"]
    assert_read_back(export)


@pytest.mark.parametrize(
    "scale", [TimeScale("number", 2), TimeScale("clock"), TimeScale("datetime")]
)
def test_odd_names_stay_text(scale):
    jobs = [Job(name, 90 * k - 200, 90 * k - 125, group="=g") for k, name in enumerate(ODD)]
    instance = FixedInstance("operational", Jobs.of(jobs), (Machine("=M", 2),), time_scale=scale)
    export = ScheduleExport(
        instance, Schedule.of(Row(job.id, "=M", 2, job.start, job.end) for job in jobs)
    )
    assert not any(
        row[k].startswith(tuple("=+-@")) for row in rows_of(export.csv()) for k in (0, 2, 7)
    )
    book = openpyxl.load_workbook(io.BytesIO(schedule_workbook(export, ["=1+1"])))
    assert [cell.value for cell in book["Schedule"]["A"][1:]] == ODD
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)
    assert_read_back(export)


def test_excel_gets_numbers_and_times_only_where_they_are_beyond_doubt():
    columns = {
        ("12.50", "3"): [12.5, 3],
        ("25:10", ""): [timedelta(hours=25, minutes=10), None],
        ("2024-03-01 08:30", "2024-03-02"): [datetime(2024, 3, 1, 8, 30), datetime(2024, 3, 2)],
        ("007", "8"): None,
        ("1.234", "2"): None,
        ("01/02/2024", "2024-02-30"): None,
        ("1234567890123456789", "1"): None,
    }
    fields = [Field(f"c{at}", cells, "values") for at, cells in enumerate(columns)]
    sheet = openpyxl.load_workbook(io.BytesIO(workbook({"S": fields})))["S"]
    for column, (cells, typed) in zip(sheet.columns, columns.items(), strict=True):
        assert [cell.value for cell in column[1:]] == (typed or list(cells))


@pytest.mark.parametrize("cells", [["x" * 40_000], [""] * 2**20])
def test_what_excel_cannot_hold_is_refused_and_not_cut(cells):
    with pytest.raises(fjscore.InputError, match="as CSV"):
        workbook({"S": [Field("c", cells)]})
