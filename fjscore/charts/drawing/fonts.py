"""Installed fonts for the letters that Matplotlib's own font lacks."""

import logging
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache, lru_cache
from typing import NamedTuple

from matplotlib.font_manager import findSystemFonts, fontManager
from matplotlib.ft2font import FT2Font

from fjscore.charts.drawing.chart import Chart

OWN_FONT = "DejaVu Sans"
PREFERRED = ("Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "Arial Unicode MS")
PLACEHOLDERS = ("lastresort", "adobeblank")  # these claim every letter, and draw none
SCRIPTS_NAMED = 3

# Many fonts for one script have no bold, and the regular weight serves well enough in a title.
logging.getLogger("matplotlib.font_manager").addFilter(
    lambda record: "Failed to find font weight" not in str(record.msg)
)


class Fonts(NamedTuple):
    families: tuple[str, ...]  # each letter is taken from the first that has it
    missing: frozenset[str]

    @property
    def caveat(self) -> str:
        if not self.missing:
            return ""
        scripts = ", ".join(sorted(set(map(_script, self.missing)))[:SCRIPTS_NAMED])
        return (
            f"Some characters ({scripts}) show as boxes, as no installed font has them. "
            "Install one that does, such as Noto Sans for that script, or save the chart as HTML."
        )


def fonts_for(chart: Chart) -> Fonts:
    return fonts_with_letters(_texts(chart))


def fonts_with_letters(texts: Iterable[str]) -> Fonts:
    letters = set("".join(texts))
    return _fonts_with(frozenset(filter(_is_drawn, letters)))


def _texts(chart: Chart) -> Iterator[str]:
    yield from (chart.title, chart.note)
    for panel in chart.panels:
        for axis in (panel.x, panel.y):
            yield from (axis.title, *(axis.ticks or {}).values())
        for layer in panel.layers:
            yield from (layer.name, *getattr(layer, "labels", ()))


def _is_drawn(letter: str) -> bool:
    is_selector = unicodedata.name(letter, "").startswith("VARIATION SELECTOR")
    return letter.isprintable() and not letter.isascii() and not is_selector


def _script(letter: str) -> str:
    if not unicodedata.category(letter).startswith(("L", "M")):
        return "symbols"
    first_word = unicodedata.name(letter, "other").split()[0]
    return first_word if first_word == "CJK" else first_word.title()


@lru_cache(maxsize=64)
def _fonts_with(letters: frozenset[str]) -> Fonts:
    families = [OWN_FONT]
    missing = letters - _found_in(fontManager.findfont(OWN_FONT), letters)
    if missing:
        has = {family: _found_in(file, missing) for family, file in _installed().items()}
        while len(has[best := max(has, key=lambda family: len(has[family] & missing))] & missing):
            families.append(best)
            missing -= has[best]
    return Fonts(tuple(families), missing)


def _found_in(file: str, letters: frozenset[str]) -> frozenset[str]:
    with suppress(OSError, RuntimeError):  # it has been removed, or is no outline font
        font = FT2Font(file)
        if font.scalable:
            return frozenset(letter for letter in letters if font.get_char_index(ord(letter)))
    return frozenset()


@cache
def _installed() -> dict[str, str]:
    """The plainest file of each family, the best families first."""
    # Matplotlib lists the fonts once, and never notices one that is installed later.
    for file in set(findSystemFonts()) - {font.fname for font in fontManager.ttflist}:
        with suppress(Exception):  # as Matplotlib does for a font that it cannot read
            fontManager.addfont(file)
    files: dict[str, str] = {}
    for font in sorted(
        fontManager.ttflist,
        key=lambda font: (
            PREFERRED.index(font.name) if font.name in PREFERRED else len(PREFERRED),
            "Sans" not in font.name,
            font.name,
            (font.style, font.weight) != ("normal", 400),
        ),
    ):
        if not font.name.replace(" ", "").lstrip(".").lower().startswith(PLACEHOLDERS):
            files.setdefault(font.name, font.fname)
    return files
