"""The flexible job shop format (.fjs), in which an operation may have a choice of machines.

After ``jobs machines`` and perhaps a mean, a line for each job gives its number of operations, and
for each of those, its number of machines and as many ``machine duration`` pairs. A choice cannot be
modelled, so only a file that has none is read.
"""

import re
from itertools import islice

from fjscore.formats.benchmarks.jsplib import numbered_lines, whole_numbers
from fjscore.model import InputError, JobShopInstance
from fjscore.model.shop import Operation, ShopJob, ShopMachine

_SIZES = re.compile(r"([0-9]{1,9}) ([0-9]{1,9})( [0-9]+([.,][0-9]*)?)?")
_Choices = list[tuple[int, int]]  # the machines and durations of one operation


def is_flexible(text: str) -> bool:
    """Whether all of the text fits the format."""
    if not (head := numbered_lines(text[:10_000], most=1)) or not _SIZES.fullmatch(
        " ".join(head[0][1])
    ):
        return False
    try:
        return bool(_routes(text))
    except InputError:
        return False


def parse_flexible(text: str, name: str) -> JobShopInstance:
    routes = _routes(text)
    open_ones = [line for line, route in routes.items() for own in route if len(own) > 1]
    if open_ones:
        total = sum(map(len, routes.values()))
        raise InputError(
            f"This is a flexible job shop: {len(open_ones):,} of its {total:,} operations have a "
            f"choice of machines, the first on line {open_ones[0]}. That cannot be modelled: here "
            "each operation has one machine. With one left for each, it is read as a job shop."
        )
    jobs = (
        ShopJob(f"J{k}", tuple(Operation(f"M{machine}", time) for ((machine, time),) in route))
        for k, route in enumerate(routes.values(), 1)
    )
    used = sorted({own[0][0] for route in routes.values() for own in route})
    return JobShopInstance(tuple(jobs), tuple(ShopMachine(f"M{machine}") for machine in used), name)


def _routes(text: str) -> dict[int, list[_Choices]]:
    """By line."""
    (first, words), *lines = numbered_lines(text) or [(1, [])]
    if not (sizes := _SIZES.fullmatch(" ".join(words))) or not int(sizes[1]):
        raise InputError(f"Line {first} of a flexible job shop must give its jobs and machines.")
    if len(lines) != int(sizes[1]):
        raise InputError(
            f"Line {first} of this flexible job shop announces {int(sizes[1]):,} jobs, but "
            f"{len(lines):,} lines follow."
        )
    return {line: _route(line, whole_numbers(line, own), int(sizes[2])) for line, own in lines}


def _route(line: int, numbers: list[int], machines: int) -> list[_Choices]:
    rest, route = iter(numbers[1:]), list[_Choices]()
    for count in rest:
        pairs = list(islice(rest, 2 * count)) if 0 < count <= machines else []
        if not pairs or len(pairs) < 2 * count or min(pairs) < 0 or max(pairs[::2]) > machines:
            raise InputError(
                f"Line {line} of this flexible job shop, operation {len(route) + 1}: there must be "
                f"a count, then as many pairs of a machine up to {machines} and a duration."
            )
        route.append(list(zip(pairs[::2], pairs[1::2], strict=True)))
    if not route or len(route) != numbers[0]:
        raise InputError(
            f"Line {line} of this flexible job shop announces {numbers[0]:,} operations, and has "
            f"{len(route):,}."
        )
    return route
