import csv
import io

import pytest

from tests.support.feeds import FEED, zipped

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect


def test_a_feed_goes_from_upload_to_a_checked_chart_and_back_as_blocks(visitor):
    page, caveat = visitor.page, visitor.page.locator(".fj-caveat")
    visitor.upload("town.zip", zipped(FEED))
    expect(visitor.answer).to_have_text("2 vehicles cover all 4 trips. Proved best.")
    expect(visitor.figure("Travel, proved least")).to_have_text("0 min")
    expect(page.locator(".bars .point").first).to_be_visible()
    expect(caveat).to_contain_text("25 km/h")
    expect(caveat).to_be_in_viewport(ratio=1)
    visitor.button("Keep 25 km/h").click()
    expect(caveat).to_have_count(0)

    visitor.open_tab("Agency")
    expect(page.locator(".fj-plain-table tr").nth(1).locator("td").nth(2)).to_have_text("3")
    visitor.switch("Breaks and rests")  # which adds a tab
    expect(visitor.answer).to_contain_text("Out of date")
    expect(page.get_by_role("tab", name="Agency")).to_have_attribute("aria-selected", "true")

    visitor.choose("Day", "Sat 2025-03-08")
    expect(visitor.answer).to_have_text("1 bus covers all 2 trips. Proved best.")
    expect(page.get_by_role("textbox", name="A break of")).to_have_value("30 min")
    trips = csv.DictReader(io.StringIO(visitor.download("trips.txt, with these blocks").decode()))
    blocks = {row["trip_id"]: row["block_id"] for row in trips}
    assert blocks["c"] == blocks["d"] != blocks["a"]
