"""Which row of a Gantt chart each job goes in, and which jobs share a bar."""

import heapq
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from fjscore.model import FixedInstance, Machine, Schedule
from fjscore.model.arrays import BoolArray, IntArray

MOST_IDLE_LANES = 3  # of one type; more than that share a lane


class Lane(NamedTuple):
    """A row. ``jobs`` are places in the instance, by start; ``machine`` is None for the rest."""

    label: str
    jobs: IntArray
    machine: Machine | None = None
    unit: int = 0  # the machine's number; 0 for a lane that idle machines share


def machine_lanes(
    instance: FixedInstance, schedule: Schedule, alongside: Sequence[Schedule] = ()
) -> list[Lane]:
    """A lane for each machine at work in any of the schedules, and for given ones left idle."""
    job_place = {name: place for place, name in enumerate(instance.jobs.id.tolist())}
    type_place = {machine.id: place for place, machine in enumerate(instance.machines)}
    job = np.array([job_place[name] for name in schedule.job.tolist()], dtype=np.int64)
    kind = np.array([type_place[name] for name in schedule.machine.tolist()], dtype=np.int64)
    order = np.lexsort((schedule.start, schedule.unit, kind))
    job, kind, unit = job[order], kind[order], schedule.unit[order]
    firsts = np.flatnonzero(np.diff(kind, prepend=-1) | np.diff(unit, prepend=-1))
    duties: list[dict[int, IntArray]] = [{} for _ in instance.machines]
    for first, stop in pairwise([*firsts.tolist(), len(job)]):
        duties[kind[first]][int(unit[first])] = job[first:stop]

    lanes, nothing = [], job[:0]
    for other in alongside:
        for name, number in set(zip(other.machine.tolist(), other.unit.tolist(), strict=True)):
            duties[type_place[name]].setdefault(number, nothing)
    for machine, of_unit in zip(instance.machines, duties, strict=True):
        count = instance.count_of(machine)
        idle = (count or 0) - len(of_unit) if instance.maximise and any(duties) else 0
        if 0 < idle <= MOST_IDLE_LANES:
            of_unit = dict.fromkeys(range(1, len(of_unit) + idle + 1), nothing) | of_unit
        joint = " #" if machine.id[-1:].isdigit() else " "
        for number, jobs in sorted(of_unit.items()):
            label = machine.id if count == 1 else f"{machine.id}{joint}{number}"
            lanes.append(Lane(label, jobs, machine, number))
        if idle > MOST_IDLE_LANES:
            lanes.append(Lane(f"{machine.id}: {idle:,} idle", nothing, machine))
    return lanes


def packed_lanes(instance: FixedInstance, jobs: IntArray) -> list[Lane]:
    """The jobs in as few lanes as hold them without overlap, each in the first that is free."""
    jobs = jobs[np.argsort(instance.jobs.start[jobs], kind="stable")]
    starts, ends = instance.jobs.start[jobs].tolist(), instance.jobs.end[jobs].tolist()
    return [Lane("", jobs[lane]) for lane in packed(starts, ends)]


def packed(starts: Sequence[float], ends: Sequence[float]) -> list[list[int]]:
    """The places of the intervals in each lane. They must come in order of start."""
    lanes: list[list[int]] = []
    free: list[int] = []
    busy: list[tuple[float, int]] = []
    for place, (start, end) in enumerate(zip(starts, ends, strict=True)):
        while busy and busy[0][0] <= start:
            heapq.heappush(free, heapq.heappop(busy)[1])
        if not free:
            free.append(len(lanes))
            lanes.append([])
        lane = heapq.heappop(free)
        lanes[lane].append(place)
        heapq.heappush(busy, (end, lane))
    return lanes


def joining_gap(instance: FixedInstance, lanes: list[Lane], most_bars: int) -> int:
    """Joining neighbours at most this far apart leaves few enough bars, of too many."""
    excess = sum(len(lane.jobs) for lane in lanes) - most_bars
    gaps = np.concatenate([_gaps(instance, lane) for lane in lanes])
    return int(np.partition(gaps, excess - 1)[excess - 1])


def runs_of_jobs(
    instance: FixedInstance, lane: Lane, gap: int | None, alone: BoolArray
) -> list[IntArray]:
    """The jobs of each bar in the lane. ``alone`` tells which jobs must have a bar each."""
    if gap is None or not len(lane.jobs):
        return list(lane.jobs.reshape(-1, 1))
    parted = (_gaps(instance, lane) > gap) | alone[lane.jobs[1:]] | alone[lane.jobs[:-1]]
    return np.split(lane.jobs, np.flatnonzero(parted) + 1)


def _gaps(instance: FixedInstance, lane: Lane) -> IntArray:
    return instance.jobs.start[lane.jobs[1:]] - instance.jobs.end[lane.jobs[:-1]]
