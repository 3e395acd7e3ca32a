"""The examples of chapter 4, and instances on which it fails as printed and we do not."""

import numpy as np
import pytest

import fjscore
from fjscore.fixed.problem import problem_of
from fjscore.fixed.published.limited.preemptive import remaining_of
from fjscore.fixed.published.limited.subproblem import subproblem_of
from fjscore.fixed.published.spread.special_cases import split_after
from tests.support.answers import assert_proved
from tests.support.brute_force import optimum
from tests.support.limited import data_of, instance_of, only

EXAMPLE_2 = [
    (10, 12, 3), (5, 9, 5), (7, 14, 8), (12, 20, 9), (3, 8, 6), (4, 11, 7), (18, 24, 6),
    (16, 20, 4), (0, 6, 5), (6, 13, 4),
]  # fmt: skip
EXAMPLE_3 = [(7, 10, 3), (3, 7, 4), (2, 5, 4), (5, 6, 1), (2, 7, 5)]


def solved(jobs, machines, spread_time, *rules):
    instance = instance_of(jobs, machines, spread_time=spread_time)
    return instance, fjscore.solve(instance, "spread-bb", parameters=only("spread-bb", *rules))


def test_example_2_is_a_relaxed_value_above_the_optimum():
    instance = instance_of(EXAMPLE_2, 3, spread_time=11)
    problem = problem_of(instance)
    subproblem, first_jobs = (
        subproblem_of(problem),
        np.flatnonzero(np.isin(problem.original + 1, [9, 6, 8])),
    )
    value, _ = split_after(problem, subproblem, first_jobs, remaining_of(subproblem))
    assert value == pytest.approx(30.41, abs=0.005)
    assert_proved(instance, fjscore.solve(instance, "spread-bb"), 27)


def test_in_example_3_job_1_is_never_first():
    instance, result = solved(EXAMPLE_3, 2, 6, "never_first", "required_jobs")
    assert_proved(instance, result, 10)
    barred = {node.decision[0] for node in result.trace.nodes if node.outcome == "never first"}
    assert "1" in barred


def test_equally_good_first_jobs_do_not_bar_each_other():
    """With ≤, as in Theorem 4.2.3, no job here could be first."""
    assert_proved(*solved([(6, 8, 6), (3, 7, 6), (20, 26, 1)], 1, 6, "never_first"), 6)
    assert_proved(*solved([(6, 8, 6), (3, 7, 6)], 1, 6, "never_first", "required_jobs"), 6)


def test_better_first_jobs_must_share_an_instant():
    """Both earlier jobs are better first jobs than the third, but one machine serves them both."""
    jobs = [(0, 2, 5), (2, 4, 5), (10, 12, 1)]
    assert_proved(*solved(jobs, 2, 4, "never_first"), 11)


def test_an_earlier_first_job_may_block_later_jobs():
    """Theorem 4.2.2 has the second job require the first, and forgets that this costs the third."""
    jobs = [(0, 6, 3), (1, 2, 2), (3, 5, 2), (20, 21, 1)]
    assert optimum(data_of([jobs[0], *jobs[2:]], 1, spread_time=8)) == 3
    assert_proved(*solved(jobs, 1, 8, "required_jobs"), 4)
    assert_proved(*solved(jobs, 1, 8, "never_first"), 4)


def test_a_job_that_fits_now_may_still_be_rejected():
    """The thesis cuts the rejection of the second job, and with it the optimum."""
    jobs = [(0, 1, 5), (1, 4, 1), (2, 5, 3), (20, 21, 1)]
    assert optimum(data_of([*jobs[:2], jobs[3]], 1, spread_time=5)) == 6
    assert_proved(*solved(jobs, 1, 5, "idle_gap"), 8)


def test_a_job_may_start_as_the_first_one_ends():
    instance = instance_of([(0, 2, 2), (2, 4, 2), (9, 10, 3)], 1, spread_time=4)
    assert_proved(instance, fjscore.solve(instance, "spread-one-machine"), 4)
