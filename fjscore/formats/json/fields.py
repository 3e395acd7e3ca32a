"""Reading JSON records field by field, with errors that name the place and the cause.

These checks are our own because msgspec 0.23 and pydantic 2.14 both take the last of a repeated key
in silence, and name neither the job's id nor the key that was probably meant. They decode faster,
but the standard parser would still have to run first, and these checks after any failure.
"""

import json
from collections import Counter
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any

from fjscore.model import InputError
from fjscore.model.errors import suggestion
from fjscore.model.limits import LARGEST_TIME, LARGEST_VALUE
from fjscore.model.numbers import plain

Reader = Callable[[Any], Any]


class Unfit(Exception):
    """A value of the wrong kind; the argument says what was wanted."""


class NotJson(InputError):
    """Text that breaks JSON's syntax."""


def parse_json(text: str) -> Any:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        raise NotJson(
            f"Line {error.lineno}, column {error.colno}: this is not valid JSON ({error.msg})."
        ) from None
    except RecursionError:
        raise InputError("The JSON is nested too deeply.") from None
    except InputError:
        raise
    except ValueError:
        raise InputError("The JSON holds a number with too many digits.") from None


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    entry = dict(pairs)
    if len(entry) < len(pairs):
        counts = Counter(key for key, _ in pairs)
        repeated = next(key for key in entry if counts[key] > 1)
        place = f"The entry with id {entry['id']!r}" if "id" in entry else "An entry"
        raise InputError(f"{place} gives {repeated!r} twice.")
    return entry


def record(
    entry: Any, place: str, readers: Mapping[str, Reader], required: tuple[str, ...]
) -> dict[str, Any]:
    """The entry's fields, each passed through its reader. A null counts as absent."""
    if not isinstance(entry, Mapping):
        raise InputError(f"{place} must be an object with named fields, not {shown(entry)}.")
    fields = {}
    for key, value in entry.items():
        if key not in readers:
            raise InputError(
                f"{place} has the unknown key {key!r}. {suggestion(str(key), readers)}"
            )
        try:
            if value is not None:
                fields[key] = readers[key](value)
        except Unfit as wanted:
            raise InputError(f"{place}: {key!r} must be {wanted}, not {shown(value)}.") from None
    for key in required:
        if key not in fields:
            raise InputError(f"{place} lacks {key!r}.")
    return fields


def shown(value: Any) -> str:
    text = repr(value)
    return text if len(text) <= 60 else f"{text[:57]}..."


def as_text(value: Any) -> str:
    if not isinstance(value, str):
        raise Unfit("text")
    if not value.isascii() and any("\ud800" <= letter <= "\udfff" for letter in value):
        raise Unfit("valid Unicode text")
    return value


def as_id(value: Any) -> str:
    if isinstance(value, int) and not isinstance(value, bool):
        return str(value)
    if value == "":
        raise Unfit("text that is not empty")
    return as_text(value)


def _within(value: Any, largest: int) -> bool:
    usual = type(value) is int or type(value) is float  # far quicker to ask than Real
    is_number = usual or (isinstance(value, Real) and not isinstance(value, bool))
    return is_number and bool(abs(value) <= largest)


def as_number(value: Any) -> float:
    if not _within(value, LARGEST_VALUE):
        raise Unfit(f"a number within ±{LARGEST_VALUE:.0e}")
    return plain(value)


def as_whole(value: Any) -> int:
    if not _within(value, LARGEST_TIME) or value != int(value):
        raise Unfit(f"a whole number within ±{LARGEST_TIME:.0e}")
    return int(value)


def as_list(value: Any) -> list[Any]:
    if not isinstance(value, list | tuple):
        raise Unfit("a list")
    return list(value)


def as_ids(value: Any) -> tuple[str, ...]:
    try:
        return tuple(map(as_id, as_list(value)))
    except Unfit:
        raise Unfit("a list of names") from None


def as_interval(value: Any) -> tuple[int, int]:
    try:
        begin, end = map(as_whole, as_list(value))
    except (Unfit, ValueError):
        raise Unfit("two whole numbers, [from, to]") from None
    return begin, end


def as_weights(value: Any) -> dict[str, float]:
    if not isinstance(value, Mapping) or not all(_within(w, LARGEST_VALUE) for w in value.values()):
        raise Unfit(f"an object from machine ids to numbers within ±{LARGEST_VALUE:.0e}")
    return {as_id(machine): plain(weight) for machine, weight in value.items()}


def one_of(*options: str) -> Reader:
    def read(value: Any) -> str:
        if value not in options:
            raise Unfit(" or ".join(map(repr, options)))
        return str(value)

    return read


def as_intervals(value: Any) -> tuple[tuple[int, int], ...]:
    try:
        return tuple(map(as_interval, as_list(value)))
    except Unfit:
        raise Unfit("a list of [from, to] pairs of whole numbers") from None
