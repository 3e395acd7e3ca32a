"""Whole units of awkward values, and sums of them, against exact fractions."""

import random
from fractions import Fraction

import numpy as np
import pytest

import fjscore
from fjscore.explain.replanning.bonus import Bonus
from fjscore.model.numbers import decimal_sum
from fjscore.search.units import EXACT_TOTAL, whole_units
from tests.support import awkward

every_drawer = pytest.mark.parametrize("draw", awkward.VALUES, ids=lambda draw: draw.__name__)


def samples(draw):
    for seed in range(40):
        rng = random.Random(seed)
        yield np.array([draw(rng) for _ in range(rng.choice([1, 2, 3, 30]))], dtype=float)


@every_drawer
@pytest.mark.parametrize("up", [True, False])
def test_units_err_outward_and_by_no_more_than_they_say(draw, up):
    for values in samples(draw):
        whole, units = whole_units(values, values.sum(), len(values), up=up)
        assert whole.sum() <= EXACT_TOTAL
        assert whole.min() >= up
        written = Fraction if units.error else awkward.exact
        pairs = zip(whole.tolist(), map(written, values.tolist()), strict=True)
        moved = [(count * units.size - value, value) for count, value in pairs]
        assert sum(abs(change) for change, _ in moved) <= units.error * (1 + 1e-12)
        assert all((-change if up else change) <= units.drift * value for change, value in moved)


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([100 / 30, 200 / 30, 250], [1, 2, 75]),
        ([0.1 + 0.2, 0.3, 0.1 * 7], [3, 3, 7]),
        ([1000.35 - 1000.1, 1234.5 - 1230.1], [5, 88]),
        ([np.pi, 3 * np.pi], [1, 3]),
        ([1e9, 0.001], [10**12, 1]),
    ],
)
def test_a_common_unit_is_recovered(values, expected):
    assert whole_units(np.array(values), sum(values), len(values))[0].tolist() == expected


@every_drawer
def test_a_sum_is_as_near_as_floating_point_allows(draw):
    for values in samples(draw):
        total = sum(map(awkward.exact, values.tolist()))
        assert decimal_sum(values) == pytest.approx(float(total), rel=3e-16, abs=0)


def test_money_adds_up_to_the_cent():
    assert decimal_sum(np.full(41, 999_999_999_999.07)) == 40_999_999_999_961.87


def test_a_what_if_on_blurred_weights_claims_no_proof():
    weights = {"A": 1e12, "B": 2**0.5 / 1000, "C": 3**0.5 / 1000}
    jobs = [{"id": name, "start": 0, "end": 1, "weight": w} for name, w in weights.items()]
    data = {"format": 1, "problem": "operational", "machines": [{"id": "M"}], "jobs": jobs}
    bonus = Bonus(fjscore.from_dict(data), {"B"}, weights["B"], None)
    with_bonus = fjscore.solve(bonus.instance()).objective
    assert bonus.bound(with_bonus) >= weights["B"]
    assert not bonus.proves(with_bonus, weights["B"])
