"""Small exports in the layouts of booking systems, rotas, timetables and calendars."""

import pytest

import fjscore
from fjscore.formats import File, NeedsOption, read_bytes, read_files
from fjscore.formats.options import Options
from fjscore.model.caveat import choices_of

STAYS = ("2031-03-14,2031-03-17", "2031-03-15,2031-03-18")


def fewest(text, name="export.csv", **options):
    result = fjscore.solve(read_bytes(text.encode(), name, **options).instance)
    return result.objective, tuple(result.caveats)


def two_stays(header, first, second):
    return f"Booking,Check-in,Check-out,{header}\nA,{STAYS[0]},{first}\nB,{STAYS[1]},{second}\n"


@pytest.mark.parametrize(
    ("header", "first", "second"),
    [
        ("Cancellation reason", "", "Ill"),
        ("Motivo de cancelación", "-", "Huelga"),
        ("Stornogrund", "", "Streik"),
        ("Late cancel", "No", "Yes"),
        ("All day event", "False", "True"),
        ("Status", "Confirmed", "Cancellation declined"),
        ("Status", "Confirmed", "Card declined"),
        ("Late checkout offer", "Accepted", "Declined"),
        ("Activity", "Desk", "Annual leave"),
        ("Dienst", "Früh", "Urlaub"),
        ("BookingState", "Confirmed", "Expired"),
        ("Stage", "Booked", "Inquiry"),
        ("Instruction Mode", "In Person", "Online"),
    ],
)
def test_a_row_that_may_be_no_job_is_kept_and_named(header, first, second):
    text = two_stays(header, first, second)
    objective, (caveat,) = fewest(text)
    assert objective == 2
    assert second in caveat
    assert [fewest(text, **own.options) for own in choices_of(caveat)] == [(1, ()), (2, ())]


@pytest.mark.parametrize(
    ("header", "first", "second", "right"),
    [
        ("Marked as No-Show", "No", "Yes", 1),
        ("RESV_STATUS", "GTD", "CXL", 1),
        ("Rms", "2", "1", 3),
        ("室数", "2", "1", 3),
        ("Free cancellation", "No", "Yes", 2),
        ("Previous cancellations", "0", "1", 2),
        ("Travel purpose", "Work", "Vacation", 2),
        ("State", "OK", "New York", 2),
        ("Payment method", "Cash", "Online", 2),
        ("Required Attendees", "x;y", "y", 2),
        ("Balance due", "2031-03-01", "2031-03-02", 2),
        ("Free cancellation until", "2031-03-01", "", 2),
    ],
)
def test_a_clear_column_raises_no_caveat(header, first, second, right):
    assert fewest(two_stays(header, first, second)) == (right, ())


@pytest.mark.parametrize("header", ["Count", "Nurses", "Anzahl", "No. of employees", "Buses"])
def test_a_count_of_machines_is_offered_as_one(header):
    text = two_stays(header, "2", "3")
    _, (caveat,) = fewest(text)
    assert fewest(text, **choices_of(caveat)[0].options) == (5, ())


@pytest.mark.parametrize(
    ("header", "first", "second", "named"),
    [
        ("Cross-listed with", "B", "A", "Cross-listed with"),
        ("Codeshare", "N", "Y", "Codeshare"),
        ("ADR", "80", "95", "ADR"),
        ("Price,Refunded", "80,80", "70,0", "Refunded"),
    ],
)
def test_a_column_that_may_change_the_choice_of_jobs_is_named(header, first, second, named):
    text = two_stays(header, first, second)
    _, (caveat,) = fewest(text, machines=1)
    assert named in caveat
    for choice in choices_of(caveat):
        assert not fewest(text, machines=1, **choice.options)[1]


def with_staff(staff, **options):
    jobs = File("shifts.csv", b"Shift,Date,Start,End\nA,2031-03-05,9:00,12:00")
    return read_files(jobs, [File("staff.csv", staff.encode())], Options.of(options)).instance


