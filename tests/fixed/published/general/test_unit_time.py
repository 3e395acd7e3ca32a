"""Algorithms 5.1.5, 5.2.1 and 5.2.2."""

import os
import random

import pytest

import fjscore
from tests.fixed.published.general.cases import instance_data, instance_of, with_optimum
from tests.support.answers import assert_proved


def unit_jobs(algorithm, seed):
    rng = random.Random(seed)
    choices = [[1], [2], [1, 1], [1, 1]]
    counts = rng.choice(choices if algorithm.endswith("pairs") else [*choices, [1, 2], [1, 1, 1]])
    jobs = []
    for _ in range(rng.randint(2, 6)):
        start, weights = rng.randint(0, seed % 3), rng.choices(range(4), k=len(counts))
        if algorithm.endswith("hierarchy"):
            rank = rng.randrange(len(counts))
            weights = [weights[0] * (k >= rank) for k in range(len(counts))][:: seed % 2 or -1]
        jobs.append((start, start + 1, weights))
    return instance_data(jobs, counts)


@pytest.mark.parametrize("name", ["general-unit", "general-unit-pairs", "general-unit-hierarchy"])
def test_agrees_with_brute_force(name):
    for seed in range(int(os.environ.get("FJSCORE_TEST_SEEDS", 150))):
        instance, best = with_optimum(unit_jobs(name, seed))
        assert_proved(instance, fjscore.solve(instance, name), best)


@pytest.mark.parametrize(
    ("name", "jobs", "reason"),
    [
        ("general-unit", [(0, 2, [1]), (1, 3, [1]), (2, 4, [1])], "one unit of time"),
        ("general-unit-pairs", [(0, 1, [1, 2, 3])], "at most two machines"),
        ("general-unit-hierarchy", [(0, 1, [1, 0]), (0, 1, [0, 1])], "in ranks"),
        ("general-unit-hierarchy", [(0, 1, [1, 2])], "worth the same"),
    ],
)
def test_says_why_it_does_not_apply(name, jobs, reason):
    with pytest.raises(fjscore.InputError, match=reason):
        fjscore.solve(instance_of(jobs), name)
