"""A plan in the instance's own terms: its value and its schedule."""

from collections.abc import Sequence

import numpy as np

from fjscore.fixed.problem import REJECTED, Plan, Problem
from fjscore.model import FixedInstance, Schedule
from fjscore.model.arrays import IntArray
from fjscore.model.numbers import decimal_sum


def true_value(problem: Problem, plan: Plan) -> float:
    """The plan's objective from the instance's own figures, for when the units are rounded."""
    if problem.serve_all:
        return decimal_sum(problem.price[plan.duty_type[np.unique(plan.duty_of)]])
    jobs, served = problem.instance.jobs, np.flatnonzero(plan.duty_of != REJECTED)
    places = problem.original[served]
    earned = jobs.weight[places]
    if jobs.weights:
        names = [problem.instance.machines[members[0]].id for members in problem.members]
        types = plan.duty_type[plan.duty_of[served]].tolist()
        for row, (place, kind) in enumerate(zip(places.tolist(), types, strict=True)):
            if (weights := jobs.weights[place]) is not None:
                earned[row] = weights[names[kind]]
    return decimal_sum(earned)


def schedule_of(problem: Problem, plan: Plan) -> Schedule:
    """Hand each duty to a machine of its type, the earliest duty to the first machine.

    The rows are in the instance's order.
    """
    instance = problem.instance
    served = np.flatnonzero(plan.duty_of != REJECTED)
    duty = plan.duty_of[served]
    first_job = np.full(len(plan.duty_type), problem.job_count)
    np.minimum.at(first_job, duty, served)
    used = np.flatnonzero(first_job < problem.job_count)
    waiting = used[np.argsort(first_job[used])]
    machine, unit = hand_out(instance, problem.members, plan.duty_type, waiting)
    ids = np.array([entry.id for entry in instance.machines], dtype=object)
    jobs, duty_of = instance.jobs, np.full(len(instance.jobs), REJECTED)
    duty_of[problem.original] = plan.duty_of
    rows = slice(None) if len(served) == len(jobs) else duty_of != REJECTED
    duty = duty_of[rows]
    return Schedule(jobs.id[rows], ids[machine][duty], unit[duty], jobs.start[rows], jobs.end[rows])


def hand_out(
    instance: FixedInstance, members: Sequence[Sequence[int]], types: IntArray, waiting: IntArray
) -> tuple[IntArray, IntArray]:
    """By duty: its machine entry and unit. The ``waiting`` duties get theirs in that order."""
    machine, unit = np.zeros((2, len(types)), dtype=np.int64)
    for machine_type in np.unique(types[waiting]):
        duties = waiting[types[waiting] == machine_type]
        *others, last = members[machine_type]
        for member in (*others, last):
            # Duties beyond the count go to the last member, where the validator will find them.
            count = None if member == last else instance.count_of(instance.machines[member])
            taken = duties[:count]
            machine[taken], unit[taken] = member, np.arange(1, len(taken) + 1)
            duties = duties[len(taken) :]
    return machine, unit
