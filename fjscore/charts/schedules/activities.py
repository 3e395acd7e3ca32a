"""What a machine does from the beginning of its duty to the end: jobs, legs, waits and breaks."""

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import Literal, NamedTuple

from fjscore.charts.drawing.lanes import Lane
from fjscore.model import FixedInstance, Job, Machine
from fjscore.rules.itinerary import Itinerary
from fjscore.rules.time_limits import SHORTEST_REST

Kind = Literal["job", "leg", "missing", "wait", "break", "rest"]

NAMES: dict[Kind, str] = {
    "job": "Job",
    "leg": "Empty running",
    "missing": "No way to travel",
    "wait": "Wait",
    "break": "Break",
    "rest": "Rest",
}


class Activity(NamedTuple):
    """A ``missing`` leg is one that cannot be travelled, in a faulty schedule. It takes no time."""

    kind: Kind
    begin: int
    end: int
    origin: str | None
    destination: str | None
    job: Job | None = None


class Totals(NamedTuple):
    """``work`` includes ``travel``, and ``wait`` includes breaks and rests."""

    begin: int
    end: int
    work: int
    travel: int
    wait: int


def activities_of(instance: FixedInstance, lane: Lane) -> list[Activity]:
    """In order. A leg of no time is listed only if it leads to another place."""
    if not (lane.machine and len(lane.jobs)):
        return []
    return list(_activities(instance, lane.machine, itinerary_of(instance, lane)))


def itinerary_of(instance: FixedInstance, lane: Lane) -> Itinerary:
    assert lane.machine
    return Itinerary(instance, lane.machine, [instance.jobs[job] for job in lane.jobs.tolist()])


def totals_of(instance: FixedInstance, lane: Lane) -> Totals:
    if not len(lane.jobs):
        return Totals(0, 0, 0, 0, 0)
    starts, ends = instance.jobs.start[lane.jobs], instance.jobs.end[lane.jobs]
    if not instance.has_places:  # by column, as there may be a million jobs
        wait = int((starts[1:] - ends[:-1]).clip(0).sum())
        return Totals(int(starts[0]), int(ends.max()), int((ends - starts).sum()), 0, wait)
    itinerary = itinerary_of(instance, lane)
    whole, wait = itinerary.whole, sum(max(0, wait) for wait in itinerary.waits)
    return Totals(whole.begin, whole.end, whole.work, itinerary.travel, wait)


class Duty:
    """A machine's lane. Its figures are worked out once, for all rows and pages that show it."""

    def __init__(self, instance: FixedInstance, lane: Lane) -> None:
        assert lane.machine
        self._instance, self.lane, self.machine = instance, lane, lane.machine

    @cached_property
    def totals(self) -> Totals:
        return totals_of(self._instance, self.lane)

    @cached_property
    def activities(self) -> list[Activity]:
        return activities_of(self._instance, self.lane)

    @cached_property
    def spreads(self) -> list[tuple[int, int, int]]:
        """The begin, end and limit of the duty, or of each shift between its longest breaks."""
        machine = self.machine
        limits = [(own.length, own.spread_time) for own in machine.breaks if own.spread_time]
        if len(self.lane.jobs) and machine.spread_time is not None:
            return [(self.totals.begin, self.totals.end, machine.spread_time)]
        if not (len(self.lane.jobs) and limits):
            return []
        length, limit = max(limits)
        shifts = itinerary_of(self._instance, self.lane).stretches(length)
        return [(shift.begin, shift.end, limit) for shift in shifts]


def span_of(instance: FixedInstance, totals: Iterable[Totals]) -> tuple[int, int]:
    """The time of all jobs, and of the legs from and to the bases."""
    if not len(jobs := instance.jobs):
        return 0, 1
    ends = [time for own in totals if own.work for time in (own.begin, own.end)]
    return min([int(jobs.start.min()), *ends]), max([int(jobs.end.max()), *ends])


def _activities(
    instance: FixedInstance, machine: Machine, itinerary: Itinerary
) -> Iterator[Activity]:
    now = itinerary.whole.begin
    for leg, job in zip(itinerary.legs, [*itinerary.jobs, None], strict=True):
        if leg.time or leg.origin != leg.destination:
            kind: Kind = "missing" if leg in itinerary.missing else "leg"
            yield Activity(kind, now, now + leg.time, leg.origin, leg.destination)
            now += leg.time
        if job:
            if now < job.start:
                kind = _kind_of_wait(instance, machine, job.start - now)
                yield Activity(kind, now, job.start, job.origin, job.origin)
            yield Activity("job", job.start, job.end, job.origin, job.destination, job)
            now = job.end


def _kind_of_wait(instance: FixedInstance, machine: Machine, wait: int) -> Kind:
    """With plain numbers for times, a rest is the longest of several kinds of break."""
    lengths = {entry.length for entry in machine.breaks}
    if not (met := [length for length in lengths if length <= wait]):
        return "wait"
    if instance.time_scale.kind == "number":
        return "rest" if 1 < len(met) == len(lengths) else "break"
    return "rest" if max(met) >= SHORTEST_REST else "break"


def way_in_words(instance: FixedInstance, origin: str | None, destination: str | None) -> str:
    """Empty where there are no places."""
    if origin == destination:
        return f"At {instance.place_name(origin)}" if origin else ""
    return f"{instance.place_name(origin)} → {instance.place_name(destination)}"


def times_in_words(instance: FixedInstance, begin: int, end: int) -> str:
    scale = instance.time_scale
    return f"{scale.instant(begin)} to {scale.instant(end)} ({scale.length(end - begin)})"


def needs_in_words(job: Job) -> str:
    return f"Needs {job.needs:,} machines at once" if job.needs > 1 else ""


def activity_hover(instance: FixedInstance, lane: Lane, activity: Activity) -> list[str]:
    lines = (
        activity.job.id if activity.job else NAMES[activity.kind],
        "" if activity.kind == "missing" else times_in_words(instance, *activity[1:3]),
        way_in_words(instance, activity.origin, activity.destination),
        f"On {lane.label}",
        needs_in_words(activity.job) if activity.job else "",
    )
    return list(filter(None, lines))
