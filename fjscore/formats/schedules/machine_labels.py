"""From what people call their machines, such as 'Room 101' or 'guide 2', to types and units."""

import re
from collections.abc import Iterable

from fjscore.model import FixedInstance

NO_MACHINE = {"", "-", "–", "—", "n/a", "none", "rejected", "unassigned"}
_NUMBERED = re.compile(r"\s*#?\s*([0-9]{1,12})")


def _folded(label: str) -> str:
    return " ".join(label.casefold().split())


def units_for(instance: FixedInstance, labels: Iterable[str]) -> dict[str, tuple[str, int]]:
    """The machine for each label that stands for one.

    A label belongs to the type whose id begins it, or to the only type there is; failing both, it
    is kept as an unknown machine for the validator to report. Labels keep their own numbers if
    all of the type's do; otherwise its machines are numbered in the order of their labels.
    """
    exact = {machine.id: machine for machine in instance.machines}
    types = {_folded(machine.id): machine for machine in reversed(instance.machines)}
    units, rests = {}, dict[str, dict[str, str]]()
    for label in dict.fromkeys(labels):
        folded = _folded(label)
        if whole := exact.get(label) or types.get(folded):
            rests.setdefault(whole.id, {})[label] = "1"
        elif folded not in NO_MACHINE:
            begins = max((name for name in types if _begins(folded, name)), key=len, default="")
            if begins or len(exact) == 1:
                owner = types[begins] if begins else instance.machines[0]
                rests.setdefault(owner.id, {})[label] = folded[len(begins) :].strip()
            else:
                units[label] = (label.strip(), 1)
    for name, rest_of in rests.items():
        numbers = _numbers(set(rest_of.values()), instance.count_of(exact[name]))
        units |= {label: (name, numbers[rest]) for label, rest in rest_of.items()}
    return units


def several_labels(instance: FixedInstance, cell: str) -> list[str]:
    """Those in one cell, as in 'Ann; Bo' or 'Ann, Bo & Cy'. 'Lee, Ann; Wu, Bo' is two."""
    if any(_folded(cell) == _folded(machine.id) for machine in instance.machines):
        return [cell]
    between = r"[;|\n]" if re.search(r"[;|\n]", cell) else r"[,&+/]|\sand\s"
    if _folded(cell) in NO_MACHINE:
        return [cell]
    return list(filter(None, map(str.strip, re.split(between, cell))))


def _begins(label: str, name: str) -> bool:
    """'M1' begins 'M1 #2', but not 'M10'; 'Bus' begins 'Bus2', but not 'Business'."""
    rest = label[len(name) :]
    joined = name[-1:].isdigit() == rest[:1].isdigit() and rest[:1].isalnum()
    return bool(name) and label.startswith(name) and not joined


def _numbers(rests: set[str], stock: int | None) -> dict[str, int]:
    own = {rest: int(match[1]) for rest in rests if (match := _NUMBERED.fullmatch(rest))}
    fitting = {number for number in own.values() if 1 <= number <= (stock or number)}
    if len(fitting) == len(rests):
        return own
    in_order = sorted(rests, key=lambda rest: (len(rest), rest))
    return {rest: number for number, rest in enumerate(in_order, 1)}
