"""The figures of an instance that a planner may want to vary."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from fjscore.model import Break, FixedInstance, Machine
from fjscore.rules import fields_on
from fjscore.rules.rule import Kind

COUNT, SPEED = "count", "speed"


class Quantity(NamedTuple):
    """``read`` and ``change`` are for one type of machine; without them it is the instance's.

    A quantity that is ``optional`` can be varied where it is not set. More of it leaves more
    plans open, unless it ``tightens``.
    """

    label: str
    is_time: bool = True
    read: Callable[[Machine], int | None] | None = None
    change: Callable[[Machine, int], Machine] | None = None
    optional: bool = False
    tightens: bool = False
    unit: str = ""


def _with_field(name: str, machine: Machine, value: int) -> Machine:
    change: dict[str, Any] = {name: value}
    return replace(machine, **change)


def _shortest(machine: Machine) -> Break | None:
    return min(machine.breaks, key=lambda entry: entry.length, default=None)


def _longest(machine: Machine) -> Break | None:
    """Only of several: a rest, beside a break."""
    return max(machine.breaks, key=lambda entry: entry.length) if machine.breaks[1:] else None


def _of_break(label: str, which: Callable[[Machine], Break | None], is_length: bool) -> Quantity:
    def part(entry: Break) -> str:
        limit = "spread_time" if entry.working_time is None else "working_time"
        return "length" if is_length else limit

    def read(machine: Machine) -> int | None:
        return getattr(entry, part(entry)) if (entry := which(machine)) else None

    def change(machine: Machine, value: int) -> Machine:
        if not (entry := which(machine)):
            return machine
        breaks = list(machine.breaks)
        breaks[breaks.index(entry)] = entry._replace(**{part(entry): value})
        return replace(machine, breaks=tuple(breaks))

    return Quantity(label, True, read, change, tightens=is_length)


QUANTITIES: dict[str, Quantity] = {
    **{
        field.name: Quantity(
            field.label,
            field.kind is Kind.LIMIT,
            partial(lambda name, machine: getattr(machine, name), field.name),
            partial(_with_field, field.name),
            optional=True,
        )
        for field in fields_on("machine")
        if field.name == COUNT or field.kind is Kind.LIMIT
    },
    "break_length": _of_break("Break length", _shortest, is_length=True),
    "break_after": _of_break("Time between breaks", _shortest, is_length=False),
    "rest": _of_break("Rest length", _longest, is_length=True),
    SPEED: Quantity("Speed", is_time=False, unit="km/h"),
}


def types_with(instance: FixedInstance, name: str) -> list[Machine]:
    """The types of machine for which the quantity can be varied."""
    own = QUANTITIES[name]
    return [m for m in instance.machines if own.read and (own.optional or own.read(m) is not None)]


def quantities_of(instance: FixedInstance) -> list[str]:
    return [
        name
        for name, own in QUANTITIES.items()
        if (types_with(instance, name) if own.read else getattr(instance, name) is not None)
    ]
