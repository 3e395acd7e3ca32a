"""A fixed-job instance being edited. A rule that is switched off keeps its data."""

from dataclasses import replace
from typing import Any
from uuid import uuid4

from dashboard.problems.fixed.tables import job_rows, machine_rows, with_rows
from dashboard.widgets.cells import Cells
from fjscore.formats.text.times import parse_length
from fjscore.model import FixedInstance, InputError
from fjscore.rules import RULES, fields_on, rules_of, with_only
from fjscore.rules.rule import Field
from fjscore.rules.variants import VARIANTS, Goal


class FixedDraft:
    """``full`` has the data of every rule, and ``instance`` only that of the rules that are ``on``.

    Rows that do not yet make an instance wait in ``pending``, and ``error`` says why.
    """

    def __init__(self, instance: FixedInstance) -> None:
        self.pending: dict[str, list[Cells]] = {}
        self.error = ""
        self.complaints: dict[str, str] = {}  # by field: why the length last typed was refused
        self._set(instance, rules_of(instance))

    def _set(self, full: FixedInstance, on: frozenset[str]) -> None:
        self.full, self.on, self.instance = full, on, with_only(full, on)
        self.revision = uuid4().hex  # new after every change that was not made in a grid

    def set_goal(self, problem: Goal) -> None:
        if problem != self.full.problem:
            kept = frozenset(rule for rule in self.on if problem in RULES[rule].offered)
            self._set(replace(self.full, problem=problem), kept)

    def set_variant(self, name: str) -> None:
        variant = VARIANTS[name]
        self.set_goal(variant.problem)
        self._set(self.full, self.on & variant.optional)
        for rule in variant.rules:
            self.switch(rule, True)

    def switch(self, rule: str, on: bool) -> None:
        """A limit that has never had a value starts from a plausible one."""
        for field in RULES[rule].fields:
            self.complaints.pop(field.name, None)
        self._set(self.full, self.on | {rule} if on else self.on - {rule})
        if on and rule not in rules_of(self.full):
            for field in RULES[rule].fields:
                if field.usual:
                    self.set_for_all(field.name, field.usual(self.full))

    def common(self, name: str) -> Any:
        """A field's value for the instance, or for every type of machine. None if they differ."""
        return _field(name).common(self.full)

    def set_for_all(self, name: str, value: Any) -> None:
        self._set(_field(name).with_values(self.full, [value]), self.on)

    def type_length(self, name: str, text: str) -> None:
        try:
            self.set_for_all(name, parse_length(text, self.full.time_scale))
            self.complaints.pop(name, None)
        except InputError as error:
            self.complaints[name] = f"Not changed. {error}"

    def rows(self, grid: str) -> list[Cells]:
        if grid in self.pending:
            return self.pending[grid]
        return job_rows(self.full) if grid == "Jobs" else machine_rows(self.full)

    def edit(self, grid: str, rows: list[Cells]) -> None:
        self.pending[grid] = rows
        try:
            full = with_rows(self.full, self.pending)
        except InputError as error:
            self.error = str(error)
            return
        self.on |= rules_of(full) - rules_of(self.full)  # what the user fills in is meant to count
        self.full, self.instance = full, with_only(full, self.on)
        self.pending, self.error = {}, ""

    def discard_edits(self) -> None:
        self.pending, self.error = {}, ""
        self._set(self.full, self.on)


def _field(name: str) -> Field:
    return next(field for field in fields_on("machine", "instance") if field.name == name)
