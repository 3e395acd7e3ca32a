"""Which times are the job, and what bare numbers, ranges and ends mean."""

import random
from datetime import datetime, timedelta
from itertools import combinations

import pytest

from fjscore import InputError
from fjscore.formats import NeedsOption
from fjscore.formats.options import with_choice
from tests.formats.tables import read, reading, spans, the_caveat


def choices(text, **options):
    """The first job under each candidate reading of a table that the reader must ask about."""
    with pytest.raises(NeedsOption) as raised:
        read(text, **options)
    assert all(len(choice.rows) > 1 for choice in raised.value.choices)
    return [spans(read(text, **with_choice(options, c)))[0] for c in raised.value.choices]


@pytest.mark.parametrize(
    "header",
    [
        "Sign on,Meal start,Meal finish,Sign off",
        "Start,Break start,Break end,End",
        "Clock in,Lunch out,Lunch in,Clock out",
        "Dienstbeginn,Pausenbeginn,Pausenende,Dienstende",
        "Von,Pause von,Pause bis,Bis",
        "Entrada,Início almoço,Fim almoço,Saída",
        "Report,Crib from,Crib to,Release",
    ],
)
def test_a_break_is_not_the_job(header):
    instance = read(f"Duty,{header}\nA,06:10,10:00,10:40,14:20\nB,07:00,11:00,11:30,15:00")
    assert (spans(instance), instance.caveats) == (["06:10 > 14:20", "07:00 > 15:00"], ())


def test_breaks_are_the_jobs_where_nothing_else_is():
    text = "Who,Lunch start,Lunch end,Booked,Updated\nA,12:00,12:30,2024-05-01 8:00,2024-05-02 8:00"
    assert spans(read(text)) == ["12:00 > 12:30"]


def test_times_around_those_that_were_read_are_a_caveat():
    text = "Run,Yard,Start,End,Back\nA,06:40,07:00,09:00,09:25\nB,22:50,23:00,23:55,00:20"
    caveat = the_caveat(text)
    assert "'Yard' to 'Back'" in caveat
    assert spans(read(text, **caveat.choices[0].options)) == ["06:40 > 09:25", "22:50 > 24:20"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (
            "Actual start,Actual end,Planned start,Planned end\n8:07,9:12,8:00,9:00",
            ["08:00 > 09:00", "08:07 > 09:12"],
        ),
        (
            "Start 1,End 1,Start 2,End 2\n6:00,9:00,15:00,18:00",
            ["06:00 > 18:00", "06:00 > 09:00", "15:00 > 18:00"],
        ),
        (
            "year,month,day,dep_time,sched_dep_time,dep_delay,arr_time,sched_arr_time,arr_delay\n"
            "2021,6,9,612,605,7,848,850,-2\n2021,6,9,2251,2245,6,14,20,-6",
            ["2021-06-09 06:05 > 2021-06-09 08:50", "2021-06-09 06:12 > 2021-06-09 08:48"],
        ),
        ("a,b,c\n8:00,9:00,10:00", ["08:00 > 09:00", "09:00 > 10:00", "08:00 > 10:00"]),
        ("Morning,Evening\n8:00-9:00,18:00-19:00", ["08:00 > 09:00", "18:00 > 19:00"]),
        ("arrival,departure\n22:00,06:00", ["06:00 > 22:00", "22:00 > 30:00"]),
    ],
)
def test_a_question_comes_with_its_candidate_readings(text, expected):
    assert choices(text) == expected


