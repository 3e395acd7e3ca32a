"""Reading GTFS feeds."""

import random
import struct
import zipfile
from collections import Counter
from datetime import date, timedelta

import pytest

import fjscore
from fjscore.formats import File, NeedsOption, read_bytes, read_file, read_files
from fjscore.formats.gtfs import archive, records
from fjscore.formats.json.instance import instance_text, parse_instance
from fjscore.formats.options import Options
from fjscore.formats.table.findings import Findings
from fjscore.model import InputError
from tests.support.feeds import FEED, WEEK, changed, reading, zipped
from tests.support.mangling import mangled
from tests.support.shared import shared_file

DATES = "service_id,date,exception_type\n"
FREQUENCIES = "trip_id,start_time,end_time,headway_secs\n"


@pytest.fixture(params=["csv", "arrow"])
def splitter(request, monkeypatch):
    if request.param == "arrow":
        monkeypatch.setattr(records, "LARGE_FILE", 0)


def ids(changes=(), **options):
    return "".join(reading(changes, **options).instance.jobs.id)


def summary_of(changes=(), **options):
    found, file = Findings(), File("town.zip", zipped(FEED | dict(changes)))
    read_files(file, (), Options.of(options), findings=found)
    return found.feed


def test_a_trip_runs_from_its_first_departure_to_its_last_arrival(splitter):
    instance, _, table = reading()
    assert [(j.id, j.start, j.end, j.origin, j.destination, j.group) for j in instance.jobs] == [
        ("a", 28800, 30600, "m", "q", "Bus"),
        ("b", 31200, 33000, "q", "m", "Bus"),
        ("c", 85800, 87600, "m", "q", "Bus"),
        ("f", 43200, 45900, "q", "i", "Ferry"),
    ]
    assert [(m.id, m.groups, m.cost) for m in instance.machines] == [
        ("Bus", ("Bus",), 1),
        ("Ferry", ("Ferry",), 1),
    ]
    assert (instance.problem, instance.name) == ("tactical", "town, 2025-03-03")
    assert table.column("first stop") == ("Mühle", "Quay", "Mühle", "Quay")
    assert table.column("route") == ("1", "1", "1", "2")
    assert parse_instance(instance_text(instance)).place_name("m") == "Mühle"


def shuffled(text):
    header, *rows = text.splitlines()
    return "\n".join([header, *random.Random(1).sample(rows, len(rows))])


def everywhere(change):
    return {name: change(text) for name, text in FEED.items()}


VARIANTS = {
    "in a folder": zipped(FEED, "export/2025/"),
    "beside an old copy": zipped(FEED | {f"old/{name}": "x" for name in FEED}),
    "capitals": zipped({name.upper(): text for name, text in FEED.items()}),
    "marked": zipped(FEED, encoding="utf-8-sig"),
    "windows": zipped(everywhere(lambda text: text.replace("\n", "\r\n")), encoding="cp1252"),
    "utf-16": zipped(FEED, encoding="utf-16"),
    "spaces": zipped(everywhere(lambda text: text.replace(",", " , ").replace("\n", " \n"))),
    "blank lines": zipped(everywhere(lambda text: text.replace("\n", "\n\n"))),
    "short rows": zipped(everywhere(lambda text: text.replace(",\n", "\n"))),
    "unsorted": zipped(FEED | {"stop_times.txt": shuffled(FEED["stop_times.txt"])}),
    "empty files": zipped(FEED | {"frequencies.txt": "", "calendar_dates.txt": DATES}),
    "an unused file": zipped(FEED | {"shapes.txt": b"\0\xff"}),
    "a time missing": zipped(FEED | changed("stop_times.txt", "b,08:40:00,08:40:00", "b,8:40,")),
    "a station": zipped(
        FEED | changed("stops.txt", "q,Quay,50.05,8.00,", "q,,,,s\ns,Quay,50.05,8,")
    ),
    "two lines": zipped(FEED | changed("trips.txt", "one, two", "one,\ntwo")),
}


