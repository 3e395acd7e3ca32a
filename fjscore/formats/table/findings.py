"""What a reading has found so far. It outlasts a failure, so that a page can show it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from fjscore.formats.errors import Caution, NeedsOption, listed, quoted
from fjscore.formats.feed_summary import FeedSummary
from fjscore.formats.table.cells.parsing import Cells
from fjscore.formats.table.choices import leaving_out
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.faults import Faults, row_ranges
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.grid.ignoring import ignore_name
from fjscore.model import InputError
from fjscore.model.arrays import IntArray
from fjscore.model.caveat import Caveat, Choice


class LeftOut(NamedTuple):
    """Rows that are no jobs, by their numbers in the file, and the choice that brings them back."""

    reason: str
    rows: IntArray
    undo: Choice | None


@dataclass
class Findings:
    """``whole`` is the jobs' table, and ``grid`` that less the rows and columns left out.

    ``roles`` are its headers by what they were used for.
    """

    notes: list[str] = field(default_factory=list)
    instance_count: int = 1
    problem: str | None = None
    feed: FeedSummary | None = None  # if the file is a GTFS feed
    whole: Grid | None = None
    grid: Grid | None = None
    left_out: list[LeftOut] = field(default_factory=list)
    choosing_rows: set[str] = field(default_factory=set)  # the headers by which rows are kept
    roles: dict[str, tuple[str, ...]] = field(default_factory=dict)
    faults: list[Faults] = field(default_factory=list)
    _readers: list[Cells] = field(default_factory=list)
    unused: list[tuple[Grid, Column]] = field(default_factory=list)  # of all tables, if filled
    spoken_of: set[Column] = field(default_factory=set)  # those of them that a note accounts for

    @property
    def date_order(self) -> str | None:
        """As given, or as the dates read so far have shown."""
        return next(filter(None, (cells.date_order for cells in self._readers)), None)

    def leaving_out(self, grid: Grid, *columns: Column) -> Choice:
        ignore = [ignore_name(column, grid, self.grid) for column in columns]
        return leaving_out(*columns)._replace(options={"ignore": ignore})

    def cells(self, grid: Grid, date_order: str | None) -> Cells:
        """A reader for the grid's columns, whose bad rows count toward ``settle``."""
        cells = Cells(grid, date_order, self.notes)
        self.faults.append(cells.faults)
        self._readers.append(cells)
        return cells

    def tell_roles(self, grid: Grid, roles: Mapping[str, Sequence[Column]], what: str = "") -> None:
        """Note which columns were used. ``what`` is for a second table, as in 'Machine types'."""
        used = {role: columns for role, columns in roles.items() if columns}
        told = "; ".join(
            f"{role.replace('_', ' ')}: {' with '.join(map(str, columns))}"
            for role, columns in used.items()
        )
        taken = {column for columns in used.values() for column in columns}
        for faults in self.faults if grid.from_workbook else ():
            if faults.grid is grid:
                faults.add_error_cells(column for column in grid.columns if column in taken)
        others = [c for c in grid.columns if c not in taken and c.kind != "empty"]
        others = [c for c in others if what or c.name not in self.choosing_rows]
        self.unused += [(grid, column) for column in others]
        unused = listed(map(str, others))
        sentences = [f"{told[:1].upper()}{told[1:]}.", *[f"Not used: {unused}."] * bool(unused)]
        if what:
            self.notes.append(" ".join([f"{what} came from {quoted(grid.name)}.", *sentences]))
        else:
            self.roles = {role: tuple(c.name for c in columns) for role, columns in used.items()}
            self.notes[:0] = sentences

    def settle(self, skip: bool) -> None:
        """Bad rows, in any table, stop the reading unless they may be skipped."""
        reports, caveats = [], []
        for faults in filter(lambda faults: faults.bad.any(), self.faults):
            where = "" if faults.grid is self.grid else f" in {quoted(faults.grid.name)}"
            if not faults.sound.any() and not where:
                raise InputError(f"No row of the table can be read.\n{faults.listing()}")
            share = f"{int(faults.bad.sum()):,} of {len(faults.bad):,} rows{where}"
            reports.append((share, faults.listing()))
            rows = row_ranges(faults.grid.row_numbers[faults.bad])
            caveats.append(Caveat(f"The answer leaves out {share}, as unreadable: {rows}."))
        if reports and not skip:
            raise NeedsOption(
                "\n".join(f"{share} cannot be read.\n{listing}" for share, listing in reports),
                ["skip_bad_rows"],
                "Mend them, or leave them out with --skip-bad-rows.",
                [Choice("Leave them out", {"skip_bad_rows": True})],
            )
        self.notes += caveats
        self.notes += [Caution(f"Skipped {share}.\n{listing}") for share, listing in reports]
