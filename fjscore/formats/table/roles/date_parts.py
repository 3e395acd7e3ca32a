"""A date in three columns: year, month and day."""

from collections import defaultdict

from fjscore.formats.table.cells.derived import Derived
from fjscore.formats.table.grid.column import Column, Loose
from fjscore.formats.table.names import vocabulary

_YEAR = vocabulary("year yr yyyy jahr annee ano anno jaar 年")
_MONTH = vocabulary("month mm monat mois mes mese maand 月")
_DAY = vocabulary("day dayof dd tag jour dia giorno dag 日")
_FILLER = _YEAR | _MONTH | _DAY | {"of", "the", "date"}


def with_whole_dates(columns: list[Column]) -> list[Column]:
    """The columns, with one of dates in place of each such three."""
    kinds = [column.kind for column in columns]
    if "date" in kinds or kinds.count("datetime") > 1:
        return columns
    found: dict[frozenset[str], dict[frozenset[str], Column]] = defaultdict(dict)
    for column in columns:
        part = next(filter(column.is_called, (_DAY, _MONTH, _YEAR)), None)  # 'Day of month'
        if part and (column.kind == "number" or part is _MONTH):
            found[frozenset(column.words) - _FILLER].setdefault(part, column)
    for parts in found.values():
        if len(parts) == 3:
            three = (parts[_YEAR], parts[_MONTH], parts[_DAY])
            cells = Loose(map(_joined, *(column.cells for column in three)))
            whole = Derived(" / ".join(column.name for column in three), cells, three)
            if whole.kind == "date":
                columns = [whole if c is three[0] else c for c in columns if c not in three[1:]]
    return columns


def _joined(*parts: str) -> str:
    year, month, day = (part.strip().removesuffix(".0") for part in parts)
    if len(year) == 2 and year.isdigit():
        year = ("20" if year < "69" else "19") + year
    return f"{year}-{month}-{day}".strip("-")
