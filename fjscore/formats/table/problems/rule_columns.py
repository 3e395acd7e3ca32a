"""The columns of a table that hold a rule's field, read by the field's kind."""

import math
from collections.abc import Callable, Collection
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np

from fjscore.formats.errors import NeedsOption, Unreadable, quoted
from fjscore.formats.options import MOST_MACHINES
from fjscore.formats.table import names
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.faults import row_ranges
from fjscore.formats.table.phrases import phrases
from fjscore.formats.table.problems.ids import name_lists
from fjscore.formats.table.roles.roles import Roles, Test, called, matching
from fjscore.formats.text.number_text import is_number, plain_number
from fjscore.formats.text.spells import Spell, is_a_day, looks_like_spells, parse_spells
from fjscore.formats.text.times import exact_length, parse_instant
from fjscore.model import InputError, TimeScale
from fjscore.model.arrays import FloatArray
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.limits import LARGEST_TIME, LARGEST_VALUE
from fjscore.model.numbers import plain
from fjscore.model.time_scale import DAY
from fjscore.rules.rule import Field, Heading, Kind, Record

FROM = called("from start begin begins von beginn", but="to")
TO = called("to until end ends finish bis ende", but="from")
_LEAVE = phrases("leave vacation vacations holiday holidays urlaub conge conges vacaciones ferias")
_LENGTHS = ("number", "length", "clock")
_HOLDS = {Kind.NUMBER: ("number",), Kind.GAP: _LENGTHS, Kind.LIMIT: _LENGTHS}
_BESIDE = phrases("number no nr num of total the de anzahl nombre numero count")


def _has(words: str, heading: Heading) -> Test:
    wanted, barred = phrases(words), frozenset(heading.but.split())
    return lambda column: (
        (
            wanted.make_up(column.words, _BESIDE.words)
            if heading.alone
            else wanted.found_in(column.words)
        )
        and not column.is_called(barred)
    )


def headed(heading: Heading) -> Test:
    """Whether a column's name gives it the heading's role."""
    return _has(heading.words.replace("|", " "), heading)


def heading_tests(heading: Heading) -> list[Test]:
    """From surest to weakest."""
    return [_has(words, heading) for words in heading.words.split("|")]


def guessed(heading: Heading) -> Test:
    return _has(heading.guesses, heading)


def find_columns(field: Field, roles: Roles) -> list[Column | None]:
    """One for each heading. Spells are a column of text, or one spell as a from and a to."""
    first = field.headings[0]
    if first.tentative:
        fitting = [c for c in roles.free if c.kind in _HOLDS.get(field.kind, (c.kind,))]
        roles[first.role] = matching(fitting, heading_tests(first))[:1]
    if field.kind is not Kind.SPELLS:
        return [roles.one(heading.role, *heading_tests(heading)) for heading in field.headings]
    role, is_own = first.role, headed(first)
    return [
        roles.one(f"{role} from", lambda column: is_own(column) and FROM(column)),
        roles.one(f"{role} to", lambda column: is_own(column) and TO(column)),
        roles.one(role, lambda c: is_own(c) and any(map(looks_like_spells, c.sample))),
    ]


def record_columns(record: Record, roles: Roles) -> list[Column | None]:
    return [
        roles.one(
            part.headings[0].role, *heading_tests(part.headings[0]), required=record.requires(part)
        )
        for part in record.parts
    ]


def records_by_row(record: Record, columns: list[Column | None], reader: "RuleCells") -> list[Any]:
    pairs = list(zip(record.parts, columns, strict=True))
    reader.cells.faults.optional.update(c for part, c in pairs if c and not record.requires(part))
    values = (reader.values(part, [column]) for part, column in pairs)
    return [record.build(*row) for row in zip(*values, strict=True)]


