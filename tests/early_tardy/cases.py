"""Seeded early/tardy instances rich in ties, and their optima in exact arithmetic."""

import random
from fractions import Fraction
from itertools import accumulate, permutations
from math import lcm

from fjscore.model import EarlyTardyInstance
from fjscore.model.early_tardy import DueJob
from fjscore.model.limits import LARGEST_VALUE
from tests.support import awkward

RATES = {
    "equal": [1],
    "few": [0, 1, 2],
    "many": range(30),
    "decimal": [0, 0.1, 0.2, 0.35, 1.25],
    "endless": [0, 1 / 3, 2 / 3, 1 / 7, 3.3],
    "huge": [0, 1, 10**12 - 1, 10**12],
}


def instance_of(rows):
    """From (duration, due, early cost, tardy cost) rows. The jobs are J0, J1 and so on."""
    return EarlyTardyInstance(tuple(DueJob(f"J{k}", *row) for k, row in enumerate(rows)))


def random_case(seed, size=None, rates=None, scale=None):
    """What is left as None is drawn too. A large `scale` rules out any table over time."""
    rng = random.Random(seed)
    size, values = size or rng.randint(2, 7), RATES[rates or rng.choice(list(RATES))]
    scale, jitter = scale or rng.choice([1, 1, 1, 60, 10**6, 10**12]), rng.choice([0, 1])
    longest = rng.choice([1, 3, 12])
    durations = [scale * rng.randint(1, longest) + rng.randint(0, jitter) for _ in range(size)]
    total = sum(durations) // scale
    dues = [scale * rng.randint(-1, total + 1) for _ in range(rng.choice([1, 3, 2 * size]))]
    no_early_cost = rng.random() < 0.2
    return instance_of(
        (duration, rng.choice(dues), 0 if no_early_cost else rng.choice(values), rng.choice(values))
        for duration in durations
    )


def awkward_case(seed, draw, size):
    """Rates from `draw`. Times are tidy, or long, or due in seconds since 1970."""
    rng = random.Random(seed)
    origin, step = awkward.clock(rng)
    jitter = rng.choice([0, 0, 1])
    durations = [step * rng.randint(1, 6) + rng.randint(0, jitter) for _ in range(size)]
    if origin and rng.random() < 0.5:  # a first job that brings the machine up to the present
        durations[0] += origin
    # Due dates that one order meets exactly leave an optimum that is tiny beside the rates.
    dues = [end + step * rng.choice([0, 0, 0, -1, 2, -7]) for end in accumulate(durations)]
    if origin and rng.random() < 0.3:
        dues = [origin + due for due in dues]
    pool = [0, *(min(draw(rng), LARGEST_VALUE) for _ in range(rng.choice([3, 2 * size])))]
    rows = [
        (*times, rng.choice(pool), rng.choice(pool)) for times in zip(durations, dues, strict=True)
    ]
    return instance_of(rng.sample(rows, size))


def _whole_costs(instance):
    """A job's cost at an end, as a whole number, and how many of those make 1."""
    rates = {
        j.id: (Fraction(str(j.early_cost)), Fraction(str(j.tardy_cost))) for j in instance.jobs
    }
    unit = lcm(*(rate.denominator for pair in rates.values() for rate in pair))
    whole = {name: [int(rate * unit) for rate in pair] for name, pair in rates.items()}
    return lambda job, end: whole[job.id][end > job.due] * abs(end - job.due), unit


def exact_costs(instance):
    """By the ids in order: the cost of every sequence, as a fraction."""
    cost, unit = _whole_costs(instance)
    return {
        tuple(j.id for j in jobs): Fraction(
            sum(map(cost, jobs, accumulate(j.duration for j in jobs))), unit
        )
        for jobs in permutations(instance.jobs)
    }


def every_sequence(instance):
    """(cost, ids) of every sequence, cheapest first."""
    ranked = sorted((cost, list(ids)) for ids, cost in exact_costs(instance).items())
    return [(float(cost), ids) for cost, ids in ranked]


def optimum(instance):
    """By dynamic programming over the sets of jobs that come first."""
    cost, unit = _whole_costs(instance)
    least = [0]
    for chosen in range(1, 2 ** len(instance.jobs)):
        members = [(1 << k, job) for k, job in enumerate(instance.jobs) if chosen >> k & 1]
        end = sum(job.duration for _, job in members)
        least.append(min(least[chosen - bit] + cost(job, end) for bit, job in members))
    return least[-1] / unit


def sequence(result):
    return [row.job for row in sorted(result.schedule, key=lambda row: row.start)]
