"""Columns that are named as the start and end of one thing, as 'Sign on' and 'Sign off'."""

import re
from collections import defaultdict
from collections.abc import Iterable
from contextlib import suppress
from typing import NamedTuple

from fjscore.formats.errors import Unreadable
from fjscore.formats.table import names
from fjscore.formats.table.choices import in_roles
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.names import vocabulary
from fjscore.formats.text.dates import is_date, parse_date
from fjscore.formats.text.times import parse_exact_clock, split_date_time
from fjscore.model.caveat import Choice
from fjscore.model.time_scale import DAY

TIME_WORDS = vocabulary("time times hora horario heure horaire zeit uhrzeit ora orario tijd hhmm")
_BREAK = vocabulary(
    "break breaks meal lunch dinner crib pause pausen mittag mittagspause repas dejeuner descanso "
    "almuerzo comida pausa almoco refeicao pranzo pauze 休憩 休息"
)
_SIDES = (
    (names.START | names.WEAK_START, names.END | names.WEAK_END),
    (names.DEPARTURE, names.ARRIVAL),
    (vocabulary("on signon"), vocabulary("off signoff")),
    *((vocabulary(f"{kind}td"), vocabulary(f"{kind}ta")) for kind in "sea"),  # as airlines write
    (vocabulary("report"), vocabulary("release clear debrief")),
    (vocabulary("first erster premier primer primeiro"), vocabulary("last letzter dernier ultimo")),
)
_STRONG = names.START | names.END | names.ARRIVAL | names.DEPARTURE
_WEAK = names.WEAK_START | names.WEAK_END
_FILLER = names.DAY_PHRASE | TIME_WORDS | vocabulary("at du local night am um")
_NO_TIME_OF_WORK = names.RECORD_KEEPING | {"paid", "cancelled", "canceled", "confirmed", "due"}
_OF_A_STAY_TOO = names.DEPARTURE | vocabulary("std etd atd block blocks chocks wheels")
_ROWS_TRIED = 50
_COMPOUND = re.compile(r"(.{4,}?)(beginn|anfang|start|ende)")  # Dienstbeginn, Pausenende


class Pair(NamedTuple):
    """Each side is one column, or a day and a time. ``of``: the words that both names share."""

    start: list[Column]
    end: list[Column]
    of: frozenset[str] = frozenset()

    @property
    def columns(self) -> list[Column]:
        return [*self.start, *self.end]

    @property
    def either_way(self) -> bool:
        """A flight goes from off blocks to on blocks, and its stay at the gate the other way."""
        return self.start[0].is_called(_OF_A_STAY_TOO)

    @property
    def is_a_part(self) -> bool:
        """Whether no more than a number tells it from others, as in 'Start 2' and 'End 2'."""
        return all(word.isdigit() for word in self.of)

    def as_choice(self) -> Choice:
        first, last = self.start[-1], self.end[-1]
        label = f"{first}" if first.name == last.name else f"{first} to {last}"
        return in_roles(label, start=self.start, end=self.end)


def _words(column: Column) -> frozenset[str]:
    parts = (found.groups() if (found := _COMPOUND.fullmatch(w)) else (w,) for w in column.words)
    return frozenset(word for own in parts for word in own)


def is_of_a_break(column: Column) -> bool:
    return not _BREAK.isdisjoint(_words(column))


def names_a_side(column: Column) -> bool:
    return any(_words(column) & (first | last) for first, last in _SIDES)


def named_pairs(columns: Iterable[Column]) -> list[Pair]:
    """In the table's order. A trip's departure comes first here; the rows may show otherwise."""
    found: dict[tuple[int, frozenset[str]], tuple[list[Column], ...]] = defaultdict(
        lambda: ([], [])
    )
    for column in columns:
        words = _words(column)
        if words & _STRONG:
            words -= _WEAK  # "End (in UTC)" is no start
        for family, sides in enumerate(_SIDES):
            if len(own := [side for side in (0, 1) if words & sides[side]]) == 1:
                found[family, words - sides[own[0]] - _FILLER][own[0]].append(column)
    return [
        Pair(start, end, shared)
        for (_, shared), (start, end) in found.items()
        if start and end and not shared & names.RECORD_KEEPING
    ]


def in_order(pair: Pair) -> Pair:
    """Changed over if the first rows show that the arrival comes first, as a guest's does."""
    first, last = pair.start[0], pair.end[0]
    is_backwards = pair.either_way and _precedes(last, first)
    return Pair(pair.end, pair.start, pair.of) if is_backwards else pair


def enclosing(inner: Pair, others: list[Column]) -> Pair | None:
    """Two columns of the same kind, one before the start and one after the end."""
    (start,), (end,) = inner.start, inner.end
    alike = [c for c in others if c.kind == start.kind and not c.is_called(_NO_TIME_OF_WORK)]
    alike = [column for column in alike if not names.names_a_duration(column.words)]
    before = [column for column in alike if _precedes(column, start)]
    after = [column for column in alike if _precedes(end, column)]
    return Pair(before[:1], after[-1:]) if before and after else None


def _precedes(first: Column, last: Column) -> bool:
    """Whether it mostly does in the first rows."""
    rows = zip(first.cells[:_ROWS_TRIED], last.cells[:_ROWS_TRIED], strict=True)
    gaps = [gap for one, other in rows if (gap := _gap(one.strip(), other.strip())) is not None]
    return any(gaps) and sum(gap >= 0 for gap in gaps) > 0.75 * len(gaps)


def _gap(first: str, last: str) -> float | None:
    """In seconds. Times of day are taken the shorter way round the clock."""
    (day, clock, _), (other_day, other_clock, _) = map(split_date_time, (first, last))
    try:
        if not is_date(day):
            return (parse_exact_clock(last) - parse_exact_clock(first) + DAY / 2) % DAY - DAY / 2
        hours = parse_exact_clock(other_clock or "0:00") - parse_exact_clock(clock or "0:00")
    except Unreadable:
        return None
    days = []
    for order in ("dmy", "mdy"):  # not settled yet; the wrong one puts dates months apart
        with suppress(Unreadable):
            days.append(parse_date(other_day, order) - parse_date(day, order))
    return min(days, key=abs) * DAY + hours if days else None
