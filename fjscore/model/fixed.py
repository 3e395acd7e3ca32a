"""The fixed-job instance: jobs with fixed times, types of machine, and the rules between them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, NamedTuple, Self, cast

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
from fjscore.model.nouns import Nouns
from fjscore.model.time_scale import TimeScale
from fjscore.model.travel import Leg, Legs, Place

LEAST_TRAVEL, LEAST_IDLE, EVEN_WORK = PREFERENCES = ("least-travel", "least-idle", "even-work")
MOST_NEEDED = 10_000
SLOWEST = 0.001  # km/h; the longest leg then still fits among the times


class Job(NamedTuple):
    """One job, busy over the half-open interval [start, end)."""

    id: str
    start: int
    end: int
    weight: float = 1
    group: str | None = None
    eligible: tuple[str, ...] | None = None
    weights: Mapping[str, float] | None = None
    origin: str | None = None
    destination: str | None = None
    size: float | None = None
    needs: int = 1


_OPTIONAL = {name: Job._field_defaults[name] for name in Job._fields[4:]}  # and their defaults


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
    origin: Sequence[str | None] | None = None
    destination: Sequence[str | None] | None = None
    size: Sequence[float | None] | None = None
    needs: Sequence[int] | None = None

    def __post_init__(self) -> None:
        freeze_columns(self, id=object, start=np.int64, end=np.int64, weight=np.float64)
        for name, default in _OPTIONAL.items():
            column = getattr(self, name)
            used = column is not None and any(cell != default for cell in column)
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
        self._check_optional_columns()

    def _check_optional_columns(self) -> None:
        if self.origin or self.destination:
            for column in (self.origin, self.destination):
                lacking = np.array([place is None for place in column or [None] * len(self)])
                self._refuse(lacking, "it needs both a from and a to, as some job has a place")
        if self.size:
            unfit = [size is not None and not 0 <= size <= LARGEST_VALUE for size in self.size]
            self._refuse(np.array(unfit), f"its size must be from 0 to {LARGEST_VALUE:.0e}")
        if self.needs:
            needs = np.array(self.needs)
            unfit_needs = (needs < 1) | (needs > MOST_NEEDED)
            self._refuse(unfit_needs, f"the machines it needs must be from 1 to {MOST_NEEDED:,}")
            if self.weights:
                both = (needs > 1) & np.array([own is not None for own in self.weights])
                self._refuse(
                    both, "it needs several machines, so it cannot have weights by machine"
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
            self.origin[index] if self.origin else None,
            self.destination[index] if self.destination else None,
            self.size[index] if self.size else None,
            self.needs[index] if self.needs else 1,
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
            and all(getattr(self, name) == getattr(other, name) for name in _OPTIONAL)
        )


class Break(NamedTuple):
    """A wait of at least ``length`` cuts a duty into stretches, each within these limits."""

    length: int
    working_time: int | None = None
    spread_time: int | None = None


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
    base: str | None = None
    capacity: float | None = None
    breaks: tuple[Break, ...] = ()

    def __post_init__(self) -> None:
        place = f"Machine {self.id!r}"
        require_range(
            place, 0, LARGEST_VALUE, count=self.count, cost=self.cost, capacity=self.capacity
        )
        require_range(
            place, 0, LARGEST_TIME, working_time=self.working_time, spread_time=self.spread_time
        )
        if self.available and self.available[1] < self.available[0]:
            raise InputError(f"{place}: its availability ends before it begins.")
        require_downtime(place, self.unavailable)
        for number, entry in enumerate(self.breaks, 1):
            require_range(f"{place}, break {number}", 0, LARGEST_TIME, **entry._asdict())
            if entry.working_time is None and entry.spread_time is None:
                raise InputError(
                    f"{place}, break {number}: give a working_time, a spread_time or both."
                )


@dataclass(frozen=True)
class FixedInstance:
    """Operational: accept the jobs of most weight. Tactical: serve all jobs at least cost."""

    problem: Literal["operational", "tactical"]
    jobs: Jobs
    machines: tuple[Machine, ...]
    turnaround: int = 0
    name: str = ""
    time_scale: TimeScale = field(default_factory=TimeScale)
    travel: tuple[Leg, ...] = Legs()
    places: tuple[Place, ...] = ()
    speed: float | None = None  # km/h
    prefer: str | None = None
    caveats: tuple[str, ...] = field(default=(), compare=False)
    nouns: Nouns = field(default_factory=Nouns, compare=False)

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
        if self.prefer not in (None, *PREFERENCES):
            hint = suggestion(str(self.prefer), PREFERENCES)
            raise InputError(f"There is no preference {self.prefer!r}. {hint}")
        self._check_machine_references()
        self._check_travel()

    def _check_travel(self) -> None:
        if not isinstance(self.travel, Legs):
            object.__setattr__(self, "travel", Legs(self.travel))
        has_legs = bool(self.listed_legs)
        require_distinct("places", [place.id for place in self.places])
        for place in self.places:
            require_range(f"Place {place.id!r}", -90, 90, lat=place.lat)
            require_range(f"Place {place.id!r}", -180, 180, lon=place.lon)
        require_range("The instance", SLOWEST, LARGEST_VALUE, speed=self.speed)
        if self.speed and self.time_scale.kind == "number":
            raise InputError("A speed is in km/h, so the jobs need clock times or dates.")
        if len(self.jobs) and not self.has_places:
            lack = "but no job has a from and a to"
            for machine in self.machines:
                if machine.base is not None:
                    raise InputError(f"Machine {machine.id!r} has a base, {lack}.")
            if has_legs or self.places or self.speed:
                given = "Travel times are" if has_legs else "A speed is" if self.speed else ""
                raise InputError(f"{given or 'Places are'} given, {lack}.")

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
    def has_places(self) -> bool:
        return self.jobs.origin is not None

    @property
    def listed_legs(self) -> Mapping[tuple[str, str], Leg]:
        return cast(Legs, self.travel).by_ends

    @cached_property
    def positions(self) -> Mapping[str, Place]:
        return {place.id: place for place in self.places}

    def place_name(self, place: str | None) -> str:
        """What sentences and charts call a place. Two places may have one name."""
        known = self.positions.get(place or "")
        return (known and known.name) or place or ""

    @property
    def preference(self) -> str | None:
        """What decides among equally good plans, if anything does."""
        return self.prefer or (LEAST_TRAVEL if self.has_places else None)

    @property
    def maximise(self) -> bool:
        return self.problem == "operational"

    @property
    def objective_name(self) -> str:
        return "weight" if self.maximise else "cost"

    def count_of(self, machine: Machine) -> int | None:
        """How many machines of this type there are; None for as many as needed."""
        return 1 if machine.count is None and self.problem == "operational" else machine.count
