"""The rules' fields as they are written in an address, in the instance's whole-number times."""

import re
from collections.abc import Sequence
from typing import Any
from urllib.parse import unquote

from fjscore.formats.errors import quoted
from fjscore.model import InputError
from fjscore.model.numbers import plain
from fjscore.rules import fields_on
from fjscore.rules.rule import Field, Kind

_WHOLE = (Kind.WHOLE, Kind.LIMIT, Kind.GAP)
_SPELL = re.compile(r"(-?[0-9]{1,16})\.\.(-?[0-9]{1,16})")
_NONE = "none"


def _fits_a_link(field: Field) -> bool:
    """Lists of names and of places are too long."""
    if field.record:
        return all(part.kind in _WHOLE for part in field.record.parts)
    return field.kind not in (Kind.NAMES, Kind.WEIGHTS)


LINKED = {field.name: field for field in fields_on("instance", "machine") if _fits_a_link(field)}


def written(field: Field, values: Sequence[Any]) -> str:
    """One value if all types share it, or else one for each."""
    return ",".join(_text(field, own) for own in (values[:1] if len(set(values)) == 1 else values))


def _text(field: Field, value: Any) -> str:
    if value in (None, ()):
        return _NONE
    match field.kind:
        case Kind.WINDOW | Kind.SPELLS:
            spells = [value] if field.kind is Kind.WINDOW else value
            return "_".join(f"{begin}..{end}" for begin, end in spells)
        case Kind.RECORDS:
            entries = ("-".join(_NONE if n is None else str(n) for n in entry) for entry in value)
            return "_".join(entry.removesuffix(f"-{_NONE}") for entry in entries)
        case Kind.NAME:
            return "%6Eone" if value == _NONE else value.replace("%", "%25").replace(",", "%2C")
    return str(value)


def read(field: Field, text: str, types: int) -> list[Any]:
    if field.owner == "instance":
        return [None if text == _NONE and field.unset is None else _value(field, text)]
    values = [field.unset if own == _NONE else _value(field, own) for own in text.split(",")]
    if len(values) not in (1, types):
        raise InputError(f"{field.name} needs one value, or one for each of {types} types.")
    return values


def _value(field: Field, text: str) -> Any:
    match field.kind:
        case Kind.WINDOW | Kind.SPELLS:
            return _spells(field, text)
        case Kind.RECORDS:
            return tuple(_entry(field, own) for own in text.split("_"))
        case Kind.NAME | Kind.CHOICE:
            return unquote(text)
        case Kind.NUMBER:
            if not re.fullmatch(r"[0-9]{1,17}(\.[0-9]{1,24})?(e-[0-9]{1,3})?", text):
                raise InputError(f"{field.name} must be a number, 0 or more, not {quoted(text)}.")
            return plain(float(text))
    return whole(field.name, text)


def _spells(field: Field, text: str) -> Any:
    parts = [text] if field.kind is Kind.WINDOW else text.split("_")
    spells = tuple((int(m[1]), int(m[2])) for part in parts if (m := _SPELL.fullmatch(part)))
    if len(spells) < len(parts):
        raise InputError(f"{field.name} must be times such as 480..600, not {quoted(text)}.")
    return spells[0] if field.kind is Kind.WINDOW else spells


def _entry(field: Field, text: str) -> Any:
    assert field.record
    parts, texts = field.record.parts, text.split("-")
    if len(texts) > len(parts):
        pattern = "-".join(part.name for part in parts)
        raise InputError(f"{field.name} must be written as {pattern}, not {quoted(text)}.")
    values = {
        part.name: whole(f"The {part.name} in {field.name}", own)
        for part, own in zip(parts, texts + [_NONE] * len(parts), strict=False)
        if own != _NONE or field.record.requires(part)
    }
    return field.record.build(**values)


def whole(name: str, text: str) -> int:
    if not re.fullmatch("[0-9]{1,16}", text):
        raise InputError(f"{name} must be a whole number, 0 or more, not {quoted(text)}.")
    return int(text)
