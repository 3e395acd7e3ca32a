"""The arrays that every algorithm for places, breaks and needs starts from."""

import random
from itertools import combinations

import numpy as np
import pytest

import fjscore
from fjscore.fixed.network.legs import NO_WAY, Travel
from fjscore.fixed.network.plan import Duty, profit_of, schedule_of, true_value
from fjscore.fixed.network.problem import network_of
from fjscore.model import FixedInstance, Job, Jobs, Leg, Machine, Place, TimeScale
from fjscore.rules.itinerary import leg_between
from tests.support.real_rules import real_instance


@pytest.mark.parametrize("reach", [0.004, 0.3, 89])
def test_legs_are_those_of_the_rule(reach):
    rng, names = random.Random(reach), [f"P{k}" for k in range(30)]
    places = [Place(name, *(rng.uniform(-reach, reach) for _ in "xy")) for name in names[3:]]
    jobs = Jobs.of(Job(a, 0, 1, origin=a, destination=rng.choice(names)) for a in names)
    listed = [Leg(a, b, rng.randint(0, 9)) for a in names for b in names if rng.random() < 0.1]
    instance = FixedInstance(
        "tactical", jobs, (Machine("M"),), 0, "", TimeScale("clock"), (*listed,), (*places,), 25
    )
    travel = Travel.of(instance)
    legs = [[leg_between(instance, a, b) for b in travel.names] for a in travel.names]
    expected = np.array([[leg.time if leg else NO_WAY for leg in row] for row in legs])
    everywhere, table = np.arange(30), travel.table
    assert (travel.between(everywhere[:, None], everywhere).time == expected).all()
    found = np.full((30, 30), NO_WAY)
    found[np.repeat(everywhere, np.diff(table.offset)), table.to] = table.time
    assert (found == expected)[travel.destination].all()


def test_listed_legs_stay_sparse():
    jobs = Jobs.of(Job(f"J{k}", k, k + 1, origin=f"{k}", destination=f"{k}") for k in range(20_000))
    legs = tuple(Leg(f"{k}", f"{k + 1}", 0) for k in range(19_999))
    network = network_of(FixedInstance("tactical", jobs, (Machine("M"),), travel=legs))
    assert len(network.travel.table.to) == 39_999


def test_a_valid_duty_has_the_validators_value():
    checked = 0
    for seed in range(40):
        rules = ("travel", "base", "breaks", "capacity")
        instance = fjscore.from_dict(real_instance(seed, "operational", rules))
        network = network_of(instance)
        for kind in range(network.type_count):
            for jobs in combinations(np.flatnonzero(network.allowed[kind]).tolist(), 2):
                plan = [Duty(kind, jobs)]
                verdict = fjscore.check(instance, schedule_of(network, plan))
                if not verdict.violations and verdict.objective >= 0:
                    checked += 1
                    assert true_value(network, plan) == verdict.objective
                    assert network.units.value(profit_of(network, plan)) == verdict.objective
    assert checked > 30
