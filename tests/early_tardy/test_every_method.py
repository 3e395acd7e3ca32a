"""What every registered early/tardy algorithm must do."""

import threading

import pytest

import fjscore
from fjscore.search.registry import all_algorithms
from tests.early_tardy.cases import RATES, instance_of, optimum, random_case
from tests.support.answers import assert_consistent, assert_proved
from tests.support.shared import reference

ALGORITHMS = [a for a in all_algorithms() if "early-tardy" in a.problems]
every_algorithm = pytest.mark.parametrize("algorithm", ALGORITHMS, ids=lambda a: a.name)


def assert_right(algorithm, instance, best):
    if algorithm.why_not(instance) is None:
        result = fjscore.solve(instance, algorithm.name)
        assert len(result.schedule) == len(instance.jobs)
        (assert_proved if algorithm.exact else assert_consistent)(instance, result, best)


@pytest.mark.parametrize("rates", RATES)
def test_all_agree_with_the_subset_programme(rates):
    for seed in range(8):
        instance = random_case(seed, 3 + seed, rates)
        best = optimum(instance)
        for algorithm in ALGORITHMS:
            assert_right(algorithm, instance, best)


@every_algorithm
def test_no_job_one_job_and_no_cost(algorithm):
    assert_right(algorithm, instance_of([]), 0)
    assert_right(algorithm, instance_of([(3, 10, 0.1, 2)]), 0.7)
    assert_right(algorithm, instance_of([(k, 4, 0, 0) for k in range(1, 6)]), 0)


@every_algorithm
def test_a_stopped_run_still_has_a_schedule_and_a_true_bound(algorithm):
    instance, stop = random_case(3, 9, "many", 1), threading.Event()
    best = optimum(instance)
    stop.set()
    for limits in ({"stop": stop}, {"time_limit": 0}, {"node_limit": 1}, {"node_limit": 25}):
        result = fjscore.solve(instance, algorithm.name, **limits)
        assert result.objective is not None
        assert result.trace.node_count <= limits.get("node_limit", 1)
        assert_consistent(instance, result, best)


@every_algorithm
def test_one_seed_gives_one_run(algorithm):
    instance = random_case(5, 30, "many", 1)
    first, again = (fjscore.solve(instance, algorithm.name, node_limit=700) for _ in range(2))
    assert (first.schedule, first.bound) == (again.schedule, again.bound)
    assert first.trace.nodes == again.trace.nodes


def test_auto_proves_the_reference_instances_and_none_contradicts_them():
    for number, (data, known) in enumerate(reference("early-tardy")):
        instance = fjscore.from_dict(data)
        assert_proved(instance, fjscore.solve(instance), known["best"])
        for algorithm in ALGORITHMS[number % 3 :: 3]:
            result = fjscore.solve(instance, algorithm.name, node_limit=1000)
            assert_consistent(instance, result, known["best"])


@pytest.mark.parametrize("rates", ["decimal", "endless"])
def test_auto_proves_more_jobs_than_a_tree_could(rates):
    instance = instance_of(
        (1 + k * 7 % 11, k * 53 % 200, RATES[rates][1 + k % 4] + k % 3, RATES[rates][k % 5] + k % 7)
        for k in range(45)
    )
    result = fjscore.solve(instance, node_limit=50_000)
    assert (result.status, result.algorithm) == ("optimal", "sublimation")


def test_auto_bounds_thousands_of_long_jobs_without_a_table():
    instance = instance_of(
        (10**9 + k * 7919**2 % 10**9, k * 104729 % 2000 * 10**9, 1 + k % 3, 1 + k % 7)
        for k in range(2000)
    )
    assert "sublimation" not in [algorithm.name for algorithm in fjscore.algorithms(instance)]
    assert fjscore.solve(instance, node_limit=1).gap < 0.1
