"""What a planner has asked and found. It holds no widgets."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from dashboard.state.question import Question
from fjscore.explain.conflict import Conflict
from fjscore.explain.editing import Repair
from fjscore.explain.overrides import Override
from fjscore.explain.sensitivity import Sweep
from fjscore.explain.what_if import WhatIf
from fjscore.formats.schedules.schedule_table import Claim
from fjscore.model import FixedInstance, InputError, Instance

EVERY_TYPE = ""  # no machine's id is empty


@dataclass
class Findings:
    """About one answer. ``forced`` is the what-if that requires the job last asked about."""

    conflict: Question[Conflict | None] = field(default_factory=Question)
    forced: Question[WhatIf] = field(default_factory=Question)
    what_if: Question[WhatIf] = field(default_factory=Question)
    sweep: Question[Sweep] = field(default_factory=Question)
    repair: Question[Repair] = field(default_factory=Question)

    @property
    def questions(self) -> tuple[Question[Any], ...]:
        return self.conflict, self.forced, self.what_if, self.sweep, self.repair


@dataclass
class Planning:
    """The planner's own input outlasts a new answer; the findings do not."""

    overrides: tuple[Override, ...] = ()
    job: str | None = None  # the one being asked about
    own: Claim | None = None
    own_error: str = ""
    forms: dict[str, Any] = field(default_factory=dict)
    findings: Findings = field(default_factory=Findings)
    _own_reader: Callable[[Instance], Claim] | None = None

    def add(self, override: Override) -> None:
        """In place of any earlier override for the job."""
        self.remove(override.job)
        self.overrides += (override,)

    def remove(self, job: str) -> None:
        self.overrides = tuple(override for override in self.overrides if override.job != job)
        if not self.overrides:
            self.findings.what_if.abandon()
            self.findings.what_if = Question()

    def read_own(self, reader: Callable[[Instance], Claim], instance: Instance) -> None:
        """A schedule that cannot be read leaves the one before it in place."""
        try:
            self.own, self._own_reader, self.own_error = reader(instance), reader, ""
        except InputError as error:
            self.own_error = getattr(error, "cause", str(error))

    def abandon(self) -> None:
        for question in self.findings.questions:
            question.abandon()

    def turn_to(self, instance: Instance) -> None:
        """There is a new answer, for this instance."""
        self.abandon()
        self.findings = Findings()
        if self._own_reader:
            self.read_own(self._own_reader, instance)


def sweep_asked_for(instance: FixedInstance, found: Sweep) -> tuple[object, ...]:
    machine = found.machine if len(instance.machines) > 1 else None
    return found.quantity, machine, [point.setting for point in found.points]


def sweep_form(instance: FixedInstance, found: Sweep) -> dict[str, Any]:
    """The entries that ask for this plot."""
    show = str if found.quantity == "count" else instance.time_scale.length
    typed = ", ".join(show(point.setting) for point in found.points)
    return {"quantity": found.quantity, "machine": found.machine or EVERY_TYPE, "typed": typed}
