"""A column that looks as if it changes the answer is used, left out or named in a caveat."""

import pytest

import fjscore
from fjscore.rules import caveats_of
from sample_data import SAMPLES, TABLES
from tests.formats.tables import read, the_caveat


def with_column(header, first, second):
    return f"Job,Start,End,{header}\nA,8:00,10:00,{first}\nB,10:00,11:00,{second}\n"


@pytest.mark.parametrize(
    "column",
    [
        ("Category", "Loft", "Den"),
        ("Room type", "Loft", "Den"),
        ("Aircraft Type", "A320", "B77W"),
        ("Sprache", "Urdu", "Thai"),
        ("Wheelchair", "yes", "no"),
        ("Max enrollment", 20, 80),
        ("Qty", 1, 3),
        ("Instructor", "P", "Q"),
        ("Assigned to", "P", ""),
        ("Room no.", 101, 102),
        ("Fahrer", "P", "Q"),
        ("Building", "East", "West"),
        ("Set-up (min)", 15, 15),
        ("Rüstzeit", "5m", "20m"),
        ("Earliest", "7:00", "9:00"),
        ("Repeats", "weekly", "never"),
        ("Time zone", "Europe/Oslo", "Asia/Tokyo"),
    ],
    ids=lambda column: column[0],
)
def test_a_telling_column_is_a_caveat(column):
    assert f"'{column[0]}'" in the_caveat(with_column(*column))


@pytest.mark.parametrize(
    "column",
    [
        ("Notes", "Bring a ladder", "Room 4 is cold"),
        ("Room notes", "Cold", "Dark"),
        ("Guest name", "P", "Q"),
        ("Email", "p@example.org", "q@example.org"),
        ("Payment type", "Card", "Cash"),
        ("Member type", "Casual", "Annual"),
        ("Route", "Airport", "Campus"),
        ("Country", "NO", "PT"),
        ("Balance due", 10, 0),
        ("Setup fee", 10, 20),
        ("Setup time", 0, 0),
        ("Category", "Loft", "Loft"),
        ("Priority", 1, 2),
    ],
    ids=lambda column: column[0],
)
def test_a_harmless_column_is_none(column):
    assert read(with_column(*column)).caveats == ()


@pytest.mark.parametrize(
    ("column", "tables", "best"),
    [
        (("Room type", "Loft", "Den"), {}, 2),
        (("Changeover (min)", 10, 10), {}, 2),
        (("Driver", "P", "Q"), {"x": "Driver,Cost\nP,1\nQ,2"}, 3),
    ],
)
def test_the_first_choice_puts_the_column_to_use(column, tables, best):
    text = with_column(*column)
    assert fjscore.solve(read(text, tables), "mip").objective == 1
    options = the_caveat(text, tables).choices[0].options
    assert fjscore.solve(read(text, tables, **options), "mip").objective == best


def test_second_tables_and_other_problems_are_accounted_for():
    jobs, staff = with_column("Status", "ok", "ok"), "Nurse,Status,Phone\nP,Away,1\nQ,In,2"
    caveat = the_caveat(jobs, {"staff": staff})
    assert caveat.choices[0].options == {"ignore": ["staff.csv: Status"]}
    assert "'Priority'" in the_caveat("Job,Duration,Tail,Priority\nA,1,2,1\nB,1,2,2")


def test_samples_raise_none():
    assert [caveats_of(fjscore.read(path)) for path in TABLES] == [[]] * len(TABLES)
    assert {name: own for name, s in SAMPLES.items() if (own := caveats_of(s.load()))} == {}
