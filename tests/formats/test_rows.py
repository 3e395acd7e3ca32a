"""Rows that are no jobs, lines of one booking, and money."""

import pytest

import fjscore
from fjscore import InputError
from fjscore.cli import main
from fjscore.formats import NeedsOption
from fjscore.formats.table.grid import grid
from fjscore.formats.text.number_text import is_number, plain_number
from tests.formats.tables import read, reading, the_caveat


def stays(header, *cells):
    rows = (f"S{n},2024-05-0{n},2024-05-09,{cell}" for n, cell in enumerate(cells, 1))
    return "\n".join([f"Stay,Arrival,Departure,{header}", *rows])


@pytest.mark.parametrize(
    ("header", "on", "off"),
    [
        ("Status", "Confirmed", "CANCELLED"),
        ("reservation_status", "Check-Out", "No-Show"),
        ("Booking status", "Not_Canceled", "Canceled"),
        ("Status", "ok", "cancelled_by_guest"),
        ("Status", "Past guest", "no_show"),
        ("RSVP", "Accepted", "Declined"),
        ("State", "Landed", "Cancelled"),
        ("Class Stat", "Active", "Cancelled Section"),
        ("Buchungsstatus", "Bestätigt", "Nicht erschienen"),
        ("Statut", "Confirmée", "Annulée"),
        ("Estado", "Confirmada", "No se presentó"),
        ("Situação", "Confirmado", "Não compareceu"),
        ("订单状态", "已确认", "已取消"),
        ("ステータス", "確定", "キャンセル済み"),
        ("Статус", "Подтверждено", "Отменено"),
        ("is_canceled", "0", "1"),
        ("CANCELLED", "0.00", "1.00"),
        ("No show?", "", "x"),
        ("Cancellation date", "", "2024-04-02 10:00"),
    ],
)
def test_cancelled_rows_are_no_jobs(header, on, off):
    instance, notes, table = reading(text := stays(header, on, off, on))
    assert (list(instance.jobs.id), instance.caveats) == (["S1", "S3"], ())
    assert table.jobs == ["S1", None, "S3"]
    (note,) = (note for note in notes if note.startswith("Left out 1 row"))
    assert header in note and note.endswith("row 3.")
    assert len(read(text, **note.choices[0].options).jobs) == 3


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Notes", ["Cancelled last year, so ring first", "Late"]),
        ("Cancellation policy", ["Free cancellation", "Strict"]),
        ("Cancel by", ["2024-04-01", ""]),
        ("Previous cancellations", ["1", "0"]),
        ("Payment status", ["Declined", "Paid"]),
        ("State", ["OK", "TX"]),
        ("Guest", ["Total", "Payout"]),
    ],
)
def test_other_columns_leave_the_rows_alone(header, cells):
    instance = read(stays(header, *(f'"{cell}"' for cell in cells)))
    assert (len(instance.jobs), instance.caveats) == (2, ())


@pytest.mark.parametrize(
    ("header", "cells", "named"),
    [
        ("Status", ["Confirmed", "Cancelled", "Pending", "Waitlist"], "'Pending' and 'Waitlist'"),
        ("Status", ["Confirmed", "Cancellation requested"], "'Cancellation requested'"),
        ("Status", ["Confirmed", "Not confirmed"], "'Not confirmed'"),
        ("Status", ["Vahvistettu", "Peruttu"], "'Vahvistettu' and 'Peruttu' in 2 rows"),
        ("Status", ["1", "9"], "'1' and '9'"),
        ("Cancellation", ["yes", "no"], "'yes' in 1 row"),
        ("Confirmed", ["yes", "no"], "'no' in 1 row"),
        ("Title", ["Yoga", "CANCELLED: Choir"], "'CANCELLED: Choir'"),
        ("Status", ["Cancelled", "Declined"], "Every row"),
    ],
)
def test_a_status_in_doubt_is_a_caveat(header, cells, named):
    assert named in the_caveat(stays(header, *cells))


def test_jobs_that_an_exported_plan_rejected_are_still_jobs(tmp_path):
    (jobs := tmp_path / "a.csv").write_text("Job,Start,End,Price\nA,8:00,9:00,3\nB,8:30,10:00,4")
    export = tmp_path / "b.csv"
    assert main(["solve", str(jobs), "--machines", "1", "--schedule", str(export)]) == 0
    assert "rejected" in export.read_text()
    again = fjscore.read(export, machines=1)
    assert (again.jobs, again.caveats) == (fjscore.read(jobs, machines=1).jobs, ())


def test_rows_can_be_kept_or_dropped_by_any_value():
    text = stays("Status,Wing", "Confirmed,East", "Cancelled,East", "Pending,West", "Pending,")
    assert list(read(text, keep={"wing": "east"}).jobs.id) == ["S1"]
    assert list(read(text, keep={"Status": ["Cancelled", "Pending"]}).jobs.id) == ["S2", "S3", "S4"]
    assert list(read(text, drop={"Wing": ["West", ""]}, ignore="Wing").jobs.id) == ["S1"]
    assert (
        "No row has 'Est' in 'Wing'. Did you mean 'East'?"
        in reading(text, drop={"Wing": "Est"}).notes
    )
    with pytest.raises(InputError, match="No row is left"):
        read(text, keep={"Wing": "North"})


