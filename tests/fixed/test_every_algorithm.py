"""What every registered fixed-job algorithm must do. A new one is tested once it exists."""

import threading
from functools import cache

import pytest

import fjscore
from fjscore.model.trace import BRANCHED
from fjscore.search.registry import all_algorithms
from tests.fixed.published.general.cases import instance_data, two_class_jobs
from tests.support.answers import assert_consistent, assert_proved
from tests.support.brute_force import optimum
from tests.support.instances import RULES, random_instance
from tests.support.shared import reference

FIXED = [a for a in all_algorithms() if {"operational", "tactical"} & set(a.problems)]
every_algorithm = pytest.mark.parametrize("algorithm", FIXED, ids=lambda a: a.name)


@cache
def small_cases():
    """Free mixes of rules, then each rule alone, so that every algorithm finds its own."""
    drawn = [random_instance(seed) for seed in range(200)]
    drawn += [
        random_instance(seed, rules=[RULES[seed % len(RULES)]], identical=seed % 3 > 0)
        for seed in range(200, 400)
    ]
    drawn += [instance_data(*two_class_jobs(seed, by_machine=seed % 2)) for seed in range(24)]
    return [(fjscore.from_dict(data), optimum(data)) for data in drawn]


def cases_for(algorithm):
    cases = [case for case in small_cases() if algorithm.why_not(case[0]) is None]
    assert len(cases) >= 10
    return cases


@every_algorithm
def test_agrees_with_brute_force(algorithm):
    expect = assert_proved if algorithm.exact else assert_consistent
    for instance, best in cases_for(algorithm):
        expect(instance, fjscore.solve(instance, algorithm.name), best)


@every_algorithm
def test_a_run_cut_short_is_still_sound(algorithm):
    stopped = threading.Event()
    stopped.set()
    for instance, best in cases_for(algorithm)[:40]:
        for limit in ({"time_limit": 0}, {"stop": stopped}, {"node_limit": 2}):
            result = fjscore.solve(instance, algorithm.name, **limit)
            assert_consistent(instance, result, best)
            assert result.status == "infeasible" or result.bound is not None


@every_algorithm
def test_the_trace_is_a_tree_that_leads_to_the_result(algorithm):
    for instance, _ in cases_for(algorithm)[:40]:
        result = fjscore.solve(instance, algorithm.name)
        trace = result.trace
        for node in trace.nodes:
            if node.parent is not None:
                parent = trace.nodes[node.parent]
                assert (parent.id < node.id, parent.depth + 1) == (True, node.depth)
                assert parent.outcome == BRANCHED
        if trace.counts:
            assert sum(trace.counts.values()) == trace.node_count >= len(trace.nodes)
        if result.objective is not None:
            assert trace.steps[-1][1:] == (result.objective, result.bound)


@every_algorithm
def test_describes_itself(algorithm):
    assert algorithm.title and algorithm.citation and algorithm.explanation.endswith(".")
    assert algorithm.settings({}) == {p.name: p.default for p in algorithm.parameters}


@pytest.mark.parametrize("problem", ["operational", "tactical"])
def test_no_jobs_are_worth_nothing(problem):
    data = {"format": 1, "problem": problem, "jobs": [], "machines": [{"id": "M"}]}
    instance = fjscore.from_dict(data)
    for algorithm in fjscore.algorithms(instance):
        assert_proved(instance, fjscore.solve(instance, algorithm.name), 0)


@every_algorithm
def test_agrees_with_the_reference_on_mixed_rules(algorithm):
    expect = assert_proved if algorithm.exact else assert_consistent
    for data, known in reference("mixed-rules"):
        instance = fjscore.from_dict(data)
        if algorithm.why_not(instance) is None:
            expect(instance, fjscore.solve(instance, algorithm.name), known.get("best"))
