"""Reading iCalendar files."""

import random
import subprocess
import sys
from collections import Counter
from datetime import datetime, timedelta

import pytest

from fjscore.formats import NeedsOption, read_bytes
from fjscore.formats.calendar import recurrence
from fjscore.formats.options import with_choice
from fjscore.model import InputError
from tests.support.mangling import mangled

PARIS = ";TZID=Europe/Paris:"
OWN_ZONE = """BEGIN:VTIMEZONE
TZID:Ours\\, here
BEGIN:STANDARD
DTSTART:19701025T030000
TZOFFSETFROM:+0200
TZOFFSETTO:+0100
RRULE:FREQ=YEARLY;INTERVAL=1;BYDAY=-1SU;BYMONTH=10
END:STANDARD
BEGIN:DAYLIGHT
DTSTART:19700329T020000
TZOFFSETFROM:+0100
TZOFFSETTO:+0200
RRULE:FREQ=YEARLY;BYDAY=-1SU;BYMONTH=3
END:DAYLIGHT
END:VTIMEZONE
"""


def event(*lines, uid="u"):
    return "\n".join(["BEGIN:VEVENT", f"UID:{uid}", *lines, "END:VEVENT\n"])


def weekly(rule, *lines):
    """From Monday 17 March 2025. The clocks change on the 30th."""
    times = (f"DTSTART{PARIS}20250317T090000", f"DTEND{PARIS}20250317T100000")
    return event("SUMMARY:Yoga", *times, f"RRULE:FREQ=WEEKLY;{rule}", *lines)


def calendar(*parts):
    return f"BEGIN:VCALENDAR\nVERSION:2.0\n{''.join(parts)}END:VCALENDAR\n"


def reading(*parts, **options):
    return read_bytes(calendar(*parts).replace("\n", "\r\n").encode(), "hall.ics", **options)


def starts(*parts, **options):
    return [start[5:] for start in reading(*parts, **options).table.column("Start")]


def hours(*parts, **options):
    return [(job.end - job.start) / 3600 for job in reading(*parts, **options).instance.jobs]


def test_events_become_jobs_named_by_their_summaries():
    alarm = "BEGIN:VALARM\nDURATION:PT5M\nSUMMARY:Wake up\nEND:VALARM"
    first = event("DTSTART:20250317T090000Z", alarm, "DURATION:PT90M", "SUMMARY:Tea\\, ca", " ke")
    second = event("DTSTART:20250317T100000Z", "DTEND:20250317T110000Z", uid="v")
    instance = reading(second, first, machines=1).instance
    show = instance.time_scale.instant
    assert [(job.id, show(job.start), show(job.end)) for job in instance.jobs] == [
        ("Tea, cake", "2025-03-17 09:00", "2025-03-17 10:30"),
        ("Event", "2025-03-17 10:00", "2025-03-17 11:00"),
    ]
    assert (instance.problem, instance.machines[0].count, instance.caveats) == (
        "operational",
        1,
        (),
    )


@pytest.mark.parametrize(
    ("lines", "days"),
    [
        (["COUNT=3"], "03-17 03-24 03-31"),
        (["UNTIL=20250331T070000Z"], "03-17 03-24 03-31"),
        (["UNTIL=20250331T065959Z"], "03-17 03-24"),
        (["UNTIL=20250324"], "03-17 03-24"),
        (["COUNT=3;BYDAY=TU,TH"], "03-17 03-18 03-20"),
        (["COUNT=3;INTERVAL=2;"], "03-17 03-31 04-14"),
        (["COUNT=3", f"EXDATE{PARIS}20250317T090000,20250331T090000"], "03-24"),
        (["COUNT=3", "EXDATE:20250331T070000Z", "EXDATE;VALUE=DATE:20250324"], "03-17"),
        (["COUNT=2", f"RDATE{PARIS}20250320T090000,20250324T090000"], "03-17 03-20 03-24"),
        (["COUNT=1", "RDATE;VALUE=PERIOD:20250401T070000Z/PT3H"], "03-17 04-01"),
    ],
)
def test_recurrence(lines, days):
    assert starts(weekly(*lines)) == [f"{day} 09:00" for day in days.split()]


