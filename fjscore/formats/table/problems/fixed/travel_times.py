"""The legs between places, from lists and matrices of times, distances or costs."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from fjscore.formats.errors import NeedsOption, listed, quoted
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.cells.spelling import respelling
from fjscore.formats.table.choices import UNITS_OFFERED, showing
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.column import Column, Loose
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.phrases import Phrases, phrases
from fjscore.formats.table.problems.rule_columns import RuleCells, headed
from fjscore.formats.table.roles.roles import Roles, called, matching
from fjscore.formats.text.times import UNITS
from fjscore.model import InputError, Leg, TimeScale
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.limits import LARGEST_TIME, LARGEST_VALUE
from fjscore.model.numbers import plain
from fjscore.rules.travel import LEG

_FROM, _TO, _TIME, _COST = (headed(part.headings[0]) for part in LEG.parts)
_NO_WAY = frozenset({"-", "–", "—", "x", "no", "none", "na", "n/a", "inf", "∞", "-1"})
_KILOMETRES = {"km": 1, "kms": 1, "kilometres": 1, "kilometers": 1, "miles": 1.609344}
_KILOMETRES |= {"mi": 1.609344, "metres": 0.001, "meters": 0.001}
_DISTANCE = Phrases(f"distance distances distancia entfernung {' '.join(_KILOMETRES)}")
_JOBS_LENGTH = called("duration length", but="travel")

Ends = tuple[str, str]


def _is_called_travel(grid: Grid) -> bool:
    return phrases(LEG.words).found_in(names.words_of(grid.name))


def _with_header(grid: Grid) -> Grid:
    """A first row of numbered places is not taken for a header by itself."""
    if len(grid) < 2 or any(c.name != f"Column {n}" for n, c in enumerate(grid.columns, 1)):
        return grid
    columns = tuple(Column(c.cells[0].strip(), Loose(c.cells[1:])) for c in grid.columns)
    overfull = tuple(row - 1 for row in grid.overfull if row)
    return replace(grid, columns=columns, row_numbers=grid.row_numbers[1:], overfull=overfull)


def _is_matrix(grid: Grid) -> bool:
    """The same places across and down, or else by its name."""
    first, *others = _with_header(grid).columns
    across = {column.name.casefold() for column in others}
    down = {text.strip().casefold() for text in first.distinct[0]}
    if len(across & down) >= max(2, min(len(across), len(down)) / 2):
        return True
    are_figures = all(column.kind in ("number", "length", "clock") for column in others)
    is_list = any(_TO(column) or _TIME(column) for column in others)
    return _is_called_travel(grid) and bool(across & down) and are_figures and not is_list


def holds_travel(grid: Grid) -> bool:
    """A matrix, or a list with a from, a to and a figure, and no time at which anything starts."""
    if _is_matrix(grid):
        return True
    ends = [matching(grid.columns, [test]) for test in (_FROM, _TO)]
    figures = [c for c in grid.columns if _TIME(c) or _COST(c) or _DISTANCE.found_in(c.words)]
    if not all(ends) or not figures or any(c.kind in ("date", "datetime") for c in grid.columns):
        return False
    kinds = {column.kind for own in ends for column in own}
    if _is_called_travel(grid):
        return kinds <= {"text", "number", "empty"}
    if sum(column.kind == "clock" for column in figures) < sum(
        c.kind == "clock" for c in grid.columns
    ):
        return False
    is_bare = len(grid.columns) == 3 and _TIME(figures[0]) and not _JOBS_LENGTH(figures[0])
    return kinds == {"text"} or (kinds <= {"text", "number"} and is_bare)


def names_in(grid: Grid) -> set[str]:
    """Whatever may be the name of a place, in lower case."""
    columns = _with_header(grid).columns
    if _is_matrix(grid):
        texts = [*columns[0].distinct[0], *(column.name for column in columns[1:])]
    else:
        own = (
            c for c in columns if c.kind == "text" or _FROM(c) or _TO(c) or c.is_called(names.ID)
        )
        texts = [text for column in own for text in column.distinct[0]]
    return {text.strip().casefold() for text in texts} - _NO_WAY - {""}


class TravelTimes:
    """The figures of all the tables by their ends. A time of infinity stands for no way."""

    def __init__(self, scale: TimeScale, options: Options, findings: Findings) -> None:
        self.scale, self.options, self.findings = scale, options, findings
        self.figures: dict[str, dict[Ends, float]] = {"time": {}, "cost": {}, "distance": {}}

    def add(self, grid: Grid, known: Iterable[str]) -> None:
        """``known`` places give their spelling to those of the table."""
        is_matrix = _is_matrix(grid)
        grid = _with_header(grid) if is_matrix else grid
        roles, cells = Roles(grid), self.findings.cells(grid, None)
        title = names.words_of(grid.name)
        if is_matrix:
            first, *others = grid.columns
            roles["from"], roles["to"] = [first], [c for c in others if c.kind != "empty"]
            stated = (first.words, title)
            kind = next(filter(None, map(_kind_of_figure, stated)), "time")
            ends, figures = [first], [(kind, column, stated) for column in roles["to"]]
        else:
            ends = [roles.needed("from", _FROM), roles.needed("to", _TO)]
            for column in roles.free:
                if column.kind != "empty" and (kind := _kind_of_figure(column.words)):
                    roles.setdefault(kind, [column])
            if "time" in roles:
                roles.pop("distance", None)
            figures = [(k, c, (c.words, title)) for k in self.figures for c in roles.get(k, ())]
        written = [name for column in ends for name in column.cells.trimmed()]
        written += [column.name for column in roles["to"]] if is_matrix else []
        listed_before = (name for own in self.figures.values() for pair in own for name in pair)
        meant = respelling(written, cells.notes, dict.fromkeys([*known, *listed_before]))
        origins, *rest = ([meant[name] for name in column.cells.trimmed()] for column in ends)
        for column in ends:
            cells.faults.add(column.blank, column, "")
        for kind, column, stated in figures:
            destinations = rest[0] if rest else [meant[column.name]] * len(grid)
            values = self._values(kind, column, stated, cells)
            self._enter(kind, zip(origins, destinations, strict=True), values, column, cells)
        if is_matrix:
            where = f"{quoted(grid.name)}, a matrix from each row's place to each column's"
            self.findings.notes.append(f"Travel {kind}s came from {where}.")
        else:
            self.findings.tell_roles(grid, roles, LEG.noun)

    def _values(
        self, kind: str, column: Column, stated: Sequence[tuple[str, ...]], cells: Cells
    ) -> list[Any]:
        """``stated`` are the words that may give the unit, the nearest first."""
        is_barred = [text.strip().casefold() in _NO_WAY for text in column.cells]
        texts = (
            "" if barred else text for text, barred in zip(column.cells, is_barred, strict=True)
        )
        column = Column(column.name, Loose(texts)) if any(is_barred) else column
        cells.faults.optional.add(column)
        if kind == "time":
            unit = self._unit(column, stated, cells.grid)
            values: list[Any] = RuleCells(cells, self.scale).lengths(column, math.ceil, unit)
        else:
            scale = self._seconds_per_unit(stated, cells.grid) if kind == "distance" else 1
            amounts = (cells.amounts(column, LARGEST_VALUE) * scale).tolist()
            values = [None if math.isnan(amount) else amount for amount in amounts]
        barred = None if kind == "cost" else math.inf
        return [barred if no else value for value, no in zip(values, is_barred, strict=True)]

    def _unit(self, column: Column, stated: Sequence[tuple[str, ...]], grid: Grid) -> int | None:
        unit = UNITS.get(self.options.travel_unit or "")
        unit = unit or next(filter(None, map(names.unit_in, stated)), None)
        is_bare = column.kind == "number" and any(text.strip("0.,") for text in column.sample)
        if unit or self.scale.kind == "number" or not is_bare:
            return unit
        raise NeedsOption(
            f"The travel times in {quoted(grid.name)} have no unit, as in 'Time (min)' or 15m.",
            ["travel_unit"],
            choices=(
                showing(f"They are {name}", {"travel_unit": own}, grid.columns[:4])
                for own, name in UNITS_OFFERED.items()
            ),
        )

    def _seconds_per_unit(self, stated: Sequence[tuple[str, ...]], grid: Grid) -> float:
        words = [word for own in stated for word in own]
        size = next((_KILOMETRES[word] for word in words if word in _KILOMETRES), None)
        if not (size := size or ("m" in stated[0] and 0.001)):
            raise InputError(
                f"The distances in {quoted(grid.name)} have no unit. State it in the header, or in "
                "a matrix's first cell, as in 'Distance (km)'; or 'Minutes' if they are times."
            )
        if not (speed := self.options.speed):
            cause = f"{quoted(grid.name)} gives distances, and there is no speed."
            raise NeedsOption(cause, ["speed"], choices=[Choice("At 25 km/h", {"speed": 25})])
        return size / speed * 3600

    def _enter(
        self, kind: str, pairs: Iterable[Ends], values: list[Any], column: Column, cells: Cells
    ) -> None:
        found, faulty = self.figures[kind], np.zeros(len(values), dtype=bool)
        for row, (ends, value) in enumerate(zip(pairs, values, strict=True)):
            if value is not None and not cells.faults.bad[row]:
                faulty[row] = found.setdefault(ends, value) != value
        cells.faults.add(faulty, column, "differs from an earlier figure for the same way")

    def legs(self) -> tuple[tuple[Leg, ...], set[Ends]]:
        """And the ways that are barred. A way given in one direction only holds in both."""
        times, costs = self.figures["distance"] | self.figures["time"], self.figures["cost"]
        if costs and not times:
            raise InputError("The costs of travel are given, but no times. Add a column of them.")
        one_way = [
            (a, b) for (a, b), time in times.items() if (b, a) not in times and time < math.inf
        ]
        if one_way and self.options.travel_ways != "listed":
            self._tell_mirrored(one_way, times)
            times |= {(b, a): times[a, b] for a, b in one_way}
            costs = {(b, a): costs.get((a, b), 0) for a, b in one_way} | costs
        legs = tuple(
            Leg(*ends, min(math.ceil(round(time, 6)), LARGEST_TIME), plain(costs.get(ends, 0)))
            for ends, time in times.items()
            if time < math.inf
        )
        return legs, {
            ends for ends, time in times.items() if time == math.inf and ends[0] != ends[1]
        }

    def _tell_mirrored(self, one_way: list[Ends], times: dict[Ends, float]) -> None:
        """Where other ways are listed in both directions, these may be meant as one-way."""
        rule = "A travel time that is given in one direction only holds in both"
        both = any(
            a != b and max(time, times.get((b, a), math.inf)) < math.inf
            for (a, b), time in times.items()
        )
        if self.options.travel_ways or not both:
            self.findings.notes.append(f"{rule}.")
            return
        which = listed((f"{quoted(a)} to {quoted(b)}" for a, b in one_way), 3)
        choices = (
            Choice("They hold both ways", {"travel_ways": "both"}),
            Choice("There is no way back", {"travel_ways": "listed"}),
        )
        self.findings.notes.append(Caveat(f"{rule}: {which}.", "travel", choices))


def _kind_of_figure(words: tuple[str, ...]) -> str:
    parts = {part.name: part.headings[0] for part in LEG.parts}
    if phrases(parts["cost"].words).found_in(words):
        return "cost"
    if _DISTANCE.found_in(words) and not (names.unit_in(words) and "m" not in words):
        return "distance"
    return "time" if phrases(parts["time"].words).found_in(words) else ""
