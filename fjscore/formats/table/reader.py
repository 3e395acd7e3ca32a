"""From a file of tables to an instance of whichever problem they pose."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from fjscore.formats.files import File, sheet_grid
from fjscore.formats.options import OWN_FLAG, ROLES, RULE_OPTIONS, Options
from fjscore.formats.source_table import SourceTable
from fjscore.formats.table.findings import Findings
from fjscore.formats.table.grid.grid import Grid, text_grid
from fjscore.formats.table.grid.ignoring import without
from fjscore.formats.table.problem import sequencing_problem
from fjscore.formats.table.problems.early_tardy import early_tardy_instance
from fjscore.formats.table.problems.fixed_jobs import fixed_instance
from fjscore.formats.table.problems.job_shop import job_shop_instance
from fjscore.formats.table.problems.meetings import with_a_row_for_each
from fjscore.formats.table.problems.one_machine import one_machine_instance
from fjscore.formats.table.problems.outcome import Outcome
from fjscore.formats.table.rows.selection import job_rows
from fjscore.formats.table.sheets import jobs_sheet, second_tables
from fjscore.formats.table.unused import tell_unused
from fjscore.model import InputError, Instance
from fjscore.model.arrays import IntArray
from fjscore.rules.rule import FIXED_PROBLEMS

Mends = Mapping[str, Mapping[tuple[int, str], str]]  # by table's name, row number and header

_READERS = {
    None: fixed_instance,
    "early-tardy": early_tardy_instance,
    "one-machine": one_machine_instance,
    "job-shop": job_shop_instance,
}


def read_tables(
    file: File, text: str, extras: Sequence[File], options: Options, mends: Mends, found: Findings
) -> tuple[Instance, SourceTable]:
    """``text`` is the content of a file that is no workbook."""

    def prepared(grid: Grid) -> Grid:
        grid = replace(grid, decimal_mark=options.decimal_mark)
        return grid.mended(mends[grid.name], found.notes) if mends.get(grid.name) else grid

    if file.sheets:
        grid = sheet_grid(jobs_sheet(file, options), found.notes, options.header_row)
    else:
        options.refuse(("sheet", "extra_sheet"), "Only a workbook takes {}.")
        grid = text_grid(text, found.notes, options.header_row)
    whole = found.whole = prepared(grid)
    grid = found.grid = without(whole, options.ignore, found.notes)
    problem = _problem(grid, options, found)
    grid = found.grid = job_rows(grid, options, problem is None, found)
    seconds = second_tables(file, grid, extras, problem, options, found.notes)
    seconds = [without(prepared(own), options.ignore, found.notes, grid) for own in seconds]
    outcome = _READERS[problem](grid, seconds, options, found)
    if problem and not options.problem:
        found.notes.insert(0, f"The columns are those of the {problem} problem.")
    tell_unused(outcome.instance, found)
    return replace(outcome.instance, name=file.title), _source(whole, grid, outcome, found)


def _source(whole: Grid, grid: Grid, outcome: Outcome, found: Findings) -> SourceTable:
    """Every row of the ``whole`` table, of which the ``grid`` was read."""
    numbers = whole.row_numbers
    first, last = int(numbers[0]), int(numbers[-1])
    ids, kept, steps, meetings = outcome.ids, outcome.kept, outcome.steps, outcome.meetings
    if len(grid) < len(whole):
        places = np.searchsorted(numbers, grid.row_numbers)
        ids, kept = (_spread(own, places, len(whole)) for own in (ids, kept))
        steps = steps and _spread(np.array(steps), places, len(whole)).tolist()
        meetings = meetings and meetings._replace(row=places[meetings.row])
    table = SourceTable(
        tuple(column.name for column in whole.columns),
        tuple(column.cells for column in whole.columns),
        numbers.tolist() if last - first >= len(whole) else range(first, last + 1),
        (ids if kept.all() else np.where(kept, ids, np.array(None))).tolist(),
        found.roles,
        steps,
        outcome.calendar,
    )
    return with_a_row_for_each(table, meetings, ids) if meetings else table


def _spread(values: np.ndarray, places: IntArray, length: int) -> np.ndarray:
    spread = np.zeros(length, dtype=values.dtype)
    spread[places] = values
    return spread


def _problem(grid: Grid, options: Options, found: Findings) -> str | None:
    """None for fixed jobs, whose reader tells operational from tactical."""
    if len(grid.columns) < 2:
        raise InputError(
            "This is not a table of jobs. It needs a start column and an end or duration column, "
            "parted by commas, semicolons or tabs."
        )
    if not len(grid):
        raise InputError("The table has a header but no rows.")
    problem = found.problem = options.problem or sequencing_problem(grid, options) or "tactical"
    named = (role for role in (*OWN_FLAG, *options.column) if options.named(role))
    if stray := next((role for role in named if role not in ROLES[problem]), None):
        known = ", ".join(ROLES[problem])
        raise InputError(f"The {problem} problem has no {stray} column. It has: {known}.")
    if problem in FIXED_PROBLEMS:
        options.refuse(["origin"], "Fixed jobs have their own times, and take no {}.")
        return None
    options.refuse(RULE_OPTIONS, f"Only fixed jobs take {{}}; this is {problem}.")
    return problem
