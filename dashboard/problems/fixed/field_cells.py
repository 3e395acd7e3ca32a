"""A rule's field, of any kind, as cells in people's own times, and back again."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

from dashboard.widgets.cells import Cells, FilledRow, instant_reader, listed, names_in
from fjscore.formats.text.spells import parse_spells
from fjscore.formats.text.times import parse_length
from fjscore.model import InputError, TimeScale
from fjscore.model.numbers import plain
from fjscore.rules.rule import Field, Kind


def cells_of(holder: object, fields: Iterable[Field], scale: TimeScale) -> Cells:
    cells: Cells = {}
    for field in (field for field in fields if field.headings):
        titles, value = [h.title for h in field.headings], getattr(holder, field.name)
        written = [None] * len(titles) if value == field.unset else _written(field, value, scale)
        cells.update(zip(titles, written, strict=True))
    return cells


def _written(field: Field, value: Any, scale: TimeScale) -> list[Any]:
    match field.kind:
        case Kind.WHOLE | Kind.NUMBER:
            return [value]
        case Kind.WINDOW:
            return list(map(scale.instant, value))
        case Kind.NAMES:
            return [listed(value)]
        case Kind.WEIGHTS:
            return [listed(f"{name}: {plain(weight)}" for name, weight in value.items())]
    return [field.in_words(value, scale)]


def values_in(row: FilledRow, fields: Iterable[Field], scale: TimeScale) -> dict[str, Any]:
    """Of the fields that the row fills in. One with two columns needs both."""
    values = {}
    for field in fields:
        if any(heading.title in row.cells for heading in field.headings):
            own = [row.needed(h.title, cell_reader(field.kind, scale)) for h in field.headings]
            values[field.name] = tuple(own) if field.kind is Kind.WINDOW else own[0]
    return values


def cell_reader(kind: Kind, scale: TimeScale) -> Callable[[Any], Any]:
    match kind:
        case Kind.LIMIT | Kind.GAP:
            return partial(parse_length, scale=scale)
        case Kind.WINDOW:
            return instant_reader(scale)
        case Kind.SPELLS:
            return partial(parse_spells, scale=scale)
        case Kind.WHOLE:
            return whole
        case Kind.NUMBER:
            return plain
        case Kind.NAMES:
            return names_in
        case Kind.WEIGHTS:
            return _weights
    return str


def whole(value: float) -> int:
    if not float(value).is_integer():
        raise InputError(f"{value} is not a whole number.")
    return int(value)


def _weights(text: str) -> dict[str, float]:
    weights: dict[str, float] = {}
    for entry in names_in(text):
        name, _, written = entry.rpartition(":")
        try:
            value = float(written)
        except ValueError:
            value = math.nan
        if not name or not math.isfinite(value):
            raise InputError(f"write a machine type and a weight, as in 'M1: 5', not {entry!r}.")
        if name in weights:
            raise InputError(f"{name!r} is given twice.")
        weights[name] = plain(value)
    return weights