@pytest.mark.parametrize("variant", VARIANTS)
def test_everyday_variants_give_the_same_instance(variant, splitter):
    assert read_bytes(VARIANTS[variant], "town.zip").instance == reading().instance


def test_a_folder_is_read_as_its_zip(tmp_path):
    (folder := tmp_path / "town").mkdir()
    for name, text in FEED.items():
        (folder / name).write_text(text, encoding="utf-8")
    assert fjscore.read(folder, date=date(2025, 3, 8)) == reading(date="20250308").instance
    with pytest.raises(InputError, match="is a folder"):
        fjscore.read(tmp_path)


def test_calendars_agree_with_a_walk_over_the_days():
    days = [date(2025, 2, 24) + timedelta(day) for day in range(30)]
    trips = {"work": "abf", "all": "c", "rest": "d"}
    for seed in range(60):
        draw, weekly, dated, runs = random.Random(seed), "", "", set()
        for service in trips:
            if seed % 3:
                (first, last), marks = sorted(draw.sample(days, 2)), draw.choices("01", k=7)
                weekly += f"{service},{','.join(marks)},{first:%Y%m%d},{last:%Y%m%d}\n"
                runs |= {
                    (service, d) for d in days if first <= d <= last and int(marks[d.weekday()])
                }
            for day in draw.sample(days, 6 * (seed % 3 != 1)):
                kind = draw.choice("12")
                dated += f"{service},{day:%Y%m%d},{kind}\n"
                (runs.add if kind == "1" else runs.discard)((service, day))
        files = {
            "calendar.txt": (weekly and f"service_id,{WEEK},start_date,end_date\n{weekly}") or None,
            "calendar_dates.txt": (dated and DATES + dated) or None,
        }
        counts = Counter(day for service, day in runs for _ in trips[service])
        summary = summary_of(files)
        assert summary.days == counts
        assert summary.day == max(sorted(counts), key=counts.get)
        day = draw.choice(sorted(counts))
        expected = sorted(trip for s, own in runs if own == day for trip in trips[s])
        assert ids(files, date=day) == "".join(expected)


def test_a_feed_that_never_expires():
    assert ids(changed("calendar.txt", "20250316", "99991231"), date="9999-12-31") == "abcf"


def test_frequencies_make_a_job_of_each_departure():
    periods = "d,06:00:00,07:00:00,1800\nd,07:00:00,07:20:01,1200\n"
    instance, _, table = reading({"frequencies.txt": FREQUENCIES + periods})
    assert instance.name.endswith("2025-03-08")  # they count toward the busiest day
    assert [(job.id, job.end - job.start) for job in instance.jobs][1:] == [
        (f"d@{time}:00", 1800) for time in ("06:00", "06:30", "07:00", "07:20")
    ]
    assert table.column("trip_id") == tuple("cdddd")


def test_routes_and_modes():
    assert ids(route="r2") == ids(route=2) == ids(mode="ferry") == ids(mode=4) == "f"
    assert ids(route="mill – quay") == ids(mode="Bus") == "abc"
    assert ids(route=["1", "2"]) == ids(route="1,2") == ids(mode="bus, boat") == "abcf"
    express = changed("routes.txt", "Isle,4", "Isle,702")
    assert [m.id for m in reading(express, mode="bus").instance.machines] == ["Bus", "Bus (702)"]
    assert ids(express, mode=702) == "f"
    summary = summary_of(mode="ferry")
    assert (summary.mode_trips, len(summary.days)) == ({"Bus": 3, "Ferry": 1}, 10)
    assert [route.name for route in summary.routes] == ["1", "2"]


def test_a_number_of_vehicles_needs_one_mode():
    with pytest.raises(NeedsOption, match="Bus only: --mode Bus"):
        reading(machines=2)
    instance = reading(machines=2, mode="bus").instance
    assert (instance.problem, instance.machines[0].count) == ("operational", 2)


