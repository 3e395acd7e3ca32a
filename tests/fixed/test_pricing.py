"""Pricing against a list of every duty, under random branching decisions."""

import random
from itertools import combinations, pairwise

import numpy as np
import pytest

import fjscore
from fjscore.fixed.engine.duties import pricer
from fjscore.fixed.engine.duties.decisions import Follow, Restrictions
from fjscore.fixed.engine.duties.pricing import Prices
from fjscore.fixed.problem import problem_of
from tests.support.instances import random_instance


def random_links(problem, rng):
    pairs = [
        (first, second)
        for first, second in combinations(range(problem.job_count), 2)
        if second >= problem.next_compatible[first]
    ]
    links = []
    for first, second in rng.sample(pairs, min(len(pairs), rng.randint(0, 6))):
        taken = any(link.yes and (link.first == first or link.second == second) for link in links)
        links.append(Follow(first, second, yes=not taken and rng.random() < 0.3))
    return links


def every_duty(problem, kind, links):
    jobs = np.flatnonzero(problem.allowed[kind]).tolist()
    for size in range(1, len(jobs) + 1):
        for duty in combinations(jobs, size):
            arcs = set(pairwise(duty))
            if (
                all(problem.free_at[a] <= problem.start[b] for a, b in arcs)
                and sum(problem.duration[job] for job in duty) <= problem.working_time[kind]
                and problem.end[duty[-1]] - problem.start[duty[0]] <= problem.spread_time[kind]
                and all(
                    ((link.first, link.second) in arcs) == link.yes
                    for link in links
                    if link.first in duty or link.second in duty
                )
            ):
                yield duty


def priced(seed, labels=pricer.LABELS):
    """For each type: its reported bound, the true best, and the best duty found."""
    rng = random.Random(seed)
    rules = rng.sample(["working_time", "spread_time", "eligible"], rng.randint(1, 3))
    problem = problem_of(fjscore.from_dict(random_instance(seed, "tactical", rules)))
    links, types = random_links(problem, rng), problem.type_count
    gain = np.array([rng.choice([-2, 0, 1, 1, 2, rng.random()]) for _ in problem.start], float)
    prices = Prices(
        np.where(problem.allowed, gain, -np.inf),
        np.zeros(types),
        np.zeros(types),
        np.full(types, 9),
    )
    bounds, duties = pricer.Pricer(problem, np.zeros(1, np.uint8), labels).best_duties(
        prices, Restrictions(problem, links).links, 9
    )
    valid = [set(every_duty(problem, kind, links)) for kind in range(types)]
    assert all(duty.jobs in valid[duty.type] for duty in duties)
    best = [max([0, *(gain[list(duty)].sum() for duty in own)]) for own in valid]
    return bounds.tolist(), best, duties


def test_finds_the_best_duty_of_each_type():
    for seed in range(500):
        bounds, best, duties = priced(seed)
        assert bounds == pytest.approx(best)
        assert bool(duties) == (max(best) > 0)


def test_bounds_stay_valid_when_labels_run_out():
    loose = 0
    for seed in range(500):
        bounds, best, _ = priced(seed, labels=4)
        assert all(bound >= value - 1e-9 for bound, value in zip(bounds, best, strict=True))
        loose += bounds != pytest.approx(best)
    assert loose
