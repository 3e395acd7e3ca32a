"""The job shop with deadlines, and the one-machine problem that it is built on.

Both ask for the least makespan with every deadline met, and failing that, for the least maximum
tardiness. Time starts at 0. Work is never interrupted, and work of no duration needs no machine.
"""

from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter
from typing import ClassVar, Literal, NamedTuple

from fjscore.model.errors import InputError, suggestion
from fjscore.model.limits import (
    LARGEST_TIME,
    Downtime,
    require_distinct,
    require_downtime,
    require_range,
)
from fjscore.model.nouns import Nouns
from fjscore.model.time_scale import TimeScale

MAKESPAN = "makespan"
MAX_TARDINESS = "max_tardiness"


class Operation(NamedTuple):
    machine: str
    duration: int


class ShopJob(NamedTuple):
    id: str
    operations: tuple[Operation, ...]
    release: int = 0
    deadline: int | None = None


class ShopMachine(NamedTuple):
    id: str
    unavailable: Downtime = ()


@dataclass(frozen=True)
class JobShopInstance:
    """Each job runs its operations in order. It may skip a machine, or come back to one."""

    jobs: tuple[ShopJob, ...]
    machines: tuple[ShopMachine, ...]
    name: str = ""
    time_scale: TimeScale = field(default_factory=TimeScale)
    caveats: tuple[str, ...] = field(default=(), compare=False)
    nouns: Nouns = field(default_factory=Nouns, compare=False)

    problem: ClassVar[Literal["job-shop"]] = "job-shop"
    maximise: ClassVar[bool] = False
    objective_name: ClassVar[str] = MAKESPAN

    def __post_init__(self) -> None:
        require_distinct("jobs", [job.id for job in self.jobs])
        require_distinct("machines", [machine.id for machine in self.machines])
        for machine in self.machines:
            require_downtime(f"Machine {machine.id!r}", machine.unavailable)
        known = {machine.id for machine in self.machines}
        for job in self.jobs:
            _check_dates(job)
            if not job.operations:
                raise InputError(f"Job {job.id!r} has no operations.")
            for number, (machine_id, duration) in enumerate(job.operations, 1):
                place = f"Job {job.id!r}, operation {number}"
                require_range(place, 0, LARGEST_TIME, duration=duration)
                if machine_id not in known:
                    raise InputError(
                        f"{place} names the unknown machine {machine_id!r}. "
                        f"{suggestion(machine_id, sorted(known))}"
                    )
        _check_total(sum(step.duration for job in self.jobs for step in job.operations))


class TailJob(NamedTuple):
    """The tail follows the job without using the machine. The deadline is for the job's own end."""

    id: str
    duration: int
    release: int = 0
    tail: int = 0
    deadline: int | None = None


class Precedence(NamedTuple):
    """``after`` starts at least ``delay`` later than ``before`` ends."""

    before: str
    after: str
    delay: int = 0


@dataclass(frozen=True)
class OneMachineInstance:
    jobs: tuple[TailJob, ...]
    precedences: tuple[Precedence, ...] = ()
    unavailable: Downtime = ()
    name: str = ""
    time_scale: TimeScale = field(default_factory=TimeScale)
    caveats: tuple[str, ...] = field(default=(), compare=False)
    nouns: Nouns = field(default_factory=Nouns, compare=False)

    problem: ClassVar[Literal["one-machine"]] = "one-machine"
    maximise: ClassVar[bool] = False
    objective_name: ClassVar[str] = MAKESPAN

    def __post_init__(self) -> None:
        require_distinct("jobs", [job.id for job in self.jobs])
        require_downtime("The machine", self.unavailable)
        for job in self.jobs:
            _check_dates(job)
            require_range(f"Job {job.id!r}", 0, LARGEST_TIME, duration=job.duration, tail=job.tail)
        self._check_precedences()
        delays = sum(precedence.delay for precedence in self.precedences)
        _check_total(sum(job.duration for job in self.jobs) + delays)

    def _check_precedences(self) -> None:
        known, order = {job.id for job in self.jobs}, TopologicalSorter[str]()
        for number, (before, after, delay) in enumerate(self.precedences, 1):
            place = f"Precedence {number} ({before!r} before {after!r})"
            require_range(place, 0, LARGEST_TIME, delay=delay)
            for name in (before, after):
                if name not in known:
                    raise InputError(
                        f"{place} names the unknown job {name!r}. {suggestion(name, sorted(known))}"
                    )
            order.add(after, before)
        try:
            order.prepare()
        except CycleError as error:
            cycle = " before ".join(map(repr, error.args[1]))
            raise InputError(f"The precedences form a cycle: {cycle}.") from None


def _check_dates(job: ShopJob | TailJob) -> None:
    require_range(f"Job {job.id!r}", 0, LARGEST_TIME, release=job.release)
    require_range(f"Job {job.id!r}", -LARGEST_TIME, LARGEST_TIME, deadline=job.deadline)


def _check_total(total: int) -> None:
    if total > LARGEST_TIME:
        raise InputError(f"The durations add up to more than {LARGEST_TIME:g}.")
