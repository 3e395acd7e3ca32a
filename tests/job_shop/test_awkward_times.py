"""Every one-machine and job-shop algorithm on awkward times, against brute force in integers."""

from dataclasses import replace
from random import Random

import pytest

import fjscore
from fjscore.job_shop.interval_model import TOO_LARGE
from fjscore.model.limits import LARGEST_TIME
from fjscore.search.registry import algorithms
from tests.job_shop import oracles
from tests.support import awkward


def calendar(rng):
    origin, step = awkward.clock(rng)
    return origin or awkward.SECONDS_SINCE_1970, lambda: step


def twelve_orders(rng):
    return 0, lambda: 10 ** rng.choice([0, 0, 3, 6, 9, 12])


def near_ties(rng):
    """Lengths that differ only in their thirteenth digit."""
    return 0, lambda: 10**12


def near_the_largest(rng):
    """Ends with their tails pass 2**53, beyond which floating point skips whole numbers."""
    return LARGEST_TIME - 200 * 10**12, lambda: 10**12


CLOCKS = (calendar, twelve_orders, near_ties, near_the_largest)


def stretched(instance, clock, rng):
    origin, step = clock(rng)

    def length(tidy):
        return tidy and tidy * step() + rng.randint(0, 2)

    def instant(tidy):
        return None if tidy is None else min(origin + length(tidy), LARGEST_TIME)

    def downtime(spans):
        return tuple(tuple(sorted(map(instant, span))) for span in spans)

    jobs = [
        j._replace(release=instant(j.release), deadline=instant(j.deadline)) for j in instance.jobs
    ]
    if instance.problem == "job-shop":
        routes = (
            tuple(o._replace(duration=length(o.duration)) for o in j.operations) for j in jobs
        )
        return replace(
            instance,
            jobs=tuple(j._replace(operations=route) for j, route in zip(jobs, routes, strict=True)),
            machines=tuple(
                m._replace(unavailable=downtime(m.unavailable)) for m in instance.machines
            ),
        )
    jobs = [j._replace(duration=length(j.duration), tail=instant(j.tail)) for j in jobs]
    if clock is near_the_largest:
        jobs[0] = jobs[0]._replace(duration=LARGEST_TIME // 2 + 1, deadline=None)
    return replace(
        instance,
        jobs=tuple(jobs),
        precedences=tuple(p._replace(delay=length(p.delay)) for p in instance.precedences),
        unavailable=downtime(instance.unavailable),
    )


def assert_all_right(instance):
    answer = oracles.brute_force(instance)
    for algorithm in algorithms(instance):
        quick = {"workers": 1, "patience": 2}
        parameters = {p.name: quick[p.name] for p in algorithm.parameters if p.name in quick}
        result = fjscore.solve(instance, algorithm.name, parameters=parameters)
        proves = algorithm.exact and result.note != TOO_LARGE
        oracles.assert_sound(instance, result, answer, proved=proves)


@pytest.mark.parametrize("clock", CLOCKS)
@pytest.mark.parametrize("draw", [oracles.one_machine, oracles.job_shop])
def test_no_proof_or_bound_is_false(draw, clock):
    for seed in range(10):
        assert_all_right(stretched(draw(seed), clock, Random(seed)))
