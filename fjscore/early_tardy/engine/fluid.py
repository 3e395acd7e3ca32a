"""The fluid picture of a large instance: each job's work is poured into stretches of time.

That is a transport problem, which Sinkhorn's scaling solves roughly and fast when it is blurred.
Its prices start the time-price bound, and the jobs' mean times give a sequence. It proves nothing.
"""

from collections.abc import Iterator

import numpy as np

from fjscore.early_tardy.problem import Jobs
from fjscore.model.arrays import FloatArray, IntArray

HALVINGS = 14  # of the blur
SCALINGS = 25  # at each blur
TINY = 1e-30


def pour(jobs: Jobs, width: int) -> Iterator[tuple[IntArray, FloatArray]]:
    """Ever sharper answers: a sequence, and the price of a unit of time in each stretch."""
    edges = np.append(np.arange(0, jobs.horizon, width), jobs.horizon)
    room, middle = np.diff(edges), (edges[:-1] + edges[1:]) / 2
    late = middle + (jobs.duration / 2 - jobs.due)[:, None]
    cost = np.maximum(jobs.tardy[:, None] * late, jobs.early[:, None] * -late)
    cost /= jobs.duration[:, None]
    price = np.zeros(len(room))
    blur = float(np.average(np.ptp(cost, axis=1), weights=jobs.duration))
    for _ in range(HALVINGS if blur > TINY else 0):
        outlay = cost + price
        liking = np.exp(np.maximum((outlay.min(axis=1, keepdims=True) - outlay) / blur, -60))
        scale = np.ones(len(room))
        for _ in range(SCALINGS):  # einsum, unlike @, starts no threads
            share = jobs.duration / np.einsum("js,s->j", liking, scale)
            scale = np.clip(room / np.einsum("js,j->s", liking, share), TINY, 1 / TINY)
        price = price - blur * np.log(scale)
        mean_time = np.einsum("js,s->j", liking, scale * middle)
        mean_time /= np.einsum("js,s->j", liking, scale)
        yield np.argsort(mean_time, kind="stable"), price - price.mean()
        blur /= 2
