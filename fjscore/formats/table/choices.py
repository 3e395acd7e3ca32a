"""The ways to settle a caveat or a question about a table."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date, timedelta
from functools import partial
from typing import Any

from fjscore.formats.errors import Unreadable
from fjscore.formats.options import OWN_FLAG, TWO_COLUMNS
from fjscore.formats.table.grid.column import Column
from fjscore.formats.text.dates import parse_date
from fjscore.formats.text.number_text import plain_number
from fjscore.model.caveat import Choice

ROWS_SHOWN = 4
MOST_CHOICES = 6
UNITS_OFFERED = {"min": "minutes", "h": "hours", "d": "days", "s": "seconds"}


def showing(label: str, options: Mapping[str, Any], columns: Iterable[Column]) -> Choice:
    """A choice with the first rows of the columns that it would use."""
    cells = ((column.name, *column.cells[:ROWS_SHOWN]) for column in columns)
    return Choice(label, options, tuple(zip(*cells, strict=True)))


def in_roles(label: str, **roles: Iterable[Column]) -> Choice:
    """The choice that gives these columns their roles, as in ``start=[day, time], end=[to]``."""
    used = {role: list(columns) for role, columns in roles.items()}
    options: dict[str, Any] = {}
    for role, columns in used.items():
        headers = [column.name for column in columns]
        value = headers if role in TWO_COLUMNS else "".join(headers)
        (options if role in OWN_FLAG else options.setdefault("column", {}))[role] = value
    return showing(label, options, dict.fromkeys(c for own in used.values() for c in own))


def _as_read(
    label: str,
    options: Mapping[str, Any],
    column: Column,
    texts: list[str],
    read: Callable[[str], str],
) -> Choice:
    def shown(text: str) -> str:
        try:
            return read(text)
        except Unreadable as cause:
            return str(cause)

    rows = ((text, shown(text)) for text in texts[:ROWS_SHOWN])
    return Choice(label, options, ((column.name, "Read as"), *rows))


def date_orders(column: Column, texts: list[str]) -> list[Choice]:
    def in_words(order: str, text: str) -> str:
        day = date(1970, 1, 1) + timedelta(parse_date(text, order))
        return f"{day.day} {day:%B %Y}"

    return [
        _as_read(label, {"date_order": order}, column, texts, partial(in_words, order))
        for order, label in (("dmy", "Day first"), ("mdy", "Month first"))
    ]


def decimal_marks(column: Column, texts: list[str]) -> list[Choice]:
    return [
        _as_read(label, {"decimal_mark": mark}, column, texts, partial(plain_number, mark=mark))
        for mark, label in ((".", "A point marks decimals"), (",", "A comma marks decimals"))
    ]


def leaving_out(*columns: Column) -> Choice:
    label = "Leave it out" if len(columns) == 1 else "Leave them out"
    return Choice(label, {"ignore": [column.name for column in columns]})
