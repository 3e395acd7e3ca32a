"""What an experiment is to run."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import product
from typing import NamedTuple, Self

from fjscore.compare.entry import Entry, typed
from fjscore.generate import SCHEMES, generate
from fjscore.model import InputError, Instance
from fjscore.model.errors import suggestion
from fjscore.search.registry import Parameter, Value, find_algorithm
from fjscore.solve import LARGEST_SEED

MOST_RUNS = 200_000

Grid = Mapping[str, Sequence[Value]]
Settings = tuple[tuple[str, Value], ...]  # every parameter of the scheme, in its order
Key = tuple[Settings, int, str]  # settings, seed, label


class Block(NamedTuple):
    """Each entry, on each seed of each combination. What the grid leaves out keeps its default."""

    grid: Grid
    entries: tuple[Entry, ...]
    seeds: int
    first_seed: int = 0

    @property
    def size(self) -> int:
        return math.prod(map(len, self.grid.values())) * self.seeds * len(self.entries)


class Task(NamedTuple):
    """One run. The seed draws the instance, and is also the algorithm's."""

    scheme: str
    settings: Settings
    seed: int
    entry: Entry
    time_limit: float

    @property
    def key(self) -> Key:
        return self.settings, self.seed, self.entry.label

    def instance(self) -> Instance:
        return generate(self.scheme, self.seed, **dict(self.settings))


@dataclass(frozen=True)
class Design:
    """``preset`` names the published study that it reruns, if any."""

    scheme: str
    blocks: tuple[Block, ...]
    time_limit: float
    preset: str = ""

    def __post_init__(self) -> None:
        if not 0 < self.time_limit < math.inf:
            raise InputError(f"The time limit must be a number above 0, not {self.time_limit}.")
        problem = default_instance(self.scheme).problem
        if not self.blocks:
            raise InputError("The experiment has nothing to run.")
        for block in self.blocks:
            _check_block(block, self.scheme, problem)
        if self.size > MOST_RUNS:
            raise InputError(f"That makes {self.size:,} runs; the most is {MOST_RUNS:,}.")
        if len(self.tasks) < self.size:
            raise InputError("A run is listed twice: give each value and each algorithm once.")

    @property
    def size(self) -> int:
        return sum(block.size for block in self.blocks)

    @cached_property
    def tasks(self) -> dict[Key, Task]:
        """In running order. Every cell gets its first seed before any gets its second."""
        ranked = sorted(self._tasks(), key=lambda ranked: ranked[0])
        return {task.key: task for _, task in ranked}

    def _tasks(self) -> Iterator[tuple[int, Task]]:
        for block in self.blocks:
            axes = [
                [(p.name, p.checked(value)) for value in block.grid.get(p.name, [p.default])]
                for p in SCHEMES[self.scheme].parameters
            ]
            for cell, rank, entry in product(product(*axes), range(block.seeds), block.entries):
                yield rank, Task(self.scheme, cell, block.first_seed + rank, entry, self.time_limit)

    @cached_property
    def labels(self) -> list[str]:
        return list(dict.fromkeys(e.label for block in self.blocks for e in block.entries))

    @cached_property
    def common_labels(self) -> list[str]:
        """Those that every block has, and that can so be compared on all instances."""
        owned = [{entry.label for entry in block.entries} for block in self.blocks]
        return [label for label in self.labels if all(label in labels for labels in owned)]

    @cached_property
    def varied(self) -> list[str]:
        """The scheme's parameters that take more than one value."""
        pairs = {pair for settings, _, _ in self.tasks for pair in settings}
        names = [name for name, _ in pairs]
        return [p.name for p in SCHEMES[self.scheme].parameters if names.count(p.name) > 1]

    @property
    def has_parallel_entry(self) -> bool:
        """Whether some algorithm uses several cores, and so would slow a run beside it."""
        problem = default_instance(self.scheme).problem
        entries = (entry for block in self.blocks for entry in block.entries)
        return any(
            find_algorithm(e.algorithm, problem).settings(e.parameters).get("workers", 1) != 1
            for e in entries
        )

    def with_seeds(self, seeds: int) -> Self:
        return replace(self, blocks=tuple(block._replace(seeds=seeds) for block in self.blocks))


@cache
def default_instance(scheme: str) -> Instance:
    """The scheme's default instance, which tells its problem and its sense."""
    return generate(scheme)


def scheme_parameter(scheme: str, name: str) -> Parameter:
    default_instance(scheme)  # refuses an unknown scheme
    known = {parameter.name: parameter for parameter in SCHEMES[scheme].parameters}
    if name not in known:
        raise InputError(f"{scheme} has no parameter {name!r}. {suggestion(name, known)}")
    return known[name]


def parse_values(text: str, parameter: Parameter) -> tuple[Value, ...]:
    """The values in a list such as ``20, 40, 60``, each once."""
    words: Iterable[str] = text.replace(",", " ").split() or [text]
    return tuple(dict.fromkeys(parameter.checked(typed(word, parameter)) for word in words))


def _check_block(block: Block, scheme: str, problem: str) -> None:
    for name, values in block.grid.items():
        scheme_parameter(scheme, name)
        if not values:
            raise InputError(f"The parameter {name!r} needs at least one value.")
    if not block.entries:
        raise InputError("Choose at least one algorithm.")
    for entry in block.entries:
        algorithm = find_algorithm(entry.algorithm, problem)
        if problem not in algorithm.problems:
            raise InputError(
                f"{entry.algorithm} does not solve the {problem} problems of {scheme}."
            )
        algorithm.settings(entry.parameters)
    if block.seeds < 1:
        raise InputError(f"The number of seeds must be 1 or more, not {block.seeds}.")
    if block.first_seed < 0 or block.first_seed + block.seeds - 1 > LARGEST_SEED:
        raise InputError(f"Seeds must lie from 0 to {LARGEST_SEED}.")
