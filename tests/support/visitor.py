"""What a person does on a page, by the names that they see."""


class Visitor:
    def __init__(self, page):
        self.page = page
        self.answer = page.locator(".fj-sentence")

    def wait_for(self, part, gone=False):
        """Fails at once, and not at the end of its patience, if the page has gone blank."""
        if gone:
            part.first.wait_for(state="detached")
        else:
            part.or_(self.page.locator("#root:empty")).first.wait_for(state="attached")
        assert not self.is_blank(), "the page has gone blank"

    def is_blank(self):
        return self.page.locator("#root:empty").count() > 0

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def settle(self):
        """Old widgets linger, beside their replacements, until the page has been redrawn."""
        self.page.locator("[data-test-script-state=notRunning]").wait_for()
        self.page.locator("[data-stale=true]").first.wait_for(state="detached")

    def figure(self, name):
        return self.page.locator(f".fj-figures dt:text-is('{name}') + dd")

    def open_tab(self, name):
        self.page.get_by_role("tab", name=name, exact=True).click()

    def choose(self, label, option):
        field = self.page.get_by_role("combobox", name=label)
        field.hover()  # scrolling to it would close a list that had just opened
        self.page.evaluate("new Promise(requestAnimationFrame)")
        field.click()
        self.page.get_by_role("option", name=option).click()

    def switch(self, rule):
        """One that has not been used yet is folded away."""
        label = self.page.get_by_test_id("stSidebar").get_by_text(rule, exact=True)
        self.settle()
        if not label.is_visible():
            self.page.get_by_text("Add a rule").click()
        label.click()

    def fill(self, label, text):
        field = self.page.locator(f"input[aria-label='{label}']")
        field.nth(1).wait_for(state="detached")  # an old one lingers while the page is redrawn
        field.fill(text)
        field.press("Enter")

    def upload(self, name, data):
        self.page.get_by_role("radio", name="Upload").click()
        file = {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        self.page.locator("input[type=file]").set_input_files(file)

    def download(self, label):
        if not self.button(label).is_visible():
            self.page.get_by_role("button", name="Download").first.click()
        with self.page.expect_download() as download:
            self.button(label).click()
        return download.value.path().read_bytes()

    def open_sample(self, title):
        """Waits for its answer."""
        field = self.page.get_by_role("combobox", name="Sample")
        field.click()
        field.fill(title)  # the list holds only the options that are in view
        self.page.get_by_role("option", name=title).click()
        self.page.locator(".fj-title", has_text=title).wait_for()
        self.answer.filter(has_text="Proved best.").wait_for()

    def legend(self, name):
        return self.page.locator(".legendtext").get_by_text(name, exact=True)

    def edit_cell(self, row, share, text):
        """Type into the first grid: in a row from 0, at a share of the grid's width."""
        self.page.get_by_test_id("glide-cell-1-0").first.wait_for(state="attached")
        grid = self.page.locator(".dvn-scroller").first
        grid.dblclick(position={"x": share * grid.bounding_box()["width"], "y": 52 + 35 * row})
        editor = self.page.locator(".gdg-input")
        editor.fill(text)
        editor.press("Enter")
