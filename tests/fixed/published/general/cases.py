"""Small instances for chapter 5, in the JSON format."""

import random
from functools import cache

import fjscore
from tests.support.brute_force import optimum


def instance_data(jobs, counts=None, turnaround=0):
    """Jobs are (start, end, weight on each machine); 0 bars the machine."""
    counts = counts or [1] * len(jobs[0][2])
    return {
        "format": 1,
        "problem": "operational",
        "turnaround": turnaround,
        "machines": [{"id": f"M{k}", "count": count} for k, count in enumerate(counts, 1)],
        "jobs": [
            {
                "id": f"J{number}",
                "start": start,
                "end": end,
                "weights": {f"M{k}": weight for k, weight in enumerate(weights, 1)},
            }
            for number, (start, end, weights) in enumerate(jobs, 1)
        ],
    }


def instance_of(jobs, counts=None):
    return fjscore.from_dict(instance_data(jobs, counts))


def with_optimum(data):
    return fjscore.from_dict(data), optimum(data)


@cache
def crowded_case(seed):
    """Many nested and equal jobs, and few different weights."""
    rng = random.Random(seed)
    counts = rng.choice([[1], [2], [1, 1], [1, 1], [1, 2], [1, 1, 1]])
    horizon, longest = rng.choice([3, 6, 10]), rng.choice([3, 6])
    values = rng.choice([range(3), range(1, 4), range(7), [0, 0.1, 0.2, 0.35]])
    jobs = []
    for _ in range(rng.randint(5, 8)):
        start = rng.randint(0, horizon)
        jobs.append((start, start + rng.randint(1, longest), rng.choices(values, k=len(counts))))
    return with_optimum(instance_data(jobs, counts, turnaround=int(seed % 7 == 0)))


def two_class_jobs(seed, by_machine):
    """(Jobs, counts) for two ranked kinds of machine, with weights by machine or else by job."""
    rng = random.Random(seed)
    first, second = rng.choices([1, 2, 5], k=2)
    kinds = [first, 0], [first if by_machine else second, second]
    jobs = []
    for number in range(6):
        start = rng.randint(0, 6)
        weights = kinds[number] if number < 2 else rng.choice(kinds)
        jobs.append((start, start + rng.randint(1, 5), weights))
    return jobs, rng.choice([[1, 1], [1, 1], [1, 2], [2, 1]])


def estimates(result):
    return {estimate.name: estimate for estimate in result.trace.estimates}


def assert_pieces_fit(instance, pieces):
    """Each lies within its job, and neither a machine nor a job is in two places at once."""
    jobs = {job.id: job for job in instance.jobs}
    for place, piece in enumerate(pieces):
        job = jobs[piece.job]
        assert job.start <= piece.start < piece.end <= job.end
        assert job.weights[piece.machine] > 0
        for other in pieces[:place]:
            if other.job == piece.job or (other.machine, other.unit) == (piece.machine, piece.unit):
                assert other.end <= piece.start or piece.end <= other.start


def worth_of_pieces(instance, pieces):
    jobs = {job.id: job for job in instance.jobs}
    return sum(
        jobs[p.job].weights[p.machine] * (p.end - p.start) / (jobs[p.job].end - jobs[p.job].start)
        for p in pieces
    )
