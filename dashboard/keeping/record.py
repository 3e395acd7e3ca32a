"""A piece of work at one moment, in records that later changes cannot reach."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from dashboard.state.board import Edit
from dashboard.state.workspace import Source
from fjscore.charts.schedules.display import Display
from fjscore.compare import Comparison
from fjscore.explain.overrides import Override
from fjscore.formats import File
from fjscore.formats.source_table import SourceTable
from fjscore.model import Instance
from fjscore.study import Method, Solved

WORTH_KEEPING_SECONDS = 2.0
BYTES_FOR_EACH_JOB = 1000  # of memory, with its row of the table and its place in an answer


class KeptAnswer(NamedTuple):
    """``solved`` always names its instance."""

    solved: Solved
    uncompiled: bool
    table: SourceTable | None
    edit: Edit | None


class KeptStep(NamedTuple):
    """``full``, ``switches`` and ``pending`` make the draft."""

    source: Source
    original: Instance
    full: Instance
    switches: tuple[str, ...]
    pending: Mapping[str, Any]
    answer: KeptAnswer | None


class KeptUpload(NamedTuple):
    """``options`` and ``extras`` are as last chosen, and those ``used`` gave the page's reading."""

    file: File
    extras: tuple[File, ...]
    options: Mapping[str, Any]
    used_extras: tuple[File, ...]
    used_options: Mapping[str, Any]
    mends: tuple[tuple[str, int, str, str], ...]
    asked: tuple[str, ...]
    cautions: tuple[str, ...]
    in_review: bool


class KeptComparison(NamedTuple):
    """``unfinished`` are the places of the entries that had yet to end."""

    title: str
    ended: Comparison
    unfinished: tuple[int, ...]


class KeptWork(NamedTuple):
    """``upload`` is the file on the page, and ``waiting`` another that is being reviewed."""

    present: KeptStep
    method: Method
    solving: bool
    overrides: tuple[Override, ...]
    upload: KeptUpload | None
    waiting: KeptUpload | None
    comparison: KeptComparison | None
    earlier: tuple[KeptStep, ...]
    undone: tuple[KeptStep, ...]
    scenarios: Mapping[str, KeptStep]
    display: Display
    is_changed: bool

    @property
    def title(self) -> str:
        return self.waiting.file.name if self.waiting else self.present.source.title

    @property
    def steps(self) -> tuple[KeptStep, ...]:
        return (self.present, *self.earlier, *self.undone, *self.scenarios.values())

    @property
    def is_worth_keeping(self) -> bool:
        """Not a sample or a generated instance that a link would bring back in a moment."""
        answer = self.present.answer
        was_slow = answer and answer.solved.result.seconds > WORTH_KEEPING_SECONDS
        return bool(self.is_changed or self.waiting or was_slow or not self.present.source.recipe)

    @property
    def size(self) -> int:
        """An estimate of the bytes of memory that it holds."""
        uploads = filter(None, (self.upload, self.waiting))
        files = sum(len(file.data) for own in uploads for file in (own.file, *own.extras))
        return files + BYTES_FOR_EACH_JOB * sum(len(step.full.jobs) for step in self.steps)


def same(one: Any, other: Any) -> bool:
    """Quick at any size: instances, results and tables never change, so identity will do."""
    if one is other:
        return True
    if type(one) is not type(other):
        return False
    if isinstance(one, Solved | Comparison):
        return same(vars(one), vars(other))
    if isinstance(one, dict):
        return one.keys() == other.keys() and all(same(one[key], other[key]) for key in one)
    if isinstance(one, tuple | list):
        return len(one) == len(other) and all(map(same, one, other))
    return isinstance(one, str | int | float | frozenset) and bool(one == other)
