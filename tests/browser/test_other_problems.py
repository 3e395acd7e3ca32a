"""The Solve page on the early/tardy, one-machine and job-shop problems."""

import re

import pytest

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect


@pytest.fixture
def visitor(staying_visitor):
    staying_visitor.open_tab("Schedule")
    return staying_visitor


def test_early_tardy_with_a_partial_schedule_from_the_tree(visitor):
    visitor.open_sample("Bakery oven")
    expect(visitor.answer).to_contain_text("12 batches at a cost of 570")
    expect(visitor.legend("Due date")).to_be_visible()

    visitor.choose("Algorithm", re.compile("filtered beam", re.IGNORECASE))
    expect(visitor.answer).to_contain_text("Out of date")
    visitor.button("Solve").click()
    expect(visitor.answer).not_to_contain_text("Out of date")
    visitor.open_tab("Search tree")
    expect(visitor.legend("Dropped by the filter")).to_be_visible()
    visitor.page.locator(".scatterlayer .point").last.click(force=True)
    expect(visitor.legend("Placed here")).to_be_visible()


def test_one_machine_with_a_cycle_typed_into_the_grid(visitor):
    visitor.open_sample("Pottery kiln")
    expect(visitor.answer).to_contain_text("done by 102, with every deadline met")
    visitor.open_tab("Search on τ")
    expect(visitor.legend("m(τ)")).to_be_visible()

    visitor.open_tab("Precedences")
    visitor.edit_cell(0, 0.5, "Teapots")
    expect(visitor.page.get_by_role("alert")).to_contain_text("cycle: 'Teapots' before 'Teapots'")
    expect(visitor.button("Solve")).to_be_disabled()
    visitor.button("Discard the edit").click()
    visitor.page.get_by_text("Deadlines", exact=True).click()
    expect(visitor.page.get_by_role("alert")).to_have_count(0)
    expect(visitor.answer).to_contain_text("Out of date")
    visitor.button("Solve").click()
    expect(visitor.answer).to_have_text("8 loads done by 80. Proved best.")


def test_the_job_shop_in_every_view(visitor):
    page = visitor.page
    visitor.open_sample("Classic ft06")
    expect(visitor.answer).to_have_text("6 jobs done by 55. Proved best.")
    expect(visitor.legend("Critical path")).to_be_visible()
    visitor.open_tab("By job")
    expect(visitor.legend("M5")).to_be_visible()
    visitor.open_tab("Graph")
    expect(visitor.legend("Route of a job")).to_be_visible()
    assert visitor.download("Graph (GraphML)").count(b"<node ") == 36
    visitor.open_tab("Bottlenecks")
    visitor.button("Solve by shifting bottleneck").click()
    expect(page.get_by_text("Whole shop")).to_be_visible()

    visitor.open_tab("Day by day")
    expect(page.get_by_role("textbox", name="Length of a day")).to_have_value("43")
    page.get_by_role("button", name="Plan the days").click()
    expect(page.get_by_text("No backlog builds up over these 8 days")).to_be_visible()
