"""Where there are few duties: list them all, and let CP-SAT choose among the plans of one profit.

The dual prices of the objective's relaxation first rule out the duties that no such plan can have.
"""

import math
from typing import NamedTuple

import highspy
import numpy as np

from fjscore.fixed.network.leg_lookup import LegLookup
from fjscore.fixed.network.plan import Duty
from fjscore.fixed.preferences.choice import Choice
from fjscore.fixed.preferences.figures import INVALID, VALID, WORK, DutyTables, judge, tables_of
from fjscore.model.arrays import BoolArray, IntArray
from fjscore.search.cp_sat import cp_sat_model, run_cp_sat
from fjscore.search.kernels import kernel
from fjscore.search.programme import Builder, Programme

MOST_JOBS = 200
MOST_STEPS = 500_000
MOST_LISTED = 30_000
MOST_CHOSEN_FROM = 4_000
LARGEST_SUM = 2**52  # CP-SAT reports its bound in floating point
ROUNDING_ERROR = 1e-12  # relative to the sizes of the terms in a bound
TUNING = "linearization_level: 2 cp_model_probing_level: 0 symmetry_level: 0"


class Listed(NamedTuple):
    """By duty."""

    type: IntArray
    profit: IntArray
    measure: IntArray
    has: BoolArray  # and by job

    def only(self, duties: slice | BoolArray) -> "Listed":
        return Listed._make(column[duties] for column in self)


def choose_from_all_duties(choice: Choice) -> None:
    network, monitor = choice.network, choice.monitor
    if network.job_count > MOST_JOBS:
        return
    rules, legs = tables_of(network)
    has = np.zeros((MOST_LISTED, network.job_count), dtype=bool)
    listed = Listed._make((*np.zeros((3, MOST_LISTED), dtype=np.int64), has))
    if (count := _list_duties(rules, legs, listed)) <= 0:
        return
    listed = listed.only(slice(count))
    kept = _may_be_chosen(_plans(choice, listed).build(), choice)[:count]
    listed = listed.only(kept)
    if not 0 < len(listed.type) <= MOST_CHOSEN_FROM:
        return
    unit = int(np.gcd.reduce(listed.measure)) or 1
    measure = listed.measure // unit
    if int(measure.max()) * int(network.needs.sum()) > LARGEST_SUM:
        return
    programme = _least_figure(choice, listed._replace(measure=measure), rules.measure == WORK)
    if (model := cp_sat_model(programme, monitor)) is None:
        return

    def on_solution(values: object) -> None:
        chosen = np.repeat(np.arange(len(measure)), np.array(values)[: len(measure)])
        jobs = (tuple(np.flatnonzero(row).tolist()) for row in listed.has[chosen])
        choice.offer(list(map(Duty, listed.type[chosen].tolist(), jobs)))

    def on_bound(bound: float) -> None:
        if math.isfinite(bound):
            choice.tighten(math.ceil(bound - 0.25) * unit)

    run_cp_sat(model, monitor, 1, on_solution, on_bound, TUNING)


@kernel
def _list_duties(rules: DutyTables, legs: LegLookup, listed: Listed) -> int:
    """Depth first. Returns their number, or -1 if there are too many."""
    size, count, steps = len(rules.start), 0, 0
    jobs, room = np.empty((2, size + 1), dtype=np.int64)
    for kind in range(len(rules.cost)):
        depth, jobs[0] = 0, -1
        while depth >= 0:
            jobs[depth] += 1
            if jobs[depth] == size:
                depth -= 1
                continue
            steps += 1
            if steps > MOST_STEPS or count == len(listed.type):
                return -1
            verdict, profit, measure = judge(rules, legs, kind, jobs, depth + 1, room)
            if verdict == VALID:
                listed.type[count], listed.profit[count] = kind, profit
                listed.measure[count] = measure
                for at in range(depth + 1):
                    listed.has[count, jobs[at]] = True
                count += 1
            if verdict != INVALID:
                depth += 1
                jobs[depth] = jobs[depth - 1]
    return count