@pytest.mark.parametrize(
    ("staff", "status"),
    [
        ("Driver,Leave from,Leave to\nD1,2031-03-01,2031-03-05", "infeasible"),
        ("Driver,Leave from,Leave to\nD1,2031-03-01,2031-03-04", "optimal"),
        ("Driver,Vacation\nD1,2031-03-01 to 2031-03-05", "infeasible"),
        ("Fahrer;Urlaub von;Urlaub bis\nD1;01.03.2031;06.03.2031", "infeasible"),
        ("Driver,Away from,Away to\nD1,03/02/2031,03/20/2031", "infeasible"),
    ],
)
def test_leave_is_no_availability_and_has_its_last_day(staff, status):
    assert fjscore.solve(with_staff(staff)).status == status


def test_the_order_of_a_second_table_s_dates_is_asked_for():
    staff = "Driver,Leave from,Leave to\nD1,03/02/2031,03/06/2031"
    with pytest.raises(NeedsOption, match="order of the dates"):
        with_staff(staff)
    (machine,) = with_staff(staff, date_order="mdy").machines
    assert [end - begin for begin, end in machine.unavailable] == [5 * 86400]


def test_ticks_beside_the_machines_are_named():
    (caveat,) = with_staff("Room,Out of order,Tue\nR1,Yes,x\nR2,No,x").caveats
    assert "'Out of order' and 'Tue'" in caveat


def test_a_list_of_rooms_is_named():
    _, (caveat,) = fewest(two_stays("Room Number", '"11, 12"', "14"))
    assert "however many it lists" in caveat


def test_a_room_that_may_be_a_count_is_offered_as_one():
    text = two_stays("Zimmer", "2", "1")
    _, (caveat,) = fewest(text)
    assert fewest(text, **choices_of(caveat)[0].options) == (3, ())


@pytest.mark.parametrize("header", ["Weeks", "Semester"])
def test_weeks_beside_single_weekdays_are_named(header):
    text = f"Module,Day,Start,End,{header}\nA,Monday,9:00,10:00,1-5\nB,Monday,9:00,10:00,7-9\n"
    _, (caveat,) = fewest(text + "C,Friday,9:00,10:00,1-9\n")
    assert header in caveat


def test_the_other_half_of_a_split_shift_is_spanned_or_named():
    text = "Duty,Start,End,Start 2,End 2\nA,6:00,9:00,15:00,18:00\nB,10:00,12:00,16:00,19:00\n"
    with pytest.raises(NeedsOption) as asked:
        fewest(text)
    outer, first, second = (fewest(text, **own.options) for own in asked.value.choices)
    assert outer == (2, ())
    assert "'Start 2' and 'End 2'" in first[1][0]
    assert "'Start' and 'End'" in second[1][0]


@pytest.mark.parametrize(
    "text",
    [
        "Poste;Début;Fin\nA;9h;11h\nB;10h;12h30\nC;12h30;14h",
        "Duty,Time\nD1,9:00 to 11:00\nD2,10:00 to 12:00",
        "Dienst;Von;Bis\nA;9 Uhr;11 Uhr\nB;10:30 Uhr;12 Uhr",
        "Flight,Date,STD,STA\nA,2031-03-14,10:00,11:10+1\nB,2031-03-15,05:00,07:00",
        "Shift,Start (mm/dd/yyyy),End (mm/dd/yyyy)\nA,03/04/2031,04/02/2031\n"
        "B,03/06/2031,03/07/2031",
        "Betreff,Beginnt am,Beginnt um,Endet am,Endet um,Erinnerung am,Erinnerung um\n"
        "A,14.3.2031,09:00,15.3.2031,10:00,14.3.2031,08:45\n"
        "B,15.3.2031,08:00,15.3.2031,09:00,15.3.2031,07:45",
    ],
)
def test_times_as_other_exports_write_them(text):
    assert fewest(text) == (2, ())


def test_a_meeting_retitled_as_cancelled_is_no_job():
    events = "".join(
        f"BEGIN:VEVENT\nUID:{title}\nSUMMARY:{title}\nDTSTART:20310314T090000\nDURATION:PT1H\n"
        "END:VEVENT\n"
        for title in ("Canceled: Budget", "Abgesagt: Runde", "Cancel: gym", "Cancelled flights")
    )
    text = f"BEGIN:VCALENDAR\n{events}END:VCALENDAR\n"
    assert fewest(text, "work.ics") == (2, ())
    assert fewest(text, "work.ics", ignore=["Summary"]) == (4, ())
