"""Apply the options that set rules to a fixed-job instance, from a table or from JSON."""

import math
from dataclasses import replace

from fjscore.formats.errors import NeedsOption
from fjscore.formats.options import RULE_FLAGS, Options, flag_number
from fjscore.formats.text.times import exact_length
from fjscore.model import FixedInstance, InputError, Machine, TimeScale
from fjscore.rules import RULES, fields_on
from fjscore.rules.rule import Flag, Kind


def with_fleet(instance: FixedInstance, options: Options, notes: list[str]) -> FixedInstance:
    """Change the problem, or the number of machines, of an instance that states its own."""
    problem, machines = options.problem or instance.problem, instance.machines
    if options.machines is not None:
        if len(machines) > 1:
            raise InputError(
                f"The instance has {len(machines)} types of machine, so one number of machines "
                'cannot apply. Set each "count" in the file.'
            )
        if problem == "tactical" and options.problem is None:
            raise NeedsOption(
                "The instance is tactical, so a number of machines could mean two things.",
                ["problem"],
                "Add --problem operational to fit the most weight on them, or --problem tactical "
                "to serve every job with at most that many.",
            )
        machines = (replace(machines[0], count=options.machines),)
    elif problem != instance.problem:
        machines = _for_other_problem(machines, problem, notes)
    return replace(instance, problem=problem, machines=machines)  # type: ignore[arg-type]


def _for_other_problem(
    machines: tuple[Machine, ...], problem: str, notes: list[str]
) -> tuple[Machine, ...]:
    if problem == "tactical":
        notes.append("As a tactical problem, with as many machines of each type as needed.")
        return tuple(replace(machine, count=None) for machine in machines)
    if all(machine.count is not None for machine in machines):
        return machines
    if len(machines) == 1:
        raise NeedsOption("An operational problem needs a number of machines.", ["machines"])
    raise InputError('An operational problem needs a "count" for each type of machine.')


def with_limits(instance: FixedInstance, options: Options, notes: list[str]) -> FixedInstance:
    """Give the instance, or every machine, the value of each rule's flag."""
    scale = instance.time_scale
    given = {n: _value(RULE_FLAGS[n], text, scale, notes) for n, text in options.rules.items()}
    for rule in RULES.values():
        if rule.apply_flags:
            instance = rule.apply_flags(instance, given)
    for field in fields_on("machine", "instance"):
        if field.name in given:
            instance = field.with_values(instance, [given[field.name]])
    return instance


def _value(flag: Flag, text: str, scale: TimeScale, notes: list[str]) -> object:
    if flag.kind is Kind.CHOICE:
        return text
    if flag.kind is not Kind.NUMBER:
        return _length(flag, text, scale, notes)
    return flag_number(flag.name, text)


def _length(flag: Flag, text: str, scale: TimeScale, notes: list[str]) -> int:
    """Jobs' times are whole, so a limit rounded down, or a gap rounded up, is the same rule."""
    rule = flag.name.replace("_", " ")
    try:
        exact = exact_length(text, scale)
    except InputError as error:
        raise InputError(f"The {rule} {error}") from None
    whole = math.ceil(exact) if flag.kind is Kind.GAP else math.floor(exact)
    if whole != exact:
        notes.append(
            f"Times go in steps of {scale.length(1)}, so a {rule} of {text} is the same as "
            f"{scale.length(whole)}."
        )
    return whole
