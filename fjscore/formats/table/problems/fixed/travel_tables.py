"""Whether a table is one of travel, as a list or as a matrix."""

from dataclasses import replace

from fjscore.formats.table import names
from fjscore.formats.table.grid.column import Column, Loose
from fjscore.formats.table.grid.grid import Grid
from fjscore.formats.table.grid.splitting import MOST_COLUMNS
from fjscore.formats.table.phrases import Phrases, phrases
from fjscore.formats.table.problems.rule_columns import headed
from fjscore.formats.table.roles.roles import called, matching
from fjscore.rules.travel import LEG

FROM, TO, TIME, COST = (headed(part.headings[0]) for part in LEG.parts)
NO_WAY = frozenset({"-", "–", "—", "x", "no", "none", "na", "n/a", "inf", "∞", "-1"})
KILOMETRES = {"km": 1, "kms": 1, "kilometres": 1, "kilometers": 1, "miles": 1.609344}
KILOMETRES |= {"mi": 1.609344, "metres": 0.001, "meters": 0.001}
DISTANCE = Phrases(f"distance distances distancia entfernung {' '.join(KILOMETRES)}")
_JOBS_LENGTH = called("duration length", but="travel")
_CORNER = Phrases(f"from+to von+nach origin+destination {DISTANCE.text}")
_FIGURES = ("number", "length", "clock")


def _is_called_travel(grid: Grid) -> bool:
    return phrases(LEG.words).found_in(names.words_of(grid.name))


def with_header(grid: Grid) -> Grid:
    """A first row of numbered places is not taken for a header by itself."""
    if len(grid) < 2 or any(c.name != f"Column {n}" for n, c in enumerate(grid.columns, 1)):
        return grid
    columns = tuple(Column(c.cells[0].strip(), Loose(c.cells[1:])) for c in grid.columns)
    overfull = tuple(row - 1 for row in grid.overfull if row)
    return replace(grid, columns=columns, row_numbers=grid.row_numbers[1:], overfull=overfull)


def matrix_columns(grid: Grid) -> list[Column]:
    """The places down, and a column for each place across. None unless the table is a matrix."""
    columns = [column for column in with_header(grid).columns if column.kind != "empty"]
    if len(columns) < 2 or len(grid) > MOST_COLUMNS:
        return []
    across = {column.name.casefold() for column in columns}
    labels = (c for c in columns if c.kind == "text" and set(c.sample) - NO_WAY)
    first = next(labels, columns[0])
    down = {text.strip().casefold() for text in first.distinct[0]}
    shared = len((across - {first.name.casefold()}) & down)
    others = [
        c for c in columns if c is not first and (c.kind in _FIGURES or c.name.casefold() in down)
    ]
    is_list = any(
        TO(column) or TIME(column) or COST(column) for column in columns if column is not first
    )
    has_corner = bool(names.unit_in(first.words)) or _CORNER.found_in(first.words)
    is_marked = bool(shared) or (has_corner and first.kind == "text")
    if shared >= max(2, min(len(others), len(down)) / 2) or (
        is_marked and not is_list and len(others) == len(columns) - 1
    ):
        return [first, *others]
    return []


def holds_travel(grid: Grid) -> bool:
    """A matrix, or a list with a from, a to and a figure, and no time at which anything starts."""
    if matrix_columns(grid):
        return True
    ends = [matching(grid.columns, [test]) for test in (FROM, TO)]
    figures = [c for c in grid.columns if TIME(c) or COST(c) or DISTANCE.found_in(c.words)]
    if not all(ends) or not figures or any(c.kind in ("date", "datetime") for c in grid.columns):
        return False
    kinds = {column.kind for own in ends for column in own}
    if _is_called_travel(grid):
        return kinds <= {"text", "number", "empty"}
    if sum(column.kind == "clock" for column in figures) < sum(
        c.kind == "clock" for c in grid.columns
    ):
        return False
    is_bare = len(grid.columns) == 3 and TIME(figures[0]) and not _JOBS_LENGTH(figures[0])
    return kinds == {"text"} or (kinds <= {"text", "number"} and is_bare)


def names_in(grid: Grid) -> set[str]:
    """Whatever may be the name of a place, in lower case."""
    columns = with_header(grid).columns
    if matrix := matrix_columns(grid):
        texts = [*matrix[0].distinct[0], *(column.name for column in matrix[1:])]
    else:
        own = (c for c in columns if c.kind == "text" or FROM(c) or TO(c) or c.is_called(names.ID))
        texts = [text for column in own for text in column.distinct[0]]
    return {text.strip().casefold() for text in texts} - NO_WAY - {""}
