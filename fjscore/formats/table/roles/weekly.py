"""The columns that make a row recur: its weekdays, and the first and last date of its term."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from fjscore.formats.errors import Unreadable
from fjscore.formats.table import names
from fjscore.formats.table.cells.derived import sources_of
from fjscore.formats.table.cells.point import holds_days_alone
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.roles.pairs import Pair, named_pairs, names_a_side
from fjscore.formats.text.weekdays import LANGUAGES, Days, one_day, parse_day_numbers, parse_days
from fjscore.model.arrays import FloatArray
from fjscore.model.time_scale import DAY

Parse = Callable[[str], Days]

_PLURAL = names.vocabulary(
    "days weekdays pattern meets recurrence repeats frequency freq tage wochentage verkehrstage "
    "jours dias giorni dagen"
)
_OF_DAYS = _PLURAL | names.DAY | names.vocabulary("meeting dag veckodag день дни 星期 曜日")
ASIDE = names.RECORD_KEEPING | names.ID | {"exam", "final", "census", "drop", "withdraw"}
_USUAL_LETTERS = {"mw", "mwf", "tr", "tth", "wf", "mtwr", "mtwrf", "mtwtf", "mtwthf"}
_TICK_FILLER = names.vocabulary("ind indicator flag meets meet on runs is day cde")
_TICKED = names.vocabulary("x y yes true t 1 1.0 ✓ ✔ ☑ ● • * ja j wahr oui vrai si sí sim ○")
_UNTICKED = names.vocabulary("n no false f 0 0.0 - – . ☐ nein falsch non faux não nao") | {""}


@dataclass(frozen=True)
class Weekly:
    """``days`` are a column of patterns or a tick column for each day, and how to read each.

    In a rota each of them holds the ``hours`` of one weekday, which this gives.
    """

    days: dict[Column, Parse]
    term: Pair | None = None
    hours: dict[Column, int] = field(default_factory=dict)

    @property
    def parts(self) -> list[Column]:
        return [*self.days, *(self.term.columns if self.term else ())]

    @property
    def roles(self) -> dict[str, list[Column]]:
        term = self.term.columns if self.term else ()
        return {"weekdays": list(sources_of(self.days)), "term": list(sources_of(term))}


def find_weekly(
    columns: list[Column], ranges: Sequence[Pair], moments: Callable[[Column], FloatArray]
) -> Weekly | None:
    """None where rows do not recur. ``ranges`` are cells of two times; ``moments`` reads dates."""
    if not (days := _ticks(columns) or _pattern(columns)):
        return None
    dates = [c for c in columns if holds_days_alone(c) and not c.is_called(ASIDE)]
    terms = [*named_pairs(dates), *(own for own in ranges if own.start[0].kind == "date")]
    weekly, (column, parse) = Weekly(days), next(iter(days.items()))
    is_single = len(days) == 1 and all(len(_tried(parse, x)) < 2 for x in column.distinct[0])
    if terms and len(terms[0].columns) == 2:
        first, last = map(moments, terms[0].columns)
        if (last - first >= (7 if is_single else 2) * DAY).any() and not (
            is_single and _is_day_of(column, parse, first) and not _is_day_of(column, parse, last)
        ):
            return replace(weekly, term=terms[0])
        return None
    if any(is_single or not names_a_side(column) for column in dates):
        return None  # each row has its own date, which its weekdays only describe
    is_plain = is_single and column.kind == "weekday"
    return None if is_plain else weekly


def may_be_a_pattern(column: Column) -> bool:
    return column.kind == "text" and column.is_called(_PLURAL) and not column.is_called(ASIDE)


def _is_day_of(column: Column, parse: Parse, dates: FloatArray) -> bool:
    """Whether the column only tells the weekday of these dates."""
    texts, codes = column.distinct
    stated = np.array([min(_tried(parse, text), default=np.nan) for text in texts])[codes]
    return not (np.abs(stated - (dates // DAY + 3) % 7) > 0).any()  # 1970 began on a Thursday


def _tried(parse: Parse, text: str) -> Days:
    try:
        return parse(text.strip())
    except Unreadable:
        return frozenset()


def _pattern(columns: list[Column]) -> dict[Column, Parse]:
    for column in sorted(columns, key=lambda column: not column.is_called(_OF_DAYS)):
        is_named = column.is_called(_OF_DAYS)
        texts = list(dict.fromkeys(column.stated))[: 40 if is_named else 12]
        if column.kind not in ("text", "weekday", "number", "length") or column.is_called(ASIDE):
            continue
        if column.is_called(_PLURAL) and _are_day_numbers(texts):
            return {column: parse_day_numbers}
        if column.kind == "number" or not texts:
            continue
        parsers = [partial(parse_days, language=language) for language in LANGUAGES]
        parse = max(parsers, key=lambda own: sum(bool(_tried(own, text)) for text in texts))
        read = {text: days for text in texts if (days := _tried(parse, text))}
        if len(read) >= (0.5 if is_named else 0.8) * len(texts) and (is_named or _are_days(read)):
            return {column: parse}
    return {}


def _are_days(read: dict[str, Days]) -> bool:
    """With no header to go by. M and F may be sexes, and Sam a name."""
    if _USUAL_LETTERS & {text.casefold() for text in read}:
        return True
    spelt = [days for text, days in read.items() if len(text) >= 2 * len(days) or text > "z"]
    return len(frozenset().union(*spelt)) > 2 or any(
        len(days) > 1 and len(text) > 4 for text, days in read.items()
    )


def _are_day_numbers(texts: list[str]) -> bool:
    """A count of days, such as 3 or 14, reads as these too, so one must be long."""
    is_long = any(len(text) > 3 and not re.fullmatch(r"\d+[.,]\d+", text) for text in texts)
    return is_long and all(_tried(parse_day_numbers, text) for text in texts)


def day_columns(columns: list[Column]) -> tuple[str, dict[Column, int]]:
    """Those that are named after a weekday each, and the language that they are named in."""
    titles = {
        column: words[0]
        for column in columns
        if len(words := [w for w in column.words if w not in _TICK_FILLER and w.isalpha()]) == 1
    }
    found: tuple[str, dict[Column, int]] = "en", {}
    for language in LANGUAGES:
        own = {c: day for c, word in titles.items() if (day := one_day(word, language)) is not None}
        if language == "en":
            own = _initials(titles) or own
        least = 5 if any(len(titles[column]) == 1 for column in own) else 2
        if len(set(own.values())) == len(own) >= max(least, len(found[1]) + 1):
            found = language, own
    return found


def _ticks(columns: list[Column]) -> dict[Column, Parse]:
    language, days = day_columns(columns)
    found: dict[Column, Parse] = {c: partial(_tick, day, language) for c, day in days.items()}
    texts = [(parse, text) for column, parse in found.items() for text in column.sample]
    unread = sum(not _tried(own, text) and text.casefold() not in _UNTICKED for own, text in texts)
    return found if 10 * unread < len(texts) else {}


def _initials(titles: dict[Column, str]) -> dict[Column, int]:
    """Headers such as M T W T F S S, where only the place tells the days apart."""
    letters = {column: word for column, word in titles.items() if len(word) == 1}
    if found := re.search("(s?)mtwtfs{0,2}|()lmmjvs?d?|()mdmdfs{0,2}", "".join(letters.values())):
        own = list(letters)[found.start() : found.end()]
        return {column: day % 7 for day, column in enumerate(own, -bool(found[1]))}
    return {}


def _tick(day: int, language: str, text: str) -> Days:
    """A day's own letter is a tick too, though F is otherwise false."""
    text = text.casefold()
    if text in _TICKED or one_day(text, language) == day or (text, day) == ("s", 6):
        return frozenset([day])
    if text in _UNTICKED:
        return frozenset()
    raise Unreadable("is not a tick such as x, Y or 1")
