"""Rows of totals, and the payout lines of a statement."""

import numpy as np

from fjscore.formats.table import names
from fjscore.formats.table.grid.column import TIME_KINDS, Column, kind_of
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.phrases import Phrases
from fjscore.formats.table.rows.values import rows_where
from fjscore.formats.text.number_text import evident_mark, marks_that_fit, plain_number
from fjscore.model.arrays import BoolArray

_TOTAL = Phrases(
    f"{' '.join(names.TOTAL)} subtotals gesamtsumme zwischensumme gesamtergebnis ergebnis totaux "
    "totales totale totais suma soma 合计 总计 小计 合計 小計 総計 итого всего"
)
_BESIDE = frozenset({"grand", "sub", "sous", "general", "geral", "overall", "of", "all"})
_PAYOUT = Phrases(
    "payout payouts withdrawal auszahlung versement virement cobro desembolso repasse 收款 выплата"
)
_LONGEST = 60


def _words(text: str) -> tuple[str, ...]:
    return names.words_of(text) if len(text) <= _LONGEST else ()


def _is_total(text: str) -> bool:
    return _TOTAL.make_up(_words(text), _BESIDE)


def summary_rows(grid: Grid) -> BoolArray:
    """Those that say what they are, and lack some time. A guest called Total has all of them."""
    times = [column for column in grid.columns if column.kind in TIME_KINDS]
    figures = times or [column for column in grid.columns if column.kind == "number"]
    lacking = np.zeros(len(grid), dtype=bool)
    for column in figures:
        lacking |= column.cells.empty()
    lacking[-1] = True
    few = grid.only(lacking)
    own = [few.columns[grid.columns.index(column)] for column in figures]
    missing = np.array([rows_where(c, lambda x: kind_of(x) in ("empty", "text")) for c in own])
    missing = missing.reshape(len(own), len(few))
    has_none, lacks_some = missing.sum(axis=0) == len(own), missing.sum(axis=0) > 0
    if not times:
        lacks_some[-1] = True  # sums of plain numbers look like times
    found = np.zeros(len(few), dtype=bool)
    for column in few.columns if lacks_some.any() else ():
        if any(_TOTAL.may_be_in(text) or _PAYOUT.may_be_in(text) for text in column.distinct[0]):
            found |= lacks_some & rows_where(column, _is_total)
            found |= lacks_some & rows_where(column, lambda x: _PAYOUT.make_up(_words(x)))
            found |= has_none & rows_where(column, lambda x: _TOTAL.found_in(_words(x)))
    found[-1] |= bool(times) and has_none[-1] and _ends_in_bare_sums(grid)
    lacking[lacking] = found
    return lacking


def _ends_in_bare_sums(grid: Grid) -> bool:
    filled = [column for column in grid.columns if column.cells[-1].strip()]
    return all(column.kind == "number" for column in filled) and any(map(_ends_in_sum, filled))


def _ends_in_sum(column: Column) -> bool:
    mark = evident_mark(column.sample) or "."
    texts = [text for text in column.cells if mark in marks_that_fit(text)]
    *parts, last = [float(plain_number(text, mark)) for text in texts] or [0]
    return len(parts) > 1 and abs(sum(parts) - last) < 0.011
