"""Sizes and capacities, people needed, breaks, and tables of named people and rooms."""

import pytest

import fjscore
from fjscore import InputError
from fjscore.model import Break
from tests.formats.tables import read, the_caveat

HOUR = 3600
JOBS = "Job,Start,End\nA,8:00,10:00\nB,9:00,11:00\n"
ROOMS = {"x": "Room,Capacity\nAttic,20\nBarn,90"}


def with_column(header, first, second):
    return f"Job,Start,End,{header}\nA,8:00,10:00,{first}\nB,9:00,11:00,{second}\n"


@pytest.mark.parametrize("header", ["Size", "Enrolment", "No. of guests", "Teilnehmer", "人数"])
def test_a_size_counts_only_with_a_capacity(header):
    jobs = with_column(header, 15, 60)
    instance = read(jobs, ROOMS)
    assert (instance.jobs.size, instance.caveats) == ((15, 60), ())
    assert [(m.count, m.capacity) for m in instance.machines] == [(1, 20), (1, 90)]
    assert read(jobs).jobs.size is None
    assert f"'{header}' was not used" in the_caveat(jobs)


@pytest.mark.parametrize("columns", ["Capacity\nVan,2,9", "Base\nVan,2,North", "Break\nVan,2,30m"])
def test_a_machine_s_column_that_cannot_count_is_a_caveat(columns):
    tables = {"x": f"Machine,Cost,{columns}"}
    assert read(JOBS, tables).machines == (fjscore.model.Machine("Van", cost=2),)
    assert f"'{columns.split()[0]}' in 'x.csv' was not used" in the_caveat(JOBS, tables)


def test_a_bad_size_stops_the_reading_only_if_its_column_was_named():
    jobs = with_column("Size", 15, "lots")
    assert "counts as empty in row 3: 'lots' is not a number" in the_caveat(jobs, ROOMS)
    with pytest.raises(InputError, match="'lots' is not a number"):
        read(jobs, ROOMS, column={"size": "Size"})


@pytest.mark.parametrize(
    "header",
    ["Needs", "Volunteers needed", "Required staff", "# of rooms", "Benötigte Helfer", "所需人数"],
)
def test_several_machines_for_a_row(header):
    instance = read(with_column(header, 3, ""))
    assert (instance.jobs.needs, instance.caveats) == ((3, 1), ())


@pytest.mark.parametrize("header", ["Room", "Room no", "Deposit required", "Chairs needed"])
def test_other_numbers_are_not_machines_needed(header):
    assert read(with_column(header, 3, 2)).jobs.needs is None


def test_a_doubtful_header_is_a_caveat_and_a_row_that_needs_none_is_no_job():
    assert "'Headcount' was taken for" in the_caveat(with_column("Headcount", 3, 2))
    assert read(with_column("Headcount", 3, 2), ROOMS).jobs.size == (3, 2)
    assert list(read(with_column("Needs", 0, 2)).jobs.id) == ["B"]


def test_breaks_and_rests_in_the_machines_columns():
    table = "Type,Cost,Break (min),Break after,Rest,Working time\nA,1,30,4h,,9h\nB,1,,,11h,8h"
    first, second = read(JOBS, {"x": table}).machines
    assert (first.breaks, first.working_time) == ((Break(1800, 4 * HOUR),), 9 * HOUR)
    assert (second.breaks, second.working_time) == ((Break(11 * HOUR, 8 * HOUR),), None)
    (machine,) = read(JOBS, {"breaks": "Break,After\n20m,3h"}, machines=2).machines
    assert machine.breaks == (Break(1200, 3 * HOUR),)
    (machine,) = read(JOBS, {"x": "Type,Cost,Lunch start,Lunch end\nA,1,12:00,13:00"}).machines
    assert (machine.available, machine.unavailable) == (None, ((12 * HOUR, 13 * HOUR),))


@pytest.mark.parametrize(
    ("table", "count"),
    [
        ("Nurse,Cost\nN1,5", 1),
        ("Name,Working time\nN1,8h", 1),
        ("Mitarbeiter,Arbeitszeit\nN1,8h", 1),
        ("Gate,From,To\n12,6:00,22:00", 1),
        ("Driver,Cost\nFull-time,5\nPart-time,3", None),
        ("Room type,Cost\nLoft,5", None),
        ("Machine,Cost\nM1,5", None),
        ("Driver,Count\nN1,4", 4),
    ],
)
def test_a_named_person_or_room_exists_once(table, count):
    instance = read(JOBS, {"x": table})
    assert (instance.machines[0].count, instance.caveats) == (count, ())


def test_names_that_may_be_of_types_are_a_caveat():
    assert "as many of each" in the_caveat(JOBS, tables := {"x": "Machine,Working time\nM1,8h"})
    assert fjscore.solve(read(JOBS, tables, supply="one-each"), "mip").status == "infeasible"
    assert "one of each" in the_caveat(JOBS, {"x": "Umpire,Working time\nU1,8h"})


