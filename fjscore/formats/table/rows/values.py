"""Rows by the value in one of their cells."""

from collections.abc import Callable, Iterable

import numpy as np

from fjscore.formats.errors import listed, quoted
from fjscore.formats.table.grid.column import Column
from fjscore.model.arrays import BoolArray

MOST_ROWS_SEARCHED = 20_000  # in a larger table, a column of labels must show repeats in a sample
MOST_VALUES = 20_000
LONGEST_LABEL = 80


def key(text: str) -> str:
    return " ".join(text.split()).casefold()


def rows_where(column: Column, test: Callable[[str], object]) -> BoolArray:
    texts, codes = column.distinct
    return np.array([bool(test(text.strip())) for text in texts], dtype=bool)[codes]


def rows_with(column: Column, values: Iterable[str]) -> BoolArray:
    wanted = set(map(key, values))
    return rows_where(column, lambda text: key(text) in wanted)


def labels_of(column: Column) -> list[str]:
    """Its different short texts, if it is cheap to tell."""
    is_large = len(column.cells) > MOST_ROWS_SEARCHED
    if column.kind != "text" or (is_large and len(set(column.sample)) == len(column.sample)):
        return []
    texts = column.distinct[0] if len(column.distinct[0]) <= MOST_VALUES else []
    return list(dict.fromkeys(t for t in map(str.strip, texts) if 0 < len(t) <= LONGEST_LABEL))


def texts_in(column: Column, rows: BoolArray) -> list[str]:
    texts, codes = column.distinct
    return list(dict.fromkeys(texts[code].strip() for code in np.unique(codes[rows]).tolist()))


def values_in(column: Column, rows: BoolArray) -> str:
    return listed(map(quoted, texts_in(column, rows)), 6)


def counted(rows: BoolArray) -> str:
    count = int(rows.sum())
    return f"{count:,} row{'s' * (count != 1)}"
