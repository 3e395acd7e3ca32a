"""Instances on which a rule or an algorithm of chapter 3 fails as printed, and ours does not."""

import pytest

import fjscore
from fjscore.fixed.published.working.bounds import UBW1
from tests.support.answers import assert_proved
from tests.support.brute_force import optimum
from tests.support.limited import data_of, estimates, instance_of, only


def solved(jobs, machines, working_time, *rules):
    instance = instance_of(jobs, machines, working_time=working_time)
    return instance, fjscore.solve(instance, "working-bb", parameters=only("working-bb", *rules))


def best_without(job, jobs, machines, working_time):
    others = [other for other in jobs if other != job]
    return optimum(data_of(others, machines, working_time=working_time))


def test_dominating_jobs_must_share_an_instant():
    """Theorem 3.2.2 as printed drops the third job, since the first two lie within it."""
    jobs = [(7, 9, 5), (6, 7, 6), (6, 10, 4), (4, 9, 4)]
    assert optimum(data_of(jobs[:2], 2, working_time=5)) == 11  # it drops the fourth likewise
    assert_proved(*solved(jobs, 2, 5, "crowded_out"), 15)


def test_an_earlier_job_must_be_no_longer():
    """§3.2.4 bars the second job for the heavier first, which leaves no time for the third."""
    jobs = [(0, 3, 3), (2, 4, 2), (5, 6, 2)]
    assert best_without(jobs[1], jobs, 1, 3) == 3
    assert_proved(*solved(jobs, 1, 3, "earlier_job"), 4)


def test_an_earlier_job_needs_the_machine_to_be_ready():
    """§3.2.4 looks only for placed jobs within [2, 3], and misses the first, which ends there."""
    jobs = [(0, 3, 5), (2, 4, 3), (3, 5, 2), (9, 12, 1)]
    assert best_without(jobs[2], jobs, 1, 6) == 6
    assert_proved(*solved(jobs, 1, 6, "earlier_job"), 7)


def test_the_pooled_bound_takes_a_fraction_of_the_last_interval():
    """Algorithm 3.2.1 as printed serves the first job, skips the second, and gives 4."""
    instance, result = solved([(0, 2, 4), (2, 5, 5)], 1, 3, "preemptive_bound")
    assert_proved(instance, result, 5)
    assert estimates(result)[UBW1].value == pytest.approx(4 + 5 / 3, abs=1e-4)


def test_unit_jobs_are_chosen_before_they_are_dealt_out():
    jobs, duties = [(2, 3, 4), (1, 2, 1), (1, 2, 3), (0, 1, 2)], [{}, {}]
    for start, _, weight in sorted(jobs, key=lambda job: -job[2]):  # Algorithm 3.1.1 as printed
        if free := [duty for duty in duties if start not in duty and len(duty) < 2]:
            min(free, key=len)[start] = weight
    assert sum(sum(duty.values()) for duty in duties) == 9
    instance = instance_of(jobs, 2, working_time=2)
    assert_proved(instance, fjscore.solve(instance, "working-unit"), 10)


def test_jobs_that_start_together_must_fit_the_limit():
    instance = instance_of([(0, 9, 9), (0, 2, 3), (0, 3, 2), (0, 1, 1)], 2, working_time=3)
    assert_proved(instance, fjscore.solve(instance, "working-same-start"), 5)
