"""The columns of a table that hold a rule's field, read by the field's kind."""

import math
from collections.abc import Callable, Collection
from typing import Any

import numpy as np

from fjscore.formats.errors import Unreadable
from fjscore.formats.options import MOST_MACHINES
from fjscore.formats.table import names
from fjscore.formats.table.cells.ids import name_lists
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.roles.roles import Roles, Test, called
from fjscore.formats.text.number_text import is_number, plain_number
from fjscore.formats.text.spells import Spell, looks_like_spells, parse_spells
from fjscore.formats.text.times import exact_length, parse_instant
from fjscore.model import InputError, TimeScale
from fjscore.model.limits import LARGEST_TIME
from fjscore.rules.rule import Field, Heading, Kind

FROM = called("from start begin begins von beginn", but="to")
TO = called("to until end ends finish bis ende", but="from")


def headed(heading: Heading) -> Test:
    """Whether a column's name gives it the heading's role."""
    wanted = [frozenset(word.split("+")) for word in heading.words.split()]
    barred = frozenset(heading.but.split())
    return lambda column: (
        any(words.issubset(column.words) for words in wanted) and not column.is_called(barred)
    )


def find_columns(field: Field, roles: Roles) -> list[Column | None]:
    """One for each heading. Spells are a column of text, or one spell as a from and a to."""
    if field.kind is not Kind.SPELLS:
        return [roles.one(heading.role, headed(heading)) for heading in field.headings]
    role, is_own = field.headings[0].role, headed(field.headings[0])
    return [
        roles.one(f"{role} from", lambda column: is_own(column) and FROM(column)),
        roles.one(f"{role} to", lambda column: is_own(column) and TO(column)),
        roles.one(role, lambda c: is_own(c) and any(map(looks_like_spells, c.sample))),
    ]


class RuleCells:
    """Reads a field's value for each row. A bad cell is added to the faults.

    ``known`` are names that a list may hold, which are kept whole even with spaces in them.
    """

    def __init__(self, cells: Cells, scale: TimeScale, known: Collection[str] = ()) -> None:
        self.cells, self.scale, self.known = cells, scale, known

    def values(self, field: Field, columns: list[Column | None]) -> list[Any]:
        readers: dict[Kind, Callable[..., list[Any]]] = {
            Kind.WHOLE: self._wholes,
            Kind.LIMIT: lambda column: self._lengths(column, math.floor),
            Kind.GAP: lambda column: self._lengths(column, math.ceil),
            Kind.WINDOW: self.windows,
            Kind.SPELLS: self._spells,
            Kind.NAME: lambda column: [text or None for text in column.cells.trimmed()],
            Kind.NAMES: lambda column: [own or None for own in name_lists(column, self.known)],
        }
        if not any(columns):
            return [field.unset] * len(self.cells.grid)
        return [field.unset if v is None else v for v in readers[field.kind](*columns)]

    def windows(self, first: Column | None, last: Column | None) -> list[Spell | None]:
        """An empty side is open."""
        begin, end = (
            self.cells.parsed(column, self._worded(parse_instant))
            if column
            else np.full(len(self.cells.grid), np.nan)
            for column in (first, last)
        )
        if last:
            cause = "is before the start; past midnight, write 30:00 for 06:00"
            self.cells.faults.add(end < begin, last, cause)
        given = ~(np.isnan(begin) & np.isnan(end))
        begin, end = np.fmax(begin, -LARGEST_TIME), np.fmin(end, LARGEST_TIME)
        return [(int(b), int(e)) if g else None for b, e, g in zip(begin, end, given, strict=True)]

    def _spells(
        self, first: Column | None, last: Column | None, written: Column | None
    ) -> list[tuple[Spell, ...]]:
        spells = [(own,) if own else () for own in self.windows(first, last)]
        if not written:
            return list(spells)
        found: dict[str, tuple[Spell, ...]] = {}

        def read(text: str) -> float:
            try:
                found[text.strip()] = parse_spells(text, self.scale)
            except InputError as error:
                raise Unreadable(f"cannot be read: {error}".rstrip(".")) from None
            return 0

        self.cells.parsed(written, read)
        texts = written.cells.trimmed()
        return [own + found.get(text, ()) for own, text in zip(spells, texts, strict=True)]

    def _wholes(self, column: Column) -> list[int | None]:
        counts = self.cells.numbers(column, math.inf)
        unfit = (counts < 0) | (counts > MOST_MACHINES) | (counts > np.floor(counts))
        self.cells.faults.add(unfit, column, f"is not a whole number from 0 to {MOST_MACHINES:,}")
        return [int(count) if math.isfinite(count) else None for count in counts]

    def _lengths(self, column: Column, rounded: Callable[[Any], int]) -> list[int | None]:
        unit, mark = names.unit_in(column.words), self.cells.decimal_mark(column)
        suffix = next((word for word, size in names.UNITS.items() if size == unit), "")

        def length(text: str, scale: TimeScale) -> int:
            if is_number(text):
                text = plain_number(text, mark) + ("" if scale.kind == "number" else suffix)
            return rounded(exact_length(text, scale))

        found = self.cells.parsed(column, self._worded(length))
        return [None if math.isnan(value) else int(value) for value in found]

    def _worded(self, parse: Callable[[str, TimeScale], Any]) -> Callable[[str], float]:
        """These parsers word a whole sentence, and a bad row needs what follows the cell's text."""

        def read(text: str) -> float:
            try:
                return float(parse(text, self.scale))
            except InputError as error:
                if isinstance(cause := error.__context__, Unreadable):
                    raise cause from None
                step = self.scale.length(1)
                raise Unreadable(f"is finer than the jobs' steps of {step}") from None

        return read
