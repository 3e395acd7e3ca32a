"""A fixed-job instance being edited. A rule that is switched off keeps its data."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any
from uuid import uuid4

from dashboard.problems.fixed.tables import rows_of, with_rows
from dashboard.widgets.cells import Cells
from fjscore.formats.text.times import parse_length
from fjscore.model import FixedInstance, InputError, Nouns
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
        self.complaints: dict[str, str] = {}  # by field: why the value last typed was refused
        self.ever_on: set[str] = set()
        self.identity = uuid4().hex  # for the keys of its fields
        self._set(instance, rules_of(instance))

    def _set(self, full: FixedInstance, switched: frozenset[str]) -> None:
        self._take(full, switched)
        self.revision = uuid4().hex  # new after every change that was not made in a grid

    def _take(self, full: FixedInstance, switched: frozenset[str]) -> None:
        """A rule goes off with the one that it requires, and comes back with it."""
        self.on = frozenset(rule for rule in switched if RULES[rule].requires in ("", *switched))
        self.full, self._switched, self.instance = full, switched, with_only(full, self.on)
        self.ever_on |= self.on

    @property
    def switches(self) -> frozenset[str]:
        return self._switched

    def set_switches(self, switches: frozenset[str]) -> None:
        self._set(self.full, switches.intersection(RULES))

    def set_nouns(self, nouns: Nouns) -> None:
        self._take(replace(self.full, nouns=nouns), self._switched)

    def set_goal(self, problem: Goal) -> None:
        if problem != self.full.problem:
            kept = frozenset(rule for rule in self._switched if problem in RULES[rule].offered)
            self._set(replace(self.full, problem=problem), kept)

    def set_variant(self, name: str) -> None:
        variant = VARIANTS[name]
        self.set_goal(variant.problem)
        self._set(self.full, self.on & variant.optional)
        for rule in variant.rules:
            self.switch(rule, True)

    def switch(self, rule: str, on: bool) -> None:
        """A limit that has never had a value starts from a plausible one."""
        if on and RULES[rule].requires:
            self.switch(RULES[rule].requires, True)
        for field in RULES[rule].fields:
            self.complaints.pop(field.name, None)
        self._set(self.full, self._switched | {rule} if on else self._switched - {rule})
        if on and rule not in rules_of(self.full):
            for field in RULES[rule].fields:
                if field.usual:
                    self.set_for_all(field.name, field.usual(self.full))

    def keep_on(self, rule: str) -> None:
        """Even with no data, so that its fields stay in view while they are retyped."""
        self._set(self.full, self._switched | {rule})

    def common(self, name: str) -> Any:
        """A field's value for the instance, or for every type of machine. None if they differ."""
        return _field(name).common(self.full)

    def set_for_all(self, name: str, value: Any) -> None:
        self._set(_field(name).with_values(self.full, [value]), self._switched)

    def attempt(self, name: str, change: Callable[[], None]) -> None:
        """A change to a field that is refused leaves a complaint, and all else as it was."""
        try:
            change()
            self.complaints.pop(name, None)
        except InputError as error:
            self.complaints[name] = f"Not changed. {error}"

    def type_length(self, name: str, text: str) -> None:
        scale = self.full.time_scale
        self.attempt(name, lambda: self.set_for_all(name, parse_length(text, scale)))

    def adopt(self, changed: FixedInstance) -> None:
        """Make ``instance`` this one, whose rules differ. Those that are off keep their data."""
        full, used = self.full, rules_of(changed)
        for field in fields_on("machine", "instance"):
            if (values := field.values(changed)) != field.values(self.instance):
                full = field.with_values(full, values)
        lapsed = set(self.instance.caveats) - set(changed.caveats)
        full = replace(full, caveats=tuple(c for c in full.caveats if c not in lapsed))
        self._set(full, self._switched - (rules_of(self.instance) - used) | used)

    def set_caveats(self, caveats: tuple[str, ...]) -> None:
        self._take(replace(self.full, caveats=caveats), self._switched)

    def rows(self, grid: str) -> list[Cells]:
        return self.pending[grid] if grid in self.pending else rows_of(self.full, grid)

    def edit(self, grid: str, rows: list[Cells]) -> None:
        self.pending[grid] = rows
        try:
            full = with_rows(self.full, self.pending)
        except InputError as error:
            self.error = str(error)
            return
        # What the user fills in is meant to count.
        self._take(full, self._switched | rules_of(full) - rules_of(self.full))
        self.pending, self.error = {}, ""

    def discard_edits(self) -> None:
        self.pending, self.error = {}, ""
        self._set(self.full, self._switched)


def _field(name: str) -> Field:
    return next(field for field in fields_on("machine", "instance") if field.name == name)
