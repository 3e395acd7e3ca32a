"""The columns by which jobs can be coloured, labelled, filtered and grouped."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from fjscore.charts.drawing import palette
from fjscore.charts.drawing.chart import Pattern, shortened
from fjscore.explain.describe import number
from fjscore.explain.overrides import job_ids
from fjscore.formats.errors import listed, quoted
from fjscore.formats.source_table import SourceTable
from fjscore.model import FixedInstance, InputError, Instance
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.model.errors import suggestion
from fjscore.model.numbers import plain

EMPTY = "(empty)"
PATTERNS: tuple[Pattern, ...] = ("", "/", ".")
MOST_COLOURS = len(PATTERNS) * len(palette.SERIES)


class JobColumns:
    """The user's own columns, then what the instance says of its jobs under other names.

    A column has a cell of text for each job, in the instance's order.
    """

    def __init__(self, instance: Instance, table: SourceTable | None = None) -> None:
        self._table, self.ids = table, list(job_ids(instance))
        headers = list(table.headers) if table else []
        taken = {header.casefold() for header in headers}
        self._own = {name: get for name, get in _own(instance).items() if name not in taken}
        self.names = [*headers, *self._own]

    def __getitem__(self, name: str) -> list[str]:
        """A job with several rows in the table has the cell of the first."""
        if (name := self.named(name)) in self._own:
            return ["" if cell is None else _text(cell) for cell in self._own[name]()]
        assert self._table
        cells = dict([*zip(self._table.jobs, self._table.column(name), strict=True)][::-1])
        return [cells.get(job, "").strip() for job in self.ids]

    def named(self, name: str) -> str:
        """As the column spells itself."""
        alike = [own for own in self.names if own.casefold() == name.strip().casefold()]
        if name not in self.names and not alike:
            raise InputError(f"There is no column {quoted(name)}. {suggestion(name, self.names)}")
        return name if name in self.names else alike[0]

    def kept(self, filters: Mapping[str, Sequence[str]]) -> BoolArray:
        """Which jobs pass every filter."""
        kept = np.ones(len(self.ids), dtype=bool)
        for name, values in filters.items():
            wanted = set(values)
            kept &= np.array([cell in wanted for cell in self[name]], dtype=bool)
        return kept

    def require_values(self, filters: Mapping[str, Sequence[str]]) -> None:
        """For filters that were typed, where a value that no job has is a slip."""
        for name, values in filters.items():
            cells = sorted(set(self[name]), key=naturally)
            for value in values:
                if value not in cells:
                    hint = suggestion(value, cells)
                    raise InputError(f"No job has {quoted(value)} under {quoted(name)}. {hint}")


def _own(instance: Instance) -> dict[str, Callable[[], Sequence[object]]]:
    own: dict[str, Callable[[], Sequence[object]]] = {"job": lambda: list(job_ids(instance))}
    if isinstance(instance, FixedInstance):
        jobs, name = instance.jobs, instance.place_name
        if instance.maximise:
            own["weight"] = jobs.weight.tolist
        if instance.has_places:
            own["from"] = lambda: [name(place) for place in jobs.origin or ()]
            own["to"] = lambda: [name(place) for place in jobs.destination or ()]
        for key in ("group", "size", "needs"):
            if column := getattr(jobs, key):
                own[key] = column.__iter__
    return own


def _text(cell: object) -> str:
    return str(plain(cell) if isinstance(cell, float) else cell)


def naturally(text: str) -> list[tuple[str, int, str]]:
    """A key that sorts 'Bus 2' before 'Bus 10'."""
    parts = re.findall(r"([^0-9]*)0*([0-9]*)", text.casefold())
    return [(letters, len(digits), digits) for letters, digits in parts]


def filters_in_words(filters: Mapping[str, Sequence[str]]) -> str:
    parts = (
        f"{name} {listed(v or EMPTY for v in kept) or 'none'}" for name, kept in filters.items()
    )
    return f"Showing only {'; '.join(parts)}." if filters else ""


class Look(NamedTuple):
    name: str
    colour: str
    pattern: Pattern = ""


class Colouring(NamedTuple):
    """``of_job`` gives each job's place among the ``looks``, which are in the legend's order."""

    looks: Sequence[Look]
    of_job: IntArray


def colouring(cells: Sequence[str]) -> Colouring:
    """The commonest values get plain colours, the next ones patterns too, and the rest grey.

    Numbers with more values than there are looks are cut into bands, from light to dark.
    """
    counts = Counter(cell for cell in cells if cell)
    if len(counts) > MOST_COLOURS and (bands := _in_bands(cells)):
        return bands
    common = [value for value, _ in counts.most_common(MOST_COLOURS)]
    looks, places, size = list[Look](), dict[str, int](), len(palette.SERIES)
    for nth, pattern in enumerate(PATTERNS):
        values = sorted(common[nth * size : (nth + 1) * size], key=naturally)
        for value, colour in zip(values, palette.SERIES, strict=False):
            places[value] = len(looks)
            looks.append(Look(shortened(value, 28), colour, pattern))
    rest = Look("Other" if len(counts) > MOST_COLOURS else EMPTY, palette.GREY)
    of_job = np.array([places.get(cell, len(looks)) for cell in cells], dtype=np.int64)
    return Colouring([*looks, rest], of_job)


def _in_bands(cells: Sequence[str]) -> Colouring | None:
    try:
        values = np.array([float(cell) if cell else np.nan for cell in cells])
    except ValueError:
        return None
    known = np.isfinite(values)
    if not known.any():
        return None
    shares = np.arange(len(palette.RAMP)) / len(palette.RAMP)
    lows = np.unique(np.quantile(values[known], shares, method="lower"))
    band = np.where(known, np.searchsorted(lows, values, side="right") - 1, len(lows))
    looks = []
    for nth, low in enumerate(lows.tolist()):
        ends = dict.fromkeys([number(low), number(float(values[band == nth].max()))])
        looks.append(Look(" to ".join(ends), palette.RAMP[nth]))
    return Colouring([*looks, Look(EMPTY, palette.GREY)], band)
