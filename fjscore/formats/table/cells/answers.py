"""Cells that say yes or no."""

from fjscore.formats.table.grid.column import Column

_YES_WORDS = "yes y true t 1 1.0 1.00 x ✓ ✔ ja wahr oui vrai si sí sì sim 是 はい да"
_NO_WORDS = "no n false f 0 0.0 0.00 - nein falsch non faux não nao 否 いいえ нет"
_YES, _NO = frozenset(_YES_WORDS.split()), frozenset(_NO_WORDS.split())


def is_yes(cell: str) -> bool:
    return cell.strip().casefold() in _YES


def is_no(cell: str) -> bool:
    return cell.strip().casefold() in _NO


def is_yes_or_no(column: Column) -> bool:
    answers = {cell.casefold() for cell in column.sample}
    return bool(answers) and answers <= _YES | _NO
