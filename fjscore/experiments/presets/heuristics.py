"""Tables 1 and 4 of Eliiyi and Azizoğlu (2011): how far each heuristic is from the optimum."""

from functools import partial
from itertools import chain

from fjscore.compare.entry import Entry
from fjscore.compare.table import Cell, Column, Table
from fjscore.experiments.design import Block, Grid
from fjscore.experiments.findings import Findings, Trial, mean
from fjscore.experiments.presets.preset import OPTIMUM, Preset, ours_and_print, printed
from fjscore.experiments.summary import figures

PAPER = (
    "Eliiyi and Azizoğlu, Heuristics for operational fixed job scheduling problems with working "
    "and spread time constraints, 2011"
)
BEAM = Entry("Beam search", "working-beam")
TWO_PHASE = Entry("Two-phase heuristic", "spread-two-phase")
KEY = ("jobs", "machines", "p", "w")
SIZES = tuple(range(20, 101, 10))

_COLUMNS = (
    Column("Runs", "whole"),
    *ours_and_print("Average deviation %", "hundredths"),
    *ours_and_print("Worst deviation %", "hundredths"),
    *ours_and_print("Optimal %", "whole"),
    *ours_and_print("Seconds", "seconds", "hundredths"),
)


def _blocks(variant: str, entry: Entry, full: bool) -> tuple[Block, ...]:
    grid: Grid = {"variant": (variant,), "r": (1,), "p": (1, 2), "w": (1, 2, 3)}
    if full:  # the paper has no two-phase results for 250 jobs on 4 machines
        sizes = [(SIZES, (2, 3, 4)), ((250,), (2, 3, 4) if entry is BEAM else (2, 3))]
    else:
        sizes = [((20, 40), (2, 3, 4))]
    return tuple(
        Block({**grid, "jobs": jobs, "machines": machines}, (entry, OPTIMUM), 10 if full else 2)
        for jobs, machines in sizes
    )


def _tables(file: str, label: str, notes: tuple[str, ...], findings: Findings) -> list[Table]:
    def row(trials: list[Trial]) -> tuple[Cell, ...]:
        cells = {tuple(trial.settings[name] for name in KEY) for trial in trials}
        ours, theirs = figures(trials, label), [printed(file, len(KEY)).get(c) for c in cells]
        average, worst, optimal, seconds = (
            [figure for cell in theirs if cell and (figure := cell[name]) is not None]
            for name in ("average", "worst", "optimal", "seconds")
        )
        pairs = (
            (ours.average_deviation, mean(average)),
            (ours.worst_deviation, max(worst, default=None)),
            (ours.optimal, mean(optimal)),
            (ours.average_seconds, mean(seconds)),
        )
        return ours.runs, *chain(*pairs)

    return [
        Table(
            title,
            (*(Column(name, "whole") for name in names), *_COLUMNS),
            [(*values, *row(trials)) for values, trials in findings.grouped(names).items()],
            ("Printed times are from a 2.8 GHz Core 2 Duo, with 10 instances a cell.", *notes),
        )
        for title, names in (("By size", KEY[:2]), ("Cell by cell", KEY))
    ]


PRESETS = (
    Preset(
        "beam-search",
        "Beam search (2011, Table 1)",
        f"{PAPER}, Table 1",
        "How close the filtered beam search comes to the optimum under a working time of 50.",
        "eliiyi",
        partial(_blocks, "working", BEAM),
        partial(_tables, "2011-table-1", BEAM.label, ("Printed figures are given up to 70 jobs.",)),
    ),
    Preset(
        "two-phase",
        "Two-phase heuristic (2011, Table 4)",
        f"{PAPER}, Table 4",
        "How close the two-phase flow heuristic comes to the optimum under a spread time of 100.",
        "eliiyi",
        partial(_blocks, "spread", TWO_PHASE),
        partial(_tables, "2011-table-4", TWO_PHASE.label, ()),
        (10.0, 600.0),
    ),
)
