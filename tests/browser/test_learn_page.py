"""The Learn page in a real browser."""

import pytest

from fjscore.lessons.catalogue import LESSONS, animation_of, heading

expect = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed").expect

# Presses Next to the end. For each step: the sentence, the line, and where everything is.
PLAY = """player => {
    const seen = [], parts = ".fj-plot, .fj-code, .fj-said, .fj-controls";
    for (let step = 1; step <= player.dataset.steps; step++) {
        const boxes = [...player.querySelectorAll(parts)].map(e => e.getBoundingClientRect());
        const lines = [...player.querySelectorAll(".fj-code li")];
        seen.push([
            player.querySelector(".fj-said").textContent,
            lines.findIndex(line => line.ariaCurrent === "true"),
            boxes.every(b => b.top >= 0 && b.bottom <= innerHeight && b.right <= innerWidth),
            JSON.stringify(boxes),
            [...player.querySelectorAll(".fj-plot svg")].every(svg => svg.childElementCount),
        ]);
        player.querySelector("[data-does=next]").click();
    }
    return seen;
}"""


def test_every_lesson_plays_to_its_end_in_view_and_holds_still(visitor):
    page = visitor.page
    page.get_by_role("link", name="Learn").click()
    for number, (key, lesson) in enumerate(LESSONS.items()):
        frames = animation_of(lesson.example()).frames
        if number:
            visitor.button(f"On to lesson {heading(key)}").click()
        expect(page.locator(".fj-said")).to_have_text(frames[0].sentence)
        sentences, lines, in_view, boxes, drawn = zip(
            *page.locator(".fj-player").evaluate(PLAY), strict=True
        )
        assert list(zip(sentences, lines, strict=True)) == [(f.sentence, f.line) for f in frames]
        assert all(in_view) and all(drawn) and len(set(boxes)) == 1, key
        expect(page.locator(".katex-display")).to_have_count(1)
        expect(page.locator(".katex-error")).to_have_count(0)


def test_a_lecturer_follows_a_link_edits_presents_and_sets_exercises(visitor_with_a_link, address):
    visitor = visitor_with_a_link
    page = visitor.page
    said, count = page.locator(".fj-said"), page.locator(".fj-count")
    page.goto(f"{address}/learn?lesson=weights&jobs=<b>x</b>:0:5:4,B:3:8:6,C:6:11:4&step=3")
    expect(said).to_contain_text("Skipping <b>x</b> keeps best(0) = 0.")
    visitor.button("Back").click()
    expect(count).to_have_text("Step 2 of 10")
    page.get_by_role("slider", name="Step").fill("8")
    visitor.button("Play").click()
    expect(said).to_contain_text("The best schedule is <b>x</b> and C, worth 8.")
    page.wait_for_url("**step=10")

    page.get_by_role("button", name="Edit jobs").click()
    visitor.edit_cell(1, 0.9, "9")
    expect(said).to_contain_text("The best schedule is B, worth 9.")
    visitor.edit_cell(1, 0.7, "2")
    expect(page.get_by_role("alert")).to_contain_text("its end must come after its start")
    page.locator(".fj-title").click()

    page.get_by_role("button", name="Present").click()
    expect(page.get_by_role("combobox", name="Lesson")).to_be_hidden()
    assert said.evaluate("said => parseFloat(getComputedStyle(said).fontSize)") > 20
    page.keyboard.press("Home")
    page.keyboard.press("PageDown")
    expect(count).to_contain_text("Step 2 of")
    page.keyboard.press("Escape")

    visitor.open_tab("Beat the solver")
    visitor.button("C").click()
    expect(said).to_contain_text("C goes on machine 1.")
    visitor.button("B").click()
    expect(said).to_contain_text("B does not fit.")
    visitor.button("Hint").click()
    expect(said).to_contain_text("does without C")
    visitor.button("C").click()
    expect(said).to_contain_text("C is taken off.")
    visitor.button("B").click()
    expect(said).to_contain_text("That matches the optimum.")

    visitor.open_tab("Exercise sheets")
    with page.expect_download() as download:
        page.get_by_role("button", name="Answer key").click()
    assert download.value.path().read_text().count("The best schedule is") == 3

    visitor.open_tab("Find a counterexample")
    expect(said).to_contain_text("gave a counterexample")
    visitor.button("Open it in its lesson").click()
    expect(count).to_contain_text("Step 1 of")
    visitor.button("Last").click()
    expect(said).to_contain_text("which ignores the weights, earns only")

    page.goto(f"{address}/learn?lesson=flow&set.machines=[a](b)")
    expect(page.get_by_role("note")).to_contain_text("The link was not followed.")
    expect(count).to_have_text("Step 1 of 9")
