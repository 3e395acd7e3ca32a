"""The shapes that the study file's schema is made of. Each reads plain JSON data and writes it.

Only what the schema declares is ever built, so a file cannot name a class or run code.
"""

from collections.abc import Iterable
from dataclasses import replace
from types import NoneType
from typing import Any, NamedTuple, NoReturn, Protocol

from fjscore.formats.json.fields import shown
from fjscore.formats.json.instance import from_dict, to_dict
from fjscore.model import InputError
from fjscore.model.errors import suggestion

LARGEST_WHOLE = 2**63 - 1
LARGEST_NUMBER = 1e100
REQUIRED: Any = object()

_TYPE_WORDS = {str: "text", bool: "true or false", int: "a whole number", float: "a number"}
_AN_OBJECT = "an object with named fields"


class Shape(Protocol):
    def read(self, data: Any, place: str) -> Any:
        """The value that ``data`` stands for. ``place`` names it in an error."""

    def write(self, value: Any) -> Any: ...


class Scalar:
    def __init__(self, *types: type) -> None:
        self.types = types
        self._largest = LARGEST_NUMBER if float in types else LARGEST_WHOLE

    def read(self, data: Any, place: str) -> Any:
        own = type(data)
        if own in self.types or (own is int and float in self.types):
            if own is str:
                return data if data.isascii() else data.encode(errors="replace").decode()
            if abs(data) <= self._largest:  # which NaN is not
                return data
        return _refuse(place, " or ".join(_TYPE_WORDS[kind] for kind in self.types), data)

    def write(self, value: Any) -> Any:
        if hasattr(value, "item"):  # NumPy's numbers
            value = value.item()
        if isinstance(value, float):  # JSON has neither infinity nor NaN
            return max(-LARGEST_NUMBER, min(value, LARGEST_NUMBER)) if value == value else None
        return value


TEXT, FLAG, WHOLE, NUMBER = Scalar(str), Scalar(bool), Scalar(int), Scalar(float)


class OneOf:
    def __init__(self, *words: str) -> None:
        self.words = words

    def read(self, data: Any, place: str) -> Any:
        if data not in self.words:
            _refuse(place, " or ".join(map(repr, self.words)), data)
        return data

    def write(self, value: Any) -> Any:
        return value


class OrNull(NamedTuple):
    shape: Shape

    def read(self, data: Any, place: str) -> Any:
        return None if data is None else self.shape.read(data, place)

    def write(self, value: Any) -> Any:
        return None if value is None else self.shape.write(value)


class ListOf(NamedTuple):
    shape: Shape
    held_as: type = tuple

    def read(self, data: Any, place: str) -> Any:
        if not isinstance(data, list):
            _refuse(place, "a list", data)
        if not data or self._needs_no_reading(data):
            return self.held_as(data)
        return self.held_as(self.shape.read(item, f"{place}[{at}]") for at, item in enumerate(data))

    def _needs_no_reading(self, data: list[Any]) -> bool:
        """Passes a column of a big table or schedule in one go."""
        if self.shape is WHOLE:
            return set(map(type, data)) == {int} and max(map(abs, data)) <= LARGEST_WHOLE
        if self.shape == OrNull(TEXT):
            data = [item for item in data if item is not None]
        elif self.shape is not TEXT:
            return False
        return set(map(type, data)) == {str} and all(map(str.isascii, data))

    def write(self, value: Any) -> list[Any]:
        items = value.tolist() if hasattr(value, "tolist") else list(value)
        if set(map(type, items)) <= {str, int, NoneType}:  # as JSON has them already
            return items
        return list(map(self.shape.write, items))


class TupleOf:
    def __init__(self, *shapes: Shape) -> None:
        self.shapes = shapes

    def read(self, data: Any, place: str) -> tuple[Any, ...]:
        if not isinstance(data, list) or len(data) != len(self.shapes):
            _refuse(place, f"a list of {len(self.shapes)}", data)
        return tuple(shape.read(data[at], f"{place}[{at}]") for at, shape in enumerate(self.shapes))

    def write(self, value: Any) -> list[Any]:
        return [shape.write(item) for shape, item in zip(self.shapes, value, strict=True)]


class ByName(NamedTuple):
    """A mapping whose keys are any text."""

    shape: Shape

    def read(self, data: Any, place: str) -> dict[str, Any]:
        if not isinstance(data, dict):
            _refuse(place, _AN_OBJECT, data)
        return {key: self.shape.read(item, f"{place}[{shown(key)}]") for key, item in data.items()}

    def write(self, value: Any) -> dict[str, Any]:
        return {key: self.shape.write(item) for key, item in value.items()}


class Pairs:
    """A mapping whose keys are not text, as a list of pairs. An empty one may also be ``{}``."""

    def __init__(self, key: Shape, value: Shape) -> None:
        self.key, self.value = key, value
        self._list = ListOf(TupleOf(key, value))

    def read(self, data: Any, place: str) -> dict[Any, Any]:
        return dict(self._list.read([] if data == {} else data, place))

    def write(self, value: Any) -> list[Any]:
        return self._list.write(value.items())


class InstanceFormat:
    """An instance, as in a file of its own."""

    def read(self, data: Any, place: str) -> Any:
        try:
            return from_dict(data)
        except InputError as error:
            raise InputError(f"In {place}: {error}") from None

    def write(self, value: Any) -> Any:
        # A study has no file to suggest its nouns again.
        return to_dict(replace(value, nouns=value.nouns._replace(suggested=False)))


class Key(NamedTuple):
    """``default`` is the JSON data that the key stands for when absent; it is then not written.

    ``field`` is the record's name for it, where that is not the file's.
    """

    name: str
    shape: Shape
    default: Any = REQUIRED
    field: str = ""


class Record:
    """An object with these keys and no others. ``unsaved`` are fields left out on purpose."""

    def __init__(self, kind: type, *keys: Key, unsaved: Iterable[str] = ()) -> None:
        self.kind, self.unsaved = kind, tuple(unsaved)
        self.keys = {key.name: key._replace(field=key.field or key.name) for key in keys}

    def read(self, data: Any, place: str) -> Any:
        return self.kind(**self._fields(data, place))

    def _fields(self, data: Any, place: str) -> dict[str, Any]:
        if not isinstance(data, dict):
            _refuse(place, _AN_OBJECT, data)
        for name in data:
            if name not in self.keys:
                hint = suggestion(name, self.keys)
                raise InputError(f"{place} has the unknown key {shown(name)}. {hint}")
        fields = {}
        for name, shape, default, field in self.keys.values():
            if (item := data.get(name, default)) is REQUIRED:
                raise InputError(f"{place} lacks {name!r}.")
            fields[field] = shape.read(item, f"{place}.{name}")
        return fields

    def write(self, value: Any) -> dict[str, Any]:
        data = {}
        for name, shape, default, field in self.keys.values():
            item = shape.write(getattr(value, field))
            if type(item) is not type(default) or item != default:
                data[name] = item
        return data


class Columns(Record):
    """A record of lists that are all as long."""

    def read(self, data: Any, place: str) -> Any:
        columns = self._fields(data, place)
        if len(set(map(len, columns.values()))) > 1:
            raise InputError(f"The lists in {place} differ in length.")
        return self.kind(**columns)


def _refuse(place: str, wanted: str, data: Any) -> NoReturn:
    raise InputError(f"{place} must be {wanted}, not {shown(data)}.")
