"""The ways to settle a caveat or a question about a table."""

from collections.abc import Iterable, Mapping
from typing import Any

from fjscore.formats.options import OWN_FLAG, TWO_COLUMNS
from fjscore.formats.table.grid.column import Column
from fjscore.model.caveat import Choice

ROWS_SHOWN = 4
MOST_CHOICES = 6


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


def leaving_out(*columns: Column) -> Choice:
    label = "Leave it out" if len(columns) == 1 else "Leave them out"
    return Choice(label, {"ignore": [column.name for column in columns]})
