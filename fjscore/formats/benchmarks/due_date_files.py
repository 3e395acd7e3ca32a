"""Benchmark files of jobs with due dates, recognised by their content.

An early/tardy file is a line with n, then n lines of ``duration due early_cost tardy_cost``. An
OR-Library weighted tardiness file is 125 instances, each n durations, n weights and n due dates.
"""

import re
from typing import NamedTuple

from fjscore.formats.errors import quoted
from fjscore.model import EarlyTardyInstance, InputError
from fjscore.model.early_tardy import DueJob
from fjscore.model.limits import LARGEST_TIME, LARGEST_VALUE, require_range

INSTANCES_IN_A_FILE = 125
EARLY_TARDY_FIELDS = ("duration", "due", "early_cost", "tardy_cost")

_WHOLE = re.compile(r"[-+]?\d{1,30}", re.ASCII)
_DECIMAL = re.compile(r"[-+]?(\d{1,30}\.\d{0,30}|\.\d{1,30})", re.ASCII)
_RANGES = {
    "duration": (1, LARGEST_TIME),
    "due": (-LARGEST_TIME, LARGEST_TIME),
    "early_cost": (0, LARGEST_VALUE),
    "tardy_cost": (0, LARGEST_VALUE),
    "weight": (0, LARGEST_VALUE),
    "the number of jobs": (0, LARGEST_TIME),
}


class _Word(NamedTuple):
    line: int
    text: str

    def whole(self, field: str) -> int:
        if not _WHOLE.fullmatch(self.text):
            raise InputError(
                f"Line {self.line}: {field} must be a whole number, not {quoted(self.text)}."
            )
        require_range(f"Line {self.line}", *_RANGES[field], **{field: int(self.text)})
        return int(self.text)

    def rate(self, field: str) -> float:
        if _WHOLE.fullmatch(self.text):
            return self.whole(field)
        if not _DECIMAL.fullmatch(self.text):
            raise InputError(
                f"Line {self.line}: {field} must be a number, not {quoted(self.text)}."
            )
        require_range(f"Line {self.line}", *_RANGES[field], **{field: float(self.text)})
        return float(self.text)


def _lines(text: str) -> list[list[_Word]]:
    numbered = enumerate(text.splitlines(), 1)
    return [[_Word(n, word) for word in line.split()] for n, line in numbered if line.strip()]


def _opening(text: str) -> list[list[str]]:
    """The first two lines that hold anything, if they hold only numbers."""
    lines = [line.split() for line in text.lstrip()[:10_000].splitlines() if line.strip()][:2]
    numeric = all(_WHOLE.fullmatch(w) or _DECIMAL.fullmatch(w) for line in lines for w in line)
    return lines if numeric else []


def is_early_tardy(text: str) -> bool:
    """Judged by the opening, so that a fault further on gets the parser's message."""
    return [len(line) for line in _opening(text)] == [1, len(EARLY_TARDY_FIELDS)]


def is_weighted_tardiness(text: str) -> bool:
    """A long run of bare numbers with no header, which would be one or two numbers alone."""
    opening = _opening(text)
    least = 3 * INSTANCES_IN_A_FILE
    return bool(opening) and len(opening[0]) > 2 and len(text.split(maxsplit=least)) >= least


def parse_early_tardy(text: str, name: str = "") -> EarlyTardyInstance:
    if not (lines := _lines(text)):
        raise InputError("The file is empty.")
    (count, *extra), *rows = lines
    if extra:
        raise InputError(f"Line {count.line}: expected only the number of jobs.")
    size = count.whole("the number of jobs")
    jobs = []
    for number, row in enumerate(rows, 1):
        if number > size:
            raise InputError(
                f"Line {row[0].line}: this is one job more than the {size:,} "
                f"that line {count.line} announces."
            )
        if len(row) != len(EARLY_TARDY_FIELDS):
            raise InputError(
                f"Line {row[0].line}: expected 4 numbers (duration, due date, early cost and "
                f"tardy cost), but found {len(row)}."
            )
        duration, due = row[0].whole("duration"), row[1].whole("due")
        early, tardy = row[2].rate("early_cost"), row[3].rate("tardy_cost")
        jobs.append(DueJob(f"J{number}", duration, due, early, tardy))
    if len(jobs) < size:
        raise InputError(
            f"Line {count.line} announces {size:,} jobs, but the file ends after {len(jobs):,}, "
            f"at line {lines[-1][0].line}."
        )
    return EarlyTardyInstance(tuple(jobs), name)


def parse_weighted_tardiness(text: str, name: str = "") -> tuple[EarlyTardyInstance, ...]:
    """All 125 instances, named ``name-1`` onwards. They have no early cost."""
    if not (lines := _lines(text)):
        raise InputError("The file is empty.")
    words = [word for line in lines for word in line]
    size, left_over = divmod(len(words), 3 * INSTANCES_IN_A_FILE)
    if left_over:
        raise InputError(
            f"Line {words[-1].line}: the file ends after {len(words):,} numbers, which do not make "
            f"{INSTANCES_IN_A_FILE} instances of n durations, n weights and n due dates."
        )
    blocks = [words[first : first + size] for first in range(0, len(words), size)]
    _require_one_layout(blocks)
    instances = []
    for number in range(1, INSTANCES_IN_A_FILE + 1):
        columns = zip(*blocks[3 * number - 3 : 3 * number], strict=True)
        jobs = tuple(
            DueJob(f"J{k}", duration.whole("duration"), due.whole("due"), 0, weight.rate("weight"))
            for k, (duration, weight, due) in enumerate(columns, 1)
        )
        instances.append(EarlyTardyInstance(jobs, f"{name}-{number}" if name else str(number)))
    return tuple(instances)


def _require_one_layout(blocks: list[list[_Word]]) -> None:
    """Each instance starts a line. Otherwise the count of numbers fits only by chance."""
    for before, block in zip(blocks[2::3], blocks[3::3], strict=False):
        if before[-1].line == block[0].line:
            raise InputError(
                f"Line {block[0].line}: an instance of {len(block):,} jobs would start in the "
                f"middle of this line, so the file does not hold {INSTANCES_IN_A_FILE} of one size."
            )
