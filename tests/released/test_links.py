"""Addresses that users have shared, and the dashboard's environment."""

import runpy
from unittest import mock
from urllib.parse import parse_qsl, urlsplit

import pytest

from tests.released import internals
from tests.released.pinned import assert_keeps, digest, pins

LINKS = pins("links")


def query_in(link):
    return dict(parse_qsl(urlsplit(link).query))


def test_pages_keep_their_routes():
    inert = dict.fromkeys(("Page", "navigation", "set_page_config", "logo", "html"), mock.DEFAULT)
    with mock.patch.multiple("streamlit", **inert) as st:
        st["Page"].side_effect = lambda *_, **settings: settings
        runpy.run_path(str(internals.APP))
    pages = {page["url_path"]: page for page in st["navigation"].call_args.args[0]}
    assert {"solve", "compare", "learn", "experiments"} <= pages.keys()
    assert pages["solve"]["default"]


@pytest.mark.parametrize("link", LINKS["solve"])
def test_a_link_opens_the_same_instance_and_settings(link):
    instance, settings = internals.solve_link(query_in(link))
    assert_keeps({"digest": digest(instance), **settings}, LINKS["solve"][link])


@pytest.mark.parametrize("link", LINKS["learn"])
def test_a_link_opens_the_same_lesson(link):
    assert_keeps(internals.lesson_link(query_in(link)), LINKS["learn"][link])


def test_the_variable_that_names_a_dask_scheduler(monkeypatch):
    monkeypatch.setenv("FJSCORE_DASK", "tcp://scheduler.invalid:8786")
    assert internals.dashboard_dask_address() == "tcp://scheduler.invalid:8786"
