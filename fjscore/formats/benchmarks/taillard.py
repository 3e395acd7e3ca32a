"""Taillard's own layouts for job shops and flow shops. A file may hold several instances.

Each begins with a heading and a line of sizes, seeds and bounds. A job shop then has a row of
durations for each job, and a row of machines for each job. A flow shop has a row of durations for
each machine. Copies without the words are told by their shape.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from fjscore.formats.benchmarks.jsplib import MOST_MACHINES, WHOLE, numbered_lines, whole_numbers
from fjscore.formats.errors import NeedsOption
from fjscore.model import InputError, JobShopInstance
from fjscore.model.caveat import Caveat, Choice
from fjscore.model.limits import LARGEST_TIME
from fjscore.model.shop import Operation, ShopJob, ShopMachine

_HEADING = re.compile(r"\s*(nb|number) of jobs\W+(nb|number) of machines", re.IGNORECASE)
_LABEL = re.compile(r"((processing )?times|machines) ?:?", re.IGNORECASE)
_OVERTAKING = Caveat(
    "The flow shop was read as a job shop, so jobs may overtake each other between machines. "
    "Taillard's bounds are for one order on all machines, and the makespan here can be lower."
)


class _Row(NamedTuple):
    line: int
    numbers: list[int]


class _Block(NamedTuple):
    """One instance: ``rows`` begin with that of its sizes."""

    line: int
    labels: list[str]
    rows: list[_Row]


def has_heading(text: str) -> bool:
    return bool(_HEADING.match(text))


def has_shape(text: str) -> bool:
    """Whether bare numbers are a flow shop's matrix, or a job shop's two."""
    head = [words for _, words in numbered_lines(text[:10_000], most=1)]
    if not head or len(head[0]) not in (2, 5, 6) or not all(map(WHOLE.fullmatch, head[0])):
        return False
    lines = [words for _, words in numbered_lines(text) if not _LABEL.fullmatch(" ".join(words))]
    if not all(WHOLE.fullmatch(word) for words in lines for word in words):
        return False
    (jobs, machines, *rest), *rows = [list(map(int, words)) for words in lines]
    if not rows or min(jobs, machines) < 2:
        return False
    shape = (len(rows), *{len(row) for row in rows})
    if shape == (2 * jobs, machines) and len(rest) != 3:
        return all(len(set(row)) == machines >= max(row) for row in rows[jobs:])
    # Rows that all name known machines are more likely a JSPLIB file, perhaps cut short.
    are_routes = jobs % 2 == 0 and all(max(row[::2]) <= machines for row in rows)
    is_square = jobs == machines  # its rows could be jobs or machines
    return shape == (machines, jobs) and (len(rest) == 3 or not (rest or are_routes or is_square))


def parse_taillard(text: str, name: str, as_job_shop: bool = False) -> tuple[JobShopInstance, ...]:
    """An open shop has the same layout under other words, and is refused unless ``as_job_shop``."""
    blocks = list(_blocks(text))
    names = [f"{name} {k}".strip() if len(blocks) > 1 else name for k in range(1, len(blocks) + 1)]
    return tuple(_shop(*own, as_job_shop) for own in zip(blocks, names, strict=True))


def _blocks(text: str) -> Iterator[_Block]:
    block = None
    for line, words in numbered_lines(text):
        if _HEADING.match(joined := " ".join(words)):
            yield from [block] if block else []
            block = _Block(line, [], [])
            continue
        block = block or _Block(line, [], [])
        if _LABEL.fullmatch(joined):
            block.labels.append(joined.strip(" :").lower())
        else:
            block.rows.append(_Row(line, whole_numbers(line, words)))
    yield from [block] if block else []


def _shop(block: _Block, name: str, as_job_shop: bool) -> JobShopInstance:
    sizes = block.rows[0] if block.rows else _Row(block.line + 1, [])
    if len(sizes.numbers) < 2 or min(sizes.numbers[:2]) < 1 or sizes.numbers[1] > MOST_MACHINES:
        raise InputError(f"Line {sizes.line} must give the numbers of jobs and of machines.")
    (jobs, machines, *rest), rows = sizes.numbers, block.rows[1:]
    is_flow = len(rest) == 3 or block.labels == ["processing times"]
    is_flow |= not rest and [len(row.numbers) for row in rows] == [jobs] * machines
    if is_flow:
        _require_shape(sizes.line, rows, machines, jobs)
        durations = list(zip(*map(_durations, rows), strict=True))
        routes: Sequence[Sequence[int]] = [range(1, machines + 1)] * jobs
    else:
        if "processing times" in block.labels and not as_job_shop:
            raise NeedsOption(
                "By its headings this is one of Taillard's open shops, in which a job's operations "
                "may run in any order. That cannot be modelled.",
                ["problem"],
                "If they must run as listed, it is a job shop.",
                [Choice("Keep the listed order", {"problem": "job-shop"})],
            )
        _require_shape(sizes.line, rows, 2 * jobs, machines)
        durations, routes = list(map(_durations, rows[:jobs])), _routes(rows[jobs:], machines)
    first = min(map(min, routes))
    return JobShopInstance(
        tuple(
            ShopJob(f"J{k}", tuple(Operation(f"M{m}", d) for m, d in zip(*own, strict=True)))
            for k, own in enumerate(zip(routes, durations, strict=True), 1)
        ),
        tuple(ShopMachine(f"M{machine}") for machine in range(first, first + machines)),
        name,
        # With up to three machines, some best schedule keeps one order.
        caveats=(_OVERTAKING,) * (is_flow and machines > 3 and jobs > 1),
    )


def _require_shape(line: int, rows: Sequence[_Row], count: int, width: int) -> None:
    for row in rows[:count]:
        if len(row.numbers) != width:
            raise InputError(
                f"Line {row.line} has {len(row.numbers):,} numbers, and by line {line} it should "
                f"have {width:,}."
            )
    if len(rows) != count:
        raise InputError(f"By line {line}, {count:,} rows should follow, but {len(rows):,} do.")


def _durations(row: _Row) -> tuple[int, ...]:
    for duration in row.numbers:
        if not 0 <= duration <= LARGEST_TIME:
            raise InputError(f"Line {row.line}: the duration {duration} is negative or too large.")
    return tuple(row.numbers)


def _routes(rows: Sequence[_Row], machines: int) -> list[list[int]]:
    """Taillard numbers machines from 1; some copies, from 0."""
    first = 0 if 0 in rows[0].numbers else 1
    last = first + machines - 1
    for row in rows:
        if sorted(row.numbers) != list(range(first, last + 1)):
            raise InputError(f"Line {row.line} must name each machine from {first} to {last} once.")
    return [row.numbers for row in rows]
