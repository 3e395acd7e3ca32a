"""The single-machine early/tardy instance."""

from dataclasses import dataclass, field
from typing import ClassVar, Literal, NamedTuple

from fjscore.model.errors import InputError
from fjscore.model.limits import LARGEST_TIME, LARGEST_VALUE, require_distinct, require_range
from fjscore.model.nouns import Nouns
from fjscore.model.time_scale import TimeScale


class DueJob(NamedTuple):
    """The costs are for each unit of time by which the job ends before or after it is due."""

    id: str
    duration: int
    due: int
    early_cost: float
    tardy_cost: float


@dataclass(frozen=True)
class EarlyTardyInstance:
    """Order the jobs at least cost, on one machine that starts at time 0 and is never idle."""

    jobs: tuple[DueJob, ...]
    name: str = ""
    time_scale: TimeScale = field(default_factory=TimeScale)
    caveats: tuple[str, ...] = field(default=(), compare=False)
    nouns: Nouns = field(default_factory=Nouns, compare=False)

    problem: ClassVar[Literal["early-tardy"]] = "early-tardy"
    maximise: ClassVar[bool] = False
    objective_name: ClassVar[str] = "cost"

    def __post_init__(self) -> None:
        require_distinct("jobs", [job.id for job in self.jobs])
        for job in self.jobs:
            place = f"Job {job.id!r}"
            require_range(place, 1, LARGEST_TIME, duration=job.duration)
            require_range(place, -LARGEST_TIME, LARGEST_TIME, due=job.due)
            require_range(
                place, 0, LARGEST_VALUE, early_cost=job.early_cost, tardy_cost=job.tardy_cost
            )
        if sum(job.duration for job in self.jobs) > LARGEST_TIME:
            raise InputError(f"The durations add up to more than {LARGEST_TIME:g}.")
