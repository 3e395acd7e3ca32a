"""Correcting how a file is read, and settling its caveats, on the Solve page."""

from dashboard.panels.upload import upload_on_page
from fjscore.formats.options import CALENDAR_OPTIONS, ROLES, TABLE_OPTIONS, Options
from fjscore.formats.saved_reading import reading_json
from tests.support.app import button, caveats, rule_field, settled, uploaded, words
from tests.support.shared import shared_file

BOOKINGS = b"""Booking,Start,End,Status,Site
a,08:00,10:00,Confirmed,North
b,09:00,11:00,Pencilled,North
c,09:30,12:00,Cancelled,South
d,13:00,14:00,Confirmed,South
"""
CALENDAR = b"""BEGIN:VCALENDAR
BEGIN:VEVENT
UID:1
SUMMARY:Choir
DTSTART:20250303T180000
DTEND:20250303T200000
RRULE:FREQ=WEEKLY
END:VEVENT
END:VCALENDAR
"""


def jobs(work):
    return "".join(work.instance.jobs.id)


def reviewed(app):
    button(app, "Check how it was read").click()
    return settled(app)


def use(app):
    button(settled(app), "Use these jobs").click()
    settled(app)


def test_a_click_that_changes_the_jobs_solves_again_with_the_same_rules(app):
    work = uploaded(app, "bookings.csv", BOOKINGS)
    assert (jobs(work), work.answer.result.objective) == ("abd", 2)
    assert "Pencilled" in caveats(app)[0]
    rule_field(app.toggle, "turnaround").set_value(True)
    button(settled(app), "Leave those rows out").click()
    assert not any("Pencilled" in caveat for caveat in caveats(settled(app)))
    assert (jobs(work), work.answer.result.objective, work.instance.turnaround) == ("ad", 1, 600)


def test_a_click_that_changes_nothing_else_keeps_the_answer_and_the_edits(app):
    work = uploaded(app, "bookings.csv", BOOKINGS)
    work.draft.edit("Jobs", work.draft.rows("Jobs")[:2])
    button(app, "Solve").click()
    schedule = settled(app).session_state["workspace"].answer.result.schedule
    button(app, "They are jobs").click()
    settled(app)
    assert not any("Pencilled" in caveat for caveat in work.answer.result.caveats)
    assert (jobs(work), work.out_of_date) == ("ab", False)
    assert work.answer.result.schedule is schedule


def test_a_caveat_can_be_settled_after_another_file_was_refused(app):
    work = uploaded(app, "bookings.csv", BOOKINGS)
    uploaded(app, "broken.json", b"{")
    button(app, "Leave those rows out").click()
    settled(app)
    assert jobs(work) == "ad"


def test_rows_are_chosen_by_any_column_and_the_next_file_is_read_the_same_way(app):
    work = uploaded(app, "bookings.csv", BOOKINGS)
    next(box for box in reviewed(app).selectbox if box.label == "Choose rows by").set_value("Site")
    settled(app).multiselect(key="upload-keep-Site").set_value(["South"])
    use(app)
    assert jobs(work) == "d"
    uploaded(app, "saved.json", reading_json(Options.of(upload_on_page(work).options)))
    assert "will be read as saved" in words(app)
    assert jobs(uploaded(app, "next.csv", BOOKINGS + b"e,15:00,16:00,Confirmed,South")) == "de"


def test_the_other_goal_brings_the_caveats_that_only_it_has(app):
    work = uploaded(app, "lets.csv", b"id,start,end,price\na,1,5,10 GBP\nb,2,6,20 EUR\n")
    assert not caveats(app)
    rule_field(app.button_group, "goal").set_value("operational")
    assert "EUR and GBP" in caveats(settled(app))[0]
    app.button(key="settle-0-0").click()
    rates = next(field for field in settled(app).text_input if "Rates" in field.label)
    assert (rates.value, len(work.answer.result.caveats)) == ("EUR=1; GBP=1", 1)
    rates.set_value("EUR=0.4")
    use(app)
    assert (caveats(app), work.answer.result.objective) == ([], 10)


def test_the_other_goal_keeps_edits_and_still_warns(app):
    work = uploaded(app, "lets.csv", b"id,start,end,amount,rent\na,1,5,1,2\nb,2,6,3,4\n")
    work.draft.edit("Jobs", work.draft.rows("Jobs")[:1])
    rule_field(settled(app).button_group, "goal").set_value("operational")
    button(settled(app), "Solve").click()
    assert "Each job counts 1" in caveats(settled(app))[0]
    assert jobs(work) == "a"


def test_candidate_readings_are_buttons_with_rows(app):
    work = uploaded(app, "odd.csv", b"id,aa,bb,cc\nx,8:00,9:00,11:00\ny,8:30,9:30,12:00\n")
    assert "<td>8:30</td>" in words(app)
    app.button(key="candidate-0").click()
    use(app)
    assert jobs(work) == "xy"


def test_every_role_and_option_of_a_table_has_a_field(app):
    uploaded(app, "bookings.csv", BOOKINGS)
    kinds = ("selectbox", "multiselect", "text_input", "number_input", "checkbox")
    reviewed(app)
    keys = [widget.key or "" for kind in kinds for widget in getattr(app, kind)]
    fields = {key.split("-")[1] for key in keys if key.startswith("upload-")}
    elsewhere = {"column", "keep", "drop", "sheet", "extra_sheet", "skip_bad_rows"}
    elsewhere.add("origin")  # fixed jobs take none
    assert fields >= {*ROLES["tactical"], *TABLE_OPTIONS} - elsewhere


def test_a_calendars_days_can_be_chosen(app):
    work = uploaded(app, "choir.ics", CALENDAR)
    assert "without end" in caveats(app)[0]
    assert len(reviewed(app).date_input) + 1 == len(CALENDAR_OPTIONS)
    app.date_input[1].set_value("2025-03-17")
    use(app)
    assert (len(work.instance.jobs), caveats(app)) == (3, [])


def test_an_awkward_export_is_solved_with_its_caveats_in_view_or_says_why_not(app):
    for path in sorted(shared_file("data/cases").iterdir())[::5]:
        work = uploaded(app, path.name, path.read_bytes())
        if upload := upload_on_page(work):
            assert len(caveats(app)) >= len(work.answer.result.caveats), path.name
        if upload is not work.forms["upload"]["upload"]:
            assert 'role="alert"' in words(app), path.name
