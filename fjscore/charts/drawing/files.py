"""A chart as a file."""

import html
import io
import threading
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, NamedTuple

from fjscore.charts.drawing.chart import WIDTH, Chart, shortened
from fjscore.model import InputError

Size = tuple[int, int]  # width and height
SIDES = (300, 3000)

# Each format, with its media type.
FORMATS = {
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
    "html": "text/html",
}

_PAGE = """<!doctype html>
<html lang="en">
<head><meta charset="utf-8"><title>{title}</title></head>
<body style="font-family: sans-serif; margin: 1.5rem; background: white; color: #1c2430">
<h1 style="font-size: 1.2rem">{title}</h1>
{plot}
<p>{note}</p>
</body>
</html>
"""
_matplotlib_in_use = threading.RLock()  # its settings are global


class Page(NamedTuple):
    draw: Callable[[], Chart]
    caption: str


def export(chart: Chart, format: str, size: Size | None = None) -> bytes:
    """PNG, SVG, vector PDF, or an interactive HTML page that works offline.

    ``size`` is in pixels, at 96 an inch; a PNG has twice as many each way, to stay sharp.
    """
    if format not in FORMATS:
        raise InputError(f"A chart is saved as one of {', '.join(FORMATS)}, not as {format!r}.")
    if size and not SIDES[0] <= min(size) <= max(size) <= SIDES[1]:
        raise InputError("Each side of a chart must have from {} to {} pixels.".format(*SIDES))
    return _page(chart, size) if format == "html" else _picture(chart, format, size)


# Each library takes a while to import, so it is imported only when needed.


def _page(chart: Chart, size: Size | None) -> bytes:
    from fjscore.charts.drawing.with_plotly import CONFIG, plotly_figure

    figure = plotly_figure(chart)
    if size:
        figure = plotly_figure(replace(chart, height=size[1]), size[0] / WIDTH)
        figure.update_layout(width=size[0])
    plot = figure.to_html(CONFIG, full_html=False, include_plotlyjs=True)
    title, note = html.escape(chart.title), html.escape(chart.note)
    return _PAGE.format(title=title, plot=plot, note=note).encode()


def _picture(chart: Chart, format: str, size: Size | None) -> bytes:
    from fjscore.charts.drawing.with_matplotlib import DPI, matplotlib_figure, settings

    file = io.BytesIO()
    with matplotlib_set_to(settings(chart)):
        matplotlib_figure(chart, size).savefig(file, format=format, dpi=2 * DPI)
    return file.getvalue()


def export_pages(pages: Sequence[Page], size: tuple[float, float], title: str) -> bytes:
    """One PDF. Each page has its number and its caption at the foot."""
    from matplotlib.backends.backend_pdf import PdfPages

    from fjscore.charts.drawing.fonts import OWN_FONT
    from fjscore.charts.drawing.with_matplotlib import font_settings, matplotlib_figure, settings

    file = io.BytesIO()
    with (
        matplotlib_set_to(font_settings([OWN_FONT])),  # fonts are embedded as the file is closed
        PdfPages(file, metadata={"Title": title, "Creator": "fjscore"}) as document,
    ):
        for number, (draw, caption) in enumerate(pages, 1):
            parts = shortened(caption, 120), f"Page {number:,} of {len(pages):,}"
            with matplotlib_set_to(settings(chart := draw())):
                document.savefig(matplotlib_figure(chart, size, " · ".join(filter(None, parts))))
    return file.getvalue()


@contextmanager
def matplotlib_set_to(settings: dict[Any, Any]) -> Iterator[None]:
    from matplotlib import rc_context

    with _matplotlib_in_use, rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")  # the chart's note says so
        warnings.filterwarnings("ignore", "constrained_layout not applied")  # too small a size
        yield
