"""Letters that Matplotlib's own font lacks."""

import io
import warnings

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from matplotlib import rc_context
from matplotlib.font_manager import fontManager

from fjscore.charts.drawing import fonts
from fjscore.charts.drawing.chart import Axis, Chart, Panel
from fjscore.charts.drawing.files import export
from fjscore.charts.drawing.with_matplotlib import matplotlib_figure, settings

THAI, HINDI = "รถ", "बस"


def chart_of(*names):
    return Chart([Panel(Axis(0, 1), Axis(0, 2, ticks=dict(enumerate(names))), [])], 200)


def save_font(file, family, letters):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    pen.lineTo((250, 600))
    pen.lineTo((500, 0))
    pen.closePath()
    names, builder = [".notdef", "triangle"], FontBuilder(1000)
    builder.setupGlyphOrder(names)
    builder.setupCharacterMap(dict.fromkeys(map(ord, letters), "triangle"))
    builder.setupGlyf(dict.fromkeys(names, pen.glyph()))
    builder.setupHorizontalMetrics(dict.fromkeys(names, (600, 0)))
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": family, "styleName": "Regular"})
    builder.setupOS2()
    builder.setupPost()
    builder.save(file)


@pytest.fixture(autouse=True)
def only_a_thai_font_newly_installed(monkeypatch, tmp_path):
    own = [font for font in fontManager.ttflist if "mpl-data" in font.fname]
    save_font(file := str(tmp_path / "thai.ttf"), "Trial Thai", THAI)
    monkeypatch.setattr(fontManager, "ttflist", own)
    monkeypatch.setattr(fonts, "findSystemFonts", lambda: [file])
    caches = (fonts._installed, fonts._fonts_with)
    for cache in caches:
        cache.cache_clear()
    yield
    for cache in caches:
        cache.cache_clear()


def test_an_installed_font_supplies_the_letters():
    chart = chart_of(THAI, "Büro حافلة")
    assert fonts.fonts_for(chart) == (("DejaVu Sans", "Trial Thai"), frozenset())
    with rc_context(settings(chart)), warnings.catch_warnings():
        warnings.filterwarnings("error", "Glyph")
        figure = matplotlib_figure(chart)
        figure.savefig(io.BytesIO(), format="png")
    assert not figure.legends


def test_the_chart_says_which_script_no_font_has():
    assert b"(Devanagari) show as boxes" in export(chart_of(THAI, HINDI), "svg")
