"""Pages, handouts and calendars, and the flags that ask for them."""

import re
import zlib
from dataclasses import replace
from datetime import date, datetime

import pytest
from icalendar import Calendar

import fjscore
from fjscore.charts.drawing.chart import Bars
from fjscore.charts.schedules.display import Display
from fjscore.cli import main
from fjscore.export.calendar import calendar_file
from fjscore.export.gantt_pages import Paging, page_charts
from fjscore.export.handouts import handouts
from fjscore.export.schedule import ScheduleExport
from fjscore.formats import read_bytes
from fjscore.model import FixedInstance, InputError, Job, Jobs, Machine, Row, Schedule, TimeScale
from fjscore.model.time_scale import DAY
from sample_data import SAMPLES, TABLES
from tests.charts.test_display import INSTANCE, PLAN, TABLE
from tests.charts.test_duties import PLAN as TOWN_PLAN
from tests.charts.test_duties import TOWN

SHUTTLES, CABINS = TABLES
GUESTS = ScheduleExport(INSTANCE, PLAN, TABLE)
BUSES = ScheduleExport(
    replace(TOWN, time_scale=TimeScale("clock"), caveats=("A guess.",)), TOWN_PLAN
)


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return lambda *words: (main(["solve", *map(str, words)]), *capsys.readouterr())


def sheets(pdf):
    """The size of each page, in points."""
    boxes = re.findall(rb"/MediaBox \[ 0 0 ([\d.]+) ([\d.]+) \]", pdf)
    return [(round(float(width)), round(float(height))) for width, height in boxes]


def printed(pdf):
    """The lines of text on each page that has any in Helvetica."""
    streams = re.findall(rb"stream\n(x.*?)\nendstream", pdf, re.S)
    found = (re.findall(rb"\((.*?)\)\sTj", zlib.decompress(own), re.S) for own in streams)
    return [[line.decode("cp1252") for line in page] for page in found if page]


def events(file):
    return Calendar.from_ical(file).walk("VEVENT")


