"""A fixed-job instance being edited. A rule that is switched off keeps its data."""

from dataclasses import replace
from typing import Any
from uuid import uuid4

import numpy as np

from dashboard.problems.fixed.tables import job_rows, machine_rows, with_rows
from dashboard.widgets.cells import Cells
from fjscore.formats.text.times import parse_length
from fjscore.model import FixedInstance, InputError
from fjscore.model.time_scale import DAY
from fjscore.rules import rules_of, with_only
from fjscore.rules.variants import VARIANTS, Goal

HOUR = 3600


class FixedDraft:
    """``full`` has the data of every rule, and ``instance`` only that of the rules that are ``on``.

    Rows that do not yet make an instance wait in ``pending``, and ``error`` says why.
    """

    def __init__(self, instance: FixedInstance) -> None:
        self.pending: dict[str, list[Cells]] = {}
        self.error = ""
        self.complaints: dict[str, str] = {}  # by rule: why the length last typed was refused
        self._set(instance, rules_of(instance))

    def _set(self, full: FixedInstance, on: frozenset[str]) -> None:
        self.full, self.on, self.instance = full, on, with_only(full, on)
        self.revision = uuid4().hex  # new after every change that was not made in a grid

    def set_goal(self, problem: Goal) -> None:
        if problem != self.full.problem:
            self._set(replace(self.full, problem=problem), self.on - {"fleet", "weights"})

    def set_variant(self, name: str) -> None:
        variant = VARIANTS[name]
        self.set_goal(variant.problem)
        self._set(self.full, self.on & variant.optional)
        for rule in variant.rules:
            self.switch(rule, True)

    def switch(self, rule: str, on: bool) -> None:
        """A limit that has never had a value starts from a plausible one."""
        self.complaints.pop(rule, None)
        self._set(self.full, self.on | {rule} if on else self.on - {rule})
        if on and rule not in rules_of(self.full):
            if rule == "fleet":
                self.set_for_all("count", _most_at_once(self.full))
            elif rule in ("working_time", "spread_time", "turnaround"):
                self.set_for_all(rule, _plausible_length(self.full, rule))

    def common(self, name: str) -> int | None:
        """The turnaround, or the value that every type of machine has. None if they differ."""
        if name == "turnaround":
            return self.full.turnaround
        values = {getattr(machine, name) for machine in self.full.machines}
        return values.pop() if len(values) == 1 else None

    def set_for_all(self, name: str, value: int) -> None:
        change: dict[str, Any] = {name: value}
        if name != "turnaround":
            change = {"machines": tuple(replace(m, **change) for m in self.full.machines)}
        self._set(replace(self.full, **change), self.on)

    def type_length(self, rule: str, text: str) -> None:
        try:
            self.set_for_all(rule, parse_length(text, self.full.time_scale))
            self.complaints.pop(rule, None)
        except InputError as error:
            self.complaints[rule] = f"Not changed. {error}"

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


def _most_at_once(instance: FixedInstance) -> int:
    start, end = np.sort(instance.jobs.start), np.sort(instance.jobs.end)
    running = np.arange(1, len(start) + 1) - np.searchsorted(end, start, side="right")
    return int(running.max(initial=1))


def _plausible_length(instance: FixedInstance, rule: str) -> int:
    """A working day for clock times; otherwise about half the horizon. Every job fits in it."""
    jobs, timed = instance.jobs, instance.time_scale.kind != "number"
    longest = int((jobs.end - jobs.start).max(initial=1))
    horizon = int(jobs.end.max() - jobs.start.min()) if len(jobs) else 10
    if rule == "turnaround":
        return 600 if timed else max(1, horizon // 100)
    shift, part = (8 * HOUR, 0.4) if rule == "working_time" else (10 * HOUR, 0.5)
    if timed and longest <= shift:
        return shift
    unit = DAY if timed else 1
    return -(-max(longest, int(part * horizon)) // unit) * unit
