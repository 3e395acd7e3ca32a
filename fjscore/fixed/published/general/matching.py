"""The assignment problem of one interval, by shortest augmenting paths (the Hungarian method)."""

import numpy as np

from fjscore.fixed.published.general.subproblem import NO_JOB
from fjscore.model.arrays import FloatArray, IntArray
from fjscore.search.kernels import StopFlag, kernel

NONE = -1


@kernel
def best_assignment(
    gain: FloatArray, start: IntArray, jobs: IntArray, kind: IntArray, ready: IntArray,
    job_on: IntArray, stop: StopFlag,
) -> float:  # fmt: skip
    """The most gain from giving each machine at most one of the jobs; writes ``job_on``.

    ``gain`` is by job and type, and a machine takes no job that starts before it is ready. The
    smaller side forms the rows, so it takes O(smaller² × larger) time, and no matrix is built.
    After a stop the assignment is valid, but may not be the best.
    """
    jobs_are_rows = len(jobs) < len(kind)
    rows, columns = min(len(jobs), len(kind)), max(len(jobs), len(kind))
    # The extra column holds the row that is being placed.
    row_price, column_price = np.zeros(rows), np.zeros(columns + 1)
    slack, reached = np.zeros(columns + 1), np.zeros(columns + 1, np.int64)
    row_of, came_from = np.full(columns + 1, NONE), np.zeros(columns + 1, np.int64)
    for placing in range(rows):
        column, row_of[columns] = columns, placing
        for other in range(columns + 1):
            slack[other], reached[other] = np.inf, 0
        while row_of[column] != NONE and not stop[0]:
            reached[column], row, step, nearest = 1, row_of[column], np.inf, 0
            for other in range(columns):
                if reached[other]:
                    continue
                job, machine = (jobs[row], other) if jobs_are_rows else (jobs[other], row)
                earned = gain[job, kind[machine]] if ready[machine] <= start[job] else 0.0
                reduced = -earned - row_price[row] - column_price[other]
                if reduced < slack[other]:
                    slack[other], came_from[other] = reduced, column
                if slack[other] < step or (slack[other] == step and row_of[other] == NONE):
                    step, nearest = slack[other], other
            for other in range(columns + 1):
                if reached[other]:
                    row_price[row_of[other]] += step
                    column_price[other] -= step
                else:
                    slack[other] -= step
            column = nearest
        if row_of[column] != NONE:
            break
        while column != columns:
            row_of[column] = row_of[came_from[column]]
            column = came_from[column]

    total = 0.0
    for machine in range(len(kind)):
        job_on[machine] = NO_JOB
    for column in range(columns):
        row = row_of[column]
        if row != NONE:
            job, machine = (jobs[row], column) if jobs_are_rows else (jobs[column], row)
            if ready[machine] <= start[job] and gain[job, kind[machine]] > 0:
                job_on[machine] = job
                total += gain[job, kind[machine]]
    return total
