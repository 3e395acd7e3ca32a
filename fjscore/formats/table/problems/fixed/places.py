"""Where jobs start and end. Places count only with travel times, or positions and a speed."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

import numpy as np

from fjscore.formats.errors import listed, quoted
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.spelling import respelling
from fjscore.formats.table.choices import in_roles, leaving_out
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.phrases import phrases
from fjscore.formats.table.problems.fixed import positions
from fjscore.formats.table.problems.fixed.travel_tables import names_in
from fjscore.formats.table.problems.fixed.travel_times import Ends, TravelTimes
from fjscore.formats.table.problems.rule_columns import headed
from fjscore.formats.table.roles.roles import Roles, Test
from fjscore.model import FixedInstance, InputError, Leg, Place, TimeScale
from fjscore.model.caveat import Caveat, Choice
from fjscore.rules.travel import DESTINATION, ORIGIN, PLACE

_NOUNS = phrases(PLACE.words)
_BESIDE = names.ID | {"name", "of", "the", "job", "de", "da", "do", "d"}
_NO_SPEED = "A speed needs the places' positions: columns of latitude and longitude beside the jobs"


class Network(NamedTuple):
    """The first two have a place for each row. ``barred`` ways are said not to exist."""

    origins: list[str]
    destinations: list[str]
    travel: tuple[Leg, ...]
    places: tuple[Place, ...]
    barred: set[Ends]

    @property
    def names(self) -> list[str]:
        ends = (name for leg in self.travel for name in leg[:2])
        placed = (place.id for place in self.places)
        return list(dict.fromkeys([*self.origins, *self.destinations, *placed, *ends]))


def _is_end(side: Test, words: str) -> Test:
    """As 'From', 'Pickup address' and 'end_station_id' are, and 'From date' is not."""

    def test(column: Column) -> bool:
        if not side(column) or column.kind not in ("text", "number"):
            return False
        if column.kind == "text" and phrases(words).make_up(column.words, _BESIDE):
            return True
        return _NOUNS.found_in(column.words) and not positions.is_angle(column)

    return test


def _place_columns(roles: Roles, known: set[str]) -> list[Column]:
    """From and to, which may be one column; or none. ``known`` places are in lower case."""

    def share(column: Column) -> float:
        return sum(cell.casefold() in known for cell in column.sample) / (len(column.sample) or 1)

    def best(columns: list[Column]) -> list[Column]:
        return sorted(columns, key=lambda column: (-share(column), column.kind != "text"))[:1]

    holding = [column for column in roles.free if known and share(column) > 0.5]
    sides = []
    for heading in (ORIGIN.headings[0], DESTINATION.headings[0]):
        is_end = _is_end(headed(heading), heading.words)
        own = [c for c in roles.free if is_end(c) or (c in holding and headed(heading)(c))]
        sides.append(roles.get(heading.role, best([c for c in own if [c] not in sides])))
    if not any(sides) and "from" not in roles and "to" not in roles:
        texts = [column for column in holding if column.kind == "text"]
        named = [c for c in roles.free if _NOUNS.make_up(c.words, _BESIDE) and c.kind != "empty"]
        sides = [texts[:1], texts[1:]] if len(texts) == 2 else [best([*named, *texts]), []]
    first, last = sides
    return [*(first or last), *(last or first)]


def read_network(
    roles: Roles,
    cells: Cells,
    tables: tuple[list[Grid], list[Grid]],
    scale: TimeScale,
    options: Options,
    findings: Findings,
) -> Network | None:
    """``tables`` are those of travel times, and those of places."""
    travel_tables, place_tables = tables
    grids = [*travel_tables, *place_tables]
    angles = positions.position_columns(roles)
    ends = _place_columns(roles, set().union(*map(names_in, grids)))
    if not ((ends and grids) or (angles and options.given("speed"))):
        _tell_unused(roles, [*ends, *angles.values()], bool(angles), grids, options, findings)
        return None
    roles.update(zip(("from", "to"), ([column] for column in ends), strict=False))
    roles.update({role: [column] for role, column in angles.items()})
    written = [column.cells.trimmed().tolist() for column in ends] or [[""] * len(cells.grid)] * 2
    meant = respelling((name for own in written for name in own), findings.notes)
    named = [list(map(meant.__getitem__, own)) for own in written]
    found: dict[str, positions.Position] = {}
    if angles:
        named, found = positions.places_beside_jobs(angles, named, cells)
    for own, column in zip(named, ends or [angles["from_lat"], angles["to_lat"]], strict=True):
        cells.faults.optional.discard(column)
        cells.faults.add(np.array([not name for name in own]) & column.blank, column, "")
    known = dict.fromkeys(name for own in named for name in own)
    for grid in place_tables:
        own_places = positions.listed_places(grid, known, findings)
        meant = respelling(own_places, findings.notes, known)
        found = {meant[name]: position for name, position in own_places.items()} | found
    times = TravelTimes(scale, options, findings)
    for grid in travel_tables:
        times.add(grid, [*known, *found])
    if options.given("speed") and not (found or times.figures["distance"]):
        raise InputError(f"{_NO_SPEED}, or in a table of places. Travel times need no speed.")
    legs, barred = times.legs()
    if ways := listed((f"{quoted(a)} to {quoted(b)}" for a, b in sorted(barred)), 3):
        findings.notes.append(f"By the table, there is no way from {ways}.")
    if options.speed and (way := next((w for w in barred if set(w) <= set(found)), None)):
        raise InputError(
            f"The table has no way from {quoted(way[0])} to {quoted(way[1])}, but with a speed "
            "there is one between any two positions. Give it a long time, or leave out the speed."
        )
    return Network(named[0], named[1], legs, positions.as_places(found), barred)


def _tell_unused(
    roles: Roles,
    columns: list[Column],
    has_positions: bool,
    grids: list[Grid],
    options: Options,
    findings: Findings,
) -> None:
    columns = list(dict.fromkeys(columns))
    if options.given("speed"):
        lack = (
            "No column gives the jobs' places." if grids else f"{_NO_SPEED}, or in a second table."
        )
        raise InputError(f"{lack} Without places, leave out --speed.")
    if grids:
        texts = [column for column in roles.free if column.kind == "text"][-2:]
        ends = {"from": texts[:1], "to": texts[-1:]}
        which = listed(quoted(grid.name) for grid in grids)
        sentence = f"No column gives the jobs' places, so the answer makes no use of {which}."
        choices = [in_roles(f"They are in {listed(map(str, texts))}", **ends)] * bool(texts)
        findings.notes.append(Caveat(sentence, "travel", choices))
    if len({cell.casefold() for column in columns for cell in column.sample}) <= 1 + has_positions:
        return
    lack = "there is no speed" if has_positions else "no travel times or positions are given"
    alike = [c for c in roles.free if _NOUNS.found_in(c.words) and c.kind in ("text", "number")]
    own = dict.fromkeys([*columns, *alike])
    sentence = (
        f"The places in {listed(map(str, own))} were ignored, as {lack}: the answer lets a "
        "machine be anywhere at once."
    )
    choices = [Choice("Travel at 25 km/h", {"speed": 25})] * has_positions
    findings.spoken_of.update(own)
    findings.notes.append(Caveat(sentence, "travel", [*choices, leaving_out(*own)]))


def tell_missing_ways(
    instance: FixedInstance, network: Network, options: Options, notes: list[str]
) -> None:
    """A way that no table gives does not exist, which is most often an oversight."""
    if options.travel_ways or not (instance.travel or options.speed):
        return
    if missing := list(islice(_missing_ways(instance, network, bool(options.speed)), 4)):
        ways = [f"from {quoted(a)} to {quoted(b)}" for a, b in missing[:3]]
        which = listed(ways + ["between other places"] * (len(missing) > 3))
        sentence = f"No travel time is given {which}, so no machine goes that way without a job."
        choice = Choice("Only the listed ways exist, one way each", {"travel_ways": "listed"})
        both = Choice("Only the listed ways exist", {"travel_ways": "both"})
        notes.append(Caveat(sentence, "travel", [both, choice]))


def _missing_ways(instance: FixedInstance, network: Network, has_speed: bool) -> Iterator[Ends]:
    bases = [machine.base for machine in instance.machines if machine.base is not None]
    leaves, reaches = (
        list(dict.fromkeys([*bases, *filter(None, own or ())]))
        for own in (instance.jobs.destination, instance.jobs.origin)
    )
    placed = instance.positions if has_speed else {}
    unplaced = [name for name in reaches if name not in placed]
    for origin in leaves:
        for destination in unplaced if origin in placed else reaches:
            way = origin, destination
            if origin != destination and way not in instance.listed_legs:
                yield from [way] * (way not in network.barred)
