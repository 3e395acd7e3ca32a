"""The JSPLIB job-shop format.

After ``#`` comments comes a line ``jobs machines``, then a line for each job of ``machine
duration`` pairs in the order of its route. Machines are numbered from 0.
"""

import re

from fjscore.formats.errors import quoted
from fjscore.model import InputError, JobShopInstance
from fjscore.model.limits import LARGEST_TIME
from fjscore.model.shop import Operation, ShopJob, ShopMachine

MOST_MACHINES = 100_000
WHOLE = re.compile(r"[+-]?[0-9]{1,20}")


def is_jsplib(text: str) -> bool:
    """Whether the text begins as this format does. Later faults are left to ``parse_jsplib``."""
    lines = numbered_lines(text, most=2)
    return (
        len(lines) == 2
        and len(lines[0][1]) == 2
        and len(lines[1][1]) >= 2
        and all(WHOLE.fullmatch(word) for word in lines[0][1] + lines[1][1][:2])
    )


def parse_jsplib(text: str, name: str = "") -> JobShopInstance:
    """Jobs are named J1, J2, ...; machines keep the file's numbers, as M0, M1, ..."""
    lines = numbered_lines(text)
    if not lines:
        raise InputError("The file has no line with the numbers of jobs and machines.")
    (number, words), *routes = lines
    sizes = whole_numbers(number, words)
    if len(sizes) != 2 or min(sizes) < 1 or sizes[1] > MOST_MACHINES:
        raise InputError(
            f"Line {number} must give the number of jobs and the number of machines "
            f"(1 to {MOST_MACHINES:,}), not {quoted(' '.join(words))}."
        )
    jobs, machines = sizes
    if len(routes) > jobs:
        raise InputError(
            f"Line {routes[jobs][0]} is a job too many: line {number} announces {jobs:,}."
        )
    if len(routes) < jobs:
        raise InputError(
            f"Line {number} announces {jobs:,} jobs, but the file ends after {len(routes):,}, "
            f"at line {lines[-1][0]}."
        )
    return JobShopInstance(
        tuple(ShopJob(f"J{k}", _route(*line, machines)) for k, line in enumerate(routes, 1)),
        tuple(ShopMachine(f"M{machine}") for machine in range(machines)),
        name,
    )


def numbered_lines(text: str, most: int | None = None) -> list[tuple[int, list[str]]]:
    """The number and the words of each line that holds more than a comment."""
    found = []
    for number, line in enumerate(text.splitlines(), 1):
        if words := line.partition("#")[0].split():
            found.append((number, words))
        if len(found) == most:
            break
    return found


def whole_numbers(line: int, words: list[str]) -> list[int]:
    for word in words:
        if not WHOLE.fullmatch(word):
            raise InputError(f"Line {line}: {quoted(word)} is not a whole number of usable size.")
    return [int(word) for word in words]


def _route(line: int, words: list[str], machines: int) -> tuple[Operation, ...]:
    numbers = whole_numbers(line, words)
    if len(numbers) % 2:
        raise InputError(f"Line {line}: machine {numbers[-1]}, at the end, has no duration.")
    pairs = list(zip(numbers[::2], numbers[1::2], strict=True))
    for step, (machine, duration) in enumerate(pairs, 1):
        place = f"Line {line}, operation {step}"
        if not 0 <= machine < machines:
            raise InputError(
                f"{place} names the unknown machine {machine}. "
                f"Machines are numbered from 0 to {machines - 1}."
            )
        if not 0 <= duration <= LARGEST_TIME:
            fault = "negative" if duration < 0 else "too large"
            raise InputError(f"{place}: the duration {duration} is {fault}.")
    return tuple(Operation(f"M{machine}", duration) for machine, duration in pairs)
