"""Whatever is done to a file, reading it gives an instance of a like size, or an InputError."""

import io
import random
import zipfile
from contextlib import suppress

import pytest

from fjscore import InputError
from fjscore.formats import NeedsOption, read_bytes
from fjscore.formats.json.instance import instance_text
from fjscore.formats.options import with_choice
from fjscore.formats.table.grid import workbook_child
from fjscore.formats.table.templates import TEMPLATES, template_workbook
from tests.formats.test_workbook_cells import HEADER, clock, ods, xls
from tests.support.mangling import mangled

CELLS = (
    *("TBA", "#N/A", "ongoing", "MWF", "Mon-Fri", "x", "2400", "975", "45418.5", "8.30", "24:00"),
    *("9:00-", "9:00-8:00", "0:00:00.5", "0001-01-01", "9999-12-31", "31/2/24", "Start", "Days"),
    *("null", "[]", "{}", "true", "1e400", "M1; M2", "٣", "999999999:00", "End", "2024-05-06"),
)
TABLES = [
    "Duty,Sign on,Meal start,Meal end,Sign off\nA,06:10,10:00,10:40,14:20\nB,22:00,1:00,1:30,6:00",
    "Id,Year,Month,Day,Dep,Arr\nA,2024,5,6,955,1130\nB,2024,5,7,2250,15",
    "Id,Check-in,Check-out,Price\nA,45418,45420,10\nB,45419,45425,20",
    "Id,Date,Start,End\nA,45418,0.25,0.5\nB,45419,0.5,0.75",
    "Id,Days & Times,Dates\nA,MWF 9-9:50am,2024-05-06 - 2024-05-20\nB,TBA,\n"
    "C,TR 1-2pm,2024-05-06 - 2024-05-20",
    "Id,Days,Start time,End time,Start date,End date\nA,MW,900,950,2024-05-06,2024-05-20\n"
    "B,TR,1000,1050,2024-05-06,2024-05-20",
    "Id,Mon,Tue,Wed,Start,End\nA,x,,x,9:00,9:50\nB,,x,,23:00,1:00\nC,,,,,",
    "Id,From,To,Days\nA,2024-05-06,,\nB,2024-05-06,2024-05-06,1\nC,2024-05-01,2024-05-03,3",
    "Id,Start,End\nA,2024-05-06T09:00:00.1,2024-05-06T09:00:07.4\n"
    "B,2024-05-06T09:00:07.2,2024-05-06T09:00:09.9",
    "Id,Plan start,Plan end,Actual start,Actual end\nA,8:00,9:00,8:05,9:10\nB,9:00,10:00,9:00,9:50",
    "Name,Mon,Tue,Wed\nA,9-17,OFF,22:00-6:00\nB,,8:00-12:00,9am-1pm",
    "Job,M1,M2,M3,Due\nA,4,1,2,9\nB,-,6,1,12",
    "Job,Step,Machine,Setup,Time,Release\nA,1,Saw,5m,1h,8:00\nA,2,Mill,,2h,\nB,1,Saw,1m,1h,9:00",
    *("\n".join(template["Jobs"]) for template in TEMPLATES.values()),
]
BENCHMARKS = [
    "# a shop\n2 2\n0 3 1 2\n1 4 0 1\n",
    "3\n2 4 1 1\n3 5 2 1\n1 9 1 3\n",
    "Type = 1\nJobs = 2\n0 5\n3 9\nQualifications = 2\n2: 0 1\n1: 1\n",
    "Nb of jobs, Nb of Machines\n2 2 1 1 9 7\nTimes\n3 2\n4 1\nMachines\n1 2\n2 1\n",
    "\n".join(["1 2 3", "1 1 2", "2 4 6"] * 125),
]
OPTIONS = [
    *[{}] * 4,
    {"machines": 2},
    {"turnaround": "5m"},
    {"bare_times": "clock"},
    {"bare_times": "dates"},
    {"last_day": "included"},
    {"open_until": "2025-01-01"},
    {"problem": "job-shop"},
]


def check(text, name, options):
    """Only a row that recurs may give more jobs than the text has characters."""
    try:
        instance, _, table = read_bytes(text.encode(), name, **options)
    except NeedsOption as question:
        for choice in question.choices[:2]:
            with suppress(InputError):
                read_bytes(text.encode(), name, **with_choice(options, choice))
    except InputError:
        pass
    else:
        assert len(instance.jobs) <= (5000 if table and table.recurs else len(text))
        if table:
            assert set(table.jobs) - {None} == {job.id for job in instance.jobs}


def check_mangled(text, name, rounds, options=({},)):
    for seed in range(rounds):
        rng = random.Random(seed)
        damaged, chosen = mangled(text, rng, CELLS), dict(rng.choice(options))
        if len(options) > 1:
            chosen["skip_bad_rows"] = rng.random() < 0.5
        try:
            check(damaged, name, chosen)
        except Exception as error:
            error.add_note(f"{damaged!r} with {chosen}")
            raise


@pytest.fixture(autouse=True)
def few_meetings(monkeypatch):
    monkeypatch.setattr("fjscore.formats.table.problems.meetings.MOST_MEETINGS", 5000)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("text", TABLES, ids=lambda text: text.partition("\n")[0])
def test_tables(text):
    check_mangled(text, "jobs.csv", 40, OPTIONS)


@pytest.mark.parametrize(
    "text", BENCHMARKS, ids=["jsplib", "early-tardy", "ptask", "taillard", "or-library"]
)
def test_benchmark_files(text):
    assert read_bytes(text.encode(), "case.txt").table is None
    check_mangled(text, "case.txt", 40)


@pytest.mark.parametrize("problem", TEMPLATES)
def test_json(problem):
    table = "\n".join(TEMPLATES[problem]["Jobs"][:4])
    instance = read_bytes(table.encode(), "jobs.csv", skip_bad_rows=True).instance
    check_mangled(instance_text(instance), "case.json", 60)


def with_a_mangled_part(data, rng):
    if not zipfile.is_zipfile(io.BytesIO(data)):
        place = rng.randrange(1536, 1750)  # among the records
        return data[:place] + rng.randbytes(2) + data[place + 2 :]
    book = zipfile.ZipFile(io.BytesIO(data))
    chosen = rng.choice([name for name in book.namelist() if "sheet" in name or "content" in name])
    with zipfile.ZipFile(copy := io.BytesIO(), "w") as written:
        for name in book.namelist():
            parts = book.read(name).decode().replace(">", '">"').split('"')
            if name == chosen:
                parts[rng.randrange(len(parts))] = rng.choice(["", "e", "-1", "PT99H", "7", "<"])
            written.writestr(name, '"'.join(parts).replace('">"', ">"))
    return copy.getvalue()


@pytest.mark.parametrize(
    "data",
    [
        template_workbook("tactical"),
        ods(HEADER[:3], ["A", clock("20:00", 20), clock("25:00", 25)]),
        xls(HEADER, list("A12x"), [*"B12", None]),
    ],
    ids=["xlsx", "ods", "xls"],
)
def test_workbooks(data):
    """Most are opened in this process, as starting one for each would be slow."""
    for seed in range(40):
        damaged = with_a_mangled_part(data, random.Random(seed))
        if seed < 2 or (not damaged.startswith(b"PK") and seed < 6):
            with suppress(InputError):
                read_bytes(damaged, "plan")
        elif damaged.startswith(b"PK"):
            answer = workbook_child.sheets(damaged)
            assert answer.get("fault") in (None, "damaged", "large")
            for _, text, _ in answer.get("sheets", ()):
                check(text, "sheet.tsv", {})
