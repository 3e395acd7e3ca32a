"""What a new plan must do, and how to choose among those that do it."""

from collections.abc import Iterable, Set
from dataclasses import dataclass, field
from functools import cached_property

from fjscore.check import Verdict, check
from fjscore.check.fixed import preferred_figure
from fjscore.explain.duties import Duties, Unit, duties_of, schedule_of
from fjscore.explain.overrides import Override, are_met, required_by
from fjscore.model import FixedInstance, Schedule


@dataclass(frozen=True)
class Request:
    """The ``overrides`` pin and require; ``instance`` no longer has the excluded jobs.

    ``old`` is the plan to stay close to, which may break rules. The duties of the ``held``
    machines stay as they are in it. ``preference`` is set if that counts for more than closeness.
    """

    instance: FixedInstance
    old: Schedule
    overrides: tuple[Override, ...]
    preference: str | None = None
    held: Set[Unit] = frozenset()
    # A few plans are compared many times. Each is kept here, so that its id stays its own.
    _verdicts: dict[int, tuple[Schedule, Verdict]] = field(default_factory=dict, repr=False)

    @cached_property
    def duties(self) -> Duties:
        return duties_of(self.instance, self.old)

    @cached_property
    def accepted(self) -> set[str]:
        """The jobs of the old plan that a new one might drop."""
        served = {job.id for duty in self.duties.values() for job in duty}
        return served - required_by(self.overrides) if self.instance.maximise else set()

    @cached_property
    def as_it_stands(self) -> Schedule:
        """The old plan, without the excluded jobs."""
        return schedule_of(self.duties)

    def verdict(self, plan: Schedule) -> Verdict:
        if id(plan) not in self._verdicts:
            self._verdicts[id(plan)] = plan, check(self.instance, plan)
        return self._verdicts[id(plan)][1]

    def allows(self, plan: Schedule) -> bool:
        return are_met(self.overrides, plan) and self.verdict(plan).valid

    def value(self, plan: Schedule) -> float:
        return self.verdict(plan).objective

    def figure(self, plan: Schedule) -> int:
        return preferred_figure(self.instance, plan) if self.preference else 0

    def is_no_worse(self, value: float, than: float) -> bool:
        return value >= than if self.instance.maximise else value <= than

    def best_of(self, plans: Iterable[Schedule]) -> Schedule:
        """Ties go to the plan that drops fewest jobs, then to the preference, then to the first."""
        sign = 1 if self.instance.maximise else -1
        ranked = [
            ((sign * self.value(plan), len(self.accepted.intersection(plan.job.tolist()))), plan)
            for plan in plans
        ]
        top = max(rank for rank, _ in ranked)
        best = [plan for rank, plan in ranked if rank == top]
        return min(best, key=self.figure) if best[1:] else best[0]
