"""The fluid relaxation of a large instance: each job's work is spread over stretches of time.

That is a transport problem, which Sinkhorn's scaling solves roughly and fast once it is smoothed.
Its prices start the time-price bound, and the jobs' mean times give a sequence. It proves nothing.
"""

from collections.abc import Iterator

import numpy as np

from fjscore.early_tardy.engine import tuning
from fjscore.early_tardy.problem import Jobs
from fjscore.model.arrays import FloatArray, IntArray

TINY = 1e-30


def fluid_solutions(jobs: Jobs, width: int) -> Iterator[tuple[IntArray, FloatArray]]:
    """Ever sharper answers: a sequence, and the price of a unit of time in each stretch."""
    edges = np.append(np.arange(0, jobs.horizon, width), jobs.horizon)
    capacity, middle = np.diff(edges), (edges[:-1] + edges[1:]) / 2
    late = middle + (jobs.duration / 2 - jobs.due)[:, None]
    cost = np.maximum(jobs.tardy[:, None] * late, jobs.early[:, None] * -late)
    cost /= jobs.duration[:, None]
    price = np.zeros(len(capacity))
    smoothing = float(np.average(np.ptp(cost, axis=1), weights=jobs.duration))
    for _ in range(tuning.HALVINGS if smoothing > TINY else 0):
        priced_cost = cost + price
        affinity = np.exp(
            np.maximum((priced_cost.min(axis=1, keepdims=True) - priced_cost) / smoothing, -60)
        )
        scale = np.ones(len(capacity))
        for _ in range(tuning.SCALINGS):  # einsum, unlike @, starts no threads
            share = jobs.duration / np.einsum("js,s->j", affinity, scale)
            scale = np.clip(capacity / np.einsum("js,j->s", affinity, share), TINY, 1 / TINY)
        price = price - smoothing * np.log(scale)
        mean_time = np.einsum("js,s->j", affinity, scale * middle)
        mean_time /= np.einsum("js,s->j", affinity, scale)
        yield np.argsort(mean_time, kind="stable"), price - price.mean()
        smoothing /= 2
