"""A schedule under a planner's hands, and what in it Repair must leave alone."""

from typing import NamedTuple

from fjscore.check import Violation
from fjscore.explain.duties import Unit, machines_by_id
from fjscore.explain.overrides import job_ids
from fjscore.model import FixedInstance, InputError, Instance, JobShopInstance, Schedule
from fjscore.model.limits import LARGEST_VALUE

Operation = tuple[str, int]  # a job, and a place in its route from 0


class Locks(NamedTuple):
    """A change locks what it moves.

    Fixed jobs: ``rows`` are jobs that stay on a machine, ``rejected`` jobs stay out, and
    ``machines`` keep their whole duties. Other problems: ``operations`` keep their places in
    their machines' orders.
    """

    rows: frozenset[tuple[str, Unit]] = frozenset()
    rejected: frozenset[str] = frozenset()
    machines: frozenset[Unit] = frozenset()
    operations: frozenset[Operation] = frozenset()

    @property
    def jobs(self) -> set[str]:
        """Those with a lock of their own."""
        return {job for job, _ in (*self.rows, *self.operations)} | self.rejected


class Blocked(NamedTuple):
    """A place that no times can give an operation while the other orders stay. Repair may."""

    operation: Operation
    place: int
    fault: Violation


class EditedPlan(NamedTuple):
    schedule: Schedule
    locks: Locks = Locks()
    blocked: Blocked | None = None


def job_index(instance: Instance, job: str) -> int:
    try:
        return job_ids(instance).index(job)
    except ValueError:
        raise InputError(f"There is no {instance.nouns.job.one} {job!r}.") from None


def require_machine(instance: FixedInstance, unit: Unit) -> None:
    noun = instance.nouns.machine.one
    if (machine := machines_by_id(instance).get(unit[0])) is None:
        raise InputError(f"There is no {noun} type {unit[0]!r}.")
    stock = instance.count_of(machine)
    if not 1 <= unit[1] <= (LARGEST_VALUE if stock is None else stock):
        has = "" if stock is None else f": that type has {stock:,}"
        raise InputError(f"There is no {noun} {unit[0]!r} number {unit[1]}{has}.")


def units_of(schedule: Schedule, job: str) -> list[Unit]:
    own = schedule.job == job
    return list(zip(schedule.machine[own].tolist(), schedule.unit[own].tolist(), strict=True))


def lock_job(instance: Instance, plan: EditedPlan, job: str, locked: bool = True) -> EditedPlan:
    """Lock it where it is, or unlock it. A job that must be served is never locked out."""
    index, locks = job_index(instance, job), plan.locks
    rows = {row for row in locks.rows if row[0] != job}
    operations = {own for own in locks.operations if own[0] != job}
    rejected = set(locks.rejected - {job})
    if locked and isinstance(instance, FixedInstance):
        units = units_of(plan.schedule, job)
        rows |= {(job, unit) for unit in units}
        rejected |= {job} if instance.maximise and not units else set()
    elif locked:
        is_shop = isinstance(instance, JobShopInstance)
        steps = len(instance.jobs[index].operations) if is_shop else 1  # type: ignore[union-attr]
        operations |= {(job, step) for step in range(steps)}
    locks = Locks(frozenset(rows), frozenset(rejected), locks.machines, frozenset(operations))
    return plan._replace(locks=locks)


def lock_machine(
    instance: FixedInstance, plan: EditedPlan, unit: Unit, locked: bool = True
) -> EditedPlan:
    require_machine(instance, unit)
    machines = plan.locks.machines | {unit} if locked else plan.locks.machines - {unit}
    return plan._replace(locks=plan.locks._replace(machines=machines))