def test_monthly_rules_agree_with_a_walk_over_the_days():
    for seed in range(30):
        draw = random.Random(seed)
        first = datetime(draw.randint(1990, 2110), draw.randint(1, 12), draw.randint(1, 28), 9)
        nth, name = first.day // 7 + bool(first.day % 7), first.strftime("%a")[:2].upper()
        rule = f"RRULE:FREQ=MONTHLY;BYDAY={nth}{name};UNTIL={first + timedelta(800):%Y%m%d}"
        table = reading(event(f"DTSTART:{first:%Y%m%dT%H%M%S}", "DURATION:PT1H", rule)).table
        weeks = (first + timedelta(day) for day in range(0, 801, 7))
        expected = [f"{day:%Y-%m-%d %H:%M}" for day in weeks if (day.day + 6) // 7 == nth]
        assert list(table.column("Start")) == expected


def test_an_override_moves_or_cancels_one_occurrence():
    moved = event("RECURRENCE-ID:20250324T080000Z", f"DTSTART{PARIS}20250325T140000")
    gone = event(f"RECURRENCE-ID{PARIS}20250331T090000", "STATUS:CANCELLED")
    parts = (moved, weekly("COUNT=4"), gone)
    assert starts(*parts) == ["03-17 09:00", "03-25 14:00", "04-07 09:00"]
    assert hours(*parts) == [1, 1, 1]
    assert "Left out as cancelled: 1." in reading(*parts).notes
    assert starts(*parts, until="2025-03-24") == ["03-17 09:00"]


def test_an_override_may_hold_for_all_later_occurrences():
    since = f"RECURRENCE-ID;RANGE=THISANDFUTURE{PARIS}20250324T090000"
    parts = (weekly("COUNT=3"), event(since, f"DTSTART{PARIS}20250324T110000", "DURATION:PT2H"))
    assert (starts(*parts), hours(*parts)) == (
        ["03-17 09:00", "03-24 11:00", "03-31 11:00"],
        [1, 2, 2],
    )


def test_only_the_latest_revision_counts_but_a_shared_uid_loses_nothing():
    def at(hour, *lines):
        return event(f"DTSTART:20250317T{hour}0000", "DURATION:PT1H", *lines)

    assert starts(at(12, "SEQUENCE:2"), at(10)) == ["03-17 12:00"]
    assert starts(at(12), at(10), at(12)) == ["03-17 10:00", "03-17 12:00"]
    with pytest.raises(InputError, match=r"no event to schedule.*cancelled: 1"):
        reading(at(10), at(10, "SEQUENCE:1", "STATUS:CANCELLED"))


@pytest.mark.parametrize(
    "zone", ["Europe/Paris", "Romance Standard Time", "/x.org/1/Europe/Paris", '"Ours, here"']
)
def test_lengths_and_gaps_are_true_across_a_change_of_the_clocks(zone):
    night = (f"DTSTART;TZID={zone}:20250329T220000", f"DTEND;TZID={zone}:20250330T060000")
    parts = (OWN_ZONE, event(*night), weekly("COUNT=3").replace("UID:u", "UID:v"))
    instance, notes, _ = reading(*parts)
    assert hours(*parts) == [1, 1, 7, 1]
    assert instance.jobs.start[3] - instance.jobs.start[1] == (7 * 24 - 1) * 3600
    assert any("UTC+0100" in note for note in notes)


def test_a_day_of_duration_goes_by_the_wall_clock():
    start = f"DTSTART{PARIS}20250329T120000"
    assert hours(event(start, "DURATION:P1D")) == [23]
    assert hours(event(start, "DURATION:PT24H")) == [24]


def test_events_in_different_zones_meet_on_one_clock():
    here = event(f"DTSTART{PARIS}20250317T150000", "DURATION:PT1H")
    there = event("DTSTART;TZID=America/New_York:20250317T103000", "DURATION:PT1H", uid="v")
    assert starts(here, there) == ["03-17 15:00", "03-17 15:30"]
    assert starts("X-WR-TIMEZONE:Asia/Tokyo\n", here, there) == ["03-17 23:00", "03-17 23:30"]


def test_one_files_zone_does_not_serve_the_next_file():
    own = event('DTSTART;TZID="Ours, here":20250317T090000', "DURATION:PT1H")
    assert starts(OWN_ZONE, own) == ["03-17 09:00"]
    with pytest.raises(InputError, match="time zone 'Ours, here' is not known"):
        reading(own)


def test_all_day_events():
    stay = event("DTSTART;VALUE=DATE:20250301", "DTEND;VALUE=DATE:20250304", uid="s")
    day = event("DTSTART;VALUE=DATE:20250304", "SUMMARY:Holiday", uid="d")
    assert (hours(stay, day), reading(stay, day).instance.caveats) == ([72, 24], ())
    (caveat,) = reading(day, weekly("COUNT=1")).instance.caveats
    assert "'Holiday' (line 3)" in caveat
    assert [hours(day, weekly("COUNT=1"), **own.options) for own in caveat.choices] == [
        [1],
        [24, 1],
    ]


def test_an_endless_rule_is_a_caveat_that_a_last_day_settles():
    instance = reading(weekly("WKST=MO")).instance
    (caveat,) = instance.caveats
    assert len(instance.jobs) == 53 and "'Yoga' (line 3) repeats without end" in caveat
    settled = reading(weekly("WKST=MO"), **caveat.choices[0].options).instance
    assert (settled, settled.caveats) == (instance, ())
    assert starts(weekly("WKST=MO"), since="2031-01-01", until="2031-01-13") == [
        "01-06 09:00",
        "01-13 09:00",
    ]
    later = event("DTSTART:20280103T080000Z", "DURATION:PT1H", uid="v")
    assert starts(weekly("WKST=MO"), later)[-2:] == ["01-03 09:00"] * 2


def test_a_rule_may_begin_or_end_centuries_away():
    born = event("DTSTART;VALUE=DATE:16040229", "RRULE:FREQ=YEARLY")
    assert starts(born, since="2021-01-01", until="2028-12-31") == ["02-29 00:00"] * 2
    assert "without end" in reading(weekly("UNTIL=45001231T000000Z")).instance.caveats[0]


def test_expansion_has_a_limit(monkeypatch):
    monkeypatch.setattr(recurrence, "MOST_OCCURRENCES", 100)
    with pytest.raises(NeedsOption, match=r"over 100 times.*--until"):
        reading(weekly("COUNT=999999999"))
    assert len(starts(weekly("COUNT=999999999"), until="2025-03-31")) == 3


def test_every_caveat_is_settled_by_its_first_choice():
    parts = [weekly("WKST=MO", "LOCATION:Hall"), event("DTSTART:20250301", "LOCATION:Gym", uid="v")]
    given = {}
    caveats = reading(*parts).instance.caveats
    assert len(caveats) == 3
    for caveat in caveats:
        given = with_choice(given, caveat.choices[0])
    assert reading(*parts, **given).instance.caveats == ()


def test_an_event_that_takes_no_time_is_named():
    instance = reading(weekly("COUNT=1"), event("DTSTART:20250301T120000", uid="v")).instance
    assert "no time were left out: 'Event' (line 10)" in instance.caveats[0]


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (["SUMMARY:x"], "Line 3: the event has no DTSTART"),
        (["DTSTART:20250230T090000"], "Line 5: DTSTART '20250230T090000' is not a date"),
        (["DTSTART:20250301T090000", "DURATION:1h"], "Line 6: DURATION"),
        (["DTSTART:20250301T090000", "DTEND:20250301T080000"], "ends before it starts"),
        (["DTSTART:20250301", "RRULE:FREQ=OFTEN"], "RRULE"),
        (["DTSTART:20250301", "RRULE:FREQ=DAILY;INTERVAL=0"], "cannot be followed"),
        (["DTSTART:20250301", "RRULE:FREQ=MINUTELY;BYSETPOS=2"], "cannot be followed"),
        (["DTSTART:20250301", "RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30"], "fits no day"),
    ],
)
def test_a_bad_event_is_named_and_may_be_skipped(lines, words):
    parts = (event(*lines, uid="bad"), weekly("COUNT=1"))
    with pytest.raises(NeedsOption, match=words):
        reading(*parts)
    instance = reading(*parts, skip_bad_rows=True).instance
    assert list(instance.jobs.id) == ["Yoga"] and words in instance.caveats[0]


