"""What a preset is, and the figures copied from the publications' tables."""

import csv
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from fjscore.compare.entry import Entry
from fjscore.compare.table import Column, Kind, Table
from fjscore.experiments.design import Block, Design
from fjscore.experiments.findings import Findings

OPTIMUM = Entry("Optimum (auto)", "auto")
SEED_SPACING = 100_000  # between the first seeds of blocks whose instances are to be unrelated

Printed = dict[tuple[object, ...], dict[str, float | None]]


@dataclass(frozen=True)
class Preset:
    """``blocks`` takes whether the full size is wanted. ``time_limits`` are for quick, then full.

    ``tables`` set our figures beside the printed ones, the summary first.
    """

    name: str
    title: str
    citation: str
    explanation: str
    scheme: str
    blocks: Callable[[bool], tuple[Block, ...]]
    tables: Callable[[Findings], list[Table]]
    time_limits: tuple[float, float] = (10.0, 60.0)

    def design(self, full: bool = False) -> Design:
        return Design(self.scheme, self.blocks(full), self.time_limits[full], self.name)


@cache
def printed(name: str, key_columns: int) -> Printed:
    """The rows of a file under ``published``, by their first cells. A blank was not printed."""
    text = (files(__package__) / "published" / f"{name}.csv").read_text(encoding="utf-8")
    header, *lines = csv.reader(text.splitlines())
    rows = [[float(cell) if cell else None for cell in line] for line in lines]
    return {tuple(row[:key_columns]): dict(zip(header, row, strict=True)) for row in rows}


def ours_and_print(group: str, kind: Kind, printed_kind: Kind | None = None) -> tuple[Column, ...]:
    return Column("Ours", kind, group), Column("Print", printed_kind or kind, group)