def test_the_usual_speed_is_a_caveat():
    (caveat,) = reading().instance.caveats
    assert ("25 km/h" in caveat, caveat.about, reading().instance.speed) == (True, "speed", 25)
    instance = reading(speed=40).instance
    assert (instance.speed, instance.caveats) == (40, ())


@pytest.mark.parametrize("position", [",", "0,0", "95,8", "nan,8"])
def test_a_stop_without_a_position_is_a_caveat(position):
    instance = reading(changed("stops.txt", "50.10,8.10", position), speed=30).instance
    assert "i" not in instance.positions
    assert "no position for 'Isle'" in instance.caveats[0]


@pytest.mark.parametrize(
    ("name", "old", "new", "words"),
    [
        (
            "stop_times.txt",
            "b,09:10:00,09:10:00,m,2\n",
            "",
            "one stop: 'b' (stop_times.txt, line 5",
        ),
        ("stop_times.txt", "09:10:00,09:10:00", ",", "no time: 'b' (stop_times.txt, line 6"),
        ("stop_times.txt", "09:10:00,09:10:00", "9h10,", "not a time such as"),
        ("stop_times.txt", "09:10:00,09:10:00", "08:40:00,", "not after the first departure"),
        ("stop_times.txt", "09:10:00,m,2", "09:10:00,m,x", "not a whole number"),
        ("stop_times.txt", "09:10:00,m,2", "09:10:00,m,1", "one stop_sequence"),
        ("stop_times.txt", "09:10:00,m,2", "09:10:00,,2", "no stop_id"),
        ("stop_times.txt", "\nb,", "\nz,", "no calls for the trip_id: 'b' (trips.txt, line 3"),
        ("trips.txt", "r1,work,b", "r7,work,b", "not in routes.txt"),
        ("trips.txt", "r1,work,b", "r1,wrok,b", "in no calendar"),
    ],
)
def test_a_trip_with_bad_data_is_left_out_with_a_caveat(name, old, new, words, splitter):
    instance = reading(changed(name, old, new), speed=30).instance
    (caveat,) = instance.caveats
    assert "".join(instance.jobs.id) == "acf"
    assert words in caveat


@pytest.mark.parametrize(
    ("changes", "options", "words"),
    [
        ({"routes.txt": None}, {}, "has no routes.txt"),
        ({"calendar.txt": None}, {}, "neither calendar.txt nor"),
        (changed("trips.txt", "service_id", "days"), {}, "trips.txt, line 1: .* no service_id"),
        (changed("trips.txt", "work,b", "work,a"), {}, "trips.txt, line 3: .* line 2"),
        (changed("trips.txt", 'two"', "two"), {}, "trips.txt, line 2: a quotation mark"),
        (changed("stops.txt", "Market", "Market,N,W"), {}, "stops.txt, line 3: there are 7 cells"),
        (changed("routes.txt", "Isle,4", "Isle,boat"), {}, "routes.txt, line 3: route_type"),
        (changed("calendar.txt", "20250316", "20250230"), {}, "calendar.txt, line 2: end_date"),
        ({"calendar_dates.txt": DATES + "all,20250303,3"}, {}, "line 2: exception_type"),
        ({"frequencies.txt": FREQUENCIES + "a,6:00,7:00,0"}, {}, "line 2: headway_secs"),
        ({"frequencies.txt": FREQUENCIES + "a,0:00,999:00,1"}, {}, "the most that can be read"),
        ({}, {"date": "2025-04-01"}, "nearest day: --date 2025-03-16"),
        ({}, {"date": "1 April"}, "must be a date"),
        ({}, {"route": "7"}, "no trips of a route '7'"),
        ({}, {"mode": "fery"}, "Did you mean 'ferry'"),
        ({}, {"mode": "ferry", "route": "1"}, "None of the chosen routes"),
        ({}, {"sheet": "1"}, "only a table takes --sheet"),
    ],
)
def test_errors_name_the_place_and_the_cause(changes, options, words, splitter):
    with pytest.raises(InputError, match=words):
        reading(changes, **options)


