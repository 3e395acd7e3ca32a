"""The shift-minimisation files of Krishnamoorthy and Ernst ("ptask" in the OR-Library).

After ``#`` comments come ``Type = 1``, ``Jobs = n``, n lines ``start end``, ``Qualifications = m``
and, for each worker, a line ``k: task ...`` of the k tasks that they can do, numbered from 0.
"""

import re
from collections.abc import Iterator

from fjscore.formats.errors import quoted
from fjscore.model import FixedInstance, InputError, Job, Jobs, Machine

_OPENING = re.compile(r"^[ \t]*Type *= *\d+\s+Jobs *= *\d", re.IGNORECASE | re.MULTILINE)
_TASK = re.compile(r"(-?\d{1,15})\s+(-?\d{1,15})", re.ASCII)
_WORKER = re.compile(r"(\d{1,9})\s*:((?:\s*\d{1,9}\b)*)", re.ASCII)

Lines = Iterator[tuple[int, str]]


def is_ptask(text: str) -> bool:
    return bool(_OPENING.search(text[:20_000].replace("\r", "\n")))


def parse_ptask(text: str, name: str = "") -> FixedInstance:
    """A tactical instance in which each worker is one machine. Both keep their numbers from 0."""
    bare = (line.partition("#")[0].strip() for line in text.splitlines())
    lines = ((number, line) for number, line in enumerate(bare, 1) if line)
    if _setting(lines, "Type") != 1:
        raise InputError("Only ptask files of 'Type = 1' can be read.")
    spans = [_task(lines) for _ in range(_setting(lines, "Jobs"))]
    eligible: list[list[str]] = [[] for _ in spans]
    workers = []
    for worker in range(_setting(lines, "Qualifications")):
        workers.append(Machine(f"W{worker}", 1))
        for task in _qualifications(lines, len(spans)):
            eligible[task].append(workers[-1].id)
    if extra := next(lines, None):
        raise InputError(f"Line {extra[0]} is a worker more than the {len(workers):,} announced.")
    jobs = (Job(f"T{k}", *span, eligible=tuple(eligible[k])) for k, span in enumerate(spans))
    return FixedInstance("tactical", Jobs.of(jobs), tuple(workers), name=name)


def _expect(lines: Lines, pattern: re.Pattern[str], wanted: str) -> tuple[int, re.Match[str]]:
    number, line = next(lines, (0, ""))
    if not line:
        raise InputError(f"The file ends too soon: {wanted} is missing.")
    if not (match := pattern.fullmatch(line)):
        raise InputError(f"Line {number}: expected {wanted}, not {quoted(line)}.")
    return number, match


def _setting(lines: Lines, key: str) -> int:
    pattern = re.compile(rf"{key}\s*=\s*([0-9]{{1,9}})", re.IGNORECASE)
    return int(_expect(lines, pattern, f"a line '{key} = number'")[1][1])


def _task(lines: Lines) -> tuple[int, int]:
    number, match = _expect(lines, _TASK, "a task's start and end")
    start, end = int(match[1]), int(match[2])
    if end <= start:
        raise InputError(f"Line {number}: the end, {end}, is not after the start, {start}.")
    return start, end


def _qualifications(lines: Lines, task_count: int) -> set[int]:
    number, match = _expect(lines, _WORKER, "a worker's line 'count: task task ...'")
    tasks = list(map(int, match[2].split()))
    if len(tasks) != int(match[1]):
        raise InputError(f"Line {number} announces {match[1]} tasks, but lists {len(tasks)}.")
    if tasks and max(tasks) >= task_count:
        raise InputError(
            f"Line {number} names the unknown task {max(tasks)}. "
            f"Tasks are numbered from 0 to {task_count - 1}."
        )
    return set(tasks)
