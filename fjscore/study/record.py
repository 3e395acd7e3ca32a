"""What a study holds. ``schema.py`` says how it is saved."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

from fjscore.compare.record import Comparison
from fjscore.explain.conflict import Conflict
from fjscore.explain.overrides import Override
from fjscore.explain.sensitivity import Sweep
from fjscore.explain.what_if import WhatIf
from fjscore.formats.schedules.schedule_table import Claim
from fjscore.formats.source_table import SourceTable
from fjscore.model import Instance, Result
from fjscore.search.registry import Value


class Method(NamedTuple):
    """How to solve. No time limit is None."""

    algorithm: str
    time_limit: float | None
    seed: int
    parameters: Mapping[str, Value]


@dataclass(frozen=True)
class Solved:
    """A result, and what was found out about it.

    ``instance`` is the one that was solved, if the study's has been edited since.
    """

    method: Method
    result: Result
    instance: Instance | None = None
    conflict: Conflict | None = None
    what_if: WhatIf | None = None
    sweep: Sweep | None = None
    own_schedule: Claim | None = None


@dataclass(frozen=True)
class Study:
    """``overrides`` are the what-ifs as last entered, whether or not they have been solved."""

    title: str
    instance: Instance
    method: Method
    story: str = ""
    notes: tuple[str, ...] = ()
    table: SourceTable | None = None
    overrides: tuple[Override, ...] = ()
    answer: Solved | None = None
    comparison: Comparison | None = None

    @property
    def solved_instance(self) -> Instance:
        return (self.answer and self.answer.instance) or self.instance


def as_ended(comparison: Comparison) -> Comparison:
    """For saving one that is under way: what has not finished counts as not run."""
    attempts = (
        attempt._replace(state="skipped") if attempt.state in ("waiting", "running") else attempt
        for attempt in comparison.attempts
    )
    return replace(comparison, attempts=tuple(a._replace(progress=None) for a in attempts))
