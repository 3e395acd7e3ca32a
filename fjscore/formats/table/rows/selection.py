"""The rows that are jobs. Each of the others is left out for a reason that a note gives."""

from dataclasses import replace

import numpy as np

from fjscore.formats.errors import Caution, listed, quoted
from fjscore.formats.options import Options
from fjscore.formats.table.choices import leaving_out
from fjscore.formats.table.findings import Findings, LeftOut
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.faults import row_ranges
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.rows.ledger import ledger_lines
from fjscore.formats.table.rows.status import Marked, marked_rows
from fjscore.formats.table.rows.summaries import summary_rows
from fjscore.formats.table.rows.values import counted, key, rows_with, texts_in, values_in
from fjscore.model import InputError
from fjscore.model.arrays import BoolArray
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.errors import suggestion

MOST_SINGLE_CHOICES = 4


def job_rows(grid: Grid, options: Options, fixed: bool, findings: Findings) -> Grid:
    """Those that the user keeps, less totals, cancellations and further lines of one booking."""
    grid = _as_chosen(grid, options, findings)
    if len(grid) > 1 and not (summaries := summary_rows(grid)).all():
        grid = _without(grid, summaries, "totals or payouts", findings)
    chosen = {_column(grid, name).name for name in options.keep}
    judged = {_column(grid, name).name for name in options.drop} | chosen
    columns = [column for column in grid.columns if column.name not in chosen]
    marks = list(marked_rows(columns, done_are_jobs=fixed))
    off = np.zeros(len(grid), dtype=bool)
    for mark in marks:
        if (off | mark.off).all():
            sentence = (
                f"Every row is marked as cancelled in {mark.column}, yet each counts as a job."
            )
            findings.notes.append(
                Caveat(sentence, choices=[findings.leaving_out(grid, mark.column)])
            )
        elif (own := mark.off & ~off).any():
            reason = f"{mark.column} has {values_in(mark.column, own)}"
            marking = (other.column for other in marks if (other.off & own).any())
            _tell(grid, own, reason, findings, leaving_out(*marking))
            off |= own
    for mark in (mark for mark in marks if mark.column.name not in judged):
        _doubt(mark, ~off, findings)
    findings.choosing_rows = judged | {mark.column.name for mark in marks}
    grid = grid.only(~off)
    if fixed and (lines := ledger_lines(grid, options, findings.notes)):
        further, apart = lines.further, Choice("Each line is a job", {"one_job_per": ""})
        _tell(grid, further, f"further lines of the same {lines.column}", findings, apart)
        joined = grid.only(further), grid.row_numbers[lines.main[further]]
        grid = replace(grid.only(~further), further_lines=joined)
    return grid


def _column(grid: Grid, name: str) -> Column:
    """A column that is left out may still choose rows."""
    return replace(grid, columns=(*grid.columns, *grid.ignored)).column(name)


def _as_chosen(grid: Grid, options: Options, findings: Findings) -> Grid:
    whole = grid
    for keeps, chosen in ((True, options.keep), (False, options.drop)):
        for name, values in chosen.items():
            column, texts = _column(grid, name), _column(whole, name).distinct[0]
            held = set(map(key, texts))
            for value in (value for value in values if key(value) not in held):
                hint = suggestion(value, [text.strip() for text in texts[:2000]])
                findings.notes.append(Caution(f"No row has {quoted(value)} in {column}. {hint}"))
            if (unwanted := rows_with(column, values) != keeps).all():
                raise InputError(
                    f"No row is left by the choice of {listed(map(quoted, values))} in {column}, "
                    f"which holds {values_in(column, unwanted)}."
                )
            reason = f"{column} has {values_in(column, unwanted)}"
            grid = _without(grid, unwanted, reason, findings, on_purpose=True)
    return grid


def _without(
    grid: Grid, rows: BoolArray, reason: str, findings: Findings, on_purpose: bool = False
) -> Grid:
    if rows.any():
        _tell(grid, rows, reason, findings, None, on_purpose)
    return grid.only(~rows)


def _tell(
    grid: Grid,
    rows: BoolArray,
    reason: str,
    findings: Findings,
    undo: Choice | None,
    on_purpose: bool = False,
) -> None:
    numbers = grid.row_numbers[rows]
    undo = undo and undo._replace(label="Count them as jobs")
    findings.left_out.append(LeftOut(reason, numbers, undo))
    note = f"Left out {counted(rows)} that {'is no job' if len(numbers) == 1 else 'are no jobs'}"
    note = f"{note} ({reason}): {row_ranges(numbers)}."
    findings.notes.append(note if on_purpose else Caution(note, [undo] if undo else []))


def _doubt(mark: Marked, kept: BoolArray, findings: Findings) -> None:
    """One word in every row tells no rows apart."""
    column = mark.column
    if not mark.doubtful or not (rows := rows_with(column, mark.doubtful) & kept).any():
        return
    if len(set(map(key, column.distinct[0]))) == 1:
        return
    values = texts_in(column, rows)
    choices = []
    if (kept & ~rows).any():
        choices.append(Choice("Leave those rows out", {"drop": {column.name: values}}))
    if len(set(map(key, values))) > 1:
        single = values[:MOST_SINGLE_CHOICES]
        choices += [Choice(f"Leave out {quoted(v)}", {"drop": {column.name: [v]}}) for v in single]
    if words := texts_in(column, mark.off):  # leaving the column out would bring these back
        choices.append(Choice("They are jobs", {"drop": {column.name: words}}))
    else:
        choices.append(leaving_out(column)._replace(label="They are jobs"))
    sentence = (
        f"{column} has {values_in(column, rows)} in {counted(rows)}, which the answer counts as "
        f"{'a job' if rows.sum() == 1 else 'jobs'}."
    )
    findings.notes.append(Caveat(sentence, choices=choices))
