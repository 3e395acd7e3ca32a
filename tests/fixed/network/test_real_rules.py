"""What every algorithm that takes places, breaks or needs must do."""

import random
import threading
from functools import cache

import pytest

import fjscore
from fjscore.model.trace import BRANCHED
from fjscore.search.registry import all_algorithms
from tests.support import awkward
from tests.support.answers import assert_consistent, assert_proved
from tests.support.real_rules import real_instance, real_optimum
from tests.support.shared import reference

TAUGHT = [a for a in all_algorithms() if {"travel", "breaks", "needs"} & a.honours]
every_algorithm = pytest.mark.parametrize("algorithm", TAUGHT, ids=lambda a: a.name)


def drawn(seed):
    """Free mixes of rules, and travel alone on identical machines, so that each finds its own."""
    return real_instance(seed) if seed % 4 else real_instance(seed, None, ["travel"], [], True)


def with_awkward_numbers(seed):
    data, rng = drawn(seed), random.Random(seed)
    value = awkward.VALUES[seed // 4 % len(awkward.VALUES)]
    for job in data["jobs"] if data["problem"] == "operational" else ():
        job["weight"] = value(rng) * rng.choice([1, 1, 1, 1, 0, -1])
        job.update({"weights": {m: value(rng) for m in job["weights"]}} if "weights" in job else {})
    for entry in (*data["machines"], *data.get("travel", ())):
        entry["cost"] = value(rng) * rng.choice([1, 1, 0])
    return data


@cache
def cases(draw, count):
    return [(fjscore.from_dict(data), real_optimum(data)) for data in map(draw, range(count))]


def cases_for(algorithm, draw=drawn, count=160):
    own = [case for case in cases(draw, count) if algorithm.why_not(case[0]) is None]
    assert len(own) >= 10
    return own


@every_algorithm
def test_agrees_with_brute_force(algorithm):
    expect = assert_proved if algorithm.exact else assert_consistent
    for instance, best in cases_for(algorithm):
        expect(instance, fjscore.solve(instance, algorithm.name), best)


@every_algorithm
def test_awkward_numbers_never_give_a_false_proof(algorithm):
    own, proved = cases_for(algorithm, with_awkward_numbers, 96), 0
    for instance, best in own:
        result = fjscore.solve(instance, algorithm.name)
        if result.status == "optimal" and result.objective != best:
            # A proof in numbers that had to be rounded holds to a billionth.
            assert result.objective == pytest.approx(best, rel=1e-9, abs=0)
        else:
            assert_consistent(instance, result, best)
        proved += result.status in ("optimal", "infeasible")
    assert proved >= 0.8 * len(own) or not algorithm.exact


@every_algorithm
def test_a_run_cut_short_is_still_sound(algorithm):
    stopped = threading.Event()
    stopped.set()
    for instance, best in cases_for(algorithm)[:40]:
        for limit in ({"time_limit": 0}, {"stop": stopped}, {"node_limit": 1}):
            assert_consistent(instance, fjscore.solve(instance, algorithm.name, **limit), best)


def test_the_tree_alone_proves_the_reference_set():
    branched = 0
    for data, known in reference("real-rules")[::5]:
        instance = fjscore.from_dict(data)
        result = fjscore.solve(instance, "branch-and-price", parameters={"diving": False})
        assert_proved(instance, result, known.get("best"))
        nodes = result.trace.nodes
        for node in (node for node in nodes if node.parent is not None):
            parent, branched = nodes[node.parent], branched + 1
            assert (parent.outcome, parent.depth + 1) == (BRANCHED, node.depth)
    assert branched
