"""Instances with identical machines and one time limit, and what a search on them must show."""

import os
import random
from collections import Counter
from functools import cache
from unittest.mock import patch

import fjscore
from fjscore.model.trace import BRANCHED, OPEN, SOLUTION
from fjscore.search.registry import find_algorithm
from tests.support.answers import assert_consistent, assert_proved
from tests.support.brute_force import optimum


def data_of(jobs, machines, turnaround=0, **limit):
    """Jobs are (start, end, weight)."""
    entries = [
        {"id": str(number), "start": start, "end": end, "weight": weight}
        for number, (start, end, weight) in enumerate(jobs, 1)
    ]
    machine = {"id": "M", "count": machines, **limit}
    return {
        "format": 1, "problem": "operational", "machines": [machine], "jobs": entries,
        "turnaround": turnaround,
    }  # fmt: skip


def instance_of(jobs, machines, **rules):
    return fjscore.from_dict(data_of(jobs, machines, **rules))


def draw(seed, limit, machines=None, longest=None, weights=None, horizon=None):
    """Few distinct times and weights, so that ties abound."""
    rng = random.Random(seed)
    horizon = rng.choice([4, 8, 14]) if horizon is None else horizon
    longest = longest or rng.choice([2, 4, 6])
    weights = weights or rng.choice([[1], [1, 2], [1, 2, 3], range(1, 9), [1, 2, 9], "duration"])
    jobs = []
    for _ in range(rng.randint(5, 9)):
        start, duration = rng.randint(0, horizon), rng.randint(1, longest)
        weight = duration if weights == "duration" else rng.choice(weights)
        jobs.append((start, start + duration, weight))
    most = rng.randint(max(longest - 1, 1), longest + 1 + horizon // 3)
    turnaround = int(longest > 1 and rng.random() < 0.2)
    return data_of(jobs, machines or rng.choice([1, 2, 2, 3]), turnaround, **{limit: most})


@cache
def case(seed, limit, **shape):
    data = draw(seed, limit, **shape)
    return fjscore.from_dict(data), optimum(data)


def switches(algorithm):
    parameters = find_algorithm(algorithm, "operational").parameters
    return [parameter.name for parameter in parameters if isinstance(parameter.default, bool)]


def only(algorithm, *names):
    return {name: name in names for name in switches(algorithm)}


def estimates(result):
    return {estimate.name: estimate for estimate in result.trace.estimates}


def assert_estimates_hold(result, best):
    for estimate in result.trace.estimates:
        assert estimate.value >= best if estimate.is_bound else estimate.value <= best, estimate


@patch("fjscore.search.monitor.KEPT_NODES", 1)
def proved_with(algorithm, limit, seeds, parameters):
    """Check an exact algorithm against brute force. Returns how its nodes ended.

    FJSCORE_TEST_SEEDS=2000 makes every such check use that many instances.
    """
    ended = Counter()
    if "FJSCORE_TEST_SEEDS" in os.environ:
        seeds = range(int(os.environ["FJSCORE_TEST_SEEDS"]))
    for seed in seeds:
        instance, best = case(seed, limit)
        result = fjscore.solve(instance, algorithm, parameters=parameters)
        assert result.objective == best, seed
        assert_proved(instance, result, best)
        assert_estimates_hold(result, best)
        ended += result.trace.by_outcome()
    return ended


def assert_replayable(instance, result):
    """Every kept node is a valid partial schedule, with the figures that a lesson shows."""
    trace = result.trace
    assert Counter((node.depth, node.outcome) for node in trace.nodes) == trace.counts
    for node in trace.nodes:
        verdict = fjscore.check(instance, trace.partial_schedule(node.id))
        assert not verdict.violations
        assert node.incumbent <= result.objective
        assert node.bound is None or node.bound >= verdict.objective
        assert node.parent is None or trace.nodes[node.parent].outcome == BRANCHED
        if node.outcome == SOLUTION and result.algorithm.endswith("-bb"):
            assert verdict.objective == node.incumbent
        assert node.outcome != OPEN


def assert_pieces_fit(instance, estimate):
    """No machine or job is in two places at once, and every machine keeps its limit."""
    jobs, machine = {job.id: job for job in instance.jobs}, instance.machines[0]
    value = 0
    for piece in estimate.pieces:
        job = jobs[piece.job]
        assert job.start <= piece.start < piece.end <= job.end
        value += job.weight * (piece.end - piece.start) / (job.end - job.start)
        beside = [other for other in estimate.pieces if other.unit == piece.unit]
        for other in {*beside, *(other for other in estimate.pieces if other.job == piece.job)}:
            assert other == piece or other.end <= piece.start or piece.end <= other.start
        if machine.working_time:
            assert sum(other.end - other.start for other in beside) <= machine.working_time
        if machine.spread_time:
            assert all(other.end - piece.start <= machine.spread_time for other in beside)
    assert abs(value - estimate.value) < 1e-3


@patch("fjscore.search.monitor.KEPT_NODES", 1)
def assert_agrees_with_reference(algorithm, entries, node_limit):
    """Returns how many of the instances that it applies to it proved."""
    proved = 0
    for data, known in entries:
        instance = fjscore.from_dict(data)
        if find_algorithm(algorithm, "operational").why_not(instance) is None:
            result = fjscore.solve(instance, algorithm, node_limit=node_limit)
            assert_consistent(instance, result, known["best"], known["bound"])
            proved += result.status == "optimal"
    return proved
