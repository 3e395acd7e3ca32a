"""Machines in use over time, against those available, for the strip above the lanes."""

import numpy as np

from dashboard.solve.board.scene import Data
from fjscore.model import FixedInstance, Instance, JobShopInstance, Schedule
from fjscore.model.arrays import IntArray

MOST_STEPS = 1200  # about one for each pixel

Span = tuple[float, float]


def usage(instance: Instance, schedule: Schedule, span: Span) -> Data:
    """Each curve is times and the level from each on. ``wanted`` counts the rejected jobs too."""
    times, levels = _levels(schedule.start, schedule.end, np.ones(len(schedule), dtype=np.int64))
    curves = {"used": (times, levels), "available": _available(instance, schedule, span)}
    if isinstance(instance, FixedInstance) and instance.maximise:
        jobs = instance.jobs
        needs = np.array(jobs.needs or np.ones(len(jobs)), dtype=np.int64)
        curves["wanted"] = _levels(jobs.start, jobs.end, needs)
    peak = [int(times[levels.argmax()]), int(levels.max())] if len(times) else None
    return {name: _thinned(*curve, span) for name, curve in curves.items()} | {"peak": peak}


def _levels(start: IntArray, end: IntArray, load: IntArray) -> tuple[IntArray, IntArray]:
    times, places = np.unique(np.concatenate([start, end]), return_inverse=True)
    changes = np.bincount(places, np.concatenate([load, -load]), len(times))
    return times, np.cumsum(changes).astype(np.int64)


def _available(instance: Instance, schedule: Schedule, span: Span) -> tuple[IntArray, IntArray]:
    """Where the plan decides how many machines there are, they are the ones that it uses."""
    whole = int(span[0]) - 1, int(span[1]) + 1
    if isinstance(instance, FixedInstance):
        types = []
        for own in instance.machines:
            in_plan = len(set(schedule.unit[schedule.machine == own.id].tolist()))
            count = (instance.count_of(own) or 0) if instance.maximise else in_plan
            types.append((count, own.available or whole, own.unavailable))
    elif isinstance(instance, JobShopInstance):
        types = [(1, whole, own.unavailable) for own in instance.machines]
    else:
        types = [(1, whole, getattr(instance, "unavailable", ()))]
    spells = [(*whole, 0)]
    for count, (now, last), downtime in types:
        for begin, end in [*sorted(downtime), (last, last)]:
            if now < min(begin, last):
                spells.append((now, min(begin, last), count))
            now = max(now, end)
    return _levels(*np.array(spells, dtype=np.int64).T)


def _thinned(times: IntArray, levels: IntArray, span: Span) -> list[list[int]]:
    """Steps too close to tell apart give way to the highest of them, so that no peak is lost."""
    if len(times) > MOST_STEPS:
        bins = np.floor((times - span[0]) / (span[1] - span[0]) * MOST_STEPS / 2)
        firsts = np.flatnonzero(np.diff(bins, prepend=-np.inf))
        lasts = np.append(firsts[1:], len(times)) - 1
        highest = np.maximum.reduceat(levels, firsts)
        times = np.column_stack([times[firsts], times[lasts]]).ravel()
        levels = np.column_stack([highest, levels[lasts]]).ravel()
    return [times.tolist(), levels.tolist()]
