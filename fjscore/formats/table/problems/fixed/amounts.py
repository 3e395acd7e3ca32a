"""The jobs' columns of numbers that a rule declares, such as a size and the people needed."""

import re
from collections.abc import Collection
from typing import Any

from fjscore.formats.errors import listed
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.choices import in_roles, leaving_out
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.problems.rule_columns import RuleCells, guessed, headed, heading_tests
from fjscore.formats.table.roles.roles import Roles, matching
from fjscore.model import TimeScale
from fjscore.model.caveat import Caveat
from fjscore.rules import RULES
from fjscore.rules.rule import Field, Kind

# Each field, with those of the machines without which it has no effect. Whole numbers choose first.
AMOUNTS = {
    field: [other for other in rule.fields if other.owner == "machine"]
    for kind in (Kind.WHOLE, Kind.NUMBER)
    for rule in RULES.values()
    for field in rule.fields
    if field.owner == "job" and field.kind is kind
}


def _candidates(field: Field, roles: Roles) -> list[Column]:
    numbers = [column for column in roles.free if column.kind == "number"]
    if field.kind is not Kind.WHOLE:
        return numbers
    # A count that never falls below 100 is rather the number of a room.
    return [c for c in numbers if any(len(re.split("[.,]", x)[0]) < 3 for x in c.sample)]


def read_amounts(roles: Roles, cells: Cells, given: Collection[Field]) -> dict[str, list[Any]]:
    """Each field's value for each row. ``given`` are the fields that the machines' table has."""
    found, usable = {}, [f for f, partners in AMOUNTS.items() if all(p in given for p in partners)]
    named = {field for field in AMOUNTS if field.headings[0].role in roles}
    for field in (field for field in usable if field not in named):
        heading = field.headings[0]
        roles[heading.role] = matching(_candidates(field, roles), heading_tests(heading))[:1]
    for field in usable:
        heading = field.headings[0]
        if field not in named and not roles[heading.role]:
            roles[heading.role] = matching(_candidates(field, roles), [guessed(heading)])[:1]
            for column in roles[heading.role]:
                confirmed = in_roles("That is right", **{heading.role: [column]})
                sentence = f"{column} was taken for {heading.meaning}."
                cells.notes.append(Caveat(sentence, field.name, [confirmed, leaving_out(column)]))
        for column in roles[heading.role]:
            cells.faults.optional.add(column)
            reader = RuleCells(cells, TimeScale())
            read = reader.values if field in named else reader.tentative_values
            found[field.name] = read(field, [column])
    for field in (field for field in AMOUNTS if field not in usable):
        _tell_no_effect(field, roles, cells)
    return found


def _tell_no_effect(field: Field, roles: Roles, cells: Cells) -> None:
    heading, lacking = field.headings[0], AMOUNTS[field][0].headings[0].title.lower()
    found = matching(_candidates(field, roles), [headed(heading)])
    if columns := roles.pop(heading.role, [column for column in found if column.varies]):
        verb = "was" if len(columns) == 1 else "were"
        sentence = (
            f"{listed(map(str, columns))} {verb} not used, as no table gives the machines a "
            f"{lacking}: the answer lets any job run on any machine, whatever its {field.name}."
        )
        cells.notes.append(Caveat(sentence, AMOUNTS[field][0].name, [leaving_out(*columns)]))
