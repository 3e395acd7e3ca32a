"""One server and one browser for all browser tests in a process, and a fresh visitor for each.

They end with this package, as Playwright keeps an event loop running that would trip other tests.
"""

import re
import shutil
from pathlib import Path
from urllib.parse import urlsplit

import pytest

from tests.support.server import dashboard_server
from tests.support.visitor import Visitor
from tests.support.waiting import PATIENCE

BROWSERS = ("chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome")


@pytest.fixture(scope="package")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    api.expect.set_options(timeout=PATIENCE * 1000)
    with api.sync_playwright() as playwright:
        paths = [*map(shutil.which, BROWSERS), playwright.chromium.executable_path]
        found = next((path for path in paths if path and Path(path).exists()), None)
        if not found:
            pytest.skip("no browser: install Chromium, or run `playwright install chromium`")
        browser = playwright.chromium.launch(executable_path=found)
        yield browser
        browser.close()


@pytest.fixture(scope="package")
def address(browser, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dashboard")
    with dashboard_server(folder) as (_, address):
        yield address
    assert "Traceback" not in (folder / "errors.log").read_text()


@pytest.fixture(scope="package")
def context(browser):
    """Shared, so that scripts are cached. Its time zone is not UTC, to catch shifted times."""
    context = browser.new_context(
        viewport={"width": 1280, "height": 720}, timezone_id="America/Los_Angeles"
    )
    context.set_default_timeout(PATIENCE * 1000)
    yield context
    context.close()


@pytest.fixture
def visitor(context, address):
    yield from visit(context, address)


@pytest.fixture
def visitor_with_a_link(context, address):
    """For tests that begin at an address of their own, which spares them one loading."""
    yield from visit(context, address, first_screen=False)


@pytest.fixture(scope="module")
def staying_visitor(context, address):
    """For tests that each begin by opening an instance, as loading the page is their main cost."""
    yield from visit(context, address)


def is_fault(message):
    """Opened at /learn, Streamlit looks for its server under that path too, and gets a 404."""
    probe = re.search(r"/\w+/_stcore/(health|host-config)$", urlsplit(message.location["url"]).path)
    return message.type == "error" and not probe


def visit(context, address, first_screen=True):
    """Someone with a sample open. The page must not throw, log an error or ask another host."""
    page, faults = context.new_page(), []
    own = (address, "data:", "blob:", "file:")
    page.on("pageerror", faults.append)
    page.on("console", lambda message: is_fault(message) and faults.append(message.text))
    page.on("request", lambda request: request.url.startswith(own) or faults.append(request.url))
    if first_screen:
        page.goto(f"{address}/?sample=tour-guides")
        crash = page.get_by_test_id("stException")
        page.get_by_text("Proved best.").or_(crash).wait_for()
        assert not crash.count(), "the first screen crashed: see the server's errors.log"
    yield (visitor := Visitor(page))
    blank = visitor.is_blank()
    page.close()
    assert not faults
    assert not blank
