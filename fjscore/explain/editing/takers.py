"""Which machines can take a fixed job, and the rule that stops each other one."""

from typing import NamedTuple

from fjscore.explain.duties import Obstacle, Unit, machines_by_id, unit_name
from fjscore.explain.editing.moves import leaves
from fjscore.explain.editing.plan import EditedPlan, job_index, units_of
from fjscore.explain.obstacles import FREE, Openings
from fjscore.model import FixedInstance

HAS_IT = "has_it"


class Taker(NamedTuple):
    """``rule`` is empty if the machine can take the job. ``jobs`` are those in the way."""

    machine: str
    unit: int
    name: str
    is_idle: bool
    rule: str = ""
    reason: str = ""
    jobs: tuple[str, ...] = ()


class Choices(NamedTuple):
    """``takers`` has each machine at work, and one idle machine of each type that has any.

    With places, the duty that loses the job may break a rule by that alone: ``left_behind``.
    """

    takers: tuple[Taker, ...]
    left_behind: Obstacle | None = None


class Takers:
    """Keep it for as long as the plan's schedule stays the same: later questions are quicker."""

    def __init__(self, instance: FixedInstance, plan: EditedPlan) -> None:
        self._instance, self._schedule = instance, plan.schedule
        self._openings = Openings(instance, plan.schedule)

    def of(self, job: str, source: Unit | None = None) -> Choices:
        """The arguments are those of ``move``."""
        instance, openings = self._instance, self._openings
        own, units = instance.jobs[job_index(instance, job)], units_of(self._schedule, job)
        takers = []
        for machine, unit, _, rule, reason, jobs, _ in openings.of(own):
            name, is_idle = unit_name(instance, machine, unit), openings.is_idle((machine.id, unit))
            taker = Taker(machine.id, unit, name, is_idle)
            if (machine.id, unit) in units:
                taker = taker._replace(rule=HAS_IT, reason=f"It has {job} already.")
            elif rule != FREE:
                taker = taker._replace(rule=rule, reason=reason, jobs=jobs)
            takers.append(taker)
        if not (source := leaves(instance, job, units, own.needs, source)):
            return Choices(tuple(takers))
        rest = [other for other in openings.duty(source) if other.id != job]
        return Choices(
            tuple(takers), openings.rules.fault(machines_by_id(instance)[source[0]], rest)
        )
