"""Columns that are worked out from a table's own, in a spelling that the other stages read."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

from fjscore.formats.table.grid.column import Column, Loose


@dataclass(frozen=True, eq=False)
class Derived(Column):
    sources: tuple[Column, ...]


def sources_of(columns: Iterable[Column]) -> tuple[Column, ...]:
    """The table's own columns behind these."""
    each = (sources_of(c.sources) if isinstance(c, Derived) else (c,) for c in columns)
    return tuple(dict.fromkeys(source for sources in each for source in sources))


def rewritten(column: Column, rewrite: Callable[[str], str | None]) -> Column:
    """A cell for which there is no new text stays as typed, so that its fault can quote it."""
    texts, codes = column.distinct
    new = [rewrite(text.strip()) or text for text in texts]
    return Derived(column.name, Loose(map(new.__getitem__, codes.tolist())), (column,))
