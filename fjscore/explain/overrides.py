"""What a planner may ask of a job: pin it to a machine, require it, or exclude it."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple, TypeVar

import numpy as np

from fjscore.explain.duties import Unit, machines_by_id, unit_name, units_by_job
from fjscore.model import FixedInstance, InputError, Instance, Jobs, OneMachineInstance, Schedule
from fjscore.model.limits import LARGEST_VALUE

ANY_UNIT = 0

Same = TypeVar("Same", bound=Instance)


class Override(NamedTuple):
    """A pinned job is required too. Its ``unit`` may be any of the machine's type.

    A job that needs several machines has one of them pinned.
    """

    kind: Literal["pin", "require", "exclude"]
    job: str
    machine: str = ""
    unit: int = ANY_UNIT

    def is_met_by(self, units: Collection[Unit]) -> bool:
        """Whether the job may be on just these machines."""
        if self.kind == "pin":
            return any(name == self.machine and self.unit in (ANY_UNIT, n) for name, n in units)
        return bool(units) == (self.kind == "require")


def by_job(overrides: Sequence[Override]) -> dict[str, list[Override]]:
    found: dict[str, list[Override]] = {}
    for override in overrides:
        found.setdefault(override.job, []).append(override)
    return found


def job_ids(instance: Instance) -> list[str]:
    if isinstance(instance, FixedInstance):
        return list(instance.jobs.id.tolist())
    return [job.id for job in instance.jobs]


def kinds_for(instance: Instance) -> tuple[str, ...]:
    """Only an operational problem may leave a job out, and only fixed jobs choose a machine."""
    if instance.maximise:
        return ("pin", "require", "exclude")
    return ("pin", "exclude") if isinstance(instance, FixedInstance) else ("exclude",)


def check_overrides(instance: Instance, overrides: Sequence[Override]) -> None:
    known, seen = set(job_ids(instance)), set[str]()
    for override in overrides:
        if override.job not in known:
            raise InputError(
                f"A what-if names the job {override.job!r}, which is not in the instance."
            )
        if override.job in seen:
            raise InputError(f"Job {override.job!r} has two what-ifs; keep one.")
        seen.add(override.job)
        if override.kind not in kinds_for(instance):
            raise InputError(
                f"A {instance.problem} problem cannot {override.kind} job {override.job!r}."
            )
        if override.kind == "pin" and isinstance(instance, FixedInstance):
            _check_pin(instance, override)


def _check_pin(instance: FixedInstance, pin: Override) -> None:
    place = f"Job {pin.job!r} is pinned to {pin.machine!r}"
    if (machine := machines_by_id(instance).get(pin.machine)) is None:
        raise InputError(f"{place}, which is not a machine of the instance.")
    count = instance.count_of(machine)
    if not 0 <= pin.unit <= (LARGEST_VALUE if count is None else count):
        raise InputError(f"{place} number {pin.unit}, and there is no such machine.")


def are_met(overrides: Sequence[Override], schedule: Schedule) -> bool:
    units = units_by_job(schedule) if overrides else {}
    return all(override.is_met_by(units.get(override.job, ())) for override in overrides)


def target_name(instance: Instance, machine_id: str, unit: int) -> str:
    """Where a pin points: 'Guide 3', or 'any Guide'."""
    if unit == ANY_UNIT:
        return f"any {machine_id}"
    if isinstance(instance, FixedInstance) and machine_id in (known := machines_by_id(instance)):
        return unit_name(instance, known[machine_id], unit)
    return f"{machine_id} {unit}"


def override_in_words(instance: Instance, override: Override) -> str:
    if override.kind == "pin":
        return (
            f"{override.job} is pinned to {target_name(instance, override.machine, override.unit)}"
        )
    return f"{override.job} is {override.kind}d"


def excluded_by(overrides: Sequence[Override]) -> set[str]:
    return {override.job for override in overrides if override.kind == "exclude"}


def required_by(overrides: Sequence[Override]) -> set[str]:
    return {override.job for override in overrides if override.kind != "exclude"}


def without_excluded(instance: Same, overrides: Sequence[Override]) -> Same:
    excluded = excluded_by(overrides)
    return with_jobs(instance, set(job_ids(instance)) - excluded) if excluded else instance


def with_jobs(instance: Same, ids: Collection[str]) -> Same:
    """The instance with only these jobs, and only the precedences between them."""
    wanted, changes = set(ids), dict[str, object]()
    if isinstance(instance, FixedInstance):
        kept = np.flatnonzero([name in wanted for name in instance.jobs.id.tolist()])
        changes["jobs"] = Jobs.of(map(instance.jobs.__getitem__, kept.tolist()))
    else:
        changes["jobs"] = tuple(job for job in instance.jobs if job.id in wanted)
    if isinstance(instance, OneMachineInstance):
        links = instance.precedences
        changes["precedences"] = tuple(p for p in links if wanted >= {p.before, p.after})
    return replace(instance, **changes)  # type: ignore[arg-type]
