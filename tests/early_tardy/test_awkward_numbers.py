"""Every early/tardy algorithm on awkward numbers, against every sequence in exact fractions."""

from fractions import Fraction

import pytest

import fjscore
from fjscore.early_tardy.problem import problem_of
from fjscore.search.registry import algorithms
from tests.early_tardy.cases import awkward_case, exact_costs, instance_of, sequence
from tests.support import awkward

TOLERANCE = Fraction(1, 10**14)  # of the optimum itself
QUICK_SLOTS = 1000  # a longer table over time has the same arithmetic, and is slow to fill


def assert_all_right(instance):
    costs, slots = exact_costs(instance), problem_of(instance).slots
    best = min(costs.values())
    for algorithm in algorithms(instance):
        if slots > QUICK_SLOTS and algorithm.name == "sublimation":
            continue
        with_bound = algorithm.name == "edd" and slots < QUICK_SLOTS
        parameters = {"assignment_bound": True} if with_bound else {}
        result = fjscore.solve(instance, algorithm.name, parameters=parameters)
        cost = costs[tuple(sequence(result))]
        assert result.objective == float(cost), algorithm.name
        bounds = [result.bound, *(e.value for e in result.trace.estimates if e.is_bound)]
        assert max(bounds) <= float(best * (1 + TOLERANCE)), algorithm.name
        if result.status == "optimal":
            assert cost <= best * (1 + TOLERANCE), algorithm.name
        else:
            assert not algorithm.exact and result.bound <= float(best), algorithm.name


@pytest.mark.parametrize("draw", awkward.VALUES)
def test_no_proof_or_bound_is_false(draw):
    for seed in range(6):
        assert_all_right(awkward_case(f"{draw.__name__} {seed}", draw, 3 + seed % 4))


@pytest.mark.parametrize(
    "rows",
    [
        [(2, 2, 0, 0.1 + 0.2 - 0.3), (1, 2, 0, 3e-17), (1, 4, 500, 500)],
        [(2, 2, 0, 2e-9), (3, 3, 0, 7e-9), (1, 6, 10**12, 10**12)],
        [(2, 2, 0, 2e-300), (3, 3, 0, 7e-300), (1, 1, 1e-300, 1e-300)],
        [(10**15, -4 * 10**15, 1, 10**12), (10**15 + 1, 4 * 10**15, 10**12, 1), (1, 0, 1, 0.01)],
        [(2, 2, 0, 5e-324), (3000, 3, 0, 1e-320), (1, 1, 1, 1)],
    ],
    ids=[
        "only residues are paid",
        "only the least rates are paid",
        "tiny rates",
        "at the limits",
        "subnormal",
    ],
)
def test_extremes(rows):
    assert_all_right(instance_of(rows))
