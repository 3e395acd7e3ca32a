"""Exports of plans with travel, breaks, needs and caveats."""

import csv
import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from fjscore.check import check
from fjscore.explain.duties import duties_of, schedule_of
from fjscore.export.excel import schedule_workbook
from fjscore.export.schedule import ScheduleExport
from fjscore.formats.schedules.schedule_file import read_schedule
from fjscore.formats.source_table import SourceTable
from fjscore.model import Break, FixedInstance, Job, Jobs, Leg, Machine, TimeScale

A = Job("A", 3600, 7200, 5, origin="x", destination="y", needs=2)
B = Job("B", 10800, 12600, 3, origin="x", destination="x")
C = Job("C", 3600, 4000, 1, origin="x", destination="x")
CAVEAT = "=The column 'Notes, late' was not used."
INSTANCE = FixedInstance(
    "operational",
    Jobs.of([A, B, C]),
    (Machine("Van", 2, base="y", breaks=(Break(1800, 7200), Break(9000, 20000))),),
    time_scale=TimeScale("clock"),
    travel=(Leg("y", "x", 600), Leg("x", "y", 630)),
    caveats=(CAVEAT,),
)
SCHEDULE = schedule_of({("Van", 1): [A, B], ("Van", 2): [A]})
SOURCE = SourceTable(("Ref",), (["C", "B", "A"],), [2, 3, 4], ["C", "B", "A"], {"id": ("Ref",)})


def records(export):
    return list(csv.DictReader(io.StringIO(export.csv().decode("utf-8-sig"))))


def test_each_row_has_its_leg_and_break_and_its_machines_totals():
    rows = records(ScheduleExport(INSTANCE, SCHEDULE))
    assert [(row["job"], row["unit"], row["weight"]) for row in rows] == [
        ("A", "1", "5"),
        ("B", "1", "3"),
        ("A", "2", ""),
        ("C", "", "1"),
    ]
    assert dict(list(rows[1].items())[7:]) == {
        "travel from": "y",
        "travel before": "0:10:00",
        "wait before": "0:50:00",
        "break before": "0:30:00",
        "travel back": "0:10:30",
        "duty work": "2:00:30",
        "duty travel": "0:30:30",
        "duty wait": "0:50:00",
        "caveats": "",
    }
    assert rows[0]["caveats"] == f"'{CAVEAT}"


def test_the_users_row_is_repeated_for_each_machine():
    rows = records(ScheduleExport(INSTANCE, SCHEDULE, SOURCE))
    assert [(row["Ref"], row["Planned machine"], row["Planned duty work"]) for row in rows] == [
        ("C", "", ""),
        ("B", "Van 1", "2:00:30"),
        ("A", "Van 1", "2:00:30"),
        ("A", "Van 2", "1:10:00"),
    ]


def test_a_workbook_has_the_machines_and_the_caveats():
    book = load_workbook(io.BytesIO(schedule_workbook(ScheduleExport(INSTANCE, SCHEDULE))))
    header, *rows = book["Machines"].values
    assert header == ("machine", "jobs", "begins", "ends", "work", "travel", "wait")
    assert [(row[0], row[1], row[5].total_seconds()) for row in rows] == [
        ("Van 1", 2, 1830),
        ("Van 2", 1, 600),
    ]
    assert list(book["About"].values)[-1] == (f"Caveat: {CAVEAT}",)


@pytest.mark.parametrize("source", [None, SOURCE])
@pytest.mark.parametrize("write", [ScheduleExport.csv, schedule_workbook])
def test_an_export_is_read_back(source, write):
    claim = read_schedule(write(ScheduleExport(INSTANCE, SCHEDULE, source)), "plan", INSTANCE)
    assert duties_of(INSTANCE, claim.schedule) == duties_of(INSTANCE, SCHEDULE)
    assert not check(INSTANCE, claim.schedule).violations


@pytest.mark.parametrize("cell", ["Ann; Bo", "Ann, Bo", "Bo and Ann", "Lee, Ann | Wu, Bo"])
def test_one_cell_may_name_all_of_a_jobs_machines(cell):
    claim = read_schedule(f'job,machine\nA,"{cell}"\n'.encode(), "mine.csv", INSTANCE)
    assert sorted(row.unit for row in claim.schedule) == [1, 2]
    assert not check(INSTANCE, claim.schedule).violations


def test_a_job_that_needs_one_machine_keeps_its_cell_whole():
    claim = read_schedule(b'job,machine\nB,"Lee, Ann"\nA,Bo\n', "mine.csv", INSTANCE)
    (fault,) = check(INSTANCE, claim.schedule).violations
    assert fault.jobs == ("A",)


def test_without_those_rules_there_are_no_such_columns():
    jobs = Jobs.of([Job("A", 0, 5)])
    plain = replace(INSTANCE, jobs=jobs, machines=(Machine("Van"),), travel=(), caveats=())
    (row,) = records(ScheduleExport(plain, schedule_of({("Van", 1): [jobs[0]]})))
    assert list(row) == ["job", "status", "machine", "unit", "start", "end", "weight"]
