"""Each machine's own list of what to do and when, with the user's columns for each job."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from fjscore.charts.places.routes import working_lanes
from fjscore.charts.schedules.activities import Activity, Duty, Totals
from fjscore.export.schedule import ScheduleExport
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, Job, TimeScale
from fjscore.model.nouns import Word

_SHOWN_ANYWAY = ("id", "start", "end", "duration")


class Entry(NamedTuple):
    """Its times are on its agenda's scale, and its places go by name."""

    activity: Activity
    cells: Mapping[str, str] = {}


class Agenda(NamedTuple):
    machine: str
    entries: list[Entry]
    totals: Totals
    noun: Word  # for its jobs


def real_scale(plan: ScheduleExport) -> TimeScale:
    """An instance that was read from dates may count its own time from 0."""
    calendar = plan.source.calendar if plan.source else None
    return TimeScale(calendar.kind) if calendar else plan.instance.time_scale


def agendas(plan: ScheduleExport) -> list[Agenda]:
    """For the machines that have work, on ``real_scale``."""
    if isinstance(plan.instance, FixedInstance):
        return list(_of_duties(plan.instance, plan))
    return list(_of_rows(plan))


def _of_duties(instance: FixedInstance, plan: ScheduleExport) -> Iterator[Agenda]:
    places = ("origin", "destination") * instance.has_places
    cells, name = _cells(plan.source, (*_SHOWN_ANYWAY, *places)), instance.place_name
    for lane in working_lanes(instance, plan.schedule):
        duty, entries = Duty(instance, lane), []
        for own in duty.activities:
            named = own._replace(origin=name(own.origin), destination=name(own.destination))
            entries.append(Entry(named, cells.get((own.job.id, 0), {}) if own.job else {}))
        yield Agenda(lane.label, entries, duty.totals, instance.nouns.job)


def _of_rows(plan: ScheduleExport) -> Iterator[Agenda]:
    source, steps = plan.source, Counter[str]()
    cells = _cells(source, ("id", "machine"))
    entries: dict[str, list[Entry]] = defaultdict(list)
    for own in getattr(plan.instance, "machines", ()):
        entries[own.id] = []
    for row in sorted(plan.schedule, key=lambda row: (row.start, row.end)):
        start, end = row.start, row.end
        if calendar := source and source.calendar:
            start, end = calendar.seconds(start), calendar.seconds(end)
        step = steps[row.job] if source and source.steps is not None else 0
        steps[row.job] += 1
        activity = Activity("job", start, end, None, None, Job(row.job, start, end))
        entries[row.machine].append(Entry(activity, cells.get((row.job, step), {})))
    for machine, listed in entries.items():
        if listed:
            begin, end = listed[0].activity.begin, listed[-1].activity.end
            work = sum(entry.activity.end - entry.activity.begin for entry in listed)
            totals = Totals(begin, end, work, 0, end - begin - work)
            yield Agenda(machine, listed, totals, plan.instance.nouns.job)


def _cells(
    source: SourceTable | None, shown: tuple[str, ...]
) -> dict[tuple[str | None, int], dict[str, str]]:
    """By job and step. Columns in the ``shown`` roles, and empty cells, are left out."""
    if source is None:
        return {}
    skipped = {header for role in shown for header in source.roles.get(role, ())}
    pairs = zip(source.headers, source.columns, strict=True)
    columns = {header: list(cells) for header, cells in pairs if header not in skipped}
    steps = source.steps if source.steps is not None else [0] * len(source.jobs)
    return {
        key: {header: cells[at].strip() for header, cells in columns.items() if cells[at].strip()}
        for at, key in enumerate(zip(source.jobs, steps, strict=True))
    }
