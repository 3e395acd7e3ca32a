"""Seeded round trips, and damaged input that must never end in anything but InputError."""

import csv
import io
import random
from contextlib import suppress
from datetime import datetime, timedelta

import pytest

from fjscore import InputError
from fjscore.formats import File, read_bytes, read_files
from fjscore.formats.options import Options
from fjscore.formats.table.grid import grid, packed
from fjscore.formats.table.templates import RULE_TEMPLATES, TEMPLATES
from fjscore.formats.text.times import parse_instant, parse_length
from fjscore.model import Job, TimeScale
from sample_data import SAMPLES, TABLES

pytestmark = pytest.mark.filterwarnings("error")

SCALES = [TimeScale(), TimeScale("number", 3), TimeScale("clock"), TimeScale("datetime")]
IDS = ["007", "NA", "café", "a,b", "a;b", 'say "hi"', "two\nlines", "=1+1", "<b>x</b>", "1.50"]
DATES = ["%Y-%m-%d", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d-%b-%y", "%a, %B %d, %Y", "%Y/%m/%d"]
CLOCKS = ["%H:%M", "%H:%M:%S", "%I:%M %p", "%H:%M:%S.000"]
SCRAPS = [b"", b"9" * 30, b"e9", b"1e999", b"\xff", b"[]", b"8:00", b"2h", b"2024-01-01", b",,"]
SCRAPS += [bytes([sign]) for sign in b',;"\n\r-:/. 0']
ROUNDS = 60
EPOCH = datetime(1970, 1, 1)


def saved_somehow(rng, jobs):
    day, clock = rng.choice(DATES), rng.choice(CLOCKS)
    mark = rng.choice(".,")
    moment = f"{day} {clock}"
    header, times = rng.choice(
        [
            (["Start", "End"], lambda a, b: [f"{a:{moment}}", f"{b:{moment}}"]),
            (["Date", "From", "To"], lambda a, b: [f"{a:{day}}", f"{a:{clock}}", f"{b:{clock}}"]),
            (["begin", "Duration (min)"], lambda a, b: [f"{a:{moment}}", (b - a).seconds // 60]),
            (
                ["start_date", "start_time", "end_date", "end_time"],
                lambda a, b: [f"{t:{part}}" for t in (a, b) for part in (day, clock)],
            ),
        ]
    )
    rows = [[rng.choice([str.upper, str.lower])(name) for name in ("id", *header, "weight")]]
    for job in jobs:
        start, end = (EPOCH + timedelta(seconds=time) for time in (job.start, job.end))
        rows.append([job.id, *times(start, end), f"{job.weight:.2f}".replace(".", mark)])
    return written(rng, rows)


def written(rng, rows):
    separator = rng.choice(",;\t|")
    order = rng.sample(range(len(rows[0])), len(rows[0]))
    rows = [[row[place] for place in order] for row in rows]
    rows.insert(rng.randrange(len(rows)), rng.choice([[], [""] * len(order)]))
    text, newline = io.StringIO(), rng.choice(["\n", "\r\n"])
    text.write(rng.choice(["", f"sep={separator}{newline}", f"Plan for March 2024{newline}"]))
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    csv.writer(text, delimiter=separator, lineterminator=newline, quoting=quoting).writerows(rows)
    return text.getvalue().encode(
        rng.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
    )


def damaged(rng, content):
    data = bytearray(content)
    for _ in range(rng.randint(1, 3)):
        place = rng.randrange(len(data))
        data[place : place + rng.randint(0, 3)] = rng.choice(SCRAPS)
    return bytes(data)


def test_a_table_reads_the_same_however_it_is_saved():
    for seed in range(300):
        rng, jobs = random.Random(seed), []
        for number, name in enumerate(IDS):  # three days apart, so some day is above 12
            start = (
                1_709_251_200
                + number * 3 * 86_400
                + rng.randrange(13 if not number else 0, 24) * 3600
            )
            jobs.append(
                Job(name, start, start + rng.randint(1, 600) * 60, rng.randint(1, 9999) / 4)
            )
        instance = read_bytes(saved_somehow(rng, jobs), "plan.csv", machines=2).instance
        assert list(instance.jobs) == jobs, seed


@pytest.mark.parametrize("path", [*TABLES, SAMPLES["thesis-example-4"].path], ids=lambda p: p.name)
def test_damage_gives_an_instance_or_an_input_error(path):
    lines, read = path.read_bytes().splitlines(keepends=True), 0
    for seed in range(300):
        rng = random.Random(seed)
        data = damaged(
            rng, b"".join(lines[: rng.randint(2, 5)] if path.suffix == ".csv" else lines)
        )
        options = {"skip_bad_rows": True, "machines": 2} if path.suffix == ".csv" else {}
        with suppress(InputError):
            read += len(read_bytes(data, path.name, **options).instance.jobs) > 0
    assert 0 < read < 300


@pytest.mark.parametrize("problem", TEMPLATES)
def test_damage_to_any_table_of_any_problem_gives_an_instance_or_an_input_error(problem):
    read = 0
    for seed in range(100):
        rng = random.Random(seed)
        tables = ["\n".join(lines).encode() for lines in TEMPLATES[problem].values()]
        which = rng.randrange(len(tables))
        tables[which] = damaged(rng, tables[which])
        jobs, *extras = (File(f"{k}.csv", data) for k, data in enumerate(tables))
        options = Options(problem=rng.choice([problem, None]), skip_bad_rows=True)
        with suppress(InputError):
            read += len(read_files(jobs, extras, options).instance.jobs) > 0
    assert 0 < read < 100


EXPORTS = {name: list(sheets.values()) for name, sheets in RULE_TEMPLATES.items()} | {
    "statement": [
        (
            "Type,Booking,Start,End,Status,Rooms,Price,Currency,Lat,Lon",
            "Stay,A,2024-01-01,2024-01-03,ok,2,€5,EUR,1.5,2",
            "Tax,A,2024-01-01,2024-01-03,ok,,1,EUR,1.5,2",
            "Stay,B,2024-01-02,2024-01-04,Pending,1,7 NOK,,1.6,2",
            "Stay,C,2024-01-02,2024-01-04,Void,1,7,NOK,1.7,2",
            "Total,,,,,,13,,,",
        ),
        ("Room,Day,From,To", "X,Mon,8:00,30:00", "X,Tue,6:00,24:00"),
    ],
    "matrix": [("Site,Start,End", "P,1,2", "Q,3,4"), (",P,Q", "P,-,1", "Q,2,0")],
}


@pytest.mark.parametrize("name", EXPORTS)
def test_damage_to_an_export_or_its_second_tables_gives_an_instance_or_an_input_error(name):
    read = 0
    for seed in range(ROUNDS):
        rng = random.Random(seed)
        tables = ["\n".join(lines).encode() for lines in EXPORTS[name]]
        which = rng.randrange(len(tables))
        tables[which] = damaged(rng, tables[which])
        jobs, *extras = (File(f"{k}.csv", data) for k, data in enumerate(tables))
        options = {"skip_bad_rows": True, "speed": rng.choice([None, None, 30])}
        options["problem"] = rng.choice([None, "operational"])
        with suppress(InputError):
            read += len(read_files(jobs, extras, Options.of(options)).instance.jobs) > 0
    assert 0 < read < ROUNDS


@pytest.mark.parametrize("problem", ["early-tardy", "one-machine", "job-shop"])
def test_a_sequencing_table_reads_the_same_however_it_is_saved(problem):
    header, *body = (line.split(",") for line in TEMPLATES[problem]["Jobs"])
    clean = read_bytes("\n".join(TEMPLATES[problem]["Jobs"]).encode(), "plan.csv").instance
    for seed in range(40):
        rng = random.Random(seed)
        mark, case = rng.choice(".,"), rng.choice([str.upper, str.lower, " {} ".format])
        rows = [list(map(case, header)), *([x.replace(".", mark) for x in row] for row in body)]
        assert read_bytes(written(rng, rows), "plan.csv").instance == clean, seed


def test_large_tables_are_read_exactly_as_small_ones(monkeypatch):
    def outcome(data, large):
        monkeypatch.setattr(grid, "LARGE_TEXT", large)
        try:
            instance, notes, table = read_bytes(data, "a.csv", machines=2, skip_bad_rows=True)
        except InputError as error:
            return str(error), False
        is_packed = isinstance(table.columns[0], packed.Packed)
        return (instance, notes, table.jobs, table.row_numbers), is_packed

    tables = [b"".join(path.read_bytes().splitlines(keepends=True)[:6]) for path in TABLES]
    tables.append(b'Title\r\n\r\nid,start,end\r\n"A",1,2.5\r\n\r\n,,\r\nB, 3,4\r\nC,5,6\r\n')
    packed_count = 0
    for seed in range(200):
        rng = random.Random(seed)
        data = damaged(rng, rng.choice(tables))
        (small, _), (large, is_packed) = outcome(data, 10**9), outcome(data, 0)
        packed_count += is_packed
        assert small == large or "cannot be split" in small, data
    assert packed_count > 50


@pytest.mark.parametrize("scale", SCALES, ids=str)
def test_times_read_back(scale):
    rng = random.Random(0)
    for time in [
        0,
        1234,
        1_234_567,
        *(rng.randrange(10 ** rng.randint(1, 10)) for _ in range(300)),
    ]:
        assert parse_length(scale.length(time), scale) == time
        assert parse_instant(scale.instant(time), scale) == time
        assert parse_instant(scale.instant(-time), scale) == -time


@pytest.mark.parametrize(
    "text", ["90m", "1.5h", "1,5 h", "1:30", "1h30", "1 hour, 30 mins", "PT90M"]
)
def test_lengths(text):
    assert parse_length(text, TimeScale("clock")) == 5400


@pytest.mark.parametrize("text", ["", "8", "-1h", "1 fortnight", "0.5s", "1,500m", "9" * 30 + "h"])
def test_bad_lengths(text):
    with pytest.raises(InputError):
        parse_length(text, TimeScale("clock"))