def rota(machines, days):
    """Each machine has a job on each day, and as many again are rejected."""
    jobs = [
        Job(f"{unit}/{day}", day * DAY + 8 * 3600, day * DAY + 9 * 3600)
        for unit in range(2 * machines)
        for day in range(days)
    ]
    instance = FixedInstance(
        "operational", Jobs.of(jobs), (Machine("M", machines),), time_scale=TimeScale("datetime")
    )
    rows = (Row(job.id, "M", 1 + at // days, *job[1:3]) for at, job in enumerate(jobs))
    return ScheduleExport(instance, Schedule.of(row for row in rows if row.unit <= machines))


@pytest.mark.parametrize(
    ("machines", "days", "display", "paging"),
    [
        (800, 1, Display(), Paging()),
        (40, 3, Display(), Paging("letter")),
        (12, 20, Display(), Paging("a3", 7 * DAY, 5)),
        (40, 3, Display(fold="day", sort="name"), Paging()),
    ],
)
def test_pages_hold_every_job_once_and_name_every_machine(machines, days, display, paging):
    plan, drawn, heights = rota(machines, days), [], set()
    for page in page_charts(plan, "Rota", display, paging, {}):
        chart = page.draw()
        panel = chart.panels[0]
        for bars in (own for own in panel.layers if isinstance(own, Bars) and own.ids):
            drawn += bars.ids
            assert bars.name
            assert bars.finish == "outline" or set(bars.y) <= set(panel.y.ticks)
        assert len(panel.y.ticks) <= (paging.machines or 60)
        heights.add(round(panel.y.first, 6))
    assert sorted(drawn) == sorted(plan.instance.jobs.id)
    assert len(heights) == 1


def test_pages_obey_the_display_and_carry_the_caveats():
    (page,) = page_charts(BUSES, "", Display(filters={"job": "c"}, label_by="from"), Paging(), {})
    chart = page.draw()
    assert [own.labels for own in chart.panels[0].layers if own.ids] == [("Q",)]
    assert chart.note.startswith("Caveat: A guess.")
    with pytest.raises(InputError, match="more than 5,000 pages"):
        page_charts(GUESTS, "", Display(), Paging(time=1), {})


def test_a_handout_has_legs_breaks_and_caveats():
    first, second = printed(pdf := handouts(BUSES, "Town", "letter"))
    assert sheets(pdf) == [(612, 792)] * 2
    steps = [line for line in first if re.fullmatch(r"[abc]|Empty running|Break, .*", line)]
    leg = "Empty running"
    assert steps == [leg, "a", leg, "Break, 6 s", "b", "Break, 40 s", "c", leg]
    assert (first[0], second[0]) == ("Bus 1", "Bus 2")
    assert "Caveat: A guess." in second


def test_a_handout_keeps_the_users_text_however_long():
    words = [f"w{number}" for number in range(3000)]
    table = f"id,start,end,Remark\n$a$,8:00,9:00,{' '.join(words)}\n<b>,9:00,10:00,x\ty\n"
    instance, _, source = read_bytes(table.encode(), "long.csv")
    pages = printed(handouts(ScheduleExport(instance, fjscore.solve(instance).schedule, source)))
    text = " ".join(line for page in pages for line in page)
    assert re.findall(r"w\d+", text) == words
    assert all("Remark" in page for page in pages)
    assert {"$a$", "<b>", "x y"} <= set(pages[0] + pages[-1])


def test_a_handout_in_another_script_embeds_its_font():
    instance = FixedInstance("tactical", Jobs.of([Job("Пётр", 0, 1)]), (Machine("Łódź"),))
    pdf = handouts(ScheduleExport(instance, fjscore.solve(instance).schedule))
    assert b"DejaVuSans" in pdf and b"Helvetica" not in pdf


def test_a_calendar_has_an_event_for_each_row():
    file = calendar_file(BUSES, "Town", date(2027, 3, 1))
    assert all(len(line) <= 75 for line in file.split(b"\r\n"))
    found = events(file)
    assert [own["summary"] for own in found] == ["Bus 1: a", "Bus 1: b", "Bus 1: c", "Bus 2: b"]
    assert len({own["uid"] for own in found}) == 4
    assert found[0].decoded("dtend") == datetime(2027, 3, 1, 0, 0, 20)
    assert re.search(
        r"Before: empty running.*\nThen: empty.*\nThen: break.*\nCaveat", found[0]["description"]
    )


def test_uids_follow_the_job_and_its_day_but_not_its_machine():
    def uids(plan, day):
        return {own["uid"] for own in events(calendar_file(plan, "Town", date(2027, 3, day)))}

    swapped = Schedule.of(row._replace(unit=3 - row.unit) for row in TOWN_PLAN)
    assert uids(BUSES, 1) == uids(replace(BUSES, schedule=swapped), 1)
    assert uids(BUSES, 1).isdisjoint(uids(BUSES, 2))


def test_the_users_text_stays_text_in_a_calendar():
    name = "a;b,c\\d C:\\New\r\nEND:VEVENT\r\nBEGIN:VALARM\x00"
    jobs = Jobs.of([Job(name, 0, DAY)])
    instance = FixedInstance("tactical", jobs, (Machine("M", 1),), time_scale=TimeScale("datetime"))
    file = calendar_file(ScheduleExport(instance, fjscore.solve(instance).schedule), name)
    (event,) = events(file)
    assert (
        event["summary"].replace("\u2060", "") == "M: a;b,c\\d C:\\New\nEND:VEVENT\nBEGIN:VALARM "
    )
    assert not event.subcomponents
    assert event.decoded("dtend") == date(1970, 1, 2)


def test_a_sequence_read_from_dates_is_handed_out_on_them():
    table = b"job,duration,due\nA,2h,2027-03-01 12:00\nB,1h,2027-03-01 09:00\n"
    instance, _, source = read_bytes(
        table, "orders.csv", origin="2027-03-01 08:00", problem="one-machine"
    )
    plan = ScheduleExport(instance, fjscore.solve(instance).schedule, source)
    assert events(calendar_file(plan, ""))[0].decoded("dtstart") == datetime(2027, 3, 1, 8)
    assert {"Mon 1 Mar 2027", "08:00"} <= set(printed(handouts(plan))[0])


def test_repeated_flags_write_every_file(run, tmp_path):
    files = {"gantt": "a.svg b.pdf", "schedule": "a.csv a.ics", "report": "a.html b.html"}
    flags = [f"--{flag}={name}" for flag, names in files.items() for name in names.split()]
    view = ["--paper=A3", "--page-machines=2", "--sort=load", "--time-range", "7:00", "12:00"]
    assert run(SHUTTLES, *flags, *view, "--handouts=h.pdf", "--calendar-date=2027-03-01")[0] == 0
    assert {path.name for path in tmp_path.iterdir()} == {
        *" ".join(files.values()).split(),
        "h.pdf",
    }
    assert sheets((tmp_path / "b.pdf").read_bytes()) == [(1191, 842)] * 2
    assert sheets((tmp_path / "h.pdf").read_bytes()) == [(842, 1191)] * 3
    assert len(events((tmp_path / "a.ics").read_bytes())) == 35


@pytest.mark.parametrize(
    ("file", "flags", "message"),
    [
        (SHUTTLES, "--schedule a.ics", "as in --calendar-date"),
        (SHUTTLES, "--schedule a.ics --calendar-date 1/3", "needs a day such as"),
        (CABINS, "--schedule a.ics --calendar-date 2027-03-01", "dates of its own"),
        (SAMPLES["ft06"].path, "--schedule a.ics", "plain numbers"),
        (SAMPLES["ft06"].path, "--gantt a.png --sort load", "Only a chart of fixed jobs"),
        (SHUTTLES, "--handouts a.png", "ends in .pdf"),
        (SHUTTLES, "--handouts a.pdf --gantt a.pdf", "cannot both be saved"),
        (SHUTTLES, "--gantt a.png --paper a4", "--paper does nothing without"),
        (SHUTTLES, "--sort load", "--sort does nothing without"),
        (SHUTTLES, "--gantt a.png --colour-by Depart", "no column 'Depart'"),
        (SHUTTLES, "--gantt a.png --filter Departure=never", "No job has 'never'"),
        (SHUTTLES, "--gantt a.png --time-range 9:00 8:00", "must end after"),
        (SHUTTLES, "--gantt a.pdf --page-time soon", "--page-time: 'soon'"),
        (SHUTTLES, "--gantt a.pdf --page-machines 0", "at least one machine"),
    ],
)
def test_what_cannot_be_written_is_refused_before_solving(run, tmp_path, file, flags, message):
    status, out, err = run(file, *flags.split())
    assert (status, out, list(tmp_path.iterdir())) == (2, "", [])
    assert message in err
