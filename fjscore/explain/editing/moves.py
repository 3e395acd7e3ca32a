"""Moving fixed jobs between machines, and to and from the rejected jobs."""

from dataclasses import replace
from itertools import count

import numpy as np

from fjscore.explain.duties import Unit
from fjscore.explain.editing.plan import EditedPlan, job_index, lock_job, require_machine, units_of
from fjscore.model import FixedInstance, InputError, Row, Schedule
from fjscore.model.arrays import BoolArray

NEW_MACHINE = 0  # as a machine's number: the first of its type that is idle


def move(
    instance: FixedInstance, plan: EditedPlan, job: str, to: Unit | None, source: Unit | None = None
) -> EditedPlan:
    """Put the job on a machine, or with None among the rejected, and lock it there.

    A job that needs several machines gains one while it is short. Otherwise it leaves ``source``.
    """
    own, schedule = instance.jobs[job_index(instance, job)], plan.schedule
    if to is None:
        rejected = plan._replace(schedule=_without(schedule, schedule.job == job))
        return lock_job(instance, rejected, job)
    units, to = units_of(schedule, job), _resolved(instance, schedule, to)
    source = leaves(instance, job, units, own.needs, source)
    rows = set(plan.locks.rows)
    if to in units and to != source:
        raise InputError(f"{job!r} is on that {instance.nouns.machine.one} already.")
    if source:
        schedule = _without(schedule, (schedule.job == job) & _on(schedule, source))
        rows.discard((job, source))
    added = Schedule.of([Row(job, *to, own.start, own.end)])
    columns = (np.append(getattr(schedule, n), getattr(added, n)) for n in Row._fields)
    locks = plan.locks._replace(
        rows=frozenset({*rows, (job, to)}), rejected=plan.locks.rejected - {job}
    )
    return EditedPlan(Schedule(*columns), locks)


def leaves(
    instance: FixedInstance, job: str, units: list[Unit], needs: int, source: Unit | None
) -> Unit | None:
    """The machine that a job on these ``units`` gives up when it goes to another."""
    machine = instance.nouns.machine
    if source is not None and source not in units:
        raise InputError(f"{job!r} is not on {machine.one} {source[0]!r} number {source[1]}.")
    if source is not None or len(units) < needs:
        return source
    if len(units) > 1:
        raise InputError(f"{job!r} is on {machine.counted(len(units))}; say which it leaves.")
    return units[0]


def swap_tails(
    instance: FixedInstance, plan: EditedPlan, one: Unit, other: Unit, time: int
) -> EditedPlan:
    """Two machines exchange the jobs that start at this time or later.

    The jobs on both sides of the cut are locked, so that Repair does not simply swap them back.
    """
    schedule = plan.schedule
    one, other = _resolved(instance, schedule, one), _resolved(instance, schedule, other)
    if one == other:
        raise InputError(f"Swapping tails takes two different {instance.nouns.machine.many}.")
    machine, unit, late = schedule.machine.copy(), schedule.unit.copy(), schedule.start >= time
    goes: dict[tuple[str, Unit], Unit] = {}
    at_the_cut = set()
    for was, to in ((one, other), (other, one)):
        head, tail = (np.flatnonzero(_on(schedule, was) & side) for side in (~late, late))
        machine[tail], unit[tail] = to
        goes |= {(job, was): to for job in schedule.job[tail].tolist()}
        if len(head):
            at_the_cut.add((schedule.job[head[schedule.start[head].argmax()]], was))
        if len(tail):
            at_the_cut.add((schedule.job[tail[schedule.start[tail].argmin()]], to))
    if not goes:
        return plan
    rows = {(job, goes.get((job, was), was)) for job, was in plan.locks.rows} | at_the_cut
    swapped = replace(schedule, machine=machine, unit=unit)
    return EditedPlan(swapped, plan.locks._replace(rows=frozenset(rows)))


def _resolved(instance: FixedInstance, schedule: Schedule, unit: Unit) -> Unit:
    name, number = unit
    if number == NEW_MACHINE:
        used = set(schedule.unit[schedule.machine == name].tolist())
        number = next(n for n in count(1) if n not in used)
    require_machine(instance, (name, number))
    return name, number


def _on(schedule: Schedule, unit: Unit) -> BoolArray:
    found: BoolArray = (schedule.unit == unit[1]) & (schedule.machine == unit[0])
    return found


def _without(schedule: Schedule, rows: BoolArray) -> Schedule:
    return Schedule(*(getattr(schedule, name)[~rows] for name in Row._fields))
