"""The Gantt chart of the Schedule tab, by mouse and by keyboard."""

import csv
import io

import pytest

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

ODD = "<b>C</b> $x$"
TEAM = "<img src=x>"
TABLE = f"""Booking,From,To,Price,Team
A,08:00,10:00,50,Red
B,09:00,11:00,40,{TEAM}
{ODD},11:30,13:00,30,Red
D,14:00,14:02,20,Red
E,09:30,10:30,10,{TEAM}
"""
BEST = "4 of 5 bookings accepted, worth 140. Proved best."


@pytest.fixture(scope="module")
def planner(staying_visitor):
    visitor = staying_visitor
    visitor.upload("rooms.csv", TABLE.encode())
    expect(visitor.answer).to_contain_text("all 5 bookings")
    visitor.page.get_by_role("radio", name="Most value").click()
    visitor.fill("Number of machines", "2")
    expect(visitor.page.get_by_text("· 2 machines")).to_be_visible()
    return visitor


@pytest.fixture
def visitor(planner):
    planner.page.keyboard.press("Escape")
    planner.button("Solve").click()
    expect(planner.answer).to_have_text(BEST)
    expect(status(planner)).to_contain_text("Click a bar")
    expect(planner.legend("Rejected")).to_be_visible()
    planner.settle()
    return planner


def status(visitor):
    return visitor.page.locator(".fjb-words")


def bar(visitor, job):
    return visitor.page.locator(".bartext").get_by_text(job, exact=True)


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def row_of(visitor, job):
    names = visitor.page.locator(".fjb-name").all()
    y = middle(bar(visitor, job))[1]
    return min(names, key=lambda name: abs(middle(name)[1] - y)).inner_text()


def hold_over(visitor, job, row):
    mouse, (x, y) = visitor.page.mouse, middle(bar(visitor, job))
    target = middle(visitor.page.locator(".fjb-name", has_text=row))[1]
    mouse.move(x, y)
    mouse.down()
    mouse.move(x, target, steps=3)


def downloaded(visitor):
    table = visitor.download("Schedule (CSV)").decode("utf-8-sig")
    visitor.page.keyboard.press("Escape")
    return {row[0]: row for row in csv.reader(io.StringIO(table))}


def test_a_drag_is_accepted_downloaded_undone_and_redone(visitor):
    page, home = visitor.page, row_of(visitor, ODD)
    other = {"M 1": "M 2", "M 2": "M 1"}[home]
    hold_over(visitor, ODD, other)
    expect(page.locator(".fjb-can")).to_contain_text(f"✓ {other}")
    page.mouse.up()
    expect(status(visitor)).to_contain_text("Moved.")
    assert row_of(visitor, ODD) == other
    assert {home, other} & set(downloaded(visitor)[ODD]) == {other}

    hold_over(visitor, "A", "Rejected")
    page.mouse.up()
    expect(status(visitor)).to_contain_text("is 90, which is 50 (35.71%) below the best possible")
    expect(visitor.answer).to_contain_text("worth 90. Not proved best")
    page.keyboard.press("Control+z")
    expect(visitor.answer).to_have_text(BEST)
    page.locator(".st-key-undo button").click()
    expect(visitor.legend("Locked")).to_have_count(0)
    assert row_of(visitor, ODD) == home
    page.locator(".st-key-redo button").click()
    expect(visitor.legend("Locked")).to_be_visible()
    assert row_of(visitor, ODD) == other


def test_a_drag_is_refused_with_its_rule_and_then_repaired(visitor):
    page, row = visitor.page, row_of(visitor, "B")
    hold_over(visitor, "E", row)
    expect(status(visitor)).to_have_text(f"✕ {row}: It is busy with B.")
    expect(page.locator(".fjb-can")).to_have_count(0)
    page.mouse.up()
    expect(status(visitor)).to_contain_text("Refused.")
    expect(status(visitor)).to_contain_text("overlap")
    expect(visitor.answer).to_have_text(BEST)
    assert row_of(visitor, "E") == "Rejected"

    visitor.button("Do it and repair").click()
    expect(status(visitor)).to_contain_text("Repaired.")
    expect(visitor.answer).to_contain_text("worth 110. Not proved best")
    assert (row_of(visitor, "E"), row_of(visitor, "B")) == (row, "Rejected")


