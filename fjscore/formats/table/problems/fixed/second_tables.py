"""What each of the tables beside the fixed jobs holds."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from fjscore.formats.errors import NeedsOption, quoted
from fjscore.formats.options import Options
from fjscore.formats.table.choices import MOST_CHOICES
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.fixed.availability import holds_hours
from fjscore.formats.table.problems.fixed.machine_types import holds_machine_types
from fjscore.formats.table.problems.fixed.positions import holds_places
from fjscore.formats.table.problems.fixed.record_tables import is_called_for, record_field
from fjscore.formats.table.problems.fixed.spell_tables import holds_spells, lists_types, spell_field
from fjscore.formats.table.problems.fixed.travel_tables import holds_travel
from fjscore.model.caveat import Choice


def goes_with_jobs(grid: Grid) -> bool:
    """Judged with care, as it is for a sheet that nobody pointed to."""
    tests = (holds_machine_types, holds_spells, holds_travel, holds_places, record_field)
    return any(holds(grid) for holds in tests)


def is_of_machines(grid: Grid) -> bool:
    return not (holds_travel(grid) or holds_places(grid) or record_field(grid))


@dataclass
class SecondTables:
    """``records`` list such things as breaks, and ``hours`` when each machine is available."""

    types: Grid | None = None
    spells: list[Grid] = field(default_factory=list)
    records: list[Grid] = field(default_factory=list)
    hours: list[Grid] = field(default_factory=list)
    travel: list[Grid] = field(default_factory=list)
    places: list[Grid] = field(default_factory=list)


def sort_tables(extras: Sequence[Grid], options: Options) -> SecondTables:
    tables, types = SecondTables(), list[Grid]()
    kinds = (
        (holds_travel, tables.travel),
        (holds_places, tables.places),
        (spell_field, tables.spells),
        (record_field, tables.records),
    )
    for grid in extras:
        next((own for holds, own in kinds if holds(grid)), types).append(grid)
    # A lone table that names each machine once, unless it is called otherwise, is one of types.
    if not types and not options.machines:
        if len(tables.records) == 1 and not is_called_for(tables.records[0]):
            types.append(tables.records.pop())
        elif len(tables.spells) == 1 and lists_types(tables.spells[0]):
            types.append(tables.spells.pop())
    if others := [grid for grid in types if not holds_hours(grid)]:
        tables.hours, types = list(filter(holds_hours, types)), others
    rest = [
        grid.name for grid in extras if grid.from_workbook and all(grid is not t for t in types)
    ]
    if len(types) > 1:
        which = " or ".join(quoted(grid.name) for grid in types)
        choices = [
            Choice(f"Use {quoted(grid.name)}", {"extra_sheet": [grid.name, *rest]})
            for grid in types[:MOST_CHOICES]
            if grid.from_workbook
        ]
        raise NeedsOption(f"The machine types may be in {which}.", ["extra_sheet"], "", choices)
    if types and options.machines:
        raise NeedsOption(
            f"{quoted(types[0].name)} lists the machines, so a number of them cannot apply too.",
            ["machines", "extra_sheet"],
            "Leave out --machines, or leave out a sheet of machines with --extra-sheet ''.",
        )
    tables.types = next(iter(types), None)
    return tables
