"""The flow from first jobs, the two lower bounds, and the special cases of §4.1."""

import random
from itertools import combinations

import networkx as nx
import numpy as np
import pytest

import fjscore
from fjscore.fixed.problem import problem_of
from fjscore.fixed.published.limited.partial import open_machines, partial_of
from fjscore.fixed.published.limited.preemptive import find_remaining, remaining_of
from fjscore.fixed.published.limited.subproblem import subproblem_of
from fjscore.fixed.published.spread.flow import best_flow, network_for
from fjscore.fixed.published.spread.greedy import LBS1, LBS2
from fjscore.fixed.published.spread.special_cases import IN_PART, split_after
from fjscore.generate import generate
from fjscore.search.registry import find_algorithm
from tests.support.answers import assert_consistent, assert_proved
from tests.support.brute_force import optimum
from tests.support.limited import (
    assert_estimates_hold,
    assert_pieces_fit,
    case,
    draw,
    estimates,
    instance_of,
)

LIMIT = "spread_time"


def test_the_flow_matches_networkx_with_costs_of_minus_the_weight():
    """The 2011 paper prints the cost as t − w, which would reward leaving jobs out."""
    for seed in range(20):
        subproblem = subproblem_of(
            problem_of(generate("eliiyi", seed, variant="spread", jobs=30, machines=4))
        )
        first_jobs = np.array(sorted(random.Random(seed).sample(range(25), 4)))
        partial, remaining = partial_of(subproblem), remaining_of(subproblem)
        open_machines(subproblem, partial, first_jobs)
        find_remaining(subproblem, partial, remaining, 0)
        graph = nx.MultiDiGraph()
        nx.add_path(graph, range(31))
        nx.set_node_attributes(graph, 0, "demand")
        for job in np.flatnonzero(remaining.wanted):
            graph.add_edge(
                job, subproblem.next_compatible[job], weight=-subproblem.weight[job], capacity=1
            )
        for job in first_jobs[remaining.alive]:
            graph.nodes[subproblem.next_compatible[job]]["demand"] -= 1
            graph.nodes[30]["demand"] += 1
        found = best_flow(
            subproblem, partial, remaining, network_for(subproblem), np.zeros(1, dtype=np.uint8)
        )
        assert found == -nx.min_cost_flow_cost(graph) == subproblem.weight[remaining.whole].sum()


def test_the_two_lower_bounds():
    """Without the limit, the machine takes jobs 1, 3 and 4; within it, 2 and 4 are best."""
    instance = instance_of([(0, 3, 4), (2, 5, 5), (3, 6, 2), (6, 8, 3)], 1, spread_time=6)
    shown = estimates(fjscore.solve(instance, "spread-greedy"))
    assert (shown[LBS1].value, shown[LBS2].value) == (6, 8)


def test_the_quick_schedules_are_sound():
    for seed in range(100):
        instance, best = case(seed, LIMIT)
        result = fjscore.solve(instance, "spread-greedy")
        assert_consistent(instance, result, best)
        assert_estimates_hold(result, best)


def test_one_machine_agrees_with_brute_force():
    for seed in range(100):
        instance, best = case(seed, LIMIT, machines=1)
        assert_proved(instance, fjscore.solve(instance, "spread-one-machine"), best)


def test_split_jobs_take_the_best_set_of_first_jobs():
    for seed in range(20):
        instance, best = case(seed, LIMIT)
        result, problem = fjscore.solve(instance, "spread-preemptive"), problem_of(instance)
        assert_consistent(instance, result, best)
        subproblem, relaxation = subproblem_of(problem), estimates(result)[IN_PART]
        highest = max(
            split_after(problem, subproblem, np.array(first_jobs), remaining_of(subproblem))[0]
            for first_jobs in combinations(range(len(subproblem.start)), subproblem.machines)
        )
        assert relaxation.value == pytest.approx(problem.units.value(highest), abs=1e-3)
        assert relaxation.value >= best
        assert_pieces_fit(instance, relaxation)


def test_a_common_start_is_the_best_single_shift():
    for seed in range(30):
        data = draw(seed, LIMIT)
        machine = data["machines"][0]
        shifts = [[job["start"], job["start"] + machine[LIMIT]] for job in data["jobs"]]
        best = max(optimum({**data, "machines": [{**machine, "available": s}]}) for s in shifts)
        assert fjscore.solve(fjscore.from_dict(data), "spread-common-start").objective == best


@pytest.mark.parametrize(
    ("algorithm", "rules", "reason"),
    [
        ("spread-bb", {"working_time": 3}, "cannot respect a limit on working time"),
        ("spread-one-machine", {"spread_time": 5}, "single machine"),
    ],
)
def test_says_why_it_does_not_apply(algorithm, rules, reason):
    instance = instance_of([(0, 2, 1), (2, 5, 2), (6, 8, 3)], 2, **rules)
    assert reason in find_algorithm(algorithm, "operational").why_not(instance)