MAY = "2024-05-06 "


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Date,Start,End\n2024-05-06,645,1415", f"{MAY}06:45 > {MAY}14:15"),
        ("Date,Start,End\n2024-05-06,2200.0,600.0", f"{MAY}22:00 > 2024-05-07 06:00"),
        ("Datum,Von,Bis\n06.05.2024,8.30,12.15", f"{MAY}08:30 > {MAY}12:15"),
        ("Date,Start,Hours\n2024-05-06,730,2", f"{MAY}07:30 > {MAY}09:30"),
        ("Day,Start,End\nMon,800,1630", "08:00 > 16:30"),
        ("Start,End\n0955,1000", "09:55 > 10:00"),
        ("Start (hhmm),End (hhmm)\n955,1000", "09:55 > 10:00"),
        ("Start,End\n930am,1215 PM", "09:30 > 12:15"),
        ("Jahr,Monat,Tag,Beginn,Ende\n2024,5,6,955,1000", f"{MAY}09:55 > {MAY}10:00"),
        ("Year,Month,Day,DayOfWeek,Start,End\n24,May,6,1,9:00,9:30", f"{MAY}09:00 > {MAY}09:30"),
        (
            "Start date,Start time,End date,End time\n2024-05-06,1400,2024-05-08,930",
            f"{MAY}14:00 > 2024-05-08 09:30",
        ),
        (
            "arrival_year,arrival_month,arrival_day_of_month,nights\n2024,May,6,2",
            f"{MAY}00:00 > 2024-05-08 00:00",
        ),
        ("Check-in,Check-out\n45418,45420", f"{MAY}00:00 > 2024-05-08 00:00"),
        ("Start date,End date\n45418.375,45418.4375", f"{MAY}09:00 > {MAY}10:30"),
        ("Start,End\n45418,45418.604167", f"{MAY}00:00 > {MAY}14:30"),
        (
            "Days,Start,End,Start date,End date\nMW,9:00,9:50,45418,45430",
            f"{MAY}09:00 > {MAY}09:50",
        ),
        ("Date,Start,End\n45418,0.375,0.708333333", f"{MAY}09:00 > {MAY}17:00"),
        ("Talk,Time\nA,9:00 – 9:45", "09:00 > 09:45"),
        ("Talk,When\nA,11:00-1:00 pm", "11:00 > 13:00"),
        ("Talk,When\nA,2 to 3:30pm", "14:00 > 15:30"),
        ("Cours,Horaire\nA,8h-9h30", "08:00 > 09:30"),
        ("Kurs,Zeit\nA,8.15 - 9.45 Uhr", "08:15 > 09:45"),
        ("Who,Date,Shift\nA,2024-05-06,2200-0600", f"{MAY}22:00 > 2024-05-07 06:00"),
        ("Who,Hours\nA,9-17", "09:00 > 17:00"),
        ("Who,Slot\nA,2024-05-06 09:00-10:00", f"{MAY}09:00 > {MAY}10:00"),
        ("Guest,Stay\nA,2024-05-06 - 2024-05-08", f"{MAY}00:00 > 2024-05-08 00:00"),
        ("Who,First day,Last day\nA,2024-05-06,2024-05-06", f"{MAY}00:00 > 2024-05-07 00:00"),
        ("Who,From,To (incl.)\nA,2024-05-06,2024-05-07", f"{MAY}00:00 > 2024-05-08 00:00"),
        ("Who,From,To,Days\nA,2024-05-06,2024-05-07,2", f"{MAY}00:00 > 2024-05-08 00:00"),
        ("Start,End\n9:00:00.2,9:00:06.8", "09:00 > 09:00:07"),
        ("Datum,Zeit\n6. Mai 2024,9:00-10:00", f"{MAY}09:00 > {MAY}10:00"),
        ("Fecha,Hora\nlunes 6 de mayo de 2024,9:00-10:00", f"{MAY}09:00 > {MAY}10:00"),
        ("Flight,Date,STA,STD\nA,2024-05-06,955,1130", f"{MAY}09:55 > {MAY}11:30"),
        ("Who,Start,End,Break (min),Hours\nA,9:00,17:00,60,7", "09:00 > 17:00"),
        # These only look like the above.
        ("Start,End\n100,200\n300,570", "100 > 200"),
        ("Start,End\n36600,40000\n100,900", "36600 > 40000"),
        ("Start (min),End (min)\n905,955\n1000,1050", "905 > 955"),
        ("From,To,Date,Dep,Arr\n101,215,2024-05-06,8:00,9:00", f"{MAY}08:00 > {MAY}09:00"),
        (
            "Check-in,Nights,Arrival time\n2024-05-06,1,1400\n2024-05-06,1,1530",
            f"{MAY}00:00 > 2024-05-07 00:00",
        ),
        ("Rooms,Start,End\n101-105,1,2", "1 > 2"),
    ],
)
def test_times_as_exports_write_them(text, expected):
    instance = read(text)
    assert (spans(instance)[0], instance.caveats) == (expected, ())


BARE = "Start,End\n810,855\n900,955\n1005,1050"


