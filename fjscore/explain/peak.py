"""The instant at which jobs take most machines at once, which forces the number of machines."""

from typing import NamedTuple

import numpy as np

from fjscore.explain.describe import in_nouns
from fjscore.explain.duties import duties_of, machines_by_id, machines_used
from fjscore.formats.errors import listed
from fjscore.model import FixedInstance, Schedule
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.rules import rules_in_force
from fjscore.rules.itinerary import Itinerary


class Peak(NamedTuple):
    """The first such instant, and the jobs that then hold machines, turnaround included."""

    instant: int
    jobs: tuple[str, ...]
    machines: int


def busiest(instance: FixedInstance, among: BoolArray | None = None) -> Peak | None:
    jobs = instance.jobs
    among = np.ones(len(jobs), dtype=bool) if among is None else among
    if not among.any():
        return None
    start, free_at = jobs.start[among], jobs.end[among] + instance.turnaround
    instant, machines = _highest(start, free_at, _needs(instance)[among])
    return Peak(instant, tuple(jobs.id[among][(start <= instant) & (instant < free_at)]), machines)


def _needs(instance: FixedInstance) -> IntArray:
    return np.array(instance.jobs.needs or np.ones(len(instance.jobs)), dtype=np.int64)


def _highest(start: IntArray, end: IntArray, load: IntArray) -> tuple[int, int]:
    """The first instant at which the intervals' loads add up to most, and that sum."""
    by_start, by_end = np.argsort(start, kind="stable"), np.argsort(end, kind="stable")
    ended = np.searchsorted(end[by_end], start[by_start], side="right")
    busy = np.cumsum(load[by_start]) - np.append(0, np.cumsum(load[by_end]))[ended]
    return int(start[by_start[busy.argmax()]]), int(busy.max())


def why_so_many(instance: FixedInstance, schedule: Schedule) -> str:
    """Why a tactical schedule uses as many machines as it does, as far as counting can tell."""
    if (peak := busiest(instance)) is None:
        return ""
    scale, nouns, used = instance.time_scale, instance.nouns, machines_used(schedule)
    told, least = [_at_the_peak(instance, peak)], peak.machines
    if used > least and (apart := sum(own.machines for own in _group_peaks(instance))) > least:
        least = apart
        told.append(
            f"The groups share no {nouns.machine.many}, and their own peaks add up to {least:,}."
        )
    durations = (instance.jobs.end - instance.jobs.start).tolist()
    work = sum(time * need for time, need in zip(durations, _needs(instance).tolist(), strict=True))
    if used > least and (most := _most_work(instance)) and -(-work // most) > least:
        least = -(-work // most)
        one = "a machine" if nouns.machine.one == "machine" else f"one {nouns.machine.one}"
        told.append(
            f"The {nouns.job.many} also take {scale.length(work)} in all, and {one} can work "
            f"{scale.length(most)} at most, which calls for {nouns.machine.counted(least)}."
        )
    if used > least:
        causes = [rule.words.concern for rule in rules_in_force(instance) if rule.words.concern]
        if len({machine.cost for machine in instance.machines}) > 1:
            causes.append("what each type costs")
        also = f", as it must also mind {in_nouns(listed(causes, 12), nouns)}" if causes else ""
        told += [f"This plan uses {used:,}{also}.", _on_the_road(instance, schedule, least)]
    return " ".join(filter(None, told))


def _at_the_peak(instance: FixedInstance, peak: Peak) -> str:
    job, machine = instance.nouns.job, instance.nouns.machine
    if peak.machines == 1:
        return f"No two {job.many} run at once."
    pause = ", counting the pause after each" if instance.turnaround else ""
    fact = f"{job.counted(len(peak.jobs))} run at once{pause}"
    if len(peak.jobs) == 1:
        fact = f"{peak.jobs[0]} needs {machine.counted(peak.machines)}"
    elif peak.machines > len(peak.jobs):
        fact += f", and need {machine.counted(peak.machines)}"
    fewer = machine.counted(peak.machines)
    when = instance.time_scale.instant(peak.instant)
    return f"At {when}, {fact}, so no plan can do with fewer than {fewer}."


def _group_peaks(instance: FixedInstance) -> list[Peak]:
    """One for each set of groups whose machines take no other group."""
    takes = [set(m.groups) for m in instance.machines if m.groups is not None]
    if len(takes) < len(instance.machines) or not (groups := instance.jobs.group):
        return []
    sets: list[set[str]] = []
    for own in takes:
        sets = [s for s in sets if not s & own] + [own.union(*(s for s in sets if s & own))]
    peaks = (busiest(instance, np.array([group in own for group in groups])) for own in sets)
    return [peak for peak in peaks if peak]


def _most_work(instance: FixedInstance) -> int | None:
    limits = [{m.working_time, m.spread_time} - {None} for m in instance.machines]
    return max(min(limit or 0 for limit in own) for own in limits) if all(limits) else None


def _on_the_road(instance: FixedInstance, schedule: Schedule, least: int) -> str:
    """The plan's own busiest instant with its legs, if that takes more than ``least``."""
    if not instance.has_places:
        return ""
    types, spans = machines_by_id(instance), list[tuple[int, int, bool]]()
    for (name, _), duty in duties_of(instance, schedule).items():
        out, *onward = Itinerary(instance, types[name], duty).legs
        spans.append((duty[0].start - out.time, duty[0].start, True))
        for job, leg in zip(duty, onward, strict=True):
            spans += [(job.start, job.end, False), (job.end, job.end + leg.time, True)]
    start, end, is_leg = np.array([span for span in spans if span[0] < span[1]], dtype=np.int64).T
    instant, busy = _highest(start, end, np.ones(len(start), dtype=np.int64))
    empty = int(is_leg[(start <= instant) & (instant < end)].sum())
    if busy <= least or not empty:
        return ""
    return (
        f"At {instance.time_scale.instant(instant)} it has {busy:,} at work, {empty:,} of them "
        "running empty."
    )
