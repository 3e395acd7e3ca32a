"""Records as plain JSON data and back, led by their type annotations.

Only the types that a record declares are ever built, so a file cannot name a class or run code.
A field that holds its default is left out, and an unknown key is refused.
"""

import dataclasses
import math
from collections.abc import Mapping, Sequence
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NoReturn, Union, get_args, get_origin, get_type_hints

from fjscore.formats.json.fields import shown
from fjscore.formats.json.instance import from_dict, to_dict
from fjscore.model import InputError, Instance, Row, Schedule
from fjscore.model.errors import suggestion

LARGEST_WHOLE = 2**63 - 1
LARGEST_NUMBER = 1e100

_SAVED_AS = {"overrides": "wishes"}
_NO_DEFAULT = object()
_SCALARS = {str: "text", bool: "true or false", int: "a whole number", float: "a number"}
_COLUMNS = {name: Sequence[kind] for name, kind in get_type_hints(Row).items()}  # type: ignore[valid-type]


def as_plain(value: Any) -> Any:
    if value is None or isinstance(value, str | bool | int):
        return value
    if isinstance(value, float):
        return max(-LARGEST_NUMBER, min(value, LARGEST_NUMBER)) if value == value else None
    if isinstance(value, Instance):
        return to_dict(value)
    if isinstance(value, Schedule):
        return {name: getattr(value, name).tolist() for name in Row._fields}
    kind: Any = type(value)
    if _is_record(kind):
        fields = ((name, getattr(value, name), usual) for name, (_, usual) in _fields(kind).items())
        return {
            _SAVED_AS.get(k, k): as_plain(v) for k, v, usual in fields if not _is_default(v, usual)
        }
    if isinstance(value, Mapping):
        if all(isinstance(key, str) for key in value):
            return {key: as_plain(item) for key, item in value.items()}
        return [[as_plain(key), as_plain(item)] for key, item in value.items()]
    if hasattr(value, "tolist"):  # NumPy's arrays and numbers
        return as_plain(value.tolist())
    return [item if type(item) is str else as_plain(item) for item in value]


def from_plain(kind: Any, data: Any, place: str) -> Any:
    """``data`` as a value of the annotated ``kind``. ``place`` names it in an error."""
    origin, inner = get_origin(kind), get_args(kind)
    if kind in _SCALARS or kind is Any:
        return _scalar((str,) if kind is Any else (kind,), data, place)
    if origin is Literal:
        return data if data in inner else _refuse(place, " or ".join(map(repr, inner)), data)
    if origin in (Union, UnionType):
        return None if data is None and NoneType in inner else _one_of(inner, data, place)
    if kind is Schedule:
        columns = _record_fields({k: (v, _NO_DEFAULT) for k, v in _COLUMNS.items()}, data, place)
        if len(set(map(len, columns.values()))) > 1:
            raise InputError(f"The lists in {place} differ in length.")
        return Schedule(**columns)
    if _is_record(kind):
        names = {_SAVED_AS.get(name, name): name for name in _fields(kind)}
        saved = _record_fields({key: _fields(kind)[n] for key, n in names.items()}, data, place)
        return kind(**{names[key]: value for key, value in saved.items()})
    if origin in (Mapping, dict):
        return _mapping(inner, data, place)
    return _items(inner, origin is tuple and inner[-1] is not Ellipsis, data, place)


def _refuse(place: str, wanted: str, data: Any) -> NoReturn:
    raise InputError(f"{place} must be {wanted}, not {shown(data)}.")


def _scalar(kinds: Sequence[Any], data: Any, place: str) -> Any:
    own = type(data)
    if own in kinds or (own is int and float in kinds):
        largest = LARGEST_NUMBER if float in kinds else LARGEST_WHOLE
        if own is str:
            return data if data.isascii() else data.encode(errors="replace").decode()
        if abs(data) <= largest and math.isfinite(data):
            return data
    return _refuse(place, " or ".join(_SCALARS[kind] for kind in kinds), data)


def _one_of(kinds: Sequence[Any], data: Any, place: str) -> Any:
    kinds = [kind for kind in kinds if kind is not NoneType]
    if set(kinds) == set(get_args(Instance)):
        try:
            return from_dict(data)
        except InputError as error:
            raise InputError(f"In {place}: {error}") from None
    return from_plain(kinds[0], data, place) if len(kinds) == 1 else _scalar(kinds, data, place)


def _items(kinds: Sequence[Any], one_each: bool, data: Any, place: str) -> tuple[Any, ...]:
    if not isinstance(data, list) or (one_each and len(data) != len(kinds)):
        _refuse(place, f"a list of {len(kinds)}" if one_each else "a list", data)
    if not one_each and all(map(_quick_test(kinds[0]), data)):
        return tuple(data)
    return tuple(
        from_plain(kinds[at if one_each else 0], item, f"{place}[{at}]")
        for at, item in enumerate(data)
    )


def _quick_test(kind: Any) -> Any:
    """Passes the usual entries of a long list as they are."""
    if kind is int:
        return lambda item: type(item) is int and abs(item) <= LARGEST_WHOLE
    takes_text = kind in (str, str | None)
    return lambda item: takes_text and type(item) is str and item.isascii()


def _mapping(kinds: Sequence[Any], data: Any, place: str) -> dict[Any, Any]:
    if kinds[0] is not str:  # JSON's keys are text, so these are saved as pairs
        pair = tuple[kinds[0], kinds[1]]  # type: ignore[valid-type]
        return dict(_items([pair], False, [] if data == {} else data, place))
    if not isinstance(data, dict):
        _refuse(place, "an object with named fields", data)
    return {key: from_plain(kinds[1], item, f"{place}[{shown(key)}]") for key, item in data.items()}


def _record_fields(fields: Mapping[str, tuple[Any, Any]], data: Any, place: str) -> dict[str, Any]:
    if not isinstance(data, dict):
        _refuse(place, "an object with named fields", data)
    for key in data.keys() - fields.keys():
        raise InputError(f"{place} has the unknown key {shown(key)}. {suggestion(key, fields)}")
    for name, (_, default) in fields.items():
        if default is _NO_DEFAULT and name not in data:
            raise InputError(f"{place} lacks {name!r}.")
    return {key: from_plain(fields[key][0], item, f"{place}.{key}") for key, item in data.items()}


def _is_record(kind: Any) -> bool:
    return dataclasses.is_dataclass(kind) or hasattr(kind, "_field_defaults")


def _is_default(value: Any, default: Any) -> bool:
    return value is default or (type(value) is type(default) and value == default)


@cache
def _fields(kind: Any) -> dict[str, tuple[Any, Any]]:
    """Each field's type and default."""
    hints = get_type_hints(kind)
    if not dataclasses.is_dataclass(kind):
        return {name: (hints[name], kind._field_defaults.get(name, _NO_DEFAULT)) for name in hints}
    return {field.name: (hints[field.name], _default(field)) for field in dataclasses.fields(kind)}


def _default(field: dataclasses.Field[Any]) -> Any:
    if field.default_factory is not dataclasses.MISSING:
        return field.default_factory()
    return _NO_DEFAULT if field.default is dataclasses.MISSING else field.default
