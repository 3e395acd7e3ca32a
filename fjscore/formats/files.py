"""A file's name and content. The name is only a label: nothing here opens a path by it."""

import os
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path, PurePath
from typing import Self

from fjscore.formats.errors import quoted
from fjscore.formats.gtfs.archive import is_feed, zipped_folder
from fjscore.formats.table.grid.grid import Grid, text_grid
from fjscore.formats.table.grid.workbook import Sheet, is_workbook, workbook_sheets
from fjscore.formats.text.decoding import check_size, decode, file_bytes
from fjscore.model import InputError
from fjscore.model.errors import suggestion


@dataclass(frozen=True, eq=False)
class File:
    name: str
    data: bytes = field(repr=False)

    @classmethod
    def at(cls, path: str | Path) -> Self:
        """The folder of a GTFS feed is taken as its zip."""
        folder = os.path.expanduser(path) if isinstance(path, str | Path) else ""
        if os.path.isdir(folder) and (feed := zipped_folder(Path(folder))):
            return cls(f"{os.path.abspath(folder)}.zip", feed)
        return cls(str(path), file_bytes(path))

    @property
    def title(self) -> str:
        return PurePath(self.name).stem.encode(errors="replace").decode()

    @cached_property
    def is_feed(self) -> bool:
        return is_feed(self.data)

    @cached_property
    def sheets(self) -> tuple[Sheet, ...]:
        """None unless it is a workbook."""
        if self.is_feed:
            return ()
        check_size(self.data)
        return workbook_sheets(self.data) if is_workbook(self.data) else ()

    @property
    def shown_sheets(self) -> list[Sheet]:
        return [sheet for sheet in self.sheets if not sheet.hidden] or list(self.sheets)

    def sheet(self, name: str) -> Sheet:
        """The sheet of that name, or failing that, of that number from 1."""
        for sheet in self.sheets:
            if sheet.name.strip().casefold() == name.strip().casefold():
                return sheet
        if name in map(str, range(1, len(self.sheets) + 1)):
            return self.sheets[int(name) - 1]
        known = suggestion(name, (sheet.name for sheet in self.sheets))
        raise InputError(f"The file has no sheet {quoted(name)}. {known}")

    def grid(self, encoding: str | None = None) -> Grid:
        """The table in a text file, or on the first sheet."""
        if self.sheets:
            return sheet_grid(self.shown_sheets[0], [])
        return text_grid(decode(self.data, self.name, [], encoding), [])


def sheet_grid(
    sheet: Sheet, notes: list[str], header_row: int | None = None, header_only: bool = False
) -> Grid:
    grid = text_grid(sheet.text, notes, header_row, header_only, separator="\t")
    return replace(grid, name=sheet.name, from_workbook=True)
