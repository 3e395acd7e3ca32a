"""A GTFS feed on the Solve page."""

from datetime import date

import pytest

from tests.support.app import button, caveats, rule_field, settled, uploaded, words
from tests.support.feeds import FEED, zipped


@pytest.fixture
def work(app):
    return uploaded(app, "town.zip", zipped(FEED))


def jobs(work):
    return set(work.instance.jobs.id)


def attach(app, text):
    (field,) = (own for own in app.get("file_uploader") if own.key != "file")
    field.set_value([("fleet.csv", text.encode(), "text/csv")])
    settled(app)


def test_another_day_mode_or_route_is_read_at_once_and_keeps_the_rules(app, work):
    assert jobs(work) == {"a", "b", "c", "f"}
    rule_field(app.toggle, "turnaround").set_value(True)
    rule_field(settled(app).text_input, "speed-number").set_value("40")
    settled(app).multiselect(key="upload-mode").set_value(["Ferry"])
    assert jobs(settled(app).session_state["workspace"]) == {"f"}
    app.multiselect(key="upload-route").set_value(["r1"])
    assert "None of the chosen routes is of a chosen mode." in words(settled(app))
    assert jobs(work) == {"f"}
    app.multiselect(key="upload-mode").set_value([])
    settled(app).selectbox(key="upload-date").set_value(str(date(2025, 3, 8)))
    assert not caveats(settled(app))
    assert (jobs(work), work.instance.turnaround, work.instance.speed) == ({"c", "d"}, 600, 40)


def test_the_guessed_speed_is_a_caveat_until_it_is_confirmed(app, work):
    draft = work.draft
    assert "25 km/h" in caveats(app)[0]
    app.button(key="settle-0-0").click()
    assert not caveats(settled(app))
    assert work.draft is draft


def test_the_agencys_blocks_stand_beside_the_answer(app, work):
    assert "Travel, proved least" in words(app)
    app.session_state["view"] = "Agency"
    assert "<td>The agency&#x27;s blocks</td><td>4</td><td>3</td>" in words(settled(app))
    assert "<td>This plan</td><td>4</td><td>2</td>" in words(app)
    assert b"a,Quay,20250303-Bus-1" in work.forms["trips"]["trips"].content


def test_a_feed_takes_second_tables_and_a_refused_one_can_be_removed(app, work):
    attach(app, "Type,Count,Cost\nDiesel,9,2\n")
    assert [machine.id for machine in work.instance.machines] == ["Diesel"]
    attach(app, "Type,Count,Cost,Base\nHired,9,2,Nowhere\n")
    assert "is not one stop where trips start or end" in words(app)
    assert [machine.id for machine in work.instance.machines] == ["Diesel"]
    button(app, "Remove fleet.csv").click()
    settled(app)
    assert {machine.id for machine in work.instance.machines} == {"Bus", "Ferry"}


def test_a_question_about_a_feeds_second_table_is_answered_in_the_sidebar(app, work):
    here, there = (place.id for place in work.instance.places[:2])
    attach(app, f"From,To,Time\n{here},{there},7\n")
    assert not work.instance.travel
    next(own for own in app.button if own.label.lower().endswith("minutes")).click()
    settled(app)
    assert work.instance.listed_legs[here, there].time == 420
