"""The lower and upper bounds of §5.3, against plain versions of them."""

from itertools import permutations

import pytest

import fjscore
from fjscore.fixed.published.general.greedy import HEAVIEST_FIRST, LONGEST_PATHS
from fjscore.fixed.published.general.upper_bounds import BY_INTERVAL, FLOW, SIMPLE
from fjscore.generate import generate
from tests.fixed.published.general.cases import (
    assert_pieces_fit,
    crowded_case,
    estimates,
    instance_data,
    instance_of,
    worth_of_pieces,
)
from tests.support.brute_force import optimum

BEST_JOBS, BEST_PER_MACHINE, ASSIGNMENT = BY_INTERVAL


def ladder(instance):
    return estimates(fjscore.solve(instance, "general-greedy"))


def cases(count):
    drawn = map(crowded_case, range(count))
    return [(instance, best) for instance, best in drawn if best and not instance.turnaround]


def test_the_bounds_by_interval_are_sums_over_units_of_time():
    for instance, best in cases(80):
        machines = [m.id for m in instance.machines for _ in range(m.count)]
        expected = dict.fromkeys(BY_INTERVAL, 0)
        for time in range(20):
            rates = [
                [job.weights[machine] / (job.end - job.start) for machine in machines]
                for job in instance.jobs
                if job.start <= time < job.end
            ] + [[0] * len(machines)] * (len(machines) - 1)
            expected[BEST_JOBS] += sum(sorted(map(max, rates))[-len(machines) :])
            expected[BEST_PER_MACHINE] += sum(map(max, zip(*rates, strict=True)))
            choices = permutations(rates, len(machines))
            totals = (sum(rate[k] for k, rate in enumerate(choice)) for choice in choices)
            expected[ASSIGNMENT] += max(totals, default=0)
        found = ladder(instance)
        assert found[ASSIGNMENT].value == pytest.approx(expected[ASSIGNMENT], abs=1e-3)
        for name in (BEST_JOBS, BEST_PER_MACHINE):
            # Machines that a type can never use at once are left out, which may tighten these.
            assert found[ASSIGNMENT].value - 1e-3 <= found[name].value <= expected[name] + 1e-3
            if len(machines) == len({tuple(j.weights[m] for j in instance.jobs) for m in machines}):
                assert found[name].value == pytest.approx(expected[name], abs=1e-3)
        assert all((e.value >= best) if e.is_bound else (e.value <= best) for e in found.values())


def test_the_assignment_bound_brings_its_pieces():
    for instance, _ in cases(80):
        bound = ladder(instance)[ASSIGNMENT]
        assert_pieces_fit(instance, bound.pieces)
        assert worth_of_pieces(instance, bound.pieces) == pytest.approx(bound.value, abs=1e-3)


def test_intervals_are_cut_at_ends_and_weighed_by_length():
    """Cut only at starts, the short job would hold the one interval: 4 unweighted, 16 weighted."""
    bound = ladder(instance_of([(0, 1, [4]), (0, 4, [8])]))[ASSIGNMENT]
    assert bound.value == 4 + 3 * 2
    assert [(p.job, p.start, p.end) for p in bound.pieces] == [("J1", 0, 1), ("J2", 1, 4)]


def test_the_flow_bound_is_the_optimum_at_each_jobs_best_weight():
    for seed in range(30):
        instance = generate("eliiyi", seed, variant="general", jobs=9, machines=2, r=2)
        jobs = [(job.start, job.end, [max(job.weights.values())]) for job in instance.jobs]
        found = ladder(instance)
        assert found[FLOW].value == optimum(instance_data(jobs, counts=[2]))
        assert found[SIMPLE].value == sum(weight for _, _, (weight,) in jobs)


def test_heaviest_first_matches_a_plain_version():
    for seed in range(10):
        instance = generate("eliiyi", seed, variant="general", jobs=150, machines=3, p=1)
        jobs, placed = list(instance.jobs), []
        pairs = [(job, machine) for job in jobs for machine in job.weights]
        for job, machine in sorted(pairs, key=lambda pair: -pair[0].weights[pair[1]]):
            if not any(
                other is job or (its == machine and other.start < job.end and job.start < other.end)
                for other, its in placed
            ):
                placed.append((job, machine))
        assert ladder(instance)[HEAVIEST_FIRST].value == sum(j.weights[m] for j, m in placed)


def test_each_lower_bound_wins_somewhere():
    chain = ladder(instance_of([(0, 4, [3]), (0, 2, [2]), (2, 4, [2])]))
    assert (chain[HEAVIEST_FIRST].value, chain[LONGEST_PATHS].value) == (3, 4)
    choosy = ladder(instance_of([(0, 1, [1, 5])]))
    assert (choosy[HEAVIEST_FIRST].value, choosy[LONGEST_PATHS].value) == (5, 1)
