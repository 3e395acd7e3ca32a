"""A schedule to be handed on, and its table in the user's own rows and columns."""

from collections import defaultdict
from collections.abc import Iterator, Set
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from fjscore.explain.duties import machines_by_id, unit_name
from fjscore.explain.overrides import job_ids
from fjscore.export.duties import DutyColumns
from fjscore.formats.schedules.schedule_csv import (
    Field,
    csv_text,
    in_machine_order,
    left_out_status,
    schedule_fields,
    time_writer,
)
from fjscore.formats.schedules.schedule_table import PLANNED
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, Instance, JobShopInstance, Row, Schedule
from fjscore.rules import caveats_of

Line = tuple[int | None, str | None, Row | None]  # a row of the source, its job, and its place


@dataclass(frozen=True)
class ScheduleExport:
    """``instance`` still has the jobs that a what-if ``excluded``."""

    instance: Instance
    schedule: Schedule
    source: SourceTable | None = None
    excluded: Set[str] = frozenset()

    @property
    def caveats(self) -> list[str]:
        return caveats_of(self.instance)

    def machines(self) -> list[Field]:
        """Each machine's work, travel and wait; nothing unless a rule in force is about those."""
        return self._duties.machines() if self._duties else []

    def by_machine(self, alone: bool = False) -> list[Field]:
        calendar = self.source.calendar if self.source else None
        fields = schedule_fields(self.instance, self.schedule, self.excluded, calendar)
        rows: list[Row | None] = [None] * len(fields[0].cells)
        if self._duties and isinstance(self.instance, FixedInstance):
            rows[: len(self.schedule)] = in_machine_order(self.instance, self.schedule)
        return [*fields, *self._further(rows, alone)]

    def table(self, alone: bool = False) -> list[Field]:
        """Every row and cell of the source as typed, with the plan in new columns beside them.

        A table that goes ``alone`` also has what would stand beside it: totals and caveats.
        """
        if (source := self.source) is None:
            return self.by_machine(alone)
        lines, ids = list(self._lines(source)), source.roles.get("id", ())
        own = [
            Field(
                header,
                ["" if at is None else cells[at] for at, _, _ in lines],
                "names" if header in ids else "values",
            )
            for header, cells in zip(source.headers, map(list, source.columns), strict=True)
        ]
        added = [*self._added(source, lines), *self._further([line[2] for line in lines], alone)]
        suffixes = (f" ({number})" if number > 1 else "" for number in count(1))
        taken = {header.casefold() for header in source.headers}
        suffix = next(
            suffix
            for suffix in suffixes
            if taken.isdisjoint(f"{PLANNED} {f.header}{suffix}".casefold() for f in added)
        )
        return own + [f._replace(header=f"{PLANNED} {f.header}{suffix}") for f in added]

    def csv(self) -> bytes:
        # The byte-order mark is what tells Excel that the text is UTF-8.
        return csv_text(self.table(alone=True)).encode("utf-8-sig")

    @cached_property
    def _duties(self) -> DutyColumns | None:
        if isinstance(self.instance, FixedInstance) and DutyColumns.apply_to(self.instance):
            return DutyColumns(self.instance, self.schedule)
        return None

    def _further(self, rows: list[Row | None], alone: bool) -> Iterator[Field]:
        """Caveats go in a cell of the first row, so that any program still reads a plain table."""
        if self._duties:
            yield from self._duties.legs(rows)
            yield from self._duties.totals(rows) if alone else ()
        if alone and rows and (caveats := self.caveats):
            yield Field("caveats", [" ".join(caveats), *[""] * (len(rows) - 1)])

    def _lines(self, source: SourceTable) -> Iterator[Line]:
        """Jobs and operations that were added since the table was read come last."""
        places: dict[str, dict[int, Row]] = defaultdict(dict)
        for row in sorted(self.schedule, key=lambda row: (row.start, row.end)):
            places[row.job][len(places[row.job])] = row
        for at, job in enumerate(source.jobs):
            own = places.get(job or "", {})
            steps = list(own) if source.steps is None else [source.steps[at]]
            yield from ((at, job, own.pop(step, None)) for step in steps or [0])
        listed = set(source.jobs)
        for job in job_ids(self.instance):
            if places.get(job) or job not in listed:
                yield from ((None, job, places[job].get(step)) for step in places[job] or [0])

    def _added(self, source: SourceTable, lines: list[Line]) -> Iterator[Field]:
        instance, rows = self.instance, [row for _, _, row in lines]
        known, edited = set(job_ids(instance)), any(at is None for at, _, _ in lines)

        def status(job: str | None, row: Row | None) -> str:
            if job is None or job not in known:
                return "skipped" if job is None else "removed"
            return "scheduled" if row else left_out_status(instance, job, self.excluded)

        if edited or source.recurs or not source.roles.get("id"):
            yield Field("job", [job or "" for _, job, _ in lines])
        yield Field("status", [status(job, row) for _, job, row in lines])
        if isinstance(instance, FixedInstance):
            yield from _machine_fields(instance, rows)
        elif isinstance(instance, JobShopInstance):
            yield Field("machine", [row.machine if row else "" for row in rows])
        has_times = isinstance(instance, FixedInstance) and "start" in source.roles
        if edited or source.recurs or not has_times:
            show = time_writer(instance, source.calendar)
            yield Field("start", [show(row.start) if row else "" for row in rows], "values")
            yield Field("end", [show(row.end) if row else "" for row in rows], "values")


def _machine_fields(instance: FixedInstance, rows: list[Row | None]) -> Iterator[Field]:
    """One column, unless a name such as 'Bus 1' would also be that of another type."""
    types = machines_by_id(instance)
    units = {(row.machine, row.unit) for row in rows if row}
    names = {unit: unit_name(instance, types[unit[0]], unit[1]) for unit in units}
    if any(name in types and name != unit[0] for unit, name in names.items()):
        yield Field("machine", [row.machine if row else "" for row in rows])
        yield Field("unit", [str(row.unit) if row else "" for row in rows], "values")
    else:
        yield Field("machine", [names[row.machine, row.unit] if row else "" for row in rows])


def as_it_stands(
    source: SourceTable | None, as_read: Instance, now: Instance
) -> SourceTable | None:
    """Once a fixed job's times have been edited, the source's own columns no longer give them."""
    if (
        source
        and as_read is not now
        and isinstance(as_read, FixedInstance)
        and isinstance(now, FixedInstance)
    ):
        before, after = as_read.jobs, now.jobs
        columns = ("id", "start", "end")
        if any(getattr(before, c).tolist() != getattr(after, c).tolist() for c in columns):
            return replace(source, roles={k: v for k, v in source.roles.items() if k != "start"})
    return source
