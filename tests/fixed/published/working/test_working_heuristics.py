"""The greedy rules, their improvements, and the special cases of §3.1."""

from collections import Counter
from itertools import combinations

import pytest

import fjscore
from fjscore.fixed.published.working.preemptive_cases import IN_FULL, IN_PART
from fjscore.search.registry import find_algorithm
from tests.support.answers import assert_consistent, assert_proved
from tests.support.limited import (
    assert_estimates_hold,
    assert_pieces_fit,
    case,
    data_of,
    estimates,
    instance_of,
    only,
)

LIMIT, GREEDY = "working_time", "working-greedy"
ORDERS = {
    "Weight per time": lambda job: -job.weight / (job.end - job.start),
    "Heaviest first": lambda job: -job.weight,
    "Shortest first": lambda job: job.end - job.start,
}


def load(jobs):
    return sum(job.end - job.start for job in jobs)


def plain_greedy(instance, key, choose):
    machine, gap = instance.machines[0], instance.turnaround
    duties = [[] for _ in range(machine.count)]
    for job in sorted(instance.jobs, key=lambda job: (key(job), job.start, job.end)):
        free = [
            duty
            for duty in duties
            if load([*duty, job]) <= machine.working_time
            and all(job.end + gap <= other.start or other.end + gap <= job.start for other in duty)
        ]
        if free:
            choose(free, key=load).append(job)
    return sum(job.weight for duty in duties for job in duty)


def test_the_six_rules_match_a_plain_rendering():
    for seed in range(150):
        instance, best = case(seed, LIMIT)
        result = fjscore.solve(instance, GREEDY)
        assert_consistent(instance, result, best)
        assert_estimates_hold(result, best)
        for name, key in ORDERS.items():
            for way, choose in (("least loaded", min), ("most loaded", max)):
                found = estimates(result)[f"{name}, {way}"].value
                assert found == plain_greedy(instance, key, choose)


@pytest.mark.parametrize(
    ("improvement", "jobs", "machines", "working_time", "before", "after"),
    [
        ("exchange", [(0, 3, 9), (3, 6, 8), (6, 8, 7), (8, 10, 6), (10, 12, 5)], 2, 6, 30, 35),
        ("replacement", [(0, 4, 5), (0, 2, 3), (2, 4, 3), (6, 7, 1)], 1, 4, 5, 6),
    ],
)
def test_each_improvement_finds_its_move(improvement, jobs, machines, working_time, before, after):
    instance = instance_of(jobs, machines, working_time=working_time)
    for extra, value in (((), before), ((improvement,), after)):
        settings = only(GREEDY, "by_weight", "least_loaded", *extra)
        assert fjscore.solve(instance, GREEDY, parameters=settings).objective == value


def test_without_a_rule_it_says_so():
    result = fjscore.solve(case(0, LIMIT)[0], GREEDY, parameters=only(GREEDY, "by_weight"))
    assert (result.objective, result.note[:11]) == (0, "No rule ran")


@pytest.mark.parametrize(
    ("algorithm", "shape"),
    [("working-unit", {"longest": 1, "horizon": 4}), ("working-same-start", {"horizon": 0})],
)
def test_the_exact_special_cases_agree_with_brute_force(algorithm, shape):
    for seed in range(100):
        instance, best = case(seed, LIMIT, **shape)
        assert_proved(instance, fjscore.solve(instance, algorithm), best)


def best_of_unit_pieces(instance):
    machine, rates = instance.machines[0], []
    jobs = [job for job in instance.jobs if load([job]) <= machine.working_time]
    for time in range(30):
        now = [job.weight / load([job]) for job in jobs if job.start <= time < job.end]
        rates += sorted(now)[-machine.count :]
    return sum(sorted(rates)[-machine.count * machine.working_time :])


@pytest.mark.parametrize(
    ("algorithm", "shape"),
    [
        ("working-preemptive-one", {"machines": 1}),
        ("working-preemptive-load", {"weights": "duration"}),
    ],
)
def test_partial_service_is_optimal_and_is_shown_as_a_bound(algorithm, shape):
    for seed in range(60):
        instance, best = case(seed, LIMIT, **shape)
        result = fjscore.solve(instance, algorithm)
        assert_consistent(instance, result, best)
        relaxation = estimates(result)[IN_PART]
        assert relaxation.is_bound
        assert relaxation.value == pytest.approx(best_of_unit_pieces(instance), abs=1e-3)
        assert_pieces_fit(instance, relaxation)


def test_the_most_split_jobs_match_enumeration():
    for seed in range(25):
        instance, best = case(seed, LIMIT, weights=(1,))
        machine = instance.machines[0]
        jobs = [job for job in instance.jobs if load([job]) <= machine.working_time]
        most = max(
            size
            for size in range(1, len(jobs) + 1)
            for chosen in combinations(jobs, size)
            if load(chosen) <= machine.count * machine.working_time
            and max(Counter(t for job in chosen for t in range(job.start, job.end)).values())
            <= machine.count
        )
        result = fjscore.solve(instance, "working-preemptive-count")
        assert_consistent(instance, result, best)
        assert estimates(result)[IN_FULL].value == most
        assert_pieces_fit(instance, estimates(result)[IN_FULL])


@pytest.mark.parametrize(
    ("algorithm", "second_machine", "reason"),
    [
        ("working-bb", {"spread_time": 4}, "cannot respect a limit on spread time"),
        ("working-beam", {"working_time": 4}, "the same limit"),
        (GREEDY, {"available": [0, 4]}, "the same jobs"),
        ("working-unit", {}, "equally long"),
        ("working-same-start", {}, "start together"),
        ("working-preemptive-one", {}, "single machine"),
        ("working-preemptive-load", {}, "in proportion"),
        ("working-preemptive-count", {}, "weights to be equal"),
    ],
)
def test_says_why_it_does_not_apply(algorithm, second_machine, reason):
    data = data_of([(0, 2, 1), (2, 5, 2), (6, 8, 3)], 1, working_time=3)
    data["machines"].append({"id": "N", "working_time": 3, **second_machine})
    assert reason in find_algorithm(algorithm, "operational").why_not(fjscore.from_dict(data))
