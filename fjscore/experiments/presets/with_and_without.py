"""The thesis's branch and bound searches, with and without each bound and each group of rules."""

from collections.abc import Mapping
from statistics import geometric_mean
from typing import NamedTuple

from fjscore.compare.entry import Entry
from fjscore.compare.table import Cell, Column, Table
from fjscore.experiments.design import Block, Grid
from fjscore.experiments.findings import Findings, Trial
from fjscore.experiments.presets.preset import Preset, ours_and_print, printed
from fjscore.experiments.summary import figures

THESIS = "Türsel Eliiyi, Operational Fixed Job Scheduling Problem, PhD thesis, METU, 2004"
KEY = ("jobs", "machines", "r", "p", "w")
WHOLE = "With everything"
NOTES = (
    "Growth is a cell's average node count over that with everything; cells are combined by their "
    "geometric mean. A run that reached the time limit counts with the nodes it had by then.",
    "Printed times are from a 2.8 GHz Pentium 4, with 10 instances a cell and a limit of an hour.",
)


class Effort(NamedTuple):
    """One entry in one cell: averages, and the growth in nodes over the whole algorithm's."""

    nodes: float | None
    seconds: float | None
    growth: float | None


class Study(NamedTuple):
    """``without`` lists, by label and in the order of the published file, the switches turned off.

    ``always_off`` are those that the thesis's own search does not have. ``sizes`` are pairs of
    jobs and machines, of which a quick run takes the first.
    """

    file: str
    algorithm: str
    grid: Grid
    sizes: tuple[tuple[int, int], ...]
    always_off: tuple[str, ...]
    without: Mapping[str, tuple[str, ...]]

    def blocks(self, full: bool) -> tuple[Block, ...]:
        entries = tuple(
            Entry(label, self.algorithm, dict.fromkeys((*self.always_off, *off), False))
            for label, off in {WHOLE: (), **self.without}.items()
        )
        return tuple(
            Block({**self.grid, "jobs": (n,), "machines": (m,)}, entries, 10 if full else 2)
            for n, m in (self.sizes if full else self.sizes[:1])
        )

    def tables(self, findings: Findings) -> list[Table]:
        cells = findings.grouped(KEY)
        ours = {key: self._our_efforts(trials) for key, trials in cells.items()}
        theirs = {key: self._printed_efforts(key) for key in cells}
        summary: list[tuple[Cell, ...]] = []
        detail: list[tuple[Cell, ...]] = []
        for place, label in enumerate((WHOLE, *self.without)):
            pairs = {key: (ours[key][place], theirs[key][place]) for key in cells}
            for key, pair in pairs.items():
                detail.append((*key, label, *_interleaved(*pair), _unfinished(cells[key], label)))
            both = [pair for pair in pairs.values() if pair[1].nodes]
            overall = (_combined([pair[side] for pair in both]) for side in (0, 1))
            summary.append((label, *_interleaved(*overall), _unfinished(findings.trials, label)))
        columns = (
            Column("Search"),
            *ours_and_print("Nodes", "whole"),
            *ours_and_print("Seconds", "seconds", "hundredths"),
            *ours_and_print("Growth", "hundredths"),
            Column("Unfinished", "whole"),
        )
        keyed = (*(Column(name, "whole") for name in KEY), *columns)
        detail.sort(key=lambda row: row[: len(KEY)])
        return [
            Table("Effect of each part", columns, summary, NOTES),
            Table("Cell by cell", keyed, detail, NOTES),
        ]

    def _our_efforts(self, trials: list[Trial]) -> list[Effort]:
        found = [figures(trials, label) for label in (WHOLE, *self.without)]
        return _efforts([(f.average_nodes, f.average_seconds) for f in found])

    def _printed_efforts(self, key: tuple[object, ...]) -> list[Effort]:
        row, places = printed(self.file, len(KEY))[key], range(1 + len(self.without))
        return _efforts([(row[f"nodes{place}"], row[f"seconds{place}"]) for place in places])


