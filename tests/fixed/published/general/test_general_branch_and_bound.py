"""The branch and bound of §5.3, rule by rule."""

import os
from collections import Counter

import pytest

import fjscore
from fjscore.fixed.published.general import parts
from fjscore.fixed.published.general.branch_and_bound import PARAMETERS
from fjscore.generate import generate
from fjscore.model.trace import SOLUTION
from tests.fixed.published.general.cases import crowded_case, instance_of
from tests.support.answers import assert_consistent, assert_proved
from tests.support.shared import reference

SEEDS = int(os.environ.get("FJSCORE_TEST_SEEDS", 100))
SWITCHES = [parameter.name for parameter in PARAMETERS]
RULES = {"nested_job": "nested job", "crowded_out": "crowded out", "exchange": "exchange"}


def solve_with(instance, switches, **limits):
    parameters = {name: name in switches for name in SWITCHES}
    return fjscore.solve(instance, "general-bb", parameters=parameters, **limits)


@pytest.mark.parametrize(
    "switches", [[], *([name] for name in SWITCHES), SWITCHES], ids=["none", *SWITCHES, "all"]
)
def test_each_switch_alone_and_all_together_agree_with_brute_force(switches):
    outcomes = Counter()
    for seed in range(max(SEEDS, 1000 * (switches == SWITCHES))):
        instance, best = crowded_case(seed)
        result = solve_with(instance, switches)
        assert_proved(instance, result, best)
        outcomes += result.trace.by_outcome()
    for name, outcome in RULES.items():
        assert (outcomes[outcome] > 0) == (name in switches)


def test_each_switch_saves_nodes():
    def nodes(switches):
        return sum(solve_with(crowded_case(s)[0], switches).trace.node_count for s in range(20))

    plain = nodes([])
    assert [switch for switch in SWITCHES if nodes([switch]) >= plain] == []


def test_heavier_jobs_that_share_no_instant_do_not_crowd_a_job_out():
    """As printed, Theorem 5.3.2 drops the long job: two heavier ones lie within it."""
    instance = instance_of([(0, 4, [2]), (0, 2, [3]), (2, 4, [3])], counts=[2])
    result = solve_with(instance, ["crowded_out"])
    assert (result.objective, result.trace.by_outcome()["crowded out"]) == (8, 0)


def test_heavier_jobs_that_share_an_instant_do():
    instance = instance_of([(0, 4, [2]), (0, 3, [3]), (2, 4, [3])], counts=[2])
    result = solve_with(instance, ["crowded_out"])
    assert (result.objective, result.trace.by_outcome()["crowded out"]) == (6, 1)


def test_decomposition_is_not_offered_under_a_working_time():
    """The two jobs are separate parts, worth 1 each, but only one fits."""
    jobs = [{"id": "A", "start": 0, "end": 2}, {"id": "B", "start": 5, "end": 7}]
    for limit, words in (("working_time", "working time"), ("spread_time", "spread time")):
        machines = [{"id": "M", limit: 3}]
        data = {"format": 1, "problem": "operational", "jobs": jobs, "machines": machines}
        assert fjscore.solve(fjscore.from_dict(data)).objective == 1
        with pytest.raises(fjscore.InputError, match=words):
            fjscore.solve(fjscore.from_dict(data), "general-bb")


def test_kept_nodes_carry_their_partial_schedules():
    instance = generate("eliiyi", variant="general", jobs=12, machines=2)
    result = solve_with(instance, ["job_bound", "exchange"])
    trace = result.trace
    assert any(node.outcome == SOLUTION for node in trace.nodes)
    for node in trace.nodes:
        verdict = fjscore.check(instance, trace.partial_schedule(node.id))
        assert not verdict.violations
        assert node.outcome != SOLUTION or verdict.objective == node.bound


def test_pausing_after_every_node_leaves_the_tree_as_it_is(monkeypatch):
    instance = generate("eliiyi", variant="general", jobs=20, machines=2)
    whole = fjscore.solve(instance, "general-bb").trace
    monkeypatch.setattr(parts, "SLICE_SECONDS", -1)
    paused = fjscore.solve(instance, "general-bb").trace
    assert whole.node_count > 100
    assert (paused.nodes, paused.counts) == (whole.nodes, whole.counts)


def test_a_node_limit_leaves_a_valid_bound():
    for seed in range(90):
        instance, best = crowded_case(seed)
        result = solve_with(instance, ["machine_bound", "decomposition"], node_limit=1 + seed % 30)
        assert_consistent(instance, result, best)
        assert result.status == "optimal" or result.stopped_by == "node_limit"


@pytest.mark.parametrize("name", ["operational", "operational-large"])
def test_nothing_contradicts_the_reference(name):
    cases = [(fjscore.from_dict(d), k) for d, k in reference(name) if "weights" in d["jobs"][0]]
    assert cases
    for instance, known in cases:
        for algorithm in ("general-bb", "general-greedy"):
            result = fjscore.solve(instance, algorithm, node_limit=5000)
            assert_consistent(instance, result, known["best"], known["bound"])
