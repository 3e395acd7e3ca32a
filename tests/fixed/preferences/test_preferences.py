"""The second phase, against brute force."""

import random
import threading

import pytest

import fjscore
from fjscore.check.fixed import preferred_figure
from fjscore.fixed.preferences.phase import MOST_KEPT_SECONDS, with_preference
from fjscore.model import FixedInstance, Job, Jobs, Machine, Row, Schedule
from fjscore.model.fixed import PREFERENCES
from fjscore.search.monitor import Monitor
from tests.support import awkward
from tests.support.instances import made_awkward, random_instance
from tests.support.real_rules import best_and_preferred, real_instance
from tests.support.shared import shared_file


def assert_proved(data, algorithm="auto"):
    best, figure = best_and_preferred(data, data["prefer"])
    result = fjscore.solve(fjscore.from_dict(data), algorithm, node_limit=10**6)
    assert result.status == ("infeasible" if best is None else "optimal")
    if best is not None:
        assert result.objective == pytest.approx(best)
        assert result.preferred == (data["prefer"], figure, True)


@pytest.mark.parametrize("seed", range(90))
def test_without_places_the_figure_is_proved(seed):
    assert_proved(random_instance(seed, most_jobs=7) | {"prefer": PREFERENCES[1 + seed % 2]})


@pytest.mark.parametrize("seed", range(90))
def test_under_every_rule_the_figure_is_proved(seed):
    assert_proved(real_instance(seed, most_jobs=6) | {"prefer": PREFERENCES[seed % 3]})


@pytest.mark.parametrize("seed", range(60))
def test_exchanges_alone_keep_the_plan_valid_and_claim_nothing_false(seed, monkeypatch):
    monkeypatch.setattr("fjscore.fixed.preferences.listing.MOST_JOBS", 0)
    data = real_instance(seed + 100, most_jobs=6) | {"prefer": PREFERENCES[seed % 3]}
    best, figure = best_and_preferred(data, data["prefer"])
    result = fjscore.solve(fjscore.from_dict(data), node_limit=10**6)
    assert result.objective == (best and pytest.approx(best))
    if result.preferred:
        _, value, proved = result.preferred
        assert value == figure if proved else value >= figure


UNEVEN = FixedInstance(
    "tactical", Jobs.of(Job(f"J{k}", 9 * (k // 2), 9 * (k // 2) + 1 + k % 2) for k in range(4)),
    (Machine("M"),), prefer="even-work",
)  # fmt: skip


@pytest.mark.parametrize(
    ("limit", "difference"), [("time_limit", 0), ("node_limit", 0), ("stop", 2)]
)
def test_the_second_phase_outlasts_a_limit_on_the_first_but_not_stop(limit, difference):
    stop = threading.Event()
    monitor = Monitor(False, "cost", time_limit=1000, node_limit=1, stop=stop)
    rows = (Row(job.id, "M", 1 + k % 2, job.start, job.end) for k, job in enumerate(UNEVEN.jobs))
    schedule = Schedule.of(rows)

    def first():
        monitor.improve(2, lambda: schedule)
        if limit == "time_limit":
            monitor.time_limit = monitor.seconds + MOST_KEPT_SECONDS
        monitor.node_count = int(limit == "node_limit")
        if limit == "stop":
            stop.set()
        assert monitor.out_of_nodes()

    with monitor.paused("Testing"):
        with_preference(UNEVEN, monitor, first)
    assert monitor.stopped_by == limit
    assert preferred_figure(UNEVEN, monitor.best_schedule()) == difference


@pytest.mark.parametrize("seed", range(12))
def test_every_algorithm_takes_a_preference_and_keeps_its_objective(seed):
    data = random_instance(seed)
    plain = fjscore.from_dict(data)
    instance = fjscore.from_dict(data | {"prefer": PREFERENCES[seed % 3]})
    assert fjscore.algorithms(instance) == fjscore.algorithms(plain)
    for algorithm in fjscore.algorithms(plain):
        if algorithm.name not in ("mip", "cp-sat"):
            before, after = (fjscore.solve(own, algorithm.name) for own in (plain, instance))
            assert (after.status, after.objective) == (before.status, before.objective)
            assert after.trace.node_count == before.trace.node_count


@pytest.mark.parametrize("seed", range(40))
def test_awkward_numbers_cost_nothing_and_prove_nothing_false(seed):
    draw = awkward.VALUES[seed % len(awkward.VALUES)]
    data = made_awkward(random_instance(seed, most_jobs=6), draw, seed)
    prefer = random.Random(seed).choice(PREFERENCES[1:])
    plain = fjscore.solve(fjscore.from_dict(data))
    result = fjscore.solve(fjscore.from_dict(data | {"prefer": prefer}))
    assert result.status == plain.status
    assert (result.objective or 0) == pytest.approx(plain.objective or 0, rel=1e-13)
    best, figure = best_and_preferred(data, prefer)
    if result.preferred and result.preferred.proved and result.objective == best:
        assert result.preferred.value <= figure


def test_cairns_keeps_its_39_machines_and_evens_out_their_work():
    instance = fjscore.read(shared_file("data/tables/cairns_trips.csv"), prefer="even-work")
    result = fjscore.solve(instance, node_limit=10**6)
    assert (result.status, result.objective) == ("optimal", 39)
    assert result.preferred.value <= 600
