"""An instance being edited. A rule that is switched off keeps its data."""

from dataclasses import replace
from typing import Any
from uuid import uuid4

from dashboard.problems.sequencing.tables import SequencingInstance, rows_of, with_rows
from dashboard.widgets.cells import Cells
from fjscore.model import InputError, JobShopInstance, Nouns

RULES = {
    "early-tardy": ("early_cost",),
    "one-machine": ("deadline", "release", "tail", "precedences", "unavailable"),
    "job-shop": ("deadline", "release", "unavailable"),
}


def without(instance: Any, rule: str) -> SequencingInstance:
    """The instance without the data of one rule, which is named by its field."""
    change: dict[str, Any]
    if rule == "unavailable" and isinstance(instance, JobShopInstance):
        change = {"machines": tuple(m._replace(unavailable=()) for m in instance.machines)}
    elif rule in ("unavailable", "precedences"):
        change = {rule: ()}
    else:
        blank = {rule: None if rule == "deadline" else 0}
        change = {"jobs": tuple(job._replace(**blank) for job in instance.jobs)}
    return replace(instance, **change)


class SequencingDraft:
    """``full`` has the data of the rules that are ``present``; ``instance`` lacks those ``off``.

    Rows that do not yet make an instance wait in ``pending``, and ``error`` says why.
    """

    def __init__(self, instance: SequencingInstance) -> None:
        self.off: set[str] = set()
        self.identity = uuid4().hex  # for the keys of its fields
        self._accept(instance)
        self.revision = uuid4().hex  # new whenever the grids must start again

    def _accept(self, full: SequencingInstance) -> None:
        self.pending: dict[str, list[Cells]] = {}
        self.error = ""
        self.present = {rule for rule in RULES[full.problem] if without(full, rule) != full}
        self.off &= self.present
        self.full = self.instance = full
        for rule in self.off:
            self.instance = without(self.instance, rule)

    def switch(self, rule: str, on: bool) -> None:
        self.off = self.off - {rule} if on else self.off | {rule}
        self._accept(self.full)

    @property
    def switches(self) -> frozenset[str]:
        return frozenset(self.off)

    def set_switches(self, switches: frozenset[str]) -> None:
        self.off = set(switches)
        self._accept(self.full)

    def set_nouns(self, nouns: Nouns) -> None:
        self.full = replace(self.full, nouns=nouns)
        self.instance = replace(self.instance, nouns=nouns)

    def set_caveats(self, caveats: tuple[str, ...]) -> None:
        self.full = replace(self.full, caveats=caveats)
        self.instance = replace(self.instance, caveats=caveats)

    def rows(self, grid: str) -> list[Cells]:
        return self.pending[grid] if grid in self.pending else rows_of(self.full, grid)

    def edit(self, grid: str, rows: list[Cells]) -> None:
        self.pending[grid] = rows
        try:
            self._accept(with_rows(self.full, self.pending))
        except InputError as error:
            self.error = str(error)

    def discard_edits(self) -> None:
        self._accept(self.full)
        self.revision = uuid4().hex
