"""Amounts in several currencies are converted at the user's rates, or else make a caveat."""

from collections.abc import Mapping, Sequence

import numpy as np

from fjscore.formats.errors import listed
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.phrases import Phrases
from fjscore.formats.text.money import currency_code, split_money, told_apart
from fjscore.model.arrays import FloatArray
from fjscore.model.caveat import Caveat, Choice

_CURRENCY = Phrases(
    "currency ccy wahrung devise monnaie moneda divisa moeda valuta 货币 通貨 валюта"
)


def currency_column(grid: Grid) -> Column | None:
    return next((c for c in grid.columns if _CURRENCY.found_in(c.words) and c.kind == "text"), None)


class Currencies:
    """Each row's currency: by its own cell, or else by a column of currencies."""

    def __init__(self, column: Column, grid: Grid) -> None:
        self.column, self.beside = column, currency_column(grid)
        self.by_row, self.found = np.array([], dtype=object), list[str]()
        if not self.beside and not column.cells.joined().translate(None, b"-0123456789., "):
            return
        texts, codes = column.distinct
        own = [split_money(text.strip().strip("()").replace("−", "-"))[1] for text in texts]
        self.by_row = np.array(own, dtype=object)[codes]
        if self.beside:
            texts, codes = self.beside.distinct
            stated = np.array([currency_code(x) or x.strip() for x in texts], dtype=object)[codes]
            is_vague = np.array([len(code) < 3 for code in self.by_row]) & (stated != "")
            self.by_row = np.where(is_vague & ~column.blank, stated, self.by_row)
        meant = told_apart(set(self.by_row))
        self.by_row = np.array([meant[code] for code in self.by_row], dtype=object)
        self.found = sorted(set(meant.values()) - {""})

    def are_mixed(self, rates: Mapping[str, float]) -> bool:
        """Rates for all but one do: the amounts are then in that one."""
        return len(set(self.found) - set(rates)) > 1

    def converted(self, amounts: FloatArray, rates: Mapping[str, float]) -> FloatArray:
        if not set(self.found) & set(rates):
            return amounts
        return np.round(amounts * np.array([rates.get(code, 1) for code in self.by_row]), 6)

    def tell(
        self, rates: Mapping[str, float], notes: list[str], others: Sequence[Choice] = ()
    ) -> None:
        if used := [f"{rates[code]:g} for {code}" for code in self.found if code in rates]:
            notes.append(f"Amounts in {self.column} were multiplied by {listed(used)}.")
        if not self.are_mixed(rates):
            return
        open_rates = {code: 1 for code in self.found if code not in rates}
        choices = [Choice("Convert at these rates, here all 1", {"rate": open_rates}), *others]
        source = f", by {self.beside}" if self.beside else ""
        sentence = (
            f"The amounts in {self.column} are in {listed(open_rates)}{source}, and the answer "
            "adds them up as if these were one currency."
        )
        notes.append(Caveat(sentence, choices=choices))
