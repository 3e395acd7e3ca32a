"""The fixed-job instance: jobs with fixed times, types of machine, and the rules between them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, Self

import numpy as np

from fjscore.model.arrays import BoolArray, FloatArray, IntArray, TextArray, freeze_columns
from fjscore.model.errors import InputError, suggestion
from fjscore.model.limits import (
    DATETIME_RANGE,
    LARGEST_TIME,
    LARGEST_VALUE,
    Downtime,
    require_distinct,
    require_downtime,
    require_range,
)
from fjscore.model.time_scale import TimeScale


class Job(NamedTuple):
    """One job, busy over the half-open interval [start, end)."""

    id: str
    start: int
    end: int
    weight: float = 1
    group: str | None = None
    eligible: tuple[str, ...] | None = None
    weights: Mapping[str, float] | None = None


@dataclass(frozen=True, eq=False)
class Jobs:
    """Jobs held by column, so that a million cost little. An unused optional column is None."""

    id: TextArray
    start: IntArray
    end: IntArray
    weight: FloatArray
    group: Sequence[str | None] | None = None
    eligible: Sequence[tuple[str, ...] | None] | None = None
    weights: Sequence[Mapping[str, float] | None] | None = None

    def __post_init__(self) -> None:
        freeze_columns(self, id=object, start=np.int64, end=np.int64, weight=np.float64)
        for name in ("group", "eligible", "weights"):
            column = getattr(self, name)
            used = column is not None and any(cell is not None for cell in column)
            object.__setattr__(self, name, tuple(column) if used else None)
        require_distinct("jobs", self.id.tolist())
        self._refuse(self.end <= self.start, "its end must come after its start")
        self._refuse(
            (self.start < -LARGEST_TIME) | (self.end > LARGEST_TIME),
            f"times must lie within ±{LARGEST_TIME:.0e}",
        )
        self._refuse(
            ~(np.abs(self.weight) <= LARGEST_VALUE),
            f"its weight must be a number within ±{LARGEST_VALUE:.0e}",
        )

    def _refuse(self, faulty: BoolArray, cause: str) -> None:
        if faulty.any():
            raise InputError(f"Job {self.id[faulty.argmax()]!r}: {cause}.")

    @classmethod
    def of(cls, jobs: Iterable[Job]) -> Self:
        columns = list(zip(*jobs, strict=True)) or [()] * len(Job._fields)
        return cls(*columns)  # type: ignore[arg-type]

    def __len__(self) -> int:
        return len(self.id)

    def __getitem__(self, index: int) -> Job:
        return Job(
            self.id[index],
            int(self.start[index]),
            int(self.end[index]),
            float(self.weight[index]),
            self.group[index] if self.group else None,
            self.eligible[index] if self.eligible else None,
            self.weights[index] if self.weights else None,
        )

    def __iter__(self) -> Iterator[Job]:
        return map(self.__getitem__, range(len(self)))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Jobs)
            and all(
                np.array_equal(getattr(self, name), getattr(other, name))
                for name in ("start", "end", "weight", "id")
            )
            and (self.group, self.eligible, self.weights)
            == (other.group, other.eligible, other.weights)
        )


@dataclass(frozen=True, slots=True)
class Machine:
    """A type of machine. None means that the rule is off; for count, the problem's default."""

    id: str
    count: int | None = None
    cost: float = 1
    working_time: int | None = None
    spread_time: int | None = None
    available: tuple[int, int] | None = None
    groups: tuple[str, ...] | None = None
    unavailable: Downtime = ()

    def __post_init__(self) -> None:
        place = f"Machine {self.id!r}"
        require_range(place, 0, LARGEST_VALUE, count=self.count, cost=self.cost)
        require_range(
            place, 0, LARGEST_TIME, working_time=self.working_time, spread_time=self.spread_time
        )
        if self.available and self.available[1] < self.available[0]:
            raise InputError(f"{place}: its availability ends before it begins.")
        require_downtime(place, self.unavailable)


@dataclass(frozen=True)
class FixedInstance:
    """Operational: accept the jobs of most weight. Tactical: serve all jobs at least cost."""

    problem: Literal["operational", "tactical"]
    jobs: Jobs
    machines: tuple[Machine, ...]
    turnaround: int = 0
    name: str = ""
    time_scale: TimeScale = field(default_factory=TimeScale)

    def __post_init__(self) -> None:
        if not self.machines:
            raise InputError("There are no machines: list at least one type of machine.")
        require_distinct("machines", [machine.id for machine in self.machines])
        if not 0 <= self.turnaround <= LARGEST_TIME:
            raise InputError(
                f"The turnaround must be from 0 to {LARGEST_TIME:.0e}, not {self.turnaround}."
            )
        if self.time_scale.kind == "datetime":
            self.jobs._refuse(
                (self.jobs.start < DATETIME_RANGE[0]) | (self.jobs.end > DATETIME_RANGE[1]),
                "its dates must fall in the years 1 to 9999",
            )
        self._check_machine_references()

    def _check_machine_references(self) -> None:
        known = {machine.id for machine in self.machines}
        for name in ("eligible", "weights"):
            for job, listed in enumerate(getattr(self.jobs, name) or ()):
                if listed and not known.issuperset(listed):
                    unknown = next(machine for machine in listed if machine not in known)
                    raise InputError(
                        f"Job {self.jobs.id[job]!r}: {name} names the unknown machine "
                        f"{unknown!r}. {suggestion(unknown, sorted(known))}"
                    )
        for job, weights in enumerate(self.jobs.weights or ()):
            if weights and not all(abs(weight) <= LARGEST_VALUE for weight in weights.values()):
                raise InputError(
                    f"Job {self.jobs.id[job]!r}: weights must be numbers within "
                    f"±{LARGEST_VALUE:.0e}."
                )

    @property
    def maximise(self) -> bool:
        return self.problem == "operational"

    @property
    def objective_name(self) -> str:
        return "weight" if self.maximise else "cost"

    def count_of(self, machine: Machine) -> int | None:
        """How many machines of this type there are; None for as many as needed."""
        return 1 if machine.count is None and self.problem == "operational" else machine.count