@pytest.mark.parametrize(
    "tables",
    [
        {"x": "Guide,From,To\nG,14:00,17:00\ng,8:00,10:00\nG,9:30,11:00"},
        {"x": "Guide,Availability\nG,8:00-11:00; 14:00-17:00"},
        {"x": "Guide,Cost\nG,1", "y": "Guide,From,To\nG,8:00,11:00\nG,14:00,17:00"},
    ],
)
def test_several_spells_of_availability(tables):
    (guide,) = read(JOBS, tables).machines
    assert (guide.count, guide.available) == (1, (8 * HOUR, 17 * HOUR))
    assert guide.unavailable == ((11 * HOUR, 14 * HOUR),)


@pytest.mark.parametrize(
    ("table", "served"),
    [
        ("Guide,From,To\nG,8:00,12:00", ["A", "C"]),
        ("Guide,Day,From,To\nG,Tue,8:00,12:00\nG,Mon,13:00,18:00", ["B", "C"]),
        ("Guide,Date,From,To\nG,2024-01-01,,\nG,2024-01-02,10:00,12:00", ["A", "B"]),
    ],
)
def test_clock_hours_beside_dated_jobs(table, served):
    jobs = "Job,Date,Start,End\nA,2024-01-01,9:00,10:00\nB,2024-01-01,14:00,15:00\n"
    instance = read(jobs + "C,2024-01-02,9:00,10:00", {"x": table}, problem="operational")
    assert sorted(row.job for row in fjscore.solve(instance, "mip").schedule) == served


def test_two_machines_of_one_name_are_never_taken_for_one():
    rooms = {"x": "Building,Room\nEast,101\nWest,101"}
    assert [machine.id for machine in read(JOBS, rooms).machines] == ["101 (East)", "101 (West)"]
    with pytest.raises(InputError, match="'P' is also the id of row 2"):
        read(JOBS, {"x": "Name,Phone\nP,1\nP,2"})


def test_clock_hours_beside_numbered_days_are_a_caveat():
    jobs = "Day,Start,End\n1,9:00,10:00\n2,9:00,10:00"
    assert "first day only" in the_caveat(jobs, {"x": "Guide,From,To\nG,8:00,17:00"})


def test_letters_in_both_tables_are_no_match_by_chance():
    assert read(JOBS, {"x": "Driver,Licence\nP,A\nQ,B"}).jobs.group is None


def test_rows_of_one_person_must_agree():
    with pytest.raises(InputError, match="Row 3, column 'Guide': 'G' has other figures"):
        read(JOBS, {"x": "Guide,From,To,Cost\nG,8:00,9:00,1\nG,10:00,11:00,2"})


def fitting(instance):
    def fits(job, machine):
        by_group = job.group is None or machine.groups is None or job.group in machine.groups
        return by_group and (job.eligible is None or machine.id in job.eligible)

    return ["".join(m.id for m in instance.machines if fits(job, m)) for job in instance.jobs]


@pytest.mark.parametrize(
    ("column", "table", "expected"),
    [
        (("Language", "Urdu", "Thai"), "Name,Languages\nP,urdu; Thai\nQ,Thai\nR,", ["P", "PQ"]),
        (("Sprache", "Urdu", ""), "Name,Sprache\nP,Urdu\nQ,Thai\nQ,Urdu\nR,Thai", ["PQ", "PQR"]),
        (("Task", "Weld", "Paint"), "Name,Weld,Paint\nP,x,\nQ,x,x", ["PQ", "Q"]),
        (("Skills", "Weld; Paint", "Weld"), "Name,Skills\nP,Weld\nQ,Paint; Weld", ["Q", "PQ"]),
        (("Skill", "Weld", ""), "Name,Skills\nP,Weld\nQ,", ["P", "PQ"]),
        (("Room type", "Loft", "Den"), "Room,Type\nP,Loft\nQ,Den\nR,Den", ["P", "QR"]),
        (("Category", "P", "Q"), "Room type,Count\nP,2\nQ,1", ["P", "Q"]),
        (("Needs piano", "yes", "no"), "Room,Piano\nP,no\nQ,yes", ["Q", "PQ"]),
        (
            ("Language,Role", "Urdu,Lead", "Urdu,Aide"),
            "Name,Languages,Roles\nP,Urdu,Aide\nQ,Urdu,Lead; Aide\nR,Thai,Lead",
            ["Q", "PQ"],
        ),
    ],
)
def test_what_jobs_ask_for_is_matched_with_what_machines_offer(column, table, expected):
    instance = read(with_column(*column), {"x": table})
    assert (fitting(instance), instance.caveats) == (expected, ())