def _plans(choice: Choice, listed: Listed, objective: IntArray | None = None) -> Builder:
    """Columns: how often each duty is worked, then whether each job is served, if it is optional.

    Given another ``objective`` for the duties, the profit is held.
    """
    network, builder, (duty, job) = choice.network, Builder(), np.nonzero(listed.has)
    needs, jobs = network.needs, np.arange(network.job_count)
    most = np.minimum(
        np.where(listed.has, needs, needs.max()).min(axis=1), network.count[listed.type]
    )
    worked = builder.variables(listed.profit if objective is None else objective, most)
    builder.rows(network.type_count, network.count, (listed.type, worked, 1))
    profit = [(0, worked, listed.profit)]
    if network.serve_all:
        builder.rows(len(jobs), needs, (job, duty, 1), equation=True)
    else:
        shared = network.shared_weight
        served = builder.variables(shared * (objective is None))
        builder.rows(len(jobs), 0, (job, duty, 1), (jobs, served, -needs), equation=True)
        profit.append((0, served, shared))
    if objective is not None:
        builder.rows(1, choice.profit, *profit, equation=True)
    return builder


def _may_be_chosen(programme: Programme, choice: Choice) -> BoolArray:
    """By column: whether a plan of the held profit can have it. Any prices would give a bound."""
    profit, most, offset, column, coefficient, limit, is_equation = programme
    lp, scale = highspy.Highs(), max(1.0, float(np.abs(profit).max()))
    lp.setOptionValue("output_flag", False)
    lp.setOptionValue("presolve", "off")
    lp.setOptionValue("simplex_strategy", 4)
    lp.setOptionValue("time_limit", choice.monitor.seconds_left)
    none = np.zeros(0, dtype=np.int32)
    lp.addCols(len(most), -profit / scale, np.zeros(len(most)), most, 0, none, none, none)
    least = np.where(is_equation, limit, -np.inf)
    lp.addRows(len(limit), least, limit, len(column), offset[:-1], column, coefficient)
    lp.run()
    if lp.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        return np.ones(len(most), dtype=bool)
    price = np.array(lp.getSolution().row_dual) * -scale
    price = np.where(is_equation, price, np.maximum(price, 0))
    charges = np.repeat(price, np.diff(offset)) * coefficient
    gain = profit - np.bincount(column, charges, len(most))
    size = most @ (np.abs(profit) + np.bincount(column, np.abs(charges), len(most)))
    bound = price @ limit + np.maximum(gain, 0) @ most
    bound += ROUNDING_ERROR * (1 + size + np.abs(price) @ limit)
    return np.asarray(bound + np.minimum(gain, 0) >= choice.profit)


def _least_figure(choice: Choice, listed: Listed, is_range: bool) -> Programme:
    measure, needs = listed.measure, choice.network.needs
    builder = _plans(choice, listed, 0 * measure if is_range else -measure)
    if is_range:
        # A job that needs one machine has one duty, so a row for the job covers all of those. Any
        # other duty gets a row and a yes or no of its own.
        top = int(measure.max())
        highest, lowest = builder.variables(np.array([-1, 1]), top)
        duty, job = np.nonzero(listed.has & (needs == 1))
        others = np.setdiff1d(np.arange(len(measure)), duty)
        used, own = builder.variables(0 * others), np.arange(len(others))
        builder.rows(len(own), 0, (own, others, 1), (own, used, -needs.max()))
        row, column = np.append(job, len(needs) + own), np.append(duty, used)
        work, rows = measure[np.append(duty, others)], np.arange(len(needs) + len(own))
        builder.rows(len(rows), 0, (row, column, work), (rows, highest, -1))
        builder.rows(len(rows), top, (row, column, top - work), (rows, lowest, 1))
        builder.rows(1, 0, (0, [lowest, highest], [1, -1]))
    return builder.build()
