"""Pages of text and boxes, as a PDF. Places are in pixels from the top left corner.

Matplotlib's own text objects take too long for the many thousand cells of a season's plan, so the
pages go straight to its renderer.
"""

import io
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from typing import Any, NamedTuple

from matplotlib import rcParams
from matplotlib.artist import Artist
from matplotlib.backends.backend_pdf import PdfFile, PdfPages, RendererPdf
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.files import matplotlib_set_to
from fjscore.charts.drawing.fonts import fonts_with_letters
from fjscore.charts.drawing.with_matplotlib import DPI, POINTS, font_settings

_JOINERS = "\u200c\u200d"


class Style(NamedTuple):
    size: float
    colour: str = palette.INK
    bold: bool = False


class Text(NamedTuple):
    """One line, on the baseline ``y``."""

    x: float
    y: float
    text: str
    style: Style


class Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    colour: str


Page = list[Text | Box]


class Typesetter:
    """``caveat`` names the letters that no font has.

    With ``helvetica``, Western text is set in that font, which every PDF reader has. It takes a
    fraction of the time of an embedded one.
    """

    def __init__(self, caveat: str, helvetica: bool) -> None:
        self.caveat, self._helvetica = caveat, helvetica
        self._ruler = RendererPdf(PdfFile(io.BytesIO()), 72, 1, 1)
        self._advance = cache(self._measure)
        self._fonts: dict[tuple[float, bool, bool], FontProperties] = {}

    def width(self, text: str, style: Style, within: str = "") -> float:
        """A line has one font, so a part of it is measured ``within`` the whole."""
        is_core = self._is_core(within or text)
        return style.size * sum(self._advance(_printable(c), style.bold, is_core) for c in text)

    def wrapped(self, text: str, style: Style, room: float) -> list[str]:
        """Nothing is cut off: a word too long for a line goes on in the next."""
        text, lines, used = "".join(map(_printable, text)), [""], 0.0
        space = self.width(" ", style, text)
        for word in text.split():
            whole = self.width(word, style, text)
            for nth, part in enumerate([word] if whole <= room else word):
                needed = whole if part == word else self.width(part, style, text)
                spaced = bool(lines[-1]) and not nth
                if lines[-1] and used + space * spaced + needed > room:
                    lines.append(part)
                    used = needed
                else:
                    lines[-1] += " " * spaced + part
                    used += space * spaced + needed
        return lines

    def font_for(self, text: str, size: float, bold: bool) -> FontProperties:
        """It also sets Matplotlib to use that kind of font next."""
        return self._font(size, bold, self._is_core(text))

    def pdf(self, pages: Iterable[Page], size: tuple[float, float], title: str) -> bytes:
        file = io.BytesIO()
        with PdfPages(file, metadata={"Title": title, "Creator": "fjscore"}) as document:
            for page in pages:
                figure = Figure((size[0] / DPI, size[1] / DPI), DPI, facecolor="white")
                figure.add_artist(_PageArtist(page, size[1], self))
                document.savefig(figure)
        return file.getvalue()

    def _is_core(self, text: str) -> bool:
        return self._helvetica and _is_western(text)

    def _font(self, size: float, bold: bool, is_core: bool) -> FontProperties:
        rcParams["pdf.use14corefonts"] = is_core
        if (key := (size, bold, is_core)) not in self._fonts:
            family, plain = ("Helvetica", "medium") if is_core else (None, "normal")
            weight = "bold" if bold else plain
            self._fonts[key] = FontProperties(family=family, size=size, weight=weight)
        return self._fonts[key]

    def _measure(self, letter: str, bold: bool, is_core: bool) -> float:
        measure, font = self._ruler.get_text_width_height_descent, self._font(100, bold, is_core)
        return (measure(f"|{letter}|", font, False)[0] - measure("||", font, False)[0]) / 100


@contextmanager
def typesetter(texts: Iterable[str]) -> Iterator[Typesetter]:
    """For these texts. If many are not Western, all get the same embedded fonts."""
    distinct = set(texts)
    fonts = fonts_with_letters(distinct)
    helvetica = sum(not _is_western(text) for text in distinct) <= len(distinct) / 50
    with matplotlib_set_to(font_settings(fonts.families)):
        yield Typesetter(fonts.caveat.replace(", or save the chart as HTML", ""), helvetica)


def _is_western(text: str) -> bool:
    return text.isascii() or len(text.encode("cp1252", "ignore")) == len(text)


def _printable(letter: str) -> str:
    """Joiners print nothing, but some scripts need them."""
    return letter if letter.isprintable() or letter in _JOINERS else " "


class _PageArtist(Artist):
    def __init__(self, parts: Sequence[Text | Box], height: float, setter: Typesetter) -> None:
        super().__init__()
        self._parts, self._height, self._setter = parts, height, setter

    def draw(self, renderer: Any) -> None:
        context = renderer.new_gc()
        context.set_linewidth(0)
        for part in self._parts:
            x, y = part.x * POINTS, (self._height - part.y) * POINTS
            if isinstance(part, Box):
                place = Affine2D().scale(part.width * POINTS, -part.height * POINTS).translate(x, y)
                renderer.draw_path(context, Path.unit_rectangle(), place, to_rgb(part.colour))
            elif part.text:
                size, colour, bold = part.style
                context.set_foreground(colour)
                font = self._setter.font_for(part.text, size * POINTS, bold)
                renderer.draw_text(context, x, y, part.text, font, 0)
        context.restore()
