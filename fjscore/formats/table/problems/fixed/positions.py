"""Where places are: from a table of their own, or from columns beside the jobs."""

from collections.abc import Collection, Sequence

import numpy as np

from fjscore.formats.table import names
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import TIME_KINDS, Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.problems.fixed.machine_names import PERSON
from fjscore.formats.table.problems.rule_columns import headed
from fjscore.formats.table.roles.roles import Roles, called, matching
from fjscore.model import InputError, Place
from fjscore.rules.travel import DESTINATION, ORIGIN, PLACE

_NAME, _LATITUDE, _LONGITUDE = (headed(part.headings[0]) for part in PLACE.parts[:3])
_SIDES = {"from": headed(ORIGIN.headings[0]), "to": headed(DESTINATION.headings[0])}
_MACHINE = called("machine machines vehicle maschine")

Position = tuple[float, float]


def is_angle(column: Column) -> bool:
    return _LATITUDE(column) or _LONGITUDE(column)


def holds_places(grid: Grid) -> bool:
    """A latitude, a longitude, and nothing of jobs or machines."""
    if any(len(matching(grid.columns, [test])) != 1 for test in (_LATITUDE, _LONGITUDE)):
        return False
    has_times = any(column.kind in TIME_KINDS for column in grid.columns)
    has_times |= names.interval_words_in([c.name for c in grid.columns if not _NAME(c)]) > 1
    return not (has_times or _MACHINE(grid.columns[0]) or PERSON.found_in(grid.columns[0].words))


def _degrees(lat: Column, lon: Column, cells: Cells) -> list[Position | None]:
    """None where both cells are empty. No angle has thousands, so any comma marks decimals."""
    grid = cells.grid
    cells.faults.optional.update((lat, lon))
    for own, other in ((lat, lon), (lon, lat)):
        cells.faults.add(other.blank & ~own.blank, own, f"has nothing beside it in {other}")
    found = []
    for column, largest in ((lat, 90), (lon, 180)):
        mark = "," if b"," in column.cells.joined() and not grid.from_workbook else "."
        found.append(cells.numbers(column, np.inf, grid.decimal_mark or mark))
        cells.faults.add(np.abs(found[-1]) > largest, column, f"is not within ±{largest} degrees")
    rows = zip(found[0].tolist(), found[1].tolist(), strict=True)
    return [(y, x) if abs(y) <= 90 and abs(x) <= 180 else None for y, x in rows]


def listed_places(grid: Grid, wanted: Collection[str], findings: Findings) -> dict[str, Position]:
    """Of an id and a name, the column counts that has more of the ``wanted`` names."""
    roles, cells = Roles(grid), findings.cells(grid, None)
    positions = _degrees(roles.needed("lat", _LATITUDE), roles.needed("lon", _LONGITUDE), cells)
    keys = {name.casefold() for name in wanted}

    def fit(column: Column) -> tuple[int, bool]:
        return sum(text.strip().casefold() in keys for text in column.distinct[0]), _NAME(column)

    if not roles.free:
        raise InputError(f"In {grid.name!r}, no column names the places.")
    roles["place"] = [name := max(roles.free, key=fit)]
    found: dict[str, Position] = {}
    faulty = name.blank.copy()
    for row, (text, own) in enumerate(zip(name.cells.trimmed(), positions, strict=True)):
        faulty[row] |= bool(text and own and found.setdefault(text, own) != own)
    cells.faults.add(faulty, name, "has another position in an earlier row")
    findings.tell_roles(grid, roles, "Places")
    return found


def position_columns(roles: Roles) -> dict[str, Column]:
    """By role, as in from_lat; all four or none. A lone pair serves for both ends."""
    found: dict[str, Column | None] = {}
    for axis, test in (("lat", _LATITUDE), ("lon", _LONGITUDE)):
        own = [column for column in roles.free if column.kind == "number" and test(column)]
        for side, is_side in _SIDES.items():
            sided = [column for column in own if is_side(column)]
            role = f"{side}_{axis}"
            found[role] = next(iter(roles.get(role, sided or own[: len(own) == 1])), None)
        found[f"to_{axis}"] = found[f"to_{axis}"] or found[f"from_{axis}"]
    return {role: column for role, column in found.items() if column} if all(found.values()) else {}


def places_beside_jobs(
    columns: dict[str, Column], named: Sequence[list[str]], cells: Cells
) -> tuple[list[list[str]], dict[str, Position]]:
    """The jobs' places at each end, and their positions. ``named`` has the names, or empty ones.

    A position with no name is its own name, and one name at two positions is two places.
    """
    found: dict[str, Position] = {}
    ends = []
    for side, texts in zip(_SIDES, named, strict=True):
        positions = _degrees(columns[f"{side}_lat"], columns[f"{side}_lon"], cells)
        places = []
        for name, own in zip(texts, positions, strict=True):
            if own and (not name or found.setdefault(name, own) != own):
                degrees = f"{own[0]}, {own[1]}"
                found[name := f"{name} ({degrees})" if name else degrees] = own
            places.append(name)
        ends.append(places)
    return ends, found


def as_places(positions: dict[str, Position]) -> tuple[Place, ...]:
    return tuple(Place(name, *own) for name, own in positions.items())
