"""The best preemptive schedule, which the sweeps do not always find. Only it is sure to be a bound.

An integer programme chooses the jobs, so that the restricted ones fit on the large machines and
all of them on all machines. Where the two classes pay differently, it also decides in which
intervals each flexible job is on a large machine.
"""

import math
from typing import NamedTuple, cast

import numpy as np

from fjscore.fixed.published.general.subproblem import GeneralSubproblem
from fjscore.fixed.published.general.two_class.classes import LARGE, SMALL, Classes, Run, value_of
from fjscore.fixed.published.general.two_class.sweep import lay_out
from fjscore.fixed.search import Search
from fjscore.model.arrays import BoolArray, FloatArray, IntArray
from fjscore.search.highs import highs_findings
from fjscore.search.programme import Builder

MOST_PLACINGS = 300_000
LARGEST_PROFIT = 1e4  # weights are scaled to this, far above HiGHS's tolerances
TOLERANCE = 1e-7  # how much HiGHS may overlook in each variable
MOST_JOBS_LAID_OUT = 10_000


class Optimum(NamedTuple):
    value: float
    runs: list[Run]  # none on a large instance


def preemptive_optimum(search: Search, classes: Classes) -> Optimum | None:
    """None if the run is stopped first, or the programme would be too large.

    The search's bound is tightened on the way.
    """
    subproblem, weight, flexible = classes.subproblem, classes.weight, classes.flexible
    premium = (weight[:, LARGE] - weight[:, SMALL]) * flexible
    covered = (subproblem.leaves - subproblem.enters) * (premium != 0)
    if covered.sum() > MOST_PLACINGS or search.monitor.should_stop:
        return None
    # A placing is a job in an interval, where its class matters.
    job = np.repeat(np.arange(len(covered)), covered)
    interval = subproblem.enters[job] + np.arange(len(job)) - (np.cumsum(covered) - covered)[job]
    share = np.diff(subproblem.instants)[interval] / (subproblem.free_at - subproblem.start)[job]
    scale, builder = LARGEST_PROFIT / weight.max(), Builder()

    def variables(profit: FloatArray) -> IntArray:
        return builder.variables(cast(IntArray, profit))  # HiGHS takes fractions too

    base = np.where(flexible, weight[:, SMALL], weight[:, LARGE])
    served = variables(scale * base)
    restricted = _load(builder, subproblem, served, ~flexible, classes.machines[LARGE])
    everything = _load(builder, subproblem, served, np.ones_like(flexible), sum(classes.machines))
    on_large = variables(scale * premium[job] * share)
    if len(job):
        builder.implications(on_large, served[job])
        rows = np.arange(len(restricted))
        large = (rows, restricted, 1), (interval, on_large, 1)
        small = (rows, everything, 1), (rows, restricted, -1), (interval, on_large, -1)
        builder.rows(len(rows), classes.machines[LARGE], *large)
        builder.rows(len(rows), classes.machines[SMALL], *small)

    programme, values, bound = builder.build(), None, math.inf
    margin = TOLERANCE * (100 + len(programme.profit))
    for finding in highs_findings(programme, search.monitor):
        values = values if finding.values is None else finding.values
        if math.isfinite(finding.bound):
            bound = finding.bound + margin
            search.tighten(bound / scale)
    search.monitor.out_of_nodes()
    if values is None or bound > programme.profit @ values + 2 * margin:
        return None
    kept = values[served] > 0.5
    if not len(job):
        shown = len(kept) <= MOST_JOBS_LAID_OUT
        runs = lay_out(classes, kept, SMALL, refill=False) if shown else []
        return Optimum(max(int(base[kept].sum()), math.floor(bound / scale)), runs)
    runs = _runs(classes, kept, job, interval, np.where(values[on_large] > 0.5, LARGE, SMALL))
    return Optimum(max(value_of(classes, runs), bound / scale), runs)


def _load(
    builder: Builder, subproblem: GeneralSubproblem, served: IntArray, jobs: BoolArray, most: int
) -> IntArray:
    """Variables for how many of these jobs are served in each interval, at most so many."""
    rows = np.arange(len(subproblem.instants) - 1)
    load = builder.variables(np.zeros(len(rows), dtype=np.int64), most)
    leaving = jobs & (subproblem.leaves < len(rows))
    changes = (
        (subproblem.enters[jobs], served[jobs], -1),
        (subproblem.leaves[leaving], served[leaving], 1),
    )
    builder.rows(len(rows), 0, (rows, load, 1), (rows[1:], load[:-1], -1), *changes, equation=True)
    return load


def _runs(
    classes: Classes, kept: BoolArray, job: IntArray, interval: IntArray, machine_class: IntArray
) -> list[Run]:
    """The restricted jobs whole, and the flexible ones cut where they change class."""
    subproblem = classes.subproblem
    first = np.flatnonzero(np.diff(2 * job + machine_class, prepend=-1))
    last = np.append(first[1:], len(job)) - 1
    begin, end = subproblem.instants[interval[first]], subproblem.instants[interval[last] + 1]
    cut = np.column_stack((job[first], machine_class[first], begin, end))[kept[job[first]]]
    whole = np.flatnonzero(kept & ~classes.flexible).tolist()
    return [Run(*run) for run in cut.tolist()] + [
        Run(j, LARGE, int(subproblem.start[j]), int(subproblem.free_at[j])) for j in whole
    ]
