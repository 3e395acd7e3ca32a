"""One column of a table, and what kind of thing it holds."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from itertools import compress, filterfalse, islice
from typing import TYPE_CHECKING, Literal

import numpy as np

from fjscore.formats.errors import Unreadable, quoted
from fjscore.formats.table import names
from fjscore.formats.text.dates import is_date, weekday
from fjscore.formats.text.number_text import is_number
from fjscore.formats.text.placeholders import is_placeholder
from fjscore.formats.text.times import parse_exact_clock, seconds_in, split_date_time
from fjscore.model.arrays import BoolArray, FloatArray, IntArray, TextArray

if TYPE_CHECKING:
    from fjscore.formats.table.grid.packed import Packed

Kind = Literal["number", "clock", "date", "datetime", "weekday", "length", "text", "empty"]
TIME_KINDS: tuple[Kind, ...] = ("clock", "date", "datetime")
SAMPLE_SIZE = 200

ISO = re.compile(r"(?!0000)\d{4}-\d\d-\d\d(?:[ T]\d\d:\d\d(?::\d\d)?)?", re.ASCII)
_ANY_CLOCK = re.compile(r"\d+:\d\d(:\d\d([.,]\d+)?)?")
_MILITARY = re.compile(r"[0-2]\d[0-5]\d")


class Loose(list[str]):
    """A column's cells as a list. Large tables have ``Packed`` ones, with the same operations."""

    def joined(self) -> bytes:
        return "".join(self).encode()

    def distinct(self) -> tuple[list[str], IntArray]:
        """The different texts as they first appear, and which of them each cell holds."""
        code = {text: number for number, text in enumerate(dict.fromkeys(self))}
        return list(code), np.fromiter(map(code.__getitem__, self), np.int64, len(self))

    def only(self, rows: BoolArray) -> "Loose":
        return Loose(compress(self, rows.tolist()))

    def empty(self) -> BoolArray:
        return ~np.fromiter(map(bool, self), bool, len(self))

    def trimmed(self) -> TextArray:
        return np.array(list(map(str.strip, self)), dtype=object)

    def floats(self) -> FloatArray:
        """Raises ValueError unless every cell is a number as a program writes it."""
        return np.fromiter(map(float, self), np.float64, len(self))

    def iso_seconds(self) -> FloatArray:
        """Raises ValueError unless every cell is an ISO date or date-time in the calendar."""
        if not all(map(ISO.fullmatch, self)):
            raise ValueError("NumPy would take more spellings than these")
        return np.array(self, dtype="datetime64[s]").astype(np.float64)


@dataclass(frozen=True, eq=False)
class Column:
    name: str
    cells: "Loose | Packed"

    def __str__(self) -> str:
        return quoted(self.name)

    @cached_property
    def words(self) -> tuple[str, ...]:
        return names.words_of(self.name)

    def is_called(self, vocabulary: frozenset[str]) -> bool:
        return not vocabulary.isdisjoint(self.words)

    @cached_property
    def distinct(self) -> tuple[list[str], IntArray]:
        return self.cells.distinct()

    @cached_property
    def blank(self) -> BoolArray:
        texts, codes = self.distinct
        return np.array([not text.strip() for text in texts], dtype=bool)[codes]

    @cached_property
    def sample(self) -> list[str]:
        """Filled cells from all over the column."""
        spread = self.cells[:: len(self.cells) // SAMPLE_SIZE + 1]
        filled = list(filter(None, map(str.strip, spread)))
        return filled or list(filter(None, map(str.strip, self.distinct[0])))[:SAMPLE_SIZE]

    @property
    def varies(self) -> bool:
        """Whether some rows differ, be it only that one is empty."""
        return len(set(self.sample)) > 1 or len(set(map(str.strip, self.distinct[0]))) > 1

    @cached_property
    def stated(self) -> list[str]:
        """A sample without the likes of 'TBA' and '#N/A', though most cells be such."""
        stated = [text for text in self.sample if not is_placeholder(text)]
        if 2 * len(stated) < len(self.sample):
            texts = map(str.strip, self.distinct[0])
            stated = list(islice(filterfalse(is_placeholder, texts), SAMPLE_SIZE))
        return stated

    @cached_property
    def kind(self) -> Kind:
        """What most cells hold. Stray text does not outvote times: it makes bad rows."""
        counts = Counter(map(kind_of, self.stated or self.sample))
        if counts["datetime"]:
            counts["datetime"] += counts.pop("date", 0)
        text = counts.pop("text", 0)
        if not counts:
            return "text" if text else "empty"
        kind, count = counts.most_common(1)[0]
        return kind if 3 * count >= text else "text"

    @cached_property
    def is_military(self) -> bool:
        """Whether the numbers are clock times with no colon, as a leading zero gives away."""
        fitting = [cell for cell in self.stated if _MILITARY.fullmatch(cell)]
        return len(fitting) > 0.9 * len(self.stated) and any(cell[0] == "0" for cell in fitting)


def kind_of(text: str) -> Kind:
    text = text.strip()
    if not text:
        return "empty"
    if len(text) > 80:
        return "text"
    day, clock, _ = split_date_time(text)
    if is_date(day):
        return "datetime" if clock else "date"
    if is_number(text):
        return "number"
    if _ANY_CLOCK.fullmatch(text) or _reads(parse_exact_clock, text):
        return "clock"
    if weekday(text) is not None:
        return "weekday"
    return "length" if _reads(seconds_in, text) else "text"


def _reads(parse: Callable[[str], object], text: str) -> bool:
    try:
        parse(text)
    except Unreadable:
        return False
    return True
