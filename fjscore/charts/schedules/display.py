"""How a schedule is viewed, as plain data that the screen and every export share."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, field, fields
from numbers import Real
from typing import Any, Self

from fjscore.model import FixedInstance, InputError, Instance
from fjscore.model.errors import suggestion
from fjscore.model.limits import DATETIME_RANGE, LARGEST_TIME

SORTS = ("plan", "start", "load", "name")
FOLDS = ("day", "week")


@dataclass(frozen=True)
class Display:
    """Columns are named as in ``JobColumns``. ``arrange`` turns this into rows and colours.

    ``colour_by``, ``label_by``: a column; by default the type of machine, and the job's id.
    ``filters``: the values to keep, by column. Machines left with no job are not shown, and on
    the others the remaining jobs are faint.
    ``group_by``: a column. Each machine stands under the value on which it works longest.
    ``sort``: of machines, within a group: as in the plan, by start, by most load, or by name.
    ``fold``: each day or week has rows of its own, all on one axis. Weeks begin on Monday.
    ``time_range``: from and to, in the instance's whole-number times.
    ``row_range``: the first of the arranged rows to show, from 0, and the one after the last.
    """

    colour_by: str | None = None
    label_by: str | None = None
    filters: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    group_by: str | None = None
    sort: str = "plan"
    fold: str | None = None
    time_range: tuple[float, float] | None = None
    row_range: tuple[int, int] | None = None

    def __post_init__(self) -> None:
        for name in ("colour_by", "label_by", "group_by"):
            if not isinstance(column := getattr(self, name), str | None):
                raise InputError(f"{name} must be the name of a column, not {column!r}.")
        for name, choices in (("sort", SORTS), ("fold", FOLDS)):
            if (value := getattr(self, name)) not in choices and (name, value) != ("fold", None):
                raise InputError(f"{name} must be one of {', '.join(choices)}, not {value!r}.")
        if not isinstance(self.filters, Mapping):
            raise InputError("filters must give the values to keep for each column.")
        filters = {str(column): _values(kept) for column, kept in self.filters.items()}
        object.__setattr__(self, "filters", filters)
        if self.time_range is not None:
            object.__setattr__(self, "time_range", _range("The time shown", self.time_range))
        if self.row_range is not None:
            first, stop = _range("The rows shown", self.row_range)
            rows = max(0, math.floor(first)), max(0, math.ceil(stop))
            object.__setattr__(self, "row_range", rows)

    def require_fit(self, instance: Instance) -> None:
        kind, rearranges = instance.time_scale.kind, self.group_by or self.fold or self.row_range
        if not isinstance(instance, FixedInstance) and (rearranges or self.sort != "plan"):
            raise InputError("Only a chart of fixed jobs has its rows sorted, grouped or folded.")
        if self.fold and kind == "number":
            raise InputError("Only a plan with dates or clock times folds by day or week.")
        low, high = self.time_range or DATETIME_RANGE
        if kind == "datetime" and (high < DATETIME_RANGE[0] or low > DATETIME_RANGE[1]):
            raise InputError("The time shown must fall in the years 1 to 9999.")

    def to_dict(self) -> dict[str, Any]:
        """Fit for JSON."""
        return asdict(self)

    @classmethod
    def from_dict(cls, data: Mapping[str, Any]) -> Self:
        known = [own.name for own in fields(cls)]
        for key in data:
            if key not in known:
                raise InputError(f"A chart has no setting {key!r}. {suggestion(key, known)}")
        return cls(**data)


AS_PLANNED = Display()


def _values(kept: object) -> tuple[str, ...]:
    several = isinstance(kept, list | tuple | set | frozenset)
    return tuple(str(value).strip() for value in (kept if several else [kept]))  # type: ignore[attr-defined]


def _range(what: str, ends: Any) -> tuple[float, float]:
    is_pair = isinstance(ends, list | tuple) and len(ends) == 2
    if not (is_pair and all(isinstance(e, Real) and abs(e) <= 2 * LARGEST_TIME for e in ends)):  # type: ignore[operator]
        raise InputError(f"{what} must be given as two numbers, not {ends!r}.")
    if ends[0] >= ends[1]:
        raise InputError(f"{what} must end after the beginning.")
    return ends[0], ends[1]
