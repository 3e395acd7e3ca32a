"""Numbers as people type them: 1234.5, 1.234,5, $1,200 or 1 200 €."""

import re
from collections.abc import Iterable

from fjscore.formats.errors import Unreadable
from fjscore.formats.text.money import split_money


def _pattern(mark: str, separators: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}(?:[{separators}]\d{{3}})+|[1-9]\d?(?:[{separators}]\d\d)+,\d{{3}}"
    return re.compile(
        rf"[-+]?(?:(?:\d+|{grouped})(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+]?\d{{1,3}})?", re.ASCII
    )


_SPACES = " \u00a0\u202f\u2009'’"
_WRITTEN = {".": _pattern(".", "," + _SPACES), ",": _pattern(",", "." + _SPACES)}
_TO_PLAIN = {
    ".": str.maketrans("", "", "," + _SPACES),
    ",": str.maketrans(",", ".", "." + _SPACES),
}


def _bare(text: str) -> str:
    text = text.strip().replace("−", "-")
    if text.startswith("(") and text.endswith(")"):  # an accountant's minus
        text = "-" + text[1:-1].strip()
    return split_money(text)[0]


def plain_number(text: str, mark: str) -> str:
    """The number in the form that float and Fraction read, given its decimal mark."""
    if not _WRITTEN[mark].fullmatch(bare := _bare(text)):
        if is_number(text):
            raise Unreadable(f"does not use {mark!r} as its decimal mark, as the others do")
        raise Unreadable("is not a number")
    return bare.translate(_TO_PLAIN[mark])


def marks_that_fit(text: str) -> str:
    """The decimal marks under which the text is a number: '', '.', ',' or '.,'."""
    bare = _bare(text)
    return "".join(mark for mark, pattern in _WRITTEN.items() if pattern.fullmatch(bare))


def is_number(text: str) -> bool:
    return bool(marks_that_fit(text))


def evident_mark(texts: Iterable[str]) -> str | None:
    """The decimal mark that most of the telling texts use. 1,5 tells; 15 and 1,500 do not."""
    fits = [marks_that_fit(text) for text in texts if "." in text or "," in text]
    points, commas = fits.count("."), fits.count(",")
    return None if not points and not commas else "." if points >= commas else ","