def test_bare_numbers_are_clock_times_only_on_evidence():
    assert spans(read(BARE))[0] == spans(read(BARE, turnaround=15))[0] == "810 > 855"
    assert spans(read(BARE, turnaround="15m"))[0] == "08:10 > 08:55"
    assert spans(read(BARE, **the_caveat(BARE).choices[0].options))[0] == "08:10 > 08:55"
    many = "".join(f"\n{hour}05,{hour}47" for hour in range(6, 20))
    assert spans(read(f"Start,End{many}"))[0] == "06:05 > 06:47"
    serials = "Start,End\n45418,45420"
    assert spans(read(serials, **the_caveat(serials).choices[0].options))[0].startswith(MAY)
    with pytest.raises(NeedsOption):  # minutes after midnight, as likely
        read("Date,Start,End\n2024-05-06,540,720\n2024-05-07,600,840")


def test_random_plain_numbers_stay_plain():
    for seed in range(150):
        rng = random.Random(seed)
        starts = [rng.randrange(100, 2000) for _ in range(rng.randint(1, 20))]
        rows = "".join(f"\n{start},{start + rng.randint(1, 300)}" for start in starts)
        assert read(f"Start,End{rows}").jobs.start.tolist() == starts


def test_a_number_that_is_no_clock_time_is_quoted_as_typed():
    with pytest.raises(NeedsOption, match="Row 3, column 'End': '975' is not a clock time"):
        read("Start,End\n800,900\n900,975", bare_times="clock")


def test_fractions_of_a_second_never_change_an_overlap():
    zero, kinds = datetime(2024, 5, 6, 9), set()
    for seed in range(80):
        rng = random.Random(seed)
        unit = rng.choice([1, 1000, 100_000])
        times = [sorted(rng.sample(range(0, 12_000_000, unit), 2)) for _ in range(4)]
        rows = (",".join(str(zero + timedelta(microseconds=t)) for t in own) for own in times)
        instance = read("\n".join(["Start,End", *rows]))
        kinds.add(instance.time_scale.kind)
        for (one, job), (other, its) in combinations(zip(times, instance.jobs, strict=True), 2):
            overlap = one[0] < other[1] and other[0] < one[1]
            assert overlap == (job.start < its.end and its.start < job.end), seed
    assert kinds == {"datetime", "number"}
    assert "rounded" in read("Start,End\n9:00:00.2,9:00:06.8", turnaround="5s").caveats[0]


def test_an_open_end_runs_past_everything_else():
    text = "Let,From,Until\nA,2024-01-01,\nB,2024-02-01,2024-03-01\nC,2024-04-01,ongoing"
    assert "rows 2 and 4" in the_caveat(text)
    assert spans(read(text))[0] == "2024-01-01 00:00 > 2024-04-02 00:00"
    assert spans(read(text, open_until="2025-01-01"))[2] == "2024-04-01 00:00 > 2025-01-01 00:00"
    assert list(read(text, skip_bad_rows=True).jobs.id) == ["B"]
    clocks = "Start,End\n9:00,\n9:00,10:00"
    with pytest.raises(NeedsOption, match="the cell is empty"):
        read(clocks)
    assert spans(read(clocks, open_until="18:00"))[0] == "09:00 > 18:00"


def test_a_job_of_one_day_puts_the_last_day_in_doubt():
    rows = "\nA,2024-05-06,2024-05-08\nB,2024-05-09,2024-05-09"
    assert "last day" in the_caveat(f"Who,From,To{rows}")
    for options, days in (({}, [2, 1]), ({"last_day": "included"}, [3, 1])):
        assert [
            (j.end - j.start) / 86400 for j in read(f"Who,From,To{rows}", **options).jobs
        ] == days
    with pytest.raises(NeedsOption, match="is not after the start"):
        read(f"Guest,Check-in,Check-out{rows}")


@pytest.mark.parametrize("mark", ["TBA", "Arranged", "n. V.", "À définir"])
def test_rows_with_no_time_yet_are_left_out_though_they_be_most(mark):
    text = "Class,Start,End\n" + "".join(f"U{k},{mark},\n" for k in range(450)) + "A,9:00,9:50"
    assert "450 of 451 rows" in the_caveat(text)
    instance, _, table = reading(text)
    assert (list(instance.jobs.id), list(table.jobs[-2:])) == (["A"], [None, "A"])
    with pytest.raises(InputError, match="No row has a time yet"):
        read(f"Class,Start,End\nU,{mark},{mark}")
