"""Every key of a work file, made of the study file's shapes. To save more, add one with a default.

Steps of Undo share most of their instances, tables and results. Each of those is written once, in
a list of its kind, and referred to by its place there.
"""

from typing import Any

from dashboard.keeping.record import KeptAnswer, KeptComparison, KeptStep, KeptUpload, KeptWork
from dashboard.state.board import Edit, Message
from dashboard.state.workspace import Source
from fjscore.charts.schedules.display import Display
from fjscore.explain.editing import EditedPlan, Locks
from fjscore.formats import File
from fjscore.model import InputError
from fjscore.study import Solved
from fjscore.study import schema as study
from fjscore.study.schema import METHOD, TEXTS, WHOLES
from fjscore.study.shapes import (
    FLAG,
    TEXT,
    WHOLE,
    ByName,
    Key,
    ListOf,
    OneOf,
    OrNull,
    Record,
    Shape,
    TupleOf,
)


class Plain:
    """JSON data as it is. Whatever takes it checks it, as it does what a user enters."""

    def read(self, data: Any, place: str) -> Any:
        return data

    def write(self, value: Any) -> Any:
        return value


class Listed:
    """A place in ``items``, from 0."""

    def __init__(self, shape: Shape, items: list[Any]) -> None:
        self.items, self._shape = items, shape
        self._places: dict[int, int] = {}
        self._values: dict[int, Any] = {}

    def read(self, data: Any, place: str) -> Any:
        if not 0 <= (at := WHOLE.read(data, place)) < len(self.items):
            raise InputError(f"{place} refers to a part that is missing.")
        if at not in self._values:
            self._values[at] = self._shape.read(self.items[at], place)
        return self._values[at]

    def write(self, value: Any) -> int:
        if id(value) not in self._places:
            self._places[id(value)] = len(self.items)
            self.items.append(self._shape.write(value))
        return self._places[id(value)]


class SetOf:
    """Written in order, so that the same work always gives the same file."""

    def __init__(self, item: Shape) -> None:
        self._list = ListOf(item, frozenset)

    def read(self, data: Any, place: str) -> Any:
        return self._list.read(data, place)

    def write(self, value: Any) -> Any:
        return self._list.write(sorted(value))


class DisplayFormat:
    def read(self, data: Any, place: str) -> Display:
        return Display.from_dict(BY_NAME.read(data, place))

    def write(self, value: Display) -> Any:
        return value.to_dict()


BY_NAME = ByName(Plain())

UNIT = TupleOf(TEXT, WHOLE)
LOCKS = Record(
    Locks,
    Key("rows", SetOf(TupleOf(TEXT, UNIT)), []),
    Key("rejected", SetOf(TEXT), []),
    Key("machines", SetOf(UNIT), []),
    Key("operations", SetOf(TupleOf(TEXT, WHOLE)), []),
)
PLAN = Record(
    EditedPlan, Key("schedule", study.SCHEDULE), Key("locks", LOCKS, {}), unsaved=["blocked"]
)
MESSAGE = Record(
    Message,
    Key("lead", TEXT),
    Key("detail", TEXT, ""),
    Key("tone", OneOf("info", "good", "warning", "error")),
    Key("jobs", TEXTS, []),
)
COMPARISON = Record(
    KeptComparison,
    Key("title", TEXT),
    Key("ended", study.COMPARISON),
    Key("unfinished", WHOLES, []),
)


def work_shape(lists: dict[str, list[Any]], files: list[bytes]) -> Record:
    """For one file. Reading takes from ``lists`` and ``files``, and writing adds to them."""

    def listed(name: str, shape: Shape) -> Listed:
        return Listed(shape, lists.setdefault(name, []))

    instance, result = listed("instances", study.INSTANCE), listed("results", study.RESULT)
    table = OrNull(listed("tables", study.TABLE))
    source = Record(
        Source,
        Key("title", TEXT),
        Key("story", TEXT, ""),
        Key("notes", TEXTS, []),
        Key("sample", OrNull(TEXT), None),
        Key("table", table, None),
        Key("recipe", ByName(TEXT), {}),
    )
    own = {"instance": instance, "result": result}
    keys = (key._replace(shape=own.get(key.name, key.shape)) for key in study.ANSWER.keys.values())
    edit = Record(
        Edit, Key("solved", result), Key("plan", PLAN), Key("fault", OrNull(MESSAGE), None)
    )
    answer = Record(
        KeptAnswer,
        Key("solved", Record(Solved, *keys)),
        Key("uncompiled", FLAG, False),
        Key("table", table, None),
        Key("edit", OrNull(listed("edits", edit)), None),
    )
    step = Record(
        KeptStep,
        Key("source", listed("sources", source)),
        Key("original", instance),
        Key("full", instance),
        Key("switches", TEXTS, []),
        Key("pending", ByName(ListOf(BY_NAME, list)), {}),
        Key("answer", OrNull(answer), None),
    )
    file = Record(File, Key("name", TEXT), Key("data", Listed(Plain(), files)))
    upload = Record(
        KeptUpload,
        Key("file", file),
        Key("extras", ListOf(file), []),
        Key("options", BY_NAME, {}),
        Key("used_extras", ListOf(file), []),
        Key("used_options", BY_NAME, {}),
        Key("mends", ListOf(TupleOf(TEXT, WHOLE, TEXT, TEXT)), []),
        Key("asked", TEXTS, []),
        Key("cautions", TEXTS, []),
        Key("in_review", FLAG, False),
    )
    return Record(
        KeptWork,
        Key("present", step),
        Key("method", METHOD),
        Key("solving", FLAG, False),
        Key("overrides", ListOf(study.OVERRIDE), []),
        Key("upload", OrNull(upload), None),
        Key("waiting", OrNull(upload), None),
        Key("comparison", OrNull(COMPARISON), None),
        Key("earlier", ListOf(step), []),
        Key("undone", ListOf(step), []),
        Key("scenarios", ByName(step), {}),
        Key("display", DisplayFormat(), {}),
        Key("is_changed", FLAG, False),
    )
