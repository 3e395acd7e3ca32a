"""Jobs and machine types as rows of cells in people's own times, and back again."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dashboard.widgets.cells import Cells, FilledRow, filled_rows, instant_reader, listed, names_in
from fjscore.formats.text.times import parse_length
from fjscore.model import FixedInstance, InputError, Job, Jobs, Machine, TimeScale
from fjscore.model.numbers import plain

JOB_COLUMNS = ("Job", "Start", "End", "Weight", "Group", "May run on", "Weight by machine")
MACHINE_COLUMNS = (
    "Machine type", "Count", "Cost", "Working time", "Spread time", "Available from",
    "Available to", "Takes groups",
)  # fmt: skip


def job_rows(instance: FixedInstance) -> list[Cells]:
    def cells(job: Job) -> tuple[Any, ...]:
        instant, weights = instance.time_scale.instant, None
        if job.weights is not None:
            weights = listed(f"{name}: {plain(value)}" for name, value in job.weights.items())
        times = (instant(job.start), instant(job.end))
        return job.id, *times, job.weight, job.group, listed(job.eligible), weights

    return [dict(zip(JOB_COLUMNS, cells(job), strict=True)) for job in instance.jobs]


def machine_rows(instance: FixedInstance) -> list[Cells]:
    def cells(machine: Machine) -> tuple[Any, ...]:
        scale, limits = instance.time_scale, (machine.working_time, machine.spread_time)
        return (
            machine.id,
            machine.count,
            machine.cost,
            *(None if limit is None else scale.length(limit) for limit in limits),
            *(map(scale.instant, machine.available) if machine.available else (None, None)),
            listed(machine.groups),
        )

    return [dict(zip(MACHINE_COLUMNS, cells(m), strict=True)) for m in instance.machines]


def with_rows(instance: FixedInstance, grids: Mapping[str, list[Cells]]) -> FixedInstance:
    """The instance with the rows given for "Jobs", "Machines" or both. Empty rows are ignored."""
    jobs, machines, scale = instance.jobs, instance.machines, instance.time_scale
    if "Jobs" in grids:
        jobs = Jobs.of(_job(row, scale) for row in filled_rows("Jobs", grids["Jobs"]))
    if "Machines" in grids:
        machines = tuple(_machine(row, scale) for row in filled_rows("Machines", grids["Machines"]))
    return replace(instance, jobs=jobs, machines=machines)


def _job(row: FilledRow, scale: TimeScale) -> Job:
    return Job(
        row.needed("Job", str),
        row.needed("Start", instant_reader(scale)),
        row.needed("End", instant_reader(scale)),
        row.optional("Weight", float, 1),
        row.optional("Group", str),
        row.optional("May run on", names_in),
        row.optional("Weight by machine", _weights),
    )


def _machine(row: FilledRow, scale: TimeScale) -> Machine:
    def length(text: str) -> int:
        return parse_length(text, scale)

    available = None
    if {"Available from", "Available to"} & row.cells.keys():
        opens = row.needed("Available from", instant_reader(scale))
        available = (opens, row.needed("Available to", instant_reader(scale)))
    return Machine(
        row.needed("Machine type", str),
        row.optional("Count", _whole),
        row.optional("Cost", plain, 1),
        row.optional("Working time", length),
        row.optional("Spread time", length),
        available,
        row.optional("Takes groups", names_in),
    )


def _whole(value: float) -> int:
    if not float(value).is_integer():
        raise InputError(f"{value} is not a whole number.")
    return int(value)


def _weights(text: str) -> dict[str, float]:
    weights: dict[str, float] = {}
    for entry in names_in(text):
        name, _, written = entry.rpartition(":")
        try:
            value = float(written)
        except ValueError:
            value = math.nan
        if not name or not math.isfinite(value):
            raise InputError(f"write a machine type and a weight, as in 'M1: 5', not {entry!r}.")
        if name in weights:
            raise InputError(f"{name!r} is given twice.")
        weights[name] = plain(value)
    return weights
