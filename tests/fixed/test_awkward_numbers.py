"""Every fixed-job algorithm on awkward numbers, against brute force in exact fractions."""

import csv
import random
from functools import cache

import pytest

import fjscore
from fjscore.search.registry import all_algorithms
from tests.fixed.published.general.cases import instance_data, two_class_jobs
from tests.support import awkward
from tests.support.brute_force import exact_optimum
from tests.support.instances import RULES, made_awkward, packed_instance, random_instance
from tests.support.shared import shared_file

FIXED = [a for a in all_algorithms() if {"operational", "tactical"} & set(a.problems)]
TOLERANCE = awkward.exact(1e-9)  # as documented
NOISE = awkward.exact(1e-15)  # of writing a number in binary
STRICT = (awkward.cents_on_millions, awkward.near_the_largest)
CASES_AN_ALGORITHM = 32


@cache
def drawn(seed):
    """(instance data, its drawer). The shapes are such that every algorithm finds its own."""
    draw, shape = awkward.VALUES[seed % len(awkward.VALUES)], seed // len(awkward.VALUES) % 7
    if shape == 0:
        data = packed_instance(seed // 3, jobs=6)
    elif shape == 1:
        data = instance_data(*two_class_jobs(seed, by_machine=seed // 3 % 2))
    elif shape in (2, 3):
        data = random_instance(seed, most_jobs=7)
    else:
        rule = random.Random(seed).choice([*RULES, "working_time", "spread_time"])
        data = random_instance(seed, rules=[rule], identical=seed % 5 > 0, most_jobs=7)
    return made_awkward(data, draw, seed), draw


@cache
def instance_of(seed):
    return fjscore.from_dict(drawn(seed)[0])


@cache
def best_of(seed):
    return exact_optimum(drawn(seed)[0])


def assert_true_to_the_numbers(algorithm, seed, **limits):
    instance, best = instance_of(seed), best_of(seed)
    result = fjscore.solve(instance, algorithm.name, **limits)
    if best is None:
        assert result.status in ("infeasible", "unknown")
        return result
    sign = 1 if instance.maximise else -1
    if result.status == "optimal":
        allowance = NOISE if drawn(seed)[1] in STRICT else TOLERANCE
        assert abs(awkward.exact(result.objective) - best) <= allowance * best
        return result
    assert result.status != "infeasible"
    assert sign * (awkward.exact(result.bound) - best) >= -NOISE * best
    if algorithm.exact and not limits:
        assert algorithm.name != "auto"
        assert "digits" in result.note
    return result


@pytest.mark.parametrize("algorithm", FIXED, ids=lambda a: a.name)
def test_claims_hold_in_the_instances_own_numbers(algorithm):
    seeds = [seed for seed in range(560) if algorithm.why_not(instance_of(seed)) is None]
    assert len(seeds) >= 5
    for seed in seeds[: 280 if algorithm.name == "auto" else CASES_AN_ALGORITHM]:
        assert_true_to_the_numbers(algorithm, seed)
    for seed in seeds[:8]:
        assert_true_to_the_numbers(algorithm, seed, time_limit=0)


@pytest.mark.parametrize(
    "name", ["residue_weight", "wide_weights", "computed_costs", "large_costs_with_cents"]
)
def test_the_shared_cases(name):
    with shared_file("data/cases/expected.csv").open(encoding="utf-8") as table:
        value = next(float(row[1]) for row in csv.reader(table) if row[0] == f"{name}.json")
    result = fjscore.solve(fjscore.read(shared_file(f"data/cases/{name}.json")))
    assert (result.status, result.objective) == ("optimal", value)


def instance_with(problem, machines, jobs):
    keys = ("start", "end", "weight" if problem == "operational" else "group")
    entries = [{"id": f"J{n}", **dict(zip(keys, job, strict=True))} for n, job in enumerate(jobs)]
    return fjscore.from_dict(
        {"format": 1, "problem": problem, "machines": machines, "jobs": entries}
    )


@pytest.mark.parametrize("light", [0.1 + 0.2 - 0.3, 1e-300, 1e-6, 0.001])
@pytest.mark.parametrize("machine", [{}, {"working_time": 13}, {"spread_time": 22}])
def test_a_light_job_that_fits_for_free_is_served(light, machine):
    jobs = [(0, 10, 1e9), (0, 1, light), (10, 12, light), (20, 21, 1e9), (20, 30, 5e8)]
    instance = instance_with("operational", [{"id": "M", **machine}], jobs)
    for algorithm in fjscore.algorithms(instance):
        if algorithm.exact:
            result = fjscore.solve(instance, algorithm.name)
            assert result.schedule.job.tolist() == ["J0", "J2", "J3"], algorithm.name


def test_a_weight_that_cannot_be_earned_does_not_blur_the_others():
    jobs = [(0, 99, 1e12), (0, 2, 2**0.5 * 1e-6), (1, 3, 3**0.5 * 1e-6)]
    result = fjscore.solve(instance_with("operational", [{"id": "M", "working_time": 5}], jobs))
    assert (result.status, result.objective) == ("optimal", 3**0.5 * 1e-6)


@pytest.mark.parametrize("algorithm", ["auto", "sweep", "branch-and-price", "mip", "cp-sat"])
def test_a_machine_too_dear_to_use_does_not_blur_the_others(algorithm):
    costs = (1e12, 3**0.5 * 1e-6, 2**0.5 * 1e-6)
    machines = [{"id": f"M{n}", "cost": cost, "count": 2} for n, cost in enumerate(costs)]
    result = fjscore.solve(instance_with("tactical", machines, [(0, 2, "A")] * 2), algorithm)
    assert (result.status, result.objective) == ("optimal", 2 * costs[2])


def test_whole_weights_near_the_largest_are_proved_or_the_note_says_why():
    jobs = [(n, n + 2 + n % 3, 10**12 - n * n % 7) for n in range(12)]
    instance = instance_with("operational", [{"id": "M", "count": 3, "working_time": 11}], jobs)
    stalled, settled = fjscore.solve(instance, "branch-and-price"), fjscore.solve(instance)
    assert (stalled.status, settled.status) == ("feasible", "optimal")
    assert "more digits" in stalled.note
    assert stalled.objective <= settled.objective <= stalled.bound


@pytest.mark.parametrize("step", [10**13, 3 * 10**13, 10**14])
def test_highs_takes_the_longest_durations(step):
    for seed in range(12):
        data = packed_instance(seed, jobs=7)
        for number, entry in enumerate(data["jobs"] + data["machines"]):
            for key in entry.keys() & {"start", "end", "working_time", "spread_time"}:
                entry[key] = entry[key] * step + (key != "start") * number
        result, best = fjscore.solve(fjscore.from_dict(data), "mip"), exact_optimum(data)
        if best is not None:
            low, high = sorted(
                (result.bound, best if result.objective is None else result.objective)
            )
            assert low <= best <= high
