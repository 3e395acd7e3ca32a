"""Drawn instances, and the JSPLIB format."""

from statistics import mean

import pytest

import fjscore
from fjscore.formats.benchmarks.jsplib import is_jsplib, parse_jsplib
from fjscore.generate import generate
from fjscore.generate.fisher_thompson import ft06
from tests.support.shared import shared_file


def test_one_machine_draws_follow_the_scheme():
    drawn = [generate("balas-one-machine", seed, density=0.05) for seed in range(20)]
    assert mean(len(each.precedences) for each in drawn) == pytest.approx(0.05 * 1225, rel=0.1)
    assert mean(len(each.unavailable) for each in drawn) == pytest.approx(2525 / 1100, rel=0.35)
    for each in drawn:
        assert all(1 <= j.duration <= 100 and 1 <= j.release <= 2500 for j in each.jobs)
        assert all(0 < a < b <= sum(j.duration for j in each.jobs) for a, b in each.unavailable)
        assert all(1 <= precedence.delay <= 2500 for precedence in each.precedences)


def test_the_ends_of_the_ranges_can_be_drawn():
    full = generate("balas-one-machine", jobs=5, density=1, deadline_share=1, longest_tail=1)
    assert len(full.precedences) == 10 and all(job.deadline for job in full.jobs)
    bare = generate("balas-one-machine", density=0, downtime=0)
    assert bare.precedences == bare.unavailable == ()
    assert {job.deadline for job in generate("balas-job-shop", deadline_share=0).jobs} == {None}


@pytest.mark.parametrize(
    ("tardiness", "due_range", "printed"),
    [(0.3, 0.5, 1127), (0.3, 2.5, 1805), (0.6, 0.5, 1693), (0.6, 2.5, 1625)],
)
def test_late_shops_have_about_the_bounds_of_table_7(tardiness, due_range, printed):
    settings = {"jobs": 20, "machines": 15, "tardiness": tardiness, "due_range": due_range}
    shops = [generate("balas-job-shop", seed, extension=0, **settings) for seed in range(5)]
    assert all(len({m for m, _ in job.operations}) == 15 for job in shops[0].jobs)
    bounds = [fjscore.solve(shop, "dispatch").bound for shop in shops]
    assert mean(bounds) == pytest.approx(printed, rel=0.25)


def test_too_much_is_refused_before_it_is_drawn():
    with pytest.raises(fjscore.InputError, match="precedences"):
        generate("balas-one-machine", jobs=100_000)
    with pytest.raises(fjscore.InputError, match="operations"):
        generate("balas-job-shop", jobs=100_000, machines=1000)


def test_ft06_is_the_public_instance():
    assert parse_jsplib(shared_file("data/jobshop/ft06").read_text(), "ft06") == ft06()


def test_comments_blank_lines_and_short_routes_are_read():
    text = "# a shop\n\n2 2\n0 3  1 0 # a note\n1 4\n"
    assert is_jsplib(text) and not is_jsplib("job,start\n1,2\n") and not is_jsplib("2 2\n")
    routes = [job.operations for job in parse_jsplib(text).jobs]
    assert routes == [(("M0", 3), ("M1", 0)), (("M1", 4),)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# nothing", "no line with the numbers"),
        ("0 2\n0 1", "Line 1 must give"),
        ("2 2\n0 1 1 1", "announces 2 jobs, but the file ends after 1"),
        ("1 2\n0 1\n1 1", "Line 3 is a job too many"),
        ("1 2\n0 1 2 1", "Line 2, operation 2 names the unknown machine 2"),
        ("1 2\n0 1 1 -4", "operation 2: the duration -4 is negative"),
        ("1 2\n0 1 1", "machine 1, at the end, has no duration"),
        ("1 2\n0 1.5", "Line 2: .*1.5.* is not a whole number"),
    ],
)
def test_a_fault_is_named_with_its_line(text, message):
    with pytest.raises(fjscore.InputError, match=message):
        parse_jsplib(text)
