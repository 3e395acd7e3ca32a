"""Jobs, machine types and the rules' own lists as rows of cells, and back again."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from dashboard.problems.fixed.field_cells import cell_reader, cells_of, values_in, whole
from dashboard.widgets.cells import Cells, FilledRow, filled_rows, instant_reader
from fjscore.formats.errors import quoted
from fjscore.model import FixedInstance, InputError, Job, Jobs, Machine, TimeScale
from fjscore.model.errors import suggestion
from fjscore.model.numbers import plain
from fjscore.rules import fields_on
from fjscore.rules.rule import Field, Kind

TYPE = "Machine type"
# The fields that have a grid of their own, by its title.
LISTS = {f.label: f for f in fields_on("machine", "instance") if f.kind is Kind.RECORDS}
_BY_TYPE = [field for field in LISTS.values() if field.owner == "machine"]


def rows_of(instance: FixedInstance, grid: str) -> list[Cells]:
    if grid in LISTS:
        return _list_rows(instance, LISTS[grid])
    return job_rows(instance) if grid == "Jobs" else machine_rows(instance)


def job_rows(instance: FixedInstance) -> list[Cells]:
    scale, fields = instance.time_scale, fields_on("job")
    return [
        {"Job": job.id, "Start": scale.instant(job.start), "End": scale.instant(job.end)}
        | {"Weight": job.weight}
        | cells_of(job, fields, scale)
        for job in instance.jobs
    ]


def machine_rows(instance: FixedInstance) -> list[Cells]:
    """A type's lists go along in cells that no column shows, so that they outlast a renaming."""
    return [
        {TYPE: machine.id, "Count": machine.count, "Cost": machine.cost}
        | cells_of(machine, fields_on("machine"), instance.time_scale)
        | {field.name: getattr(machine, field.name) for field in _BY_TYPE}
        for machine in instance.machines
    ]


def _list_rows(instance: FixedInstance, field: Field) -> list[Cells]:
    """Entries that every type of machine has alike name no type."""
    assert field.record
    parts, scale = field.record.parts, instance.time_scale
    if (shared := field.common(instance)) is not None:
        return [cells_of(entry, parts, scale) for entry in shared]
    return [
        {TYPE: machine.id} | cells_of(entry, parts, scale)
        for machine in instance.machines
        for entry in getattr(machine, field.name)
    ]


def with_rows(instance: FixedInstance, grids: Mapping[str, list[Cells]]) -> FixedInstance:
    """The instance with the rows given for any of its grids. Empty rows are ignored."""
    filled = {grid: filled_rows(grid, rows) for grid, rows in grids.items()}
    jobs, machines, scale = instance.jobs, instance.machines, instance.time_scale
    if "Jobs" in filled:
        fields = fields_on("job")
        jobs = Jobs.of(_job(row, fields, scale) for row in filled["Jobs"])
    if "Machines" in filled:
        unseen = {field.name for field in _BY_TYPE}
        rows = (row for row in filled["Machines"] if row.cells.keys() - unseen)
        machines = tuple(_machine(row, instance) for row in rows)
    own: dict[str, Any] = {}
    for grid, field in LISTS.items():
        if grid in filled and field.owner == "instance":
            own[field.name] = tuple(_entry(row, field, scale) for row in filled[grid])
        elif grid in filled:
            machines = _with_entries(machines, field, filled[grid], scale)
    return replace(instance, jobs=jobs, machines=machines, **own)


def _job(row: FilledRow, fields: list[Field], scale: TimeScale) -> Job:
    return Job(
        row.needed("Job", str),
        row.needed("Start", instant_reader(scale)),
        row.needed("End", instant_reader(scale)),
        row.optional("Weight", float, 1),
        **values_in(row, fields, scale),
    )


def _machine(row: FilledRow, instance: FixedInstance) -> Machine:
    """A new type gets the lists that all the others share."""
    lists: dict[str, Any] = {
        field.name: row.cells.get(field.name, field.common(instance) or ()) for field in _BY_TYPE
    }
    return Machine(
        row.needed(TYPE, str),
        row.optional("Count", whole),
        row.optional("Cost", plain, 1),
        **values_in(row, fields_on("machine"), instance.time_scale),
        **lists,
    )


def _entry(row: FilledRow, field: Field, scale: TimeScale) -> Any:
    assert field.record
    for part in filter(field.record.requires, field.record.parts):
        row.needed(part.headings[0].title, cell_reader(part.kind, scale))
    return field.record.build(**values_in(row, field.record.parts, scale))


def _with_entries(
    machines: Sequence[Machine], field: Field, rows: list[FilledRow], scale: TimeScale
) -> tuple[Machine, ...]:
    entries: dict[str, list[Any]] = {machine.id: [] for machine in machines}

    def named(name: str) -> list[str]:
        if name not in entries:
            raise InputError(f"there is no type {quoted(name)}. {suggestion(name, entries)}")
        return [name]

    for row in rows:
        for name in row.optional(TYPE, named, entries):
            entries[name].append(_entry(row, field, scale))
    changes: list[dict[str, Any]] = [{field.name: tuple(entries[m.id])} for m in machines]
    return tuple(replace(m, **own) for m, own in zip(machines, changes, strict=True))
