"""The three problems as grids of cells in people's own times, and back again."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from dashboard.widgets.cells import Cells, FilledRow, filled_rows, instant_reader, listed, names_in
from fjscore.formats.text.times import parse_length
from fjscore.model import (
    EarlyTardyInstance,
    InputError,
    JobShopInstance,
    OneMachineInstance,
    TimeScale,
)
from fjscore.model.early_tardy import DueJob
from fjscore.model.errors import suggestion
from fjscore.model.numbers import plain
from fjscore.model.shop import Operation, Precedence, ShopJob, ShopMachine, TailJob

SequencingInstance = EarlyTardyInstance | OneMachineInstance | JobShopInstance

REQUIRED: Any = object()


class Kind(NamedTuple):
    """How a value is written in a cell, and how cells are read, on a given time scale."""

    write: Callable[[TimeScale, Any], Any]
    reader: Callable[[TimeScale], Callable[[Any], Any]]


def _route_text(scale: TimeScale, route: Iterable[Operation]) -> str | None:
    return listed(f"{machine}: {scale.length(duration)}" for machine, duration in route)


def _route(scale: TimeScale, text: str) -> tuple[Operation, ...]:
    route = []
    for number, entry in enumerate(names_in(text), 1):
        # A machine's name may hold a colon, and so may a duration such as 1:30.
        machine, _, duration = entry.rpartition(": ") if ": " in entry else entry.partition(":")
        if not machine or not duration.strip():
            raise InputError(f"write a machine and a duration, as in 'M1: 5', not {entry!r}.")
        try:
            route.append(Operation(machine, parse_length(duration, scale)))
        except InputError as error:
            raise InputError(f"the duration of operation {number}, {error}") from None
    return tuple(route)


NAME = Kind(lambda _, name: name, lambda _: str)
RATE = Kind(lambda _, rate: rate, lambda _: plain)
INSTANT = Kind(TimeScale.instant, instant_reader)
LENGTH = Kind(TimeScale.length, lambda scale: partial(parse_length, scale=scale))
ROUTE = Kind(_route_text, lambda scale: partial(_route, scale))


class Column(NamedTuple):
    """``default`` is what an empty cell stands for."""

    title: str
    kind: Kind
    help: str
    default: Any = REQUIRED


_JOB = Column("Job", NAME, "A name that no other job has.")
_DURATION = Column("Duration", LENGTH, "How long it holds the machine.")
_RELEASE = Column("Release", INSTANT, "It cannot start earlier. Empty means at once.", 0)
_DEADLINE = Column("Deadline", INSTANT, "It should end by then. Empty means none.", None)
_DOWN = (
    Column("Down from", INSTANT, "No work may run from then."),
    Column("Down to", INSTANT, "Work may start again at this very time."),
)

# By problem and grid, the columns in the order of the model's fields.
GRIDS: dict[str, dict[str, tuple[Column, ...]]] = {
    "early-tardy": {
        "Jobs": (
            _JOB,
            _DURATION,
            Column("Due", INSTANT, "When it should end: no sooner and no later."),
            Column("Early cost", RATE, "For each unit of time by which it ends early."),
            Column("Tardy cost", RATE, "For each unit of time by which it ends late."),
        )
    },
    "one-machine": {
        "Jobs": (
            _JOB,
            _DURATION,
            _RELEASE,
            Column("Tail", LENGTH, "Time that it needs afterwards, off the machine.", 0),
            _DEADLINE,
        ),
        "Precedences": (
            Column("Before", NAME, "The job that must end first."),
            Column("After", NAME, "The job that must wait for it."),
            Column("Delay", LENGTH, "From the end of one to the start of the other.", 0),
        ),
        "Downtime": _DOWN,
    },
    "job-shop": {
        "Jobs": (
            _JOB,
            Column("Route", ROUTE, "Machines in order, with durations, as in M1: 5, M2: 3."),
            _RELEASE,
            _DEADLINE,
        ),
        "Machines": (Column("Machine", NAME, "A name that no other machine has."),),
        "Downtime": (Column("Machine", NAME, "One of the machines listed."), *_DOWN),
    },
}


def records_of(instance: SequencingInstance) -> dict[str, Any]:
    """For each grid, a tuple of values for each row."""
    if isinstance(instance, EarlyTardyInstance):
        return {"Jobs": instance.jobs}
    if isinstance(instance, OneMachineInstance):
        precedences, downtime = instance.precedences, instance.unavailable
        return {"Jobs": instance.jobs, "Precedences": precedences, "Downtime": downtime}
    return {
        "Jobs": instance.jobs,
        "Machines": [(machine.id,) for machine in instance.machines],
        "Downtime": [(m.id, *span) for m in instance.machines for span in m.unavailable],
    }


def rows_of(instance: SequencingInstance, grid: str) -> list[Cells]:
    columns, scale = GRIDS[instance.problem][grid], instance.time_scale
    return [
        {
            column.title: None if value == column.default else column.kind.write(scale, value)
            for column, value in zip(columns, record, strict=True)
        }
        for record in records_of(instance)[grid]
    ]


def with_rows(instance: SequencingInstance, grids: Mapping[str, list[Cells]]) -> SequencingInstance:
    """The instance with the rows given for some of its grids. Empty rows are ignored."""
    records = records_of(instance)
    for grid, rows in grids.items():
        columns = GRIDS[instance.problem][grid]
        records[grid] = [
            _record(row, columns, instance.time_scale) for row in filled_rows(grid, rows)
        ]
    if isinstance(instance, EarlyTardyInstance):
        return replace(instance, jobs=tuple(DueJob(*job) for job in records["Jobs"]))
    if isinstance(instance, OneMachineInstance):
        return replace(
            instance,
            jobs=tuple(TailJob(*job) for job in records["Jobs"]),
            precedences=tuple(Precedence(*pair) for pair in records["Precedences"]),
            unavailable=tuple(records["Downtime"]),
        )
    machines = _machines([name for (name,) in records["Machines"]], records["Downtime"])
    return replace(
        instance, jobs=tuple(ShopJob(*job) for job in records["Jobs"]), machines=machines
    )


def _record(row: FilledRow, columns: Iterable[Column], scale: TimeScale) -> tuple[Any, ...]:
    return tuple(
        row.needed(title, kind.reader(scale))
        if default is REQUIRED
        else row.optional(title, kind.reader(scale), default)
        for title, kind, _, default in columns
    )


def _machines(names: list[str], downtime: list[tuple[str, int, int]]) -> tuple[ShopMachine, ...]:
    spans: dict[str, list[tuple[int, int]]] = {name: [] for name in names}
    for name, begin, end in downtime:
        if name not in spans:
            raise InputError(
                f"A downtime names the unknown machine {name!r}. {suggestion(name, names)}"
            )
        spans[name].append((begin, end))
    return tuple(ShopMachine(name, tuple(spans[name])) for name in names)
