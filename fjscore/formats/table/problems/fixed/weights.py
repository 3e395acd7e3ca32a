"""What fixed jobs are worth: one column, or one for each type of machine."""

import math
from contextlib import suppress

import numpy as np

from fjscore.formats.errors import Caution, listed
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.currencies import Currencies
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.choices import MOST_CHOICES, in_roles
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.phrases import Phrases
from fjscore.formats.table.roles.roles import Roles, matching, symbol
from fjscore.formats.text.money import split_money, told_apart
from fjscore.model import InputError
from fjscore.model.arrays import FloatArray
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.limits import LARGEST_VALUE
from fjscore.model.numbers import plain

_MONEY = Phrases(
    "amount earnings payout takings gross net total+paid total+cost total+payment rent sales "
    "betrag gesamtpreis einnahmen montant recette importe ingresos montante receita importo prezzo "
    "金额 金額 价格 料金 収入 сумма цена стоимость"
)
_PART = Phrases(
    "cleaning service host+fee pet resort tax taxes vat commission deposit discount per nightly "
    "hourly daily pro nuit noche noite"
)


def _is_weight(column: Column) -> bool:
    return column.is_called(names.WEIGHT) and (column.kind == "number" or len(column.words) == 1)


def weight_columns(columns: list[Column]) -> list[Column]:
    return matching(columns, (symbol("weight w"), _is_weight))


def _is_money(column: Column) -> bool:
    """Money that may be the whole worth of a job, though it is not called a price."""
    if column.kind != "number" or _PART.found_in(column.words):
        return False
    if column.is_called(names.ID | names.LONGER_PERIOD | {"date", "kg"}):
        return False
    has_currency = any(split_money(cell)[1] and not cell[0].isalpha() for cell in column.sample)
    return _MONEY.found_in(column.words) or has_currency


def _recognised(roles: Roles) -> list[Column]:
    """A cleaning fee is a job's worth only for want of any other amount."""
    found, money = weight_columns(roles.free), list(filter(_is_money, roles.free))
    if whole := [column for column in found if not _PART.found_in(column.words)]:
        return whole
    return money if len(money) == 1 or (len(found) > 1 and money) else found


def weights(roles: Roles, cells: Cells, operational: bool, options: Options) -> FloatArray:
    if roles.get("weight") and not operational:
        cells.notes.append("Weights count only with a number of machines; all jobs are served.")
    if is_guessed := "weight" not in roles:
        roles["weight"] = _recognised(roles)
        if not operational:
            return _spare_weights(roles, cells, options)
    column = roles.one("weight")
    if is_guessed:
        _doubt(column, roles, cells.notes)
    if not column:
        return np.ones(len(cells.grid))
    values, currencies = _worth(column, cells, options)
    if operational:
        alike = Choice("Count each job as 1", {"weight": ""})
        currencies.tell(options.rate, cells.notes, [*_one_currency(currencies), alike])
    return values


def _one_currency(currencies: Currencies) -> list[Choice]:
    if not (column := currencies.beside):
        return []
    codes = [code for code in dict.fromkeys(map(str.strip, column.distinct[0])) if code][:3]
    return [Choice(f"Plan only those in {code}", {"keep": {column.name: [code]}}) for code in codes]


def _doubt(column: Column | None, roles: Roles, notes: list[str]) -> None:
    others = list(filter(_is_money, roles.free))
    choices = [in_roles(f"Use {own}", weight=[own]) for own in others[: MOST_CHOICES - 1]]
    if column is None and not others:
        notes.append(Caution("No column was recognised as a weight: each job counts 1."))
    elif column is None:
        sentence = f"Each job counts 1, whatever it is worth by {listed(map(str, others))}."
        choices.append(Choice("Count each job as 1", {"weight": ""}))
        notes.append(Caveat(sentence, choices=choices))
    elif _PART.found_in(column.words):
        sentence = f"{column} was taken for all that a job is worth, though it may be a part."
        notes.append(Caveat(sentence, choices=[*choices, in_roles("It is all", weight=[column])]))


def _worth(column: Column, cells: Cells, options: Options) -> tuple[FloatArray, Currencies]:
    """With the amounts of each job's further lines, where those can be read."""
    currencies = Currencies(column, cells.grid)
    values = currencies.converted(cells.numbers(column, LARGEST_VALUE), options.rate)
    if not cells.grid.further_lines:
        return values, currencies
    lines, numbers = cells.grid.further_lines
    own, aside = lines.column(column.name), Cells(lines, None, [])
    aside.faults.optional.add(own)
    amounts = aside.numbers(own, LARGEST_VALUE, cells.decimal_mark(column))
    theirs = Currencies(own, lines)
    currencies.found = sorted(set(told_apart({*currencies.found, *theirs.found}).values()))
    added = np.bincount(
        numbers,
        np.nan_to_num(theirs.converted(amounts, options.rate)),
        cells.grid.row_numbers[-1] + 1,
    )
    unread = np.isin(cells.grid.row_numbers, numbers[aside.faults.bad])
    cells.faults.add(unread, column, "has a further line whose amount is not a number")
    cells.notes.append(f"A job is worth the sum of its lines in {column}.")
    return np.round(values + added[cells.grid.row_numbers], 6), currencies


def _spare_weights(roles: Roles, cells: Cells, options: Options) -> FloatArray:
    """A tactical problem needs no weights: keep sound ones for later, and let no others stop it."""
    found, ones = roles.pop("weight"), np.ones(len(cells.grid))
    if len(found) > 1:
        cells.notes.append("Several columns could be the weight, so each job counts 1.")
    if len(found) != 1:
        return ones
    fault, aside = "is not all numbers", Cells(cells.grid, None, [])
    with suppress(InputError):
        values, currencies = _worth(found[0], aside, options)
        if currencies.are_mixed(options.rate):
            fault = f"is in {listed(currencies.found)}"
        elif not (aside.faults.bad & cells.faults.sound).any():
            roles["weight"] = found
            return values
    cells.notes.append(Caution(f"{found[0]} {fault}, so each job counts 1."))
    return ones


def weights_by_machine(
    roles: Roles, cells: Cells, machines: list[str], options: Options
) -> list[dict[str, float]] | None:
    """From columns such as 'Profit Van'. Where one is empty, the job cannot run on that type."""
    if "weight" in roles:
        return None
    by_words = {
        tuple(word for word in column.words if word not in {*names.WEIGHT, "on"}): column
        for column in roles.free
        if column.is_called(names.WEIGHT)
    }
    columns = {machine: by_words.get(names.words_of(machine)) for machine in machines}
    found = {machine: column for machine, column in columns.items() if column}
    if not found or len(set(found.values())) < len(columns):
        return None
    roles["weight"] = list(found.values())
    cells.faults.optional.update(found.values())
    worth = [_worth(column, cells, options) for column in found.values()]
    values, currencies = [own.tolist() for own, _ in worth], worth[0][1]
    currencies.found = sorted(set(told_apart({c for _, own in worth for c in own.found}).values()))
    currencies.tell(options.rate, cells.notes)
    rows = [
        {m: plain(w) for m, w in zip(found, row, strict=True) if not math.isnan(w)}
        for row in zip(*values, strict=True)
    ]
    cells.faults.optional.remove(first := roles["weight"][0])
    cells.faults.add(np.array([not row for row in rows]), first, "is not a weight")
    return rows
