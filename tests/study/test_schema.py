"""The schema is declared apart from the records, so these tests hold the two together."""

import dataclasses
import json
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from types import NoneType, UnionType
from typing import Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

import numpy as np
import pytest

from fjscore.model import InputError, Instance
from fjscore.study import Study, read_study, schema, study_bytes
from fjscore.study.shapes import (
    NUMBER,
    TEXT,
    WHOLE,
    ByName,
    Columns,
    Key,
    ListOf,
    OneOf,
    OrNull,
    Pairs,
    Record,
    Scalar,
    TupleOf,
)

SAVED = sorted(Path(__file__).parents[1].glob("**/*.study.json"))


def assert_covers(shape, hint, place):
    """Every value of the annotated type can be saved in this shape."""
    origin, inner = get_origin(hint), get_args(hint)
    options = set(inner) if origin in (Union, UnionType) else {hint}
    if NoneType in options:
        assert isinstance(shape, OrNull), f"{place} may be None"
        assert_covers(shape.shape, Union[tuple(options - {NoneType})], place)  # noqa: UP007
    elif isinstance(shape, Record):
        assert shape.kind is hint, place
        assert_covers_fields(shape)
    elif shape is schema.INSTANCE:
        assert options == set(get_args(Instance)), place
    elif isinstance(shape, OneOf):
        assert hint is Any or (origin is Literal and set(inner) <= set(shape.words)), place
    elif isinstance(shape, Scalar):
        assert (set(map(type, inner)) if origin is Literal else options) <= set(shape.types), place
    else:
        wanted, parts = {
            ListOf: lambda: ((tuple, Sequence), [shape.shape]),
            TupleOf: lambda: ((tuple,), shape.shapes),
            ByName: lambda: ((Mapping, dict), [TEXT, shape.shape]),
            Pairs: lambda: ((Mapping, dict), [shape.key, shape.value]),
        }[type(shape)]()
        assert origin in (*wanted, getattr(shape, "held_as", None)), place
        for part, own in zip(parts, [own for own in inner if own is not ...], strict=True):
            assert_covers(part, own, place)


def assert_covers_fields(record):
    name, hints = record.kind.__name__, get_type_hints(record.kind)
    declared = [*(key.field for key in record.keys.values()), *record.unsaved]
    assert sorted(declared) == sorted(hints), (
        f"In study/schema.py, give each field of {name} one key, or list it as unsaved"
    )
    if not isinstance(record, Columns):  # whose fields are arrays
        for key in record.keys.values():
            assert_covers(key.shape, hints[key.field], f"{name}.{key.field}")


def test_every_field_is_saved_or_left_out_on_purpose():
    assert_covers(schema.STUDY, Study, "Study")


@pytest.mark.parametrize(
    ("fields", "message"),
    [
        ([("size", int), ("colour", str)], "give each field of Box one key"),
        ([("volume", int)], "give each field of Box one key"),
        ([("size", int | None)], "Box.size may be None"),
        ([("size", float)], "Box.size"),
    ],
)
def test_a_record_that_has_outgrown_its_schema_is_noticed(fields, message):
    box = dataclasses.make_dataclass("Box", fields)
    with pytest.raises(AssertionError, match=message):
        assert_covers(Record(box, Key("size", WHOLE)), box, "Box")


def test_every_default_is_of_its_keys_shape_and_is_not_written():
    records = [shape for shape in vars(schema).values() if isinstance(shape, Record)]
    optional = [key for r in records for key in r.keys.values() if type(key.default) is not object]
    assert optional
    for key in optional:
        written = key.shape.write(key.shape.read(key.default, key.name))
        assert repr(written) == repr(key.default), key.name


@pytest.mark.parametrize("file", SAVED, ids=lambda file: file.name)
def test_a_version_1_file_is_written_again_byte_for_byte(file):
    data = file.read_bytes().replace(b"\r\n", b"\n")
    assert study_bytes(read_study(data)) == data


def test_a_file_outlives_changes_to_the_names_and_defaults_of_a_record():
    class Box(NamedTuple):
        width: int = 99
        labels: tuple[str, ...] = ()

    box = Record(Box, Key("size", WHOLE, 1, field="width"), Key("labels", ListOf(TEXT), []))
    for data, value in [
        ({}, Box(1)),
        ({"size": 99}, Box(99)),
        ({"size": 2, "labels": ["é"]}, Box(2, ("é",))),
    ]:
        assert box.read(data, "box") == value
        assert box.write(value) == data


def test_numbers_that_json_lacks_are_written_as_ones_that_it_has():
    figures = [np.float32(0.5), np.int64(3), math.inf, -np.float64("inf"), math.nan]
    assert json.dumps(ListOf(OrNull(NUMBER)).write(figures)) == "[0.5, 3, 1e+100, -1e+100, null]"


@pytest.mark.parametrize(
    ("shape", "data"),
    [
        *((WHOLE, [1, wrong]) for wrong in (True, 1.0, 2**63, -(2**63), "1", None)),
        *((NUMBER, [1, wrong]) for wrong in (True, math.nan, math.inf, 10**400)),
        (TEXT, ["a", None]),
        (OrNull(TEXT), [None, 0]),
    ],
    ids=lambda value: "",
)
def test_a_wrong_entry_of_a_column_is_named_by_its_place(shape, data):
    with pytest.raises(InputError, match=r"column\[1\] must be"):
        ListOf(shape).read(data, "column")