def test_a_cancelled_course_has_no_meetings():
    text = "Course,Days,Start,End,Status\nA,MW,9:00,9:50,Cancelled\nB,TR,9:00,9:50,Open"
    assert reading(text).table.jobs == [None, "B Tue", "B Thu"]


def test_rows_are_chosen_in_a_job_shop_and_in_a_large_table(monkeypatch):
    shop = "Job,Step,Machine,Duration,Status\nA,1,X,1,Void\nB,2,X,2,Open\nB,1,Y,3,Open"
    assert (reading(shop).table.jobs, reading(shop).table.steps) == ([None, "B", "B"], [0, 1, 0])
    assert "'Done'" in the_caveat(shop + "\nC,1,X,1,Done")
    monkeypatch.setattr(grid, "LARGE_TEXT", 0)
    assert list(read(stays("Status", "ok", "Void", "ok") + "\nTotal,,,\n").jobs.id) == ["S1", "S3"]


@pytest.mark.parametrize(
    "lines",
    ["Total,,,30", "Subtotal May,,,30\nGrand total:,,,30", ",,Summe,30", "合计,,,30", ",,,30"],
)
def test_totals_are_no_jobs(lines):
    instance = read(f"{stays('Price', 10, 20)}\n{lines}", machines=1)
    assert (list(instance.jobs.weight), instance.caveats) == ([10, 20], ())
    assert len(read("id,start,end\nA,1,2\nB,3,4\nTotal,4,6").jobs) == 2


STATEMENT = """Date,Type,Confirmation code,Start date,Nights,Listing,Amount,Paid out,Cleaning fee
2024-05-02,Payout,,,,,,330,
2024-05-02,Pass Through Tot,HA,2024-05-01,3,Loft,30,,
2024-05-02,Reservation,HA,2024-05-01,3,Loft,300,,40
2024-05-09,Reservation,HB,2024-05-08,40,Loft,2000,,40
2024-05-20,Resolution Adjustment,HA,,,Loft,-50,,
2024-06-09,Reservation,HB,2024-05-08,40,Loft,700,,
"""


def test_the_lines_of_a_statement_are_one_job_for_each_booking():
    instance = read(STATEMENT, machines=1)
    assert [(job.id, job.weight) for job in instance.jobs] == [("HA", 280), ("HB", 2700)]
    assert instance.caveats == ()


def test_a_repeated_booking_may_be_several_rooms():
    text = "Booking,Start,End,Price\nA,8:00,9:00,5\nA,8:00,9:00,7\nA,9:00,9:30,1"
    assert len(read(text).jobs) == 3 and "repeated in 1 row" in the_caveat(text)
    assert list(read(text, one_job_per="Booking").jobs.weight) == [12, 1]
    rooms = read(text.replace("Price", "Room"), ignore=[])
    assert len(rooms.jobs) == 3 and not [c for c in rooms.caveats if "repeated" in c]


@pytest.mark.parametrize(
    "text",
    [
        "1200 SEK",
        "sek 1200",
        "kr. 1 200",
        "1200,- Kč",
        "1 200 zł",
        "R$1200",
        "₫1200",
        "1200円",
        "$1200 AUD",
        "R1200,00",
        "CHF 1'200.–",
    ],
)
def test_money_in_any_currency(text):
    assert float(plain_number(text, ",")) == 1200


@pytest.mark.parametrize("text", ["R12", "TOP10", "12 pax", "ABC 12", "12 ft", "45 min", "EUR"])
def test_labels_are_not_money(text):
    assert not is_number(text)


@pytest.mark.parametrize(
    "text",
    [
        stays("Price", "€100", "200 DKK", "50 EUR"),
        stays("Price,Currency", "100,EUR", "200,DKK", "50,eur"),
    ],
)
def test_mixed_currencies_are_a_caveat_until_they_have_rates(text):
    assert "are in DKK and EUR" in the_caveat(text, machines=1)
    instance = read(text, machines=1, rate={"DKK": 0.134})
    assert (list(instance.jobs.weight), instance.caveats) == ([100, 26.8, 50], ())
    assert (list(read(text).jobs.weight), read(text).caveats) == ([1, 1, 1], ())


def test_a_sign_and_its_code_are_one_currency_and_costs_may_be_mixed_too():
    assert read(stays("Price", "$5", "6 USD", "7"), machines=1).caveats == ()
    assert "GBP and USD" in the_caveat(stays("x", 1), {"x": "Type,Cost\nVan,£5\nBus,6 USD"})


def test_a_weight_in_doubt_is_a_caveat():
    assert "may be a part" in the_caveat(stays("Price per night", 80, 90), machines=1)
    assert "Each job counts 1" in the_caveat(stays("Gross,Net", "9,8", "7,6"), machines=1)
    assert read(stays("x", 1), machines=1).caveats == ()


def test_one_cause_gets_one_line():
    with pytest.raises(NeedsOption) as raised:
        read("id,start,end\n" + "".join(f"J{n},{n},{n + 1 if n % 20 else 0}\n" for n in range(200)))
    assert len(raised.value.cause.splitlines()) == 2