class RuleCells:
    """Reads a field's value for each row. A bad cell is added to the faults.

    ``known`` are names that a list may hold, which are kept whole even with spaces in them.
    """

    def __init__(self, cells: Cells, scale: TimeScale, known: Collection[str] = ()) -> None:
        self.cells, self.scale, self.known = cells, scale, known

    def values(self, field: Field, columns: list[Column | None]) -> list[Any]:
        readers: dict[Kind, Callable[..., list[Any]]] = {
            Kind.WHOLE: self._wholes,
            Kind.NUMBER: self._amounts,
            Kind.LIMIT: lambda column: self.lengths(column, math.floor),
            Kind.GAP: lambda column: self.lengths(column, math.ceil),
            Kind.WINDOW: self.windows,
            Kind.SPELLS: self.spells,
            Kind.NAME: lambda column: [text or None for text in column.cells.trimmed()],
            Kind.NAMES: lambda column: [own or None for own in name_lists(column, self.known)],
        }
        if not any(columns):
            return [field.unset] * len(self.cells.grid)
        return [field.unset if v is None else v for v in readers[field.kind](*columns)]

    def tentative_values(self, field: Field, columns: list[Column | None]) -> list[Any]:
        """Nobody asked for the column, so a cell that cannot be read counts as empty."""
        grid, unset = self.cells.grid, [field.unset] * len(self.cells.grid)
        if not (column := columns[0]):
            return unset
        aside = Cells(replace(grid, overfull=()), None, self.cells.notes)
        aside.faults.optional.add(column)
        where = f"{column} in {quoted(grid.name)}" if field.owner == "machine" else str(column)
        name = f"{grid.name}: {column.name}" if field.owner == "machine" else column.name
        choices = [Choice("Leave it out", {"ignore": [name]})]
        try:
            values = RuleCells(aside, self.scale, self.known).values(field, columns)
        except NeedsOption as question:
            sentence = f"{where} was not used. {question.cause}"
            self.cells.notes.append(Caveat(sentence, field.name, [*question.choices, *choices]))
            return unset
        if len(rows := np.flatnonzero(aside.faults.bad & self.cells.faults.sound)):
            _, cause = next(aside.faults.causes(rows[0]))
            sentence = f"{where} counts as empty in {row_ranges(grid.row_numbers[rows])}: {cause}"
            self.cells.notes.append(Caveat(sentence, field.name, choices))
        return [field.unset if bad else v for v, bad in zip(values, aside.faults.bad, strict=True)]

    def windows(self, first: Column | None, last: Column | None) -> list[Spell | None]:
        """An empty side is open."""
        begin, end = self._instants(first), self._instants(last, self._is_of_leave(last))
        if last:
            cause = "is before the start; past midnight, write 30:00 for 06:00"
            self.cells.faults.add(end < begin, last, cause)
        given = ~(np.isnan(begin) & np.isnan(end))
        begin, end = np.fmax(begin, -LARGEST_TIME), np.fmin(end, LARGEST_TIME)
        return [(int(b), int(e)) if g else None for b, e, g in zip(begin, end, given, strict=True)]

    def spells(
        self, first: Column | None, last: Column | None, written: Column | None
    ) -> list[tuple[Spell, ...]]:
        spells = [(own,) if own else () for own in self.windows(first, last)]
        if not written:
            return list(spells)
        found: dict[str, tuple[Spell, ...]] = {}

        def read(text: str) -> float:
            try:
                found[text.strip()] = parse_spells(text, self.scale, self._is_of_leave(written))
            except InputError as error:
                raise Unreadable(f"cannot be read: {error}".rstrip(".")) from None
            return 0

        self.cells.parsed(written, read)
        texts = written.cells.trimmed()
        return [own + found.get(text, ()) for own, text in zip(spells, texts, strict=True)]

    def _is_of_leave(self, column: Column | None) -> bool:
        """Leave until a date includes that day, where a blocked room is free on it."""
        title = names.words_of(self.cells.grid.name)
        return column is not None and _LEAVE.found_in((*column.words, *title))

    def _instants(self, column: Column | None, last_day_counts: bool = False) -> FloatArray:
        if column is None:
            return np.full(len(self.cells.grid), np.nan)
        order = self.cells.own_order(column) if self.scale.kind == "datetime" else None

        def instant(text: str, scale: TimeScale) -> int:
            rest_of_day = DAY * (last_day_counts and is_a_day(text, scale))
            return parse_instant(text, scale, order) + rest_of_day

        return self.cells.parsed(column, self._worded(instant))

    def _wholes(self, column: Column) -> list[int | None]:
        counts = self.cells.numbers(column, math.inf)
        unfit = (counts < 0) | (counts > MOST_MACHINES) | (counts > np.floor(counts))
        self.cells.faults.add(unfit, column, f"is not a whole number from 0 to {MOST_MACHINES:,}")
        return [int(count) if math.isfinite(count) else None for count in counts]

    def _amounts(self, column: Column) -> list[float | None]:
        amounts = self.cells.amounts(column, LARGEST_VALUE).tolist()
        return [plain(amount) if amount >= 0 else None for amount in amounts]

    def lengths(
        self, column: Column, rounded: Callable[[Any], int], unit: int | None = 0
    ) -> list[int | None]:
        """A bare number counts in the ``unit``, which by default is the header's."""
        unit = names.unit_in(column.words) if unit == 0 else unit
        mark = self.cells.decimal_mark(column)
        suffix = next((word for word, size in names.UNITS.items() if size == unit), "")

        def length(text: str, scale: TimeScale) -> int:
            if is_number(text):
                text = f"{Decimal(plain_number(text, mark)):f}"
                text += "" if scale.kind == "number" else suffix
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
