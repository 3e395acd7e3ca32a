"""Which sheet holds the jobs, and which other sheets and files go with them."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath

from fjscore.formats.errors import Caution, listed, quoted
from fjscore.formats.files import File, sheet_grid
from fjscore.formats.options import Options
from fjscore.formats.table import names
from fjscore.formats.table.choices import MOST_CHOICES
from fjscore.formats.table.grid.column import TIME_KINDS
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.grid.workbook import Sheet
from fjscore.formats.table.problems.downtime import holds_downtime
from fjscore.formats.table.problems.fixed.machine_types import holds_machine_types
from fjscore.formats.table.problems.fixed.record_tables import record_field
from fjscore.formats.table.problems.fixed.second_tables import goes_with_jobs, is_of_machines
from fjscore.formats.table.problems.fixed.travel_tables import holds_travel
from fjscore.formats.table.problems.one_machine import holds_precedences
from fjscore.model import InputError
from fjscore.model.caveat import Caveat, Choice

_SECOND_TABLES: dict[str | None, tuple[Callable[[Grid], bool], ...]] = {
    None: (goes_with_jobs,),
    "early-tardy": (),
    "one-machine": (holds_precedences, holds_downtime),
    "job-shop": (holds_downtime,),
}


def jobs_sheet(file: File, options: Options) -> Sheet:
    """The one named; else the first that has the columns named, or that looks like jobs."""
    if options.sheet is not None:
        return file.sheet(options.sheet)
    heads = dict(_heads(file.shown_sheets))
    wanted = {"".join(name.split()).casefold() for name in (*options.start, *options.end)}

    def rank(sheet: Sheet) -> tuple[bool, ...]:
        head = heads[sheet]
        headers = [column.name for column in head.columns]
        times = sum(column.kind in TIME_KINDS for column in head.columns)
        has_duration = any(names.names_a_duration(column.words) for column in head.columns)
        return (
            wanted <= {header.replace(" ", "").casefold() for header in headers},
            not any(
                holds(head)
                for holds in (holds_machine_types, holds_downtime, holds_travel, record_field)
            ),
            len(head) > 0 and (times > 1 or has_duration or names.interval_words_in(headers) > 1),
            names.words_of(sheet.name) == ("jobs",),
        )

    return max(heads, key=rank, default=file.shown_sheets[0])


def _recognised(sheets: list[Sheet], problem: str | None) -> list[Sheet]:
    tests = _SECOND_TABLES[problem]
    return [sheet for sheet, head in _heads(sheets) if any(holds(head) for holds in tests)]


def tables_in(extras: Sequence[File], options: Options, problem: str | None = None) -> list[Grid]:
    """Of a workbook, the sheets that are recognised, or else the first."""
    given: list[Grid] = []
    for extra in extras:
        name = PurePath(extra.name).name
        try:
            own = [sheet_grid(sheet, []) for sheet in _recognised(extra.shown_sheets, problem)]
            given += [replace(grid, name=f"{name}: {grid.name}") for grid in own] or [
                replace(extra.grid(options.encoding), name=name)
            ]
        except InputError as error:
            raise InputError(f"{quoted(name)}: {error}") from None
    return given


def second_tables(
    file: File,
    jobs: Grid,
    extras: Sequence[File],
    problem: str | None,
    options: Options,
    notes: list[str],
) -> list[Grid]:
    """The other files, and the sheets that are named or else recognised. None is for fixed jobs."""
    given = tables_in(extras, options, problem)
    others = [sheet for sheet in file.shown_sheets if sheet.name != jobs.name]
    if options.extra_sheet is not None:
        sheets = list(map(file.sheet, options.extra_sheet))
    else:
        sheets = _recognised(others, problem)
        if problem is None and any(map(is_of_machines, given)):  # a file takes a sheet's place
            sheets = [s for s, head in _heads(sheets) if not is_of_machines(head)]
    if unused := [quoted(s.name) for s in file.sheets if s.name != jobs.name and s not in sheets]:
        where = f"The jobs are on the sheet {quoted(jobs.name)}. Not read: {listed(unused)}."
        unread = [s for s, head in _heads(others) if s not in sheets and _holds_data(head)]
        if options.sheet or options.extra_sheet is not None:
            notes.append(where)
        elif unread:
            choices = [Choice("Leave them out", {"sheet": jobs.name})]
            choices += [Choice(f"Read {quoted(s.name)} instead", {"sheet": s.name}) for s in unread]
            notes.append(Caveat(where, choices=choices[:MOST_CHOICES]))
        else:
            notes.append(Caution(where))
    grids = [*(sheet_grid(sheet, []) for sheet in sheets), *given]
    notes += [f"{quoted(grid.name)} has no rows." for grid in grids if not len(grid)]
    return [grid for grid in grids if len(grid)]


def _holds_data(head: Grid) -> bool:
    """As a sheet of notes does not."""
    kinds = [column.kind for column in head.columns if column.kind != "empty"]
    return len(kinds) > 1 and set(kinds) != {"text"}


def _heads(sheets: list[Sheet]) -> Iterator[tuple[Sheet, Grid]]:
    for sheet in sheets:
        with suppress(InputError):
            yield sheet, sheet_grid(sheet, [], header_only=True)
