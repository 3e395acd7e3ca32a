"""The instance format, version 1. Unknown keys are refused: a misspelt rule must not vanish."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from fjscore.formats.json.fields import (
    Reader,
    Unfit,
    as_id,
    as_ids,
    as_interval,
    as_intervals,
    as_list,
    as_number,
    as_text,
    as_weights,
    as_whole,
    one_of,
    parse_json,
    record,
    shown,
)
from fjscore.model import (
    EarlyTardyInstance,
    FixedInstance,
    InputError,
    Instance,
    Job,
    Jobs,
    JobShopInstance,
    Machine,
    Nouns,
    OneMachineInstance,
    TimeScale,
)
from fjscore.model.early_tardy import DueJob
from fjscore.model.numbers import MOST_DECIMALS, plain
from fjscore.model.shop import Operation, Precedence, ShopJob, ShopMachine, TailJob
from fjscore.rules import fields_on
from fjscore.rules.rule import Field, Kind

FORMAT = 1


class _Layout(NamedTuple):
    """A kind of record. Its keys are the names of the fields of what it builds, unless a rule's
    declaration, among ``declared``, says otherwise.
    """

    build: Callable[..., Any]
    required: "dict[str, Reader | _Layout]"  # a layout stands for a list of such records
    optional: "dict[str, Reader | _Layout]"
    noun: str = ""
    declared: Mapping[str, Field] = {}  # by key


def parse_instance(text: str) -> Instance:
    return from_dict(parse_json(text))


def from_dict(data: Mapping[str, Any]) -> Instance:
    """Build an instance from plain data in the JSON format."""
    if not isinstance(data, Mapping):
        raise InputError(f"The instance must be an object with named fields, not {shown(data)}.")
    _check_version(data.get("format"))
    readers = {"problem": one_of(*_PROBLEMS)}
    problem = record({"problem": data.get("problem")}, "The instance", readers, ("problem",))
    body = {key: value for key, value in data.items() if key not in ("format", "problem")}
    instance: Instance = _read(_PROBLEMS[problem["problem"]], body, "The instance", "")
    return instance


def to_dict(instance: Instance) -> dict[str, Any]:
    """The instance as plain data in the JSON format, with defaults left out."""
    body = _write(_PROBLEMS[instance.problem], instance)
    jobs = body.pop("jobs")
    if instance.nouns.suggested:
        del body["nouns"]
    front = {key: body.pop(key) for key, value in list(body.items()) if not isinstance(value, list)}
    return {"format": FORMAT, "problem": instance.problem, **front, **body, "jobs": jobs}


def instance_text(instance: Instance) -> str:
    """The instance as JSON text, one job or machine a line."""
    entries = []
    for key, value in to_dict(instance).items():
        text = json.dumps(value, ensure_ascii=False)
        if isinstance(value, list) and value:
            lines = ",\n".join(f"    {json.dumps(item, ensure_ascii=False)}" for item in value)
            text = f"[\n{lines}\n  ]"
        entries.append(f'  "{key}": {text}')
    return "{\n" + ",\n".join(entries) + "\n}\n"


def _read(layout: _Layout, entry: Any, place: str, within: str) -> Any:
    keys = layout.required | layout.optional
    lists = {key: inner for key, inner in keys.items() if isinstance(inner, _Layout)}
    readers = {key: as_list if isinstance(how, _Layout) else how for key, how in keys.items()}
    fields = record(entry, place, readers, tuple(layout.required))
    for key, inner in lists.items():
        items = []
        for number, item in enumerate(fields.get(key, ()), 1):
            own = within + _place(inner.noun, number, item)
            items.append(_read(inner, item, own, f"{own}, "))
        fields[key] = tuple(items)
    for key in layout.declared.keys() & fields.keys():
        fields[layout.declared[key].name] = fields.pop(key)
    return layout.build(**fields)


def _write(layout: _Layout, thing: Any) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for key, how in (layout.required | layout.optional).items():
        own = layout.declared.get(key)
        value = getattr(thing, own.name if own else key)
        usual = own.unset if own else _DEFAULTS.get(key)
        if key in layout.required or not (value is None or value == usual):
            if isinstance(how, _Layout):
                data[key] = [_write(how, item) for item in value]
            else:
                data[key] = _as_json(value)
    return data


def _as_json(value: Any) -> Any:
    if isinstance(value, TimeScale):
        return {"kind": value.kind} | ({"decimals": value.decimals} if value.decimals else {})
    if isinstance(value, Nouns):
        return value.typed()
    if isinstance(value, tuple):
        return [_as_json(item) for item in value]
    if isinstance(value, Mapping):
        return {key: _as_json(item) for key, item in value.items()}
    return str(value) if isinstance(value, str) else plain(value)


def _check_version(version: Any) -> None:
    if version is None:
        raise InputError(f'The instance lacks "format": {FORMAT}.')
    if isinstance(version, bool) or version != FORMAT:
        raise InputError(
            f"The instance has format {shown(version)}, but this fjscore reads format {FORMAT}. "
            "A newer fjscore may read it."
        )


def _place(kind: str, number: int, entry: Any) -> str:
    named = isinstance(entry, Mapping) and isinstance(entry.get("id"), str)
    return f"{kind} {entry['id']!r} (entry {number})" if named else f"{kind} entry {number}"


def _time_scale(value: Any) -> TimeScale:
    readers = {"kind": one_of("number", "clock", "datetime"), "decimals": as_whole}
    scale = TimeScale(**record(value, "The time scale", readers, ("kind",)))
    if not 0 <= scale.decimals <= (MOST_DECIMALS if scale.kind == "number" else 0):
        raise Unfit(f"a scale with 0 to {MOST_DECIMALS} decimals, and none for clock times")
    return scale


def _sentences(value: Any) -> tuple[str, ...]:
    try:
        return tuple(map(as_text, as_list(value)))
    except Unfit:
        raise Unfit("a list of sentences") from None


def _nouns(value: Any) -> Nouns:
    readers = dict.fromkeys(("job", "machine", "verb"), as_text)
    return Nouns.of(**record(value, "The entry 'nouns'", readers, ()))


def _fixed(problem: Any) -> _Layout:
    def build(jobs: tuple[Job, ...], **fields: Any) -> FixedInstance:
        return FixedInstance(problem, Jobs.of(jobs), **fields)

    layout = _Layout(build, {"jobs": _JOB, "machines": _MACHINE}, _ABOUT)
    return _with_fields(layout, fields_on("instance"))


def _with_fields(layout: _Layout, fields: Iterable[Field]) -> _Layout:
    declared = {field.key: field for field in fields}
    added = {key: _reader(field) for key, field in declared.items() if key not in layout.required}
    return layout._replace(optional=layout.optional | added, declared=declared)


def _reader(field: Field) -> Reader | _Layout:
    if own := field.record:
        required = {part.key: _reader(part) for part in own.parts if own.requires(part)}
        return _with_fields(_Layout(own.build, required, {}, own.noun), own.parts)
    return one_of(*field.choices) if field.choices else _KINDS[field.kind]


_KINDS: dict[Kind, Reader | _Layout] = {
    Kind.WHOLE: as_whole,
    Kind.NUMBER: as_number,
    Kind.LIMIT: as_whole,
    Kind.GAP: as_whole,
    Kind.WINDOW: as_interval,
    Kind.SPELLS: as_intervals,
    Kind.NAME: as_id,
    Kind.NAMES: as_ids,
    Kind.WEIGHTS: as_weights,
}
_DEFAULTS = {
    **dict.fromkeys(("release", "tail", "delay"), 0),
    **dict.fromkeys(("weight", "cost"), 1),
    **dict.fromkeys(("precedences", "unavailable", "caveats"), ()),
    "name": "",
    "nouns": Nouns(),
    "time_scale": TimeScale(),
}
_ABOUT: dict[str, Reader | _Layout] = {
    "name": as_text,
    "time_scale": _time_scale,
    "caveats": _sentences,
    "nouns": _nouns,
}
_JOB = _with_fields(
    _Layout(Job, {"id": as_id, "start": as_whole, "end": as_whole}, {"weight": as_number}, "Job"),
    fields_on("job"),
)
_MACHINE = _with_fields(
    _Layout(Machine, {"id": as_id}, {"count": as_whole, "cost": as_number}, "Machine"),
    fields_on("machine"),
)
_DUE_JOB = _Layout(
    DueJob,
    {
        "id": as_id,
        "duration": as_whole,
        "due": as_whole,
        "early_cost": as_number,
        "tardy_cost": as_number,
    },
    {},
    "Job",
)
_TAIL_JOB = _Layout(
    TailJob,
    {"id": as_id, "duration": as_whole},
    {"release": as_whole, "tail": as_whole, "deadline": as_whole},
    "Job",
)
_PRECEDENCE = _Layout(
    Precedence, {"before": as_id, "after": as_id}, {"delay": as_whole}, "Precedence"
)
_OPERATION = _Layout(Operation, {"machine": as_id, "duration": as_whole}, {}, "operation")
_SHOP_JOB = _Layout(
    ShopJob,
    {"id": as_id, "operations": _OPERATION},
    {"release": as_whole, "deadline": as_whole},
    "Job",
)
_SHOP_MACHINE = _Layout(ShopMachine, {"id": as_id}, {"unavailable": as_intervals}, "Machine")
_PROBLEMS = {
    "operational": _fixed("operational"),
    "tactical": _fixed("tactical"),
    "early-tardy": _Layout(EarlyTardyInstance, {"jobs": _DUE_JOB}, _ABOUT),
    "one-machine": _Layout(
        OneMachineInstance,
        {"jobs": _TAIL_JOB},
        {**_ABOUT, "precedences": _PRECEDENCE, "unavailable": as_intervals},
    ),
    "job-shop": _Layout(JobShopInstance, {"jobs": _SHOP_JOB, "machines": _SHOP_MACHINE}, _ABOUT),
}
