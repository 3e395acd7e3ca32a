"""Columns that the user leaves out on purpose."""

from collections.abc import Sequence
from dataclasses import replace

from fjscore.formats.errors import listed
from fjscore.formats.table.grid.column import Column
from fjscore.formats.table.grid.grid import Grid


def _key(name: str) -> str:
    return "".join(name.split()).casefold()


def ignore_name(column: Column, grid: Grid, jobs: Grid | None) -> str:
    """What the option calls a column: its header, or 'TABLE: header' if the jobs have one too."""
    if jobs is None or grid.name == jobs.name:
        return column.name
    is_shared = _key(column.name) in {_key(own.name) for own in (*jobs.columns, *jobs.ignored)}
    return f"{grid.name}: {column.name}" if is_shared else column.name


def without(grid: Grid, ignore: Sequence[str], notes: list[str], jobs: Grid | None = None) -> Grid:
    """``jobs`` is given for a second table. No name need be there, as next week's may lack it."""
    keys = set(map(_key, ignore))
    ignored = tuple(
        column
        for column in grid.columns
        if keys & {_key(ignore_name(column, grid, jobs)), _key(f"{grid.name}: {column.name}")}
    )
    if not ignored:
        return grid
    notes.append(f"Left out on purpose: {listed(map(str, ignored), 20)}.")
    columns = tuple(column for column in grid.columns if column not in ignored)
    return replace(grid, columns=columns, ignored=ignored)