def test_a_file_that_was_cut_short_is_refused():
    with pytest.raises(InputError, match="Line 1: 'VCALENDAR' has no END"):
        read_bytes(calendar(weekly("COUNT=1")).removesuffix("END:VCALENDAR\n").encode(), "a.ics")


def test_mangled_calendars_give_an_instance_or_an_input_error():
    own = event('DTSTART;TZID="Ours, here":20250317T090000', "DURATION:P1DT1H", uid="v")
    moved = event("RECURRENCE-ID;RANGE=THISANDFUTURE:20250324T080000Z", "DTSTART:20250325T140000")
    extra = ("EXDATE:20250331T070000Z", "RDATE:20250501T070000Z/20250501T090000Z")
    day = event("DTSTART;VALUE=DATE:20250301", "RRULE:FREQ=MONTHLY;UNTIL=20250601", uid="w")
    whole = calendar(
        "X-WR-TIMEZONE:Asia/Tokyo\n", OWN_ZONE, own, weekly("COUNT=4", *extra), moved, day
    )
    cells = ["00010101T000000Z", "99991231T235959Z", "00020101", "SECONDLY", "P999999999D", "-P1D"]
    outcomes = Counter()
    for seed in range(600):
        text = mangled(whole, random.Random(seed), [*cells, "+9999", "BYSETPOS", "../x", "\\"])
        if text.startswith("BEGIN:VCALENDAR"):
            try:
                read = read_bytes(
                    text.encode(),
                    "a.ics",
                    skip_bad_rows=bool(seed % 2),
                    until="2026-01-01" if seed % 3 else None,
                )
                outcomes[bool(read.instance.jobs)] += 1
            except InputError:
                outcomes["refused"] += 1
    assert outcomes[True] > 50 and outcomes["refused"] > 50 and not outcomes[False]


def test_the_library_is_loaded_only_for_a_calendar():
    code = "import sys, fjscore.formats; sys.exit('icalendar' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
