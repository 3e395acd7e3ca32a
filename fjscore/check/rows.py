"""A fixed-job schedule as the validator goes through it: by machine, with the jobs' true times."""

from typing import NamedTuple

import numpy as np

from fjscore.model import FixedInstance
from fjscore.model.arrays import IntArray, TextArray, sorted_order


class Rows(NamedTuple):
    """The rows whose ids are known, by machine, unit and start, with the jobs' true times."""

    job: IntArray
    machine: IntArray
    unit: IntArray
    start: IntArray
    end: IntArray
    firsts: IntArray  # the first row of each unit

    @property
    def stops(self) -> IntArray:
        """Where each unit's rows end."""
        return np.append(self.firsts[1:], len(self.job))[: len(self.firsts)]


def positions(ids: TextArray, known: TextArray) -> IntArray:
    """Each id's place among the known ones, or -1."""
    if len(known) == 1:
        return (ids == known).astype(np.int64) - 1
    if len(ids) == len(known) and (ids == known).all():
        return np.arange(len(ids))
    position = dict(zip(known.tolist(), range(len(known)), strict=True))
    return np.array([position.get(name, -1) for name in ids.tolist()], dtype=np.int64)


def known_rows(instance: FixedInstance, job: IntArray, machine: IntArray, unit: IntArray) -> Rows:
    known = np.flatnonzero((job >= 0) & (machine >= 0))
    if len(known) < len(job):
        job, machine, unit = job[known], machine[known], unit[known]
    order = sorted_order(machine, unit, instance.jobs.start[job])
    job, machine, unit = job[order], machine[order], unit[order]
    is_first = np.ones(len(job), dtype=bool)
    is_first[1:] = (machine[1:] != machine[:-1]) | (unit[1:] != unit[:-1])
    start, end = instance.jobs.start[job], instance.jobs.end[job]
    return Rows(job, machine, unit, start, end, np.flatnonzero(is_first))
