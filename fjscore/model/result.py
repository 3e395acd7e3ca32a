"""The result that every algorithm returns."""

from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from fjscore.model.schedule import Row, Schedule
from fjscore.model.trace import Trace, relative_gap

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class Preferred(NamedTuple):
    """The figure that a preference keeps low, as a length of time.

    It is ``proved`` if no plan of the best objective has a lower one.
    """

    name: str
    value: int
    proved: bool


@dataclass(frozen=True)
class Result:
    """A checked answer.

    ``algorithm`` is the one that ran: after ``auto``, the one it chose. ``note`` says in words why
    it chose so, or why there is no schedule. ``stopped_by`` is set if a limit or Stop cut the
    search short: ``time_limit``, ``node_limit`` or ``stop``. ``caveats`` name what the answer does
    not take into account, or a guess on which it depends.
    """

    status: Status
    objective_name: str
    objective: float | None
    bound: float | None
    algorithm: str
    seconds: float
    schedule: Schedule = field(repr=False)
    note: str = ""
    stopped_by: str | None = None
    trace: Trace = field(default_factory=Trace, repr=False)
    caveats: list[str] = field(default_factory=list)
    preferred: Preferred | None = None

    @property
    def gap(self) -> float | None:
        """The distance from the objective to the bound, as a share of the larger of the two."""
        return relative_gap(self.objective, self.bound)

    def to_dict(self) -> dict[str, Any]:
        return {
            "status": self.status,
            "objective_name": self.objective_name,
            "objective": self.objective,
            "bound": self.bound,
            "algorithm": self.algorithm,
            "seconds": self.seconds,
            "nodes": self.trace.node_count,
            "note": self.note,
            "stopped_by": self.stopped_by,
            "caveats": list(self.caveats),
            "preferred": self.preferred and _preferred_data(self.preferred),
            "schedule": list(map(_row_data, self.schedule)),
        }


def _preferred_data(preferred: Preferred) -> dict[str, Any]:
    return {"name": preferred.name, "value": preferred.value, "proved": preferred.proved}


def _row_data(row: Row) -> dict[str, Any]:
    unit = {"unit": row.unit} if row.unit else {}
    return {"job": row.job, "machine": row.machine, **unit, "start": row.start, "end": row.end}