def test_a_table_takes_no_route():
    with pytest.raises(InputError, match="--route"):
        read_bytes(b"start,end\n1,2\n", "jobs.csv", route="1")


def test_a_zip_that_unpacks_to_too_much_is_refused_whatever_it_declares(monkeypatch):
    monkeypatch.setattr(archive, "MOST_UNPACKED", 10_000)
    padding = "\n" * 50_000
    assert ids({"shapes.txt": padding}) == "abcf"
    large = FEED | {"stop_times.txt": FEED["stop_times.txt"] + padding}
    with pytest.raises(InputError, match="the most that can be read"):
        read_bytes(zipped(large), "town.zip")
    size = struct.pack("<I", len(large["stop_times.txt"]))
    with pytest.raises(InputError, match="the zip is damaged"):
        read_bytes(zipped(large).replace(size, struct.pack("<I", 500)), "town.zip")
    with pytest.raises(InputError, match="other than Deflate"):
        read_bytes(zipped(FEED, method=zipfile.ZIP_BZIP2), "town.zip")


def test_mangled_feeds_give_an_instance_or_an_input_error(splitter):
    whole = FEED | {"frequencies.txt": FREQUENCIES + "a,6:00:00,7:00:00,900\n"}
    whole |= {"calendar_dates.txt": DATES + "all,20250304,2\nrest,20250304,1\n"}
    outcomes = Counter()
    for seed in range(400):
        draw = random.Random(seed)
        name = draw.choice(sorted(whole))
        text = mangled(whole[name], draw, ["00010101", "99:99:99", "a", "q", "work"])
        data = bytearray(zipped(whole | {name: text}))
        if seed % 4 == 0:
            data = bytearray(zipped(whole))
            for _ in range(2):
                data[draw.randrange(len(data))] = draw.randrange(256)
        if not archive.is_feed(bytes(data)):
            continue
        try:
            outcomes[bool(read_bytes(bytes(data), "town.zip").instance.jobs)] += 1
        except InputError:
            outcomes["refused"] += 1
    assert outcomes[True] > 50 and outcomes["refused"] > 50 and not outcomes[False]


@pytest.mark.parametrize(
    ("name", "day", "trips"),
    [
        ("spec_sample", "2007-01-06", 144),
        ("cairns", "2014-05-30", 636),
        ("lynchburg_2025", "2022-01-03", 408),
        ("tahoe_2019", "2019-12-12", 373),
        ("region_nord", "2019-01-02", 832),
        ("seattle_2017", "2017-12-01", 1469),
    ],
)
def test_public_feeds(name, day, trips):
    instance = read_file(shared_file(f"data/gtfs/{name}.zip"), speed=25).instance
    assert (instance.name, len(instance.jobs), instance.caveats) == (f"{name}, {day}", trips, ())


def test_stop_times_alone_are_trips_with_a_caveat(splitter):
    instance, _, table = read_bytes(shuffled(FEED["stop_times.txt"]).encode(), "calls.csv")
    assert sorted((job.id, job.start, job.end) for job in instance.jobs)[:3] == [
        ("a", 28800, 30600),
        ("b", 31200, 33000),
        ("c", 85800, 87600),
    ]
    assert sorted(table.column("trip_id")) == list("abcdf") and not instance.has_places
    (caveat,) = instance.caveats
    assert "on one day" in caveat and "stop_id" in caveat


def test_mangled_stop_times_give_an_instance_or_an_input_error(splitter):
    outcomes = Counter()
    for seed in range(300):
        text = mangled(FEED["stop_times.txt"], random.Random(seed), ["a", "99"])
        try:
            outcomes[bool(read_bytes(text.encode(), "stop_times.txt").instance.jobs)] += 1
        except InputError:
            outcomes["refused"] += 1
    assert outcomes[True] > 50 and outcomes["refused"] and not outcomes[False]
