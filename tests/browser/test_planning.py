import csv
import io
from datetime import time

import openpyxl
import pytest

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect


def messy_workbook():
    book = openpyxl.Workbook()
    for row in (
        ["Room bookings, week 14"],
        [],
        ["BOOKING ", "Date", "From", "To", "Price", "Notes"],
        ["<b>x</b>", "31.03.2025", "8:30 am", time(10), "12.50", "call first"],
        ["[a](b)", "31.03.2025", time(9), " 11:00", 40, None],
        [],
        ["$x$", "31.03.2025", "9:30", "noon", "31", None],
        ["=1+1", "31.03.2025", time(11), "1:00 pm", 7.25, None],
        ["007", "31.03.2025", "12:00", time(14), 22, "regular"],
    ):
        book.active.append(row)
    book.active["A8"].data_type = "s"
    book.create_sheet("Read me").append(["Ask Sam about the keys."])
    book.save(file := io.BytesIO())
    return file.getvalue()


def click_job(page, name):
    label = page.locator(".bartext").get_by_text(name, exact=True)
    expect(page.locator(".legendtext", has_text="Rejected")).to_be_visible()
    expect(label).to_have_count(1)  # the old chart lingers while the page is redrawn
    label.hover(force=True)
    page.get_by_role("tooltip").filter(has_text=name).wait_for()
    label.click(force=True)


def saved_chart(visitor, format):
    with visitor.page.expect_download() as download:
        visitor.page.locator(f".st-key-save-what-if-{format.lower()} button").click()
    return download.value.path().read_bytes()


def test_from_a_messy_workbook_to_a_pinned_job_a_saved_study_and_its_reopening(visitor, address):
    page, findings = visitor.page, visitor.page.locator(".fj-finding")
    visitor.upload("week 14.xlsx", messy_workbook())
    expect(visitor.answer).to_contain_text("3 machines serve all 5 bookings")
    expect(page.get_by_text("At 2025-03-31 09:30, 3 bookings run at once")).to_be_visible()
    page.get_by_role("radio", name="Most value").click()
    visitor.fill("Number of machines", "2")
    expect(page.get_by_text("5 bookings · 2 machines")).to_be_visible()
    visitor.button("Solve").click()
    expect(visitor.answer).to_have_text("4 of 5 bookings accepted, worth 100.25. Proved best.")

    click_job(page, "<b>x</b>")
    expect(findings.first).to_have_text("Rejected. Both machines are busy then.")
    expect(findings.last).to_contain_text("falls by 18.5, from 100.25 to 81.75")
    expect(findings.last).to_contain_text("It displaces $x$.")

    visitor.open_tab("What if")
    visitor.choose("Choose a booking", "<b>x</b> (rejected)")
    visitor.choose("Machine", "M 2")
    visitor.button("Re-solve").click()
    pinned = page.get_by_text("<b>x</b> is pinned to M 2", exact=True)
    expect(pinned).to_be_visible()
    expect(page.get_by_text("What changed")).to_be_visible()
    told = findings.inner_text()
    assert "81.75. Proved best." in told
    table = visitor.download("What-if (CSV)")
    rows = list(csv.reader(io.StringIO(table.decode("utf-8-sig"))))
    assert (rows[1][0], rows[1][-3:]) == ("<b>x</b>", ["call first", "scheduled", "M 2"])
    study = visitor.download("Save study")
    assert visitor.download("Calendar").count(b"BEGIN:VEVENT") == 4
    for label in ("Chart as pages", "Handouts"):
        assert visitor.download(label).startswith(b"%PDF")

    page.goto(f"{address}/?sample=thesis-example-3&count=1")
    expect(page.get_by_text("5 jobs · 1 machine")).to_be_visible()
    expect(visitor.answer).to_contain_text("Proved best.")
    before = visitor.answer.inner_text()
    visitor.upload("cut.study.json", study[:300])
    expect(page.get_by_role("alert")).to_contain_text("The study cannot be opened")
    expect(visitor.answer).to_have_text(before)
    visitor.upload("week-14.study.json", study)
    expect(visitor.answer).to_have_text("4 of 5 bookings accepted, worth 100.25. Proved best.")
    expect(page).not_to_have_url(f"{address}/?sample=thesis-example-3&count=1")
    visitor.open_tab("What if")
    expect(pinned).to_be_visible()
    expect(findings).to_have_text(told)
    assert visitor.download("What-if (CSV)") == table

    page.keyboard.press("Escape")
    page.locator(".st-key-save-corner-what-if button:visible").click()
    assert b"&lt;b&gt;x&lt;/b&gt;" in saved_chart(visitor, "SVG")
