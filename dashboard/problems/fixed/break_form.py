"""The common case of breaks, as a few lengths: one break, and one rest between shifts."""

from dataclasses import replace
from typing import Any, NamedTuple

from fjscore.model import Break, FixedInstance, InputError
from fjscore.rules import RULES
from fjscore.rules.time_limits import SHORTEST_REST, usual_limit

(BREAKS,) = RULES["breaks"].fields


class BreakForm(NamedTuple):
    pause: Break | None
    rest: Break | None


def break_form(instance: FixedInstance) -> BreakForm | None:
    """None where the types of machine differ, or have more than these two can hold."""
    if (shared := BREAKS.common(instance)) is None:
        return None
    match sorted(shared, key=lambda entry: entry.length):
        case []:
            return BreakForm(None, None)
        case [only]:
            is_long = instance.time_scale.kind != "number" and only.length >= SHORTEST_REST
            is_rest = is_long or only.spread_time is not None
            return BreakForm(None, only) if is_rest else BreakForm(only, None)
        case [shorter, longer] if shorter.spread_time is None:
            return BreakForm(shorter, longer)
    return None


def with_pause(instance: FixedInstance, part: str, length: int | None) -> FixedInstance:
    """With this for a part of the break. None removes the break."""
    form = break_form(instance)
    assert form
    assert BREAKS.usual
    pause = form.pause or BREAKS.usual(instance)[0]
    return _with(instance, None if length is None else _changed(pause, part, length), form.rest)


def with_rest(instance: FixedInstance, part: str, length: int | None) -> FixedInstance:
    """A new rest makes the machines' limits those of each shift. Removing it gives them back."""
    form = break_form(instance)
    assert form
    if form.rest is None:
        return instance if length is None else _with_first_rest(instance, form.pause, length)
    if part == "length" and length is None:
        machines = tuple(
            replace(
                machine,
                working_time=machine.working_time or form.rest.working_time,
                spread_time=machine.spread_time or form.rest.spread_time,
            )
            for machine in instance.machines
        )
        return _with(replace(instance, machines=machines), form.pause, None)
    rest = _changed(form.rest, part, length)
    if rest.working_time is None and rest.spread_time is None:
        raise InputError("A rest needs a limit on the work in a shift, or on its length.")
    return _with(instance, form.pause, rest)


def _with_first_rest(instance: FixedInstance, pause: Break | None, length: int) -> FixedInstance:
    if pause and length <= pause.length:
        raise InputError("A rest must be longer than the break.")
    machines = []
    for machine in instance.machines:
        rest = Break(length, machine.working_time, machine.spread_time)
        if rest == Break(length):
            rest = Break(length, spread_time=usual_limit(instance, hours=10, share=0.5))
        breaks = (*machine.breaks, rest)
        machines.append(replace(machine, working_time=None, spread_time=None, breaks=breaks))
    return replace(instance, machines=tuple(machines))


def _changed(entry: Break, part: str, length: int | None) -> Break:
    change: dict[str, Any] = {part: length}
    return entry._replace(**change)


def _with(instance: FixedInstance, pause: Break | None, rest: Break | None) -> FixedInstance:
    if pause and rest and rest.length <= pause.length:
        raise InputError("A rest must be longer than the break.")
    return BREAKS.with_values(instance, [tuple(filter(None, (pause, rest)))])