def test_search_zooms_to_a_job_which_the_keyboard_then_moves(visitor):
    page, ticks = visitor.page, visitor.page.locator(".xtick")
    expect(bar(visitor, "D")).to_have_count(0)  # too thin for its label
    page.get_by_role("combobox", name="Search the chart").fill("d")
    page.keyboard.press("Enter")
    expect(bar(visitor, "D")).to_be_visible()
    expect(ticks.first).not_to_have_text("08:00")
    expect(page.locator(".st-key-job-panel")).to_contain_text("TeamRed")

    home = row_of(visitor, "D")
    page.keyboard.press("m")
    expect(page.locator(".fjb-can")).to_have_count(1)
    page.keyboard.press("ArrowRight")
    page.keyboard.press("Enter")
    expect(status(visitor)).to_contain_text("Moved.")
    assert {home, row_of(visitor, "D")} == {"M 1", "M 2"}
    page.keyboard.press("Escape")
    page.keyboard.press("0")
    expect(ticks.first).to_have_text("08:00")
    expect(page.locator(".st-key-job-panel")).to_have_count(0)


def test_an_export_has_the_colours_filter_and_zoom_of_the_screen(visitor):
    page = visitor.page
    visitor.button("View").click()
    page.get_by_role("combobox", name="Colour by").select_option("Team")
    page.keyboard.press("Escape")
    visitor.legend("Red").click()
    expect(visitor.legend(TEAM)).to_be_visible()
    expect(bar(visitor, "B")).to_have_count(0)

    strip = page.locator(".fjb-strip").bounding_box()
    page.mouse.move(strip["x"] + 0.5 * strip["width"], strip["y"] + 20)
    page.mouse.down()
    page.mouse.move(strip["x"] + 0.9 * strip["width"], strip["y"] + 20, steps=2)
    page.mouse.up()
    expect(bar(visitor, "A")).to_have_count(0)
    expect(bar(visitor, ODD)).to_be_visible()
    visitor.button("Save this chart").click()
    with page.expect_download() as download:
        page.locator(".st-key-save-schedule-svg button").click()
    picture = download.value.path().read_text("utf-8")
    assert "Showing only Team Red" in picture and "Coloured by Team" in picture
    assert "12:00" in picture and "09:00" not in picture
    page.get_by_role("dialog").get_by_role("button", name="Close").click()
    expect(page.get_by_role("dialog")).to_have_count(0)
    visitor.button("Remove the filter Team: Red").click()
    visitor.button("Show all").click()
    expect(bar(visitor, "B")).to_be_visible()


def test_a_job_is_dragged_to_another_place_in_the_order(staying_visitor):
    visitor, page = staying_visitor, staying_visitor.page
    page.get_by_role("radio", name="Sample").click()
    visitor.open_sample("Bakery oven")
    expect(visitor.legend("Due date")).to_be_visible()
    page.get_by_role("application").focus()
    for key in ("ArrowRight", "m", "ArrowRight", "Enter"):
        page.keyboard.press(key)
    expect(status(visitor)).to_contain_text("Reordered.")
    expect(visitor.answer).to_contain_text("Not proved best")

    x, y = middle(page.locator(".fjb-cursor"))
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(page.locator(".fjb-strip").bounding_box()["x"], y, steps=3)
    page.mouse.up()
    expect(visitor.answer).to_contain_text("at a cost of 570")
    expect(visitor.answer).to_contain_text("Proved best.")


def test_no_bar_of_a_large_plan_stays_behind_when_the_view_changes(staying_visitor):
    visitor, page = staying_visitor, staying_visitor.page
    teams = ("Red", "Green", "Blue")
    rows = [f"J{n},{n // 9 * 10},{n // 9 * 10 + 8},{teams[n % 3]}" for n in range(108)]
    visitor.upload("many.csv", "\n".join(["Job,Start,End,Team", *rows]).encode())
    expect(shapes := page.locator(".shapelayer path")).to_have_count(3)
    page.get_by_role("combobox", name="Search the chart").fill("green")
    expect(shapes).to_have_count(2)  # the green and the faint
    page.keyboard.press("Enter")
    for _ in range(3):
        page.keyboard.press("+")
    expect(page.locator(".bars .point").first).to_be_attached()
    expect(shapes).to_have_count(0)
