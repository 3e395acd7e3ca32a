"""The charts of places, and what every chart keeps clear of."""

from itertools import combinations

import pytest

BOXES = "parts => parts.map(part => part.getBoundingClientRect().toJSON()).filter(box => box.width)"


def boxes(page, selector):
    return page.locator(selector).evaluate_all(BOXES)


def overlap(one, other):
    ends = (("left", "right"), ("top", "bottom"))
    return all(max(one[low], other[low]) + 1 < min(one[high], other[high]) for low, high in ends)


def test_a_duty_is_followed_on_the_map_and_through_the_day(staying_visitor):
    visitor = staying_visitor
    visitor.open_sample("Town buses")
    visitor.legend("Empty running").wait_for()
    visitor.open_tab("Map")
    visitor.page.locator(".textpoint", has_text=" km").wait_for()
    visitor.choose("Duty", "West bus 3")
    visitor.settle()
    assert b"Map of West bus 3" in _saved_page(visitor)
    visitor.open_tab("Time and distance")
    visitor.page.get_by_text("A sloping line is a journey").wait_for()
    visitor.settle()  # a list that opens in mid-drawing may be built again under the pointer
    visitor.choose("Duties", "East bus 4")
    visitor.page.keyboard.press("Escape")
    visitor.legend("East bus 4").wait_for()
    visitor.open_tab("Schedule")


def _saved_page(visitor):
    visitor.page.locator(".st-key-save-corner-map button:visible").click()
    visitor.page.get_by_role("dialog").get_by_role("button", name="HTML").wait_for()
    page = visitor.download("HTML")
    visitor.page.get_by_role("dialog").get_by_role("button", name="Close").click()
    return page


@pytest.mark.parametrize("width", [1280, 390])
def test_the_toolbar_covers_nothing_and_no_ticks_collide(staying_visitor, width):
    visitor, page = staying_visitor, staying_visitor.page
    page.set_viewport_size({"width": 1280, "height": 720})
    visitor.open_sample("Drivers with meal breaks")
    visitor.legend("Break").wait_for()
    page.set_viewport_size({"width": width, "height": 720})
    assert_nothing_is_covered(visitor, ".fjb-toolbar button")
    page.set_viewport_size({"width": 1280, "height": 720})
    visitor.open_tab("Time and distance")
    page.locator(".modebar-btn").first.wait_for(state="attached")
    page.set_viewport_size({"width": width, "height": 720})
    assert_nothing_is_covered(visitor, ".modebar-btn")
    page.set_viewport_size({"width": 1280, "height": 720})
    visitor.open_tab("Schedule")


def assert_nothing_is_covered(visitor, toolbar):
    page = visitor.page
    page.locator(".main-svg").first.wait_for()
    visitor.settle()
    for _ in range(100):  # a chart follows the window's width a moment later
        if boxes(page, ".main-svg")[0]["width"] < page.viewport_size["width"]:
            break
        page.wait_for_timeout(100)
    buttons = boxes(page, f"{toolbar}, [class*=st-key-save-corner-] button")
    ticks = boxes(page, ".xtick text, .x2tick text")
    covered = [*ticks, *boxes(page, ".legend .traces, .fjb-entry, .barlayer .point")]
    assert len(buttons) > 2 and len(ticks) > 2
    assert not any(overlap(button, part) for button in buttons for part in covered)
    assert not any(overlap(*pair) for pair in combinations(ticks, 2))
