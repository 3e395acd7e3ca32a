"""The script that Streamlit runs: the frame that all pages share."""

from importlib import import_module
from pathlib import Path

import streamlit as st

from dashboard.keeping.session import keeping
from dashboard.widgets.poller import polling

ASSETS = Path(__file__).with_name("assets")
PAGES = ("solve", "compare", "learn", "experiments")


def page(name: str) -> st.Page:
    """A page's module is loaded when it is first opened, which keeps the first screen quick."""

    def show() -> None:
        getattr(import_module(f"dashboard.{name}.page"), f"{name}_page")()

    return st.Page(show, title=name.capitalize(), url_path=name, default=name == PAGES[0])


icon, logo = ((ASSETS / name).read_text(encoding="utf-8") for name in ("icon.svg", "logo.svg"))
st.set_page_config("fjscore", icon, layout="wide", initial_sidebar_state=310)
st.logo(logo, size="large", icon_image=icon)
st.html(ASSETS / "style.css")
with keeping(), polling():
    st.navigation([page(name) for name in PAGES], position="top").run()
