"""What every one-machine and job-shop algorithm must do."""

import threading

import pytest

import fjscore
from fjscore.generate import generate
from fjscore.model import JobShopInstance, OneMachineInstance
from fjscore.model.limits import LARGEST_TIME
from fjscore.model.shop import Operation, ShopJob, ShopMachine, TailJob
from fjscore.search.registry import all_algorithms
from tests.job_shop import oracles
from tests.support.shared import reference

DRAW = {"one-machine": oracles.one_machine, "job-shop": oracles.job_shop}
ALGORITHMS = [(p, a) for a in all_algorithms() for p in a.problems if p in DRAW]
EVERY = pytest.mark.parametrize(
    ("problem", "algorithm"), ALGORITHMS, ids=[f"{p}-{a.name}" for p, a in ALGORITHMS]
)


def run(instance, algorithm, **limits):
    quick = {"workers": 1, "patience": 3}
    parameters = {p.name: quick[p.name] for p in algorithm.parameters if p.name in quick}
    return fjscore.solve(instance, algorithm.name, parameters=parameters, **limits)


def hard(problem):
    if problem == "job-shop":
        return generate("balas-job-shop", jobs=8, machines=8, downtime=50)
    return generate("balas-one-machine", 3, density=0.01, deadline_share=0.3)


@pytest.fixture(scope="module")
def solved():
    small = {name: [draw(seed) for seed in range(60)] for name, draw in DRAW.items()}
    medium = {
        "one-machine": [oracles.one_machine(seed, 20) for seed in range(20)],
        "job-shop": [oracles.job_shop(seed, 6, 4, 4) for seed in range(8)],
    }
    return {
        name: [(each, oracles.brute_force(each)) for each in small[name]]
        + [(each, oracles.plain_cp_sat(each)) for each in medium[name]]
        for name in DRAW
    }


@EVERY
def test_it_agrees_with_brute_force_and_a_plain_model(problem, algorithm, solved):
    assert {name for _, (name, _) in solved[problem]} == {"makespan", "max_tardiness"}
    for instance, answer in solved[problem]:
        oracles.assert_sound(instance, run(instance, algorithm), answer, algorithm.exact)


@EVERY
def test_it_agrees_with_the_reference(problem, algorithm):
    for data, known in reference(problem)[:: 1 if algorithm.name == "auto" else 5]:
        instance, answer = fjscore.from_dict(data), (known["objective_name"], known["best"])
        oracles.assert_sound(instance, run(instance, algorithm), answer, algorithm.exact)


@EVERY
def test_a_run_cut_short_keeps_a_schedule_and_a_true_bound(problem, algorithm, solved):
    stop = threading.Event()
    stop.set()
    for instance, answer in solved[problem][-8:]:
        for limits in ({"time_limit": 0}, {"stop": stop}, {"node_limit": 1}, {"node_limit": 4}):
            oracles.assert_sound(instance, run(instance, algorithm, **limits), answer)


@EVERY
def test_one_seed_gives_one_run_under_a_node_limit(problem, algorithm):
    instance, nodes = hard(problem), 50 if algorithm.name == "cp-sat" else 2000
    first, second = (run(instance, algorithm, seed=7, node_limit=nodes) for _ in range(2))
    assert (first.schedule, first.bound) == (second.schedule, second.bound)


@EVERY
def test_no_jobs_and_no_work(problem, algorithm):
    if problem == "job-shop":
        machines, idle = (ShopMachine("M", ((0, 9),)),), ShopJob("A", (Operation("M", 0),), 5)
        cases = [JobShopInstance((), machines), JobShopInstance((idle,), machines)]
    else:
        cases = [OneMachineInstance(()), OneMachineInstance((TailJob("A", 0, 5),), (), ((0, 9),))]
    results = [run(instance, algorithm) for instance in cases]
    assert [(r.status, r.objective) for r in results] == [("optimal", 0), ("optimal", 5)]


@EVERY
@pytest.mark.parametrize("unit", [10**9 + 7, LARGEST_TIME // 2000])
def test_huge_times_stay_exact(problem, algorithm, unit, solved):
    def scaled(data):
        if isinstance(data, dict):
            return {key: value if key == "format" else scaled(value) for key, value in data.items()}
        if isinstance(data, list):
            return [scaled(item) for item in data]
        return data * unit if isinstance(data, int) else data

    for instance, (name, best) in solved[problem][:12]:
        huge = fjscore.from_dict(scaled(fjscore.to_dict(instance)))
        oracles.assert_sound(huge, run(huge, algorithm, node_limit=20_000), (name, best * unit))
