"""The table that an instance came from, kept so that a schedule can go back in the user's terms."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from fjscore.model import Instance, TimeScale


class Calendar(NamedTuple):
    """Time t of an instance that counts from 0 is ``origin + t * step`` seconds on a real scale."""

    kind: Any  # "clock" or "datetime"
    origin: int
    step: float

    def seconds(self, time: int) -> int:
        return self.origin + round(time * self.step)

    def instant(self, time: int) -> str:
        return TimeScale(self.kind).instant(self.seconds(time))


class FeedSource(NamedTuple):
    """What it takes to write a plan back into a GTFS feed: trips.txt as text, and the day read.

    Of the other days, ``same_days`` have the very same trips, and ``mixed_days`` some of them.
    """

    trips: str
    day: str
    same_days: int
    mixed_days: int


@dataclass(frozen=True, eq=False)
class SourceTable:
    """Every sequence but ``headers`` and ``columns`` has an entry for each row that is not empty.

    A row that recurs is there once for each of its meetings.

    ``columns``: the cells as typed, or as mended, under each header.
    ``jobs``: the id of the row's job; None for a row that was skipped.
    ``roles``: the headers that were used, by role, as in {"start": ("Date", "From")}.
    ``steps``: where each row is one operation of a job shop, its place in the route, from 0.
    """

    headers: tuple[str, ...]
    columns: tuple[Sequence[str], ...]
    row_numbers: Sequence[int]
    jobs: Sequence[str | None]
    roles: Mapping[str, tuple[str, ...]]
    steps: Sequence[int] | None = None
    calendar: Calendar | None = None
    feed: FeedSource | None = None

    @property
    def recurs(self) -> bool:
        """If so, a row's own cells do not tell which job it is, or when."""
        return "weekdays" in self.roles

    def column(self, header: str) -> Sequence[str]:
        return self.columns[self.headers.index(header)]


def with_source(instance: Instance, table: SourceTable | None) -> Instance:
    """For the Python interface, which hands out the instance alone.

    The table is no field of it: it is pickled with it, but never compared, saved or passed on to
    a changed copy.
    """
    vars(instance)["_source"] = table
    return instance


def source_of(instance: Instance) -> SourceTable | None:
    return vars(instance).get("_source")
