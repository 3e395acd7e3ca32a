"""A schedule as a table for people, and any such table as CSV."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence, Set
from functools import cache
from typing import Literal, NamedTuple

from fjscore.formats.source_table import Calendar
from fjscore.model import FixedInstance, Instance, Job, Row, Schedule
from fjscore.model.numbers import plain

_FORMULA = tuple("=+-@")
_NEGATIVE = re.compile(r"-[\d.,]+")


class Field(NamedTuple):
    """A column to write. ``names`` stay text; ``values`` may be numbers, dates or clock times."""

    header: str
    cells: Sequence[str]
    kind: Literal["names", "values"] = "names"


def as_text(cell: str) -> str:
    """A spreadsheet runs a cell that begins with = + - or @, unless an apostrophe leads it."""
    return f"'{cell}" if cell[:1] in (*_FORMULA, "'") or cell[:1].isspace() else cell


def _as_value(cell: str) -> str:
    runs = cell.lstrip()[:1] in _FORMULA and not _NEGATIVE.fullmatch(cell)
    return f"'{cell}" if runs else cell


def csv_text(fields: Sequence[Field]) -> str:
    """Safe to open in a spreadsheet."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(as_text(field.header) for field in fields)
    columns = (map(as_text if f.kind == "names" else _as_value, f.cells) for f in fields)
    writer.writerows(zip(*columns, strict=True))
    return text.getvalue()


def time_writer(instance: Instance, calendar: Calendar | None) -> Callable[[int], str]:
    return cache((calendar or instance.time_scale).instant)


def left_out_status(instance: Instance, job: str, excluded: Set[str]) -> str:
    return "excluded" if job in excluded else "rejected" if instance.maximise else "unserved"


def schedule_fields(
    instance: Instance,
    schedule: Schedule,
    excluded: Set[str] = frozenset(),
    calendar: Calendar | None = None,
) -> list[Field]:
    """The schedule by machine and time, with people's times."""
    show = time_writer(instance, calendar)
    if isinstance(instance, FixedInstance):
        headers = ["job", "status", "machine", "unit", "start", "end"]
        headers += ["weight"] * instance.maximise + ["group"] * bool(instance.jobs.group)
        rows = list(_fixed_rows(instance, schedule, excluded, show))
    else:
        headers = ["job", "machine", "start", "end"]
        place = {machine.id: at for at, machine in enumerate(getattr(instance, "machines", ()))}
        ordered = sorted(schedule, key=lambda row: (place.get(row.machine, 0), row.start, row.end))
        rows = [[row.job, row.machine, show(row.start), show(row.end)] for row in ordered]
    values = ("unit", "start", "end", "weight")
    return [
        Field(header, [row[at] for row in rows], "values" if header in values else "names")
        for at, header in enumerate(headers)
    ]


def in_machine_order(instance: FixedInstance, schedule: Schedule) -> list[Row]:
    place = {machine.id: number for number, machine in enumerate(instance.machines)}
    return sorted(schedule, key=lambda row: (place[row.machine], row.unit, row.start))


def _fixed_rows(
    instance: FixedInstance, schedule: Schedule, excluded: Set[str], show: Callable[[int], str]
) -> Iterator[list[str]]:
    """The scheduled jobs, then the others. A weight is earned once, so it stands in one row."""
    jobs, served = {job.id: job for job in instance.jobs}, set[str]()

    def cells(job: Job, status: str, machine: str = "", unit: str = "") -> list[str]:
        row = [job.id, status, machine, unit, show(job.start), show(job.end)]
        if instance.maximise:
            weight = job.weight if job.weights is None else job.weights.get(machine)
            row.append("" if weight is None or job.id in served else str(plain(weight)))
        return [*row, job.group or ""]

    for row in in_machine_order(instance, schedule):
        yield cells(jobs[row.job], "scheduled", row.machine, str(row.unit))
        served.add(row.job)
    for job in jobs.values():
        if job.id not in served:
            yield cells(job, left_out_status(instance, job.id, excluded))