def _efforts(pairs: list[tuple[float | None, float | None]]) -> list[Effort]:
    whole = pairs[0][0]
    return [Effort(n, seconds, n / whole if n and whole else None) for n, seconds in pairs]


def _combined(efforts: list[Effort]) -> Effort:
    known = ([effort[field] for effort in efforts] for field in range(len(Effort._fields)))
    return Effort(*(geometric_mean(filter(None, f)) if any(f) else None for f in known))


def _interleaved(ours: Effort, theirs: Effort) -> list[Cell]:
    return [figure for pair in zip(ours, theirs, strict=True) for figure in pair]


def _unfinished(trials: list[Trial], label: str) -> int:
    return sum(label not in t.records or not t.records[label].proved for t in trials)


_LEVELS: Grid = {"r": (1, 2), "p": (1, 2), "w": (1, 2, 3)}
_GENERAL: Grid = {**_LEVELS, "variant": ("general",), "w": (1, 2)}

WORKING = Study(
    "thesis-working",
    "working-bb",
    {**_LEVELS, "variant": ("working",)},
    ((20, 3), (30, 2)),
    ("exchange", "replacement", "equal_nested_job"),
    {
        "No upper bounds": ("preemptive_bound", "path_bound"),
        "No lower bound": ("greedy_start",),
        "No Theorem 3.2.1": ("nested_job",),
        "No Theorem 3.2.2": ("crowded_out",),
        "No Theorems 3.2.4, 3.2.5": ("earlier_job", "later_job"),
    },
)
SPREAD = Study(
    "thesis-spread",
    "spread-bb",
    {**_LEVELS, "variant": ("spread",)},
    ((30, 3), (40, 3)),
    ("exchange", "replacement"),
    {
        "No upper bounds": ("preemptive_bound", "path_bound"),
        "No lower bound": ("flow_start", "path_start", "leaf_paths"),
        "No Theorems 4.2.1 to 4.2.3": ("required_jobs", "never_first"),
        "No Theorems 3.2.1, 3.2.3": ("nested_job", "nested_path"),
        "No Theorems 4.2.6 to 4.2.8": ("idle_gap", "uncontested_job", "earlier_job", "later_job"),
    },
)
GENERAL = Study(
    "thesis-general",
    "general-bb",
    _GENERAL,
    ((30, 2), (20, 3)),
    ("decomposition",),
    {
        "No upper bounds": ("job_bound", "machine_bound"),
        "No lower bound": ("heaviest_first", "longest_paths"),
        "No Theorem 5.3.1": ("nested_job",),
        "No Theorem 5.3.2": ("crowded_out",),
        "No Theorems 5.3.3, 5.3.4": ("exchange",),
    },
)
DECOMPOSITION = Study(
    "thesis-decomposition",
    "general-bb",
    {**_GENERAL, "r": (2,)},
    ((40, 2), (40, 3), (50, 2), (50, 3)),
    (),
    {"No decomposition": ("decomposition",)},
)

_SEARCH = "What each bound and each dominance rule saves in the branch and bound for"
PRESETS = tuple(
    Preset(
        study.file,
        f"{title} (thesis)",
        f"{THESIS}, {tables}",
        explanation,
        "eliiyi",
        study.blocks,
        study.tables,
        (30.0, 3600.0),
    )
    for study, title, tables, explanation in (
        (WORKING, "Working-time rules", "Tables 6.2.6 to 6.2.8", f"{_SEARCH} working time."),
        (SPREAD, "Spread-time rules", "Tables 6.2.17 to 6.2.19", f"{_SEARCH} spread time."),
        (GENERAL, "General-weight rules", "Tables 6.2.25 to 6.2.27", f"{_SEARCH} general weights."),
        (DECOMPOSITION, "Decomposition", "Table 6.2.31", "What splitting at idle instants saves."),
    )
)
