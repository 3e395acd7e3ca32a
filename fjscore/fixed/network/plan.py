"""A plan as duties: its profit, its value in the instance's own numbers, and its schedule."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from fjscore.fixed.network.legs import Ways
from fjscore.fixed.network.problem import Network
from fjscore.fixed.plans import hand_out
from fjscore.model import Schedule
from fjscore.model.arrays import IntArray
from fjscore.model.numbers import decimal_sum


class Duty(NamedTuple):
    """The work of one machine: at least one job, in ascending order."""

    type: int
    jobs: tuple[int, ...]


Duties = Sequence[Duty]  # in a plan, a job is in as many as it needs or in none; one may repeat


class Visits(NamedTuple):
    """Duties as arrays. Duty d has the jobs from ``offset[d]`` to ``offset[d + 1]``."""

    type: IntArray  # by duty
    offset: IntArray
    job: IntArray  # by visit

    @property
    def duty(self) -> IntArray:
        """By visit."""
        return np.repeat(np.arange(len(self.type)), np.diff(self.offset))


def visits_of(duties: Duties) -> Visits:
    return Visits(
        np.array([duty.type for duty in duties], dtype=np.int64),
        np.cumsum([0, *(len(duty.jobs) for duty in duties)], dtype=np.int64),
        np.fromiter(chain.from_iterable(duty.jobs for duty in duties), dtype=np.int64),
    )


def legs_of(network: Network, visits: Visits) -> Ways:
    """The leg before each visit, and then each duty's leg back to its base."""
    base, arrival = network.base[visits.type], network.destination[visits.job]
    here = np.roll(arrival, 1)
    here[visits.offset[:-1]] = base
    return network.travel.between(
        np.append(here, arrival[visits.offset[1:] - 1]), np.append(network.origin[visits.job], base)
    )


def profit_of(network: Network, duties: Duties) -> int:
    visits = visits_of(duties)
    jobs, once = np.unique(visits.job, return_index=True)
    earned = network.weight[visits.type[visits.duty[once]], jobs].sum()
    travel = legs_of(network, visits).cost.sum() if network.travel.cost.any() else 0
    return int(earned - network.cost[visits.type].sum() - travel)


def true_value(network: Network, duties: Duties) -> float:
    """The objective from the instance's own figures, for when the units are rounded."""
    visits, jobs = visits_of(duties), network.instance.jobs
    machines = [network.instance.machines[network.members[kind][0]] for kind in visits.type]
    legs = legs_of(network, visits).price
    if network.serve_all:
        return decimal_sum(np.append([machine.cost for machine in machines], legs))
    served, once = np.unique(network.original[visits.job], return_index=True)
    earned = jobs.weight[served]
    if jobs.weights:
        for row, (job, duty) in enumerate(zip(served.tolist(), visits.duty[once], strict=True)):
            if (weights := jobs.weights[job]) is not None:
                earned[row] = weights[machines[duty].id]
    return decimal_sum(np.append(earned, -legs))


def schedule_of(network: Network, duties: Duties) -> Schedule:
    """The earliest duty goes to the first machine of its type. Rows are in the instance's order."""
    instance, visits = network.instance, visits_of(duties)
    waiting = np.argsort(visits.job[visits.offset[:-1]], kind="stable")
    machine, unit = hand_out(instance, network.members, visits.type, waiting)
    job, duty = network.original[visits.job], visits.duty
    rows = np.lexsort((unit[duty], machine[duty], job))
    job, duty, jobs = job[rows], duty[rows], instance.jobs
    ids = np.array([entry.id for entry in instance.machines], dtype=object)
    return Schedule(jobs.id[job], ids[machine[duty]], unit[duty], jobs.start[job], jobs.end[job])
