"""The rules' fields as they are written in an address, in the instance's whole-number times."""

import re
from collections.abc import Sequence
from typing import Any

from fjscore.formats.errors import quoted
from fjscore.model import InputError
from fjscore.rules import fields_on
from fjscore.rules.rule import Field, Kind

_NUMBERS = (Kind.WHOLE, Kind.LIMIT, Kind.GAP)
_SPELL = re.compile(r"(-?[0-9]{1,16})\.\.(-?[0-9]{1,16})")

LINKED = {
    field.name: field
    for field in fields_on("instance", "machine")
    if field.kind in (*_NUMBERS, Kind.WINDOW, Kind.SPELLS)
}


def written(field: Field, values: Sequence[Any]) -> str:
    """One value if all types share it, or else one for each."""

    def text(value: Any) -> str:
        if field.kind in _NUMBERS or not value:
            return "none" if value in (None, ()) else str(value)
        spells = [value] if field.kind is Kind.WINDOW else value
        return "_".join(f"{begin}..{end}" for begin, end in spells)

    return ",".join(map(text, values[:1] if len(set(values)) == 1 else values))


def read(field: Field, text: str, types: int) -> list[Any]:
    if field.owner == "instance":
        return [whole(field.name, text)]
    values = [field.unset if own == "none" else _value(field, own) for own in text.split(",")]
    if len(values) not in (1, types):
        raise InputError(f"{field.name} needs one value, or one for each of {types} types.")
    return values


def _value(field: Field, text: str) -> Any:
    if field.kind in _NUMBERS:
        return whole(field.name, text)
    parts = [text] if field.kind is Kind.WINDOW else text.split("_")
    spells = tuple((int(m[1]), int(m[2])) for part in parts if (m := _SPELL.fullmatch(part)))
    if len(spells) < len(parts):
        raise InputError(f"{field.name} must be times such as 480..600, not {quoted(text)}.")
    return spells[0] if field.kind is Kind.WINDOW else spells


def whole(name: str, text: str) -> int:
    if not re.fullmatch("[0-9]{1,16}", text):
        raise InputError(f"{name} must be a whole number, 0 or more, not {quoted(text)}.")
    return int(text)
