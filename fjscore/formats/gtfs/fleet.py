"""What a feed does not say, from second tables: types of vehicle, their depots and travel times."""

from collections.abc import Sequence
from dataclasses import replace

from fjscore.formats.errors import listed, quoted
from fjscore.formats.files import File
from fjscore.formats.options import Options
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.grid.ignoring import without
from fjscore.formats.table.problems.fixed.availability import Period
from fjscore.formats.table.problems.fixed.eligibility import note_orphans
from fjscore.formats.table.problems.fixed.machine_types import MachineTypes, with_bases_among
from fjscore.formats.table.problems.fixed.positions import as_places, listed_places
from fjscore.formats.table.problems.fixed.second_tables import sort_tables
from fjscore.formats.table.problems.fixed.travel_times import TravelTimes
from fjscore.formats.table.problems.fixed_jobs import leave_out_idle_columns, with_tables_about
from fjscore.formats.table.sheets import tables_in
from fjscore.formats.table.unused import tell_unused
from fjscore.model import FixedInstance, InputError, Leg, Machine, Place
from fjscore.model.caveat import Caveat

SECOND_TABLE_OPTIONS = ("ignore", "supply", "travel_unit", "travel_ways", "skip_bad_rows")


def with_second_tables(
    instance: FixedInstance, extras: Sequence[File], options: Options, found: Findings
) -> FixedInstance:
    grids = [without(grid, options.ignore, found.notes) for grid in tables_in(extras, options)]
    tables, jobs = sort_tables([grid for grid in grids if len(grid)], options), instance.jobs
    period = Period(instance.time_scale, int(jobs.start.min()), int(jobs.end.max()))
    places = {place.id: place for place in instance.places}
    machines = instance.machines
    if tables.types:
        types = MachineTypes(tables.types, options, found)
        leave_out_idle_columns(types, {}, travels=True)
        machines = types.machines(period, {machine.id for machine in machines})
    bases = [machine.base for machine in machines if machine.base]
    for grid in tables.places:
        own = as_places(listed_places(grid, bases, found))
        places = {place.id: place for place in own} | places
    stops = filter(None, (*(jobs.origin or ()), *(jobs.destination or ())))
    known = list(dict.fromkeys([*stops, *places]))
    legs = _legs(tables.travel, known, instance, options, found)
    found.settle(options.skip_bad_rows)
    machines = with_tables_about(machines, tables, period, options, found)
    known += [end for leg in legs for end in leg[:2]]
    machines = _at_known_bases(machines, known, tuple(places.values()), found.notes)
    note_orphans(jobs, machines, found.notes)
    if len(instance.machines) > 1 and any(machine.groups is None for machine in machines):
        modes = listed(quoted(machine.id) for machine in instance.machines)
        found.notes.append(Caveat(f"A type of vehicle that lists no groups runs all of {modes}."))
    instance = replace(instance, machines=machines, places=tuple(places.values()), travel=legs)
    tell_unused(instance, found)
    return instance


def _legs(
    grids: list[Grid], known: list[str], instance: FixedInstance, options: Options, found: Findings
) -> tuple[Leg, ...]:
    times = TravelTimes(instance.time_scale, options, found)
    for grid in grids:
        times.add(grid, known)
    legs, barred = times.legs()
    if barred:
        way = " to ".join(map(quoted, min(barred)))
        raise InputError(f"A feed has a way between any two stops; give {way} a long time.")
    if others := {end for leg in legs for end in leg[:2]} - set(known):
        which = listed(map(quoted, sorted(others)), 3)
        found.notes.append(
            Caveat(f"Travel times name {which}: no stop_id where a trip starts or ends, nor place.")
        )
    return legs


def _at_known_bases(
    machines: tuple[Machine, ...], known: list[str], places: Sequence[Place], notes: list[str]
) -> tuple[Machine, ...]:
    """A base is a place's id, or the name of just one stop."""
    based = []
    for machine in with_bases_among(machines, known, notes):
        base = machine.base
        if base is not None and base not in known:
            named = [own.id for own in places if (own.name or "").casefold() == base.casefold()]
            if len(named) != 1:
                raise InputError(
                    f"The base {quoted(base)} of {quoted(machine.id)} is not one stop where trips "
                    "start or end. Give a stop_id, or its position in a table of places."
                )
            base = named[0]
        based.append(replace(machine, base=base))
    return tuple(based)
