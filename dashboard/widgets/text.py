"""Words on the page. They go out as escaped HTML: Streamlit would read Markdown in users' text."""

import re
from collections.abc import Sequence
from html import escape
from typing import Literal

import streamlit as st

Tone = Literal["info", "good", "warning", "error"]


def title(text: str) -> None:
    st.html(f'<h1 class="fj-title">{escape(text)}</h1>')


def section(text: str) -> None:
    st.html(f'<h2 class="fj-section">{escape(text)}</h2>')


def quiet(text: str, width: Literal["stretch", "content"] = "stretch") -> None:
    if text:
        st.html(f'<p class="fj-quiet">{escape(text)}</p>', width=width)


def entry(name: str, detail: str) -> None:
    st.html(f'<p class="fj-entry">{escape(name)}</p><p class="fj-quiet">{escape(detail)}</p>')


def notice(text: str, tone: Tone = "info") -> None:
    role = "alert" if tone == "error" else "note"
    st.html(f'<div class="fj-card fj-notice fj-{tone}" role="{role}">{escape(text)}</div>')


def caveat(text: str) -> None:
    st.html(f'<p class="fj-caveat" role="note"><strong>Caveat</strong> {escape(text)}</p>')


def literal(text: str) -> str:
    """For a widget's label, which is Markdown. A word joiner keeps addresses from being linked."""
    escaped = re.sub(r"[!-/:-@\[-`{-~]", r"\\\g<0>", " ".join(text.split()))
    return re.sub(r"(?<=\w)(?=\\[:@]\S)|(?<=www)(?=\\\.)", "\u2060", escaped)


def table(header: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
    def line(tag: str, cells: Sequence[str]) -> str:
        return "<tr>" + "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells) + "</tr>"

    body = "".join(line("td", row) for row in rows)
    st.html(f'<table class="fj-plain-table">{line("th", header)}{body}</table>')


def card(sentence: str, detail: str, figures: dict[str, str], tone: Tone, flag: str = "") -> None:
    """A sentence in large type, a line beneath it, and a few figures beside."""
    flagged = f'<span class="fj-flag">{escape(flag)}</span> ' if flag else ""
    listed = "".join(
        f"<div><dt>{escape(name)}</dt><dd>{escape(value)}</dd></div>"
        for name, value in figures.items()
    )
    st.html(
        f'<div class="fj-card fj-answer fj-{tone}"><div class="fj-words">'
        f'<p class="fj-sentence" role="status">{flagged}{escape(sentence)}</p>'
        f'<p class="fj-quiet">{escape(detail)}</p></div><dl class="fj-figures">{listed}</dl></div>'
    )


def duration(seconds: float) -> str:
    if seconds < 0.001:
        return "< 1 ms"
    return f"{seconds * 1000:.0f} ms" if seconds < 0.9995 else f"{seconds:,.1f} s"
