"""The legs between places, from lists and matrices of times, distances or costs."""

import math
from collections.abc import Iterable, Sequence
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
from fjscore.formats.table.phrases import phrases
from fjscore.formats.table.problems.fixed.travel_tables import (
    DISTANCE,
    FROM,
    KILOMETRES,
    NO_WAY,
    TO,
    matrix_columns,
    with_header,
)
from fjscore.formats.table.problems.rule_columns import RuleCells
from fjscore.formats.table.roles.roles import Roles
from fjscore.formats.text.times import UNITS
from fjscore.model import InputError, Leg, TimeScale
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.limits import LARGEST_TIME, LARGEST_VALUE
from fjscore.model.numbers import plain
from fjscore.rules.travel import LEG

Ends = tuple[str, str]


class TravelTimes:
    """The figures of all the tables by their ends. A time of infinity stands for no way."""

    def __init__(self, scale: TimeScale, options: Options, findings: Findings) -> None:
        self.scale, self.options, self.findings = scale, options, findings
        self.figures: dict[str, dict[Ends, float]] = {"time": {}, "cost": {}, "distance": {}}

    def add(self, grid: Grid, known: Iterable[str]) -> None:
        """``known`` places give their spelling to those of the table."""
        is_matrix = bool(matrix_columns(grid))
        grid = with_header(grid) if is_matrix else grid
        roles, cells = Roles(grid), self.findings.cells(grid, None)
        title = names.words_of(grid.name)
        if is_matrix:
            first, *others = matrix_columns(grid)
            roles["from"], roles["to"] = [first], others
            stated = (first.words, title)
            kind = next(filter(None, map(_kind_of_figure, stated)), "time")
            ends, figures = [first], [(kind, column, stated) for column in roles["to"]]
        else:
            ends = [roles.needed("from", FROM), roles.needed("to", TO)]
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
            if unused := listed(str(c) for c in roles.free if c.kind != "empty"):
                self.findings.notes[-1] += f" Not used: {unused}."
        else:
            self.findings.tell_roles(grid, roles, LEG.noun)

    def _values(
        self, kind: str, column: Column, stated: Sequence[tuple[str, ...]], cells: Cells
    ) -> list[Any]:
        """``stated`` are the words that may give the unit, the nearest first."""
        is_barred = [text.strip().casefold() in NO_WAY for text in column.cells]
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
        size = next((KILOMETRES[word] for word in words if word in KILOMETRES), None)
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
    if DISTANCE.found_in(words) and not (names.unit_in(words) and "m" not in words):
        return "distance"
    return "time" if phrases(parts["time"].words).found_in(words) else ""
