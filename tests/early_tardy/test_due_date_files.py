"""The two benchmark formats with due dates."""

import pytest

import fjscore
from fjscore.formats.benchmarks import due_date_files as files
from tests.support.answers import assert_proved
from tests.support.shared import shared_file

TARDINESS = "4 5 6\n1 2 3\n7 8 9\n" * 125


def test_an_early_tardy_file():
    text = "\n 2\r\n 3 -4 0.5 6\r\n\r\n 7 8 9 10\r\n"
    assert files.is_early_tardy(text) and not files.is_weighted_tardiness(text)
    assert files.parse_early_tardy(text).jobs == (("J1", 3, -4, 0.5, 6), ("J2", 7, 8, 9, 10))


def test_a_weighted_tardiness_file():
    assert files.is_weighted_tardiness(TARDINESS) and not files.is_early_tardy(TARDINESS)
    last = files.parse_weighted_tardiness(TARDINESS, "wt3")[124]
    assert (last.name, last.jobs[2]) == ("wt3-125", ("J3", 6, 9, 0, 3))


@pytest.mark.parametrize(
    ("parse", "text", "message"),
    [
        (files.parse_early_tardy, " \n", "empty"),
        (files.parse_early_tardy, "2\n1 2 3 4\n", "announces 2 jobs.*ends after 1"),
        (files.parse_early_tardy, "1\n1 2 3 4\n1 2 3 4", "Line 3: this is one job more"),
        (files.parse_early_tardy, "2\n1 2 3 4\n1 2 3", "Line 3: expected 4 numbers"),
        (files.parse_early_tardy, "1\n-1 2 3 4", "Line 2: duration must be from 1"),
        (files.parse_early_tardy, "1\n1 2.5 3 4", "Line 2: due must be a whole number"),
        (files.parse_early_tardy, "1\n1 2 nan 4", "Line 2: early_cost must be a number"),
        (files.parse_weighted_tardiness, TARDINESS + "1", "Line 376: the file ends after 1,126"),
        (files.parse_weighted_tardiness, "1 2 3 4 5\n" * 75, "middle of this line"),
    ],
    ids=range(9),
)
def test_faults_are_named(parse, text, message):
    with pytest.raises(fjscore.InputError, match=message):
        parse(text)


def test_auto_proves_published_weighted_tardiness_optima():
    folder = shared_file("data/weighted_tardiness")
    instances = files.parse_weighted_tardiness((folder / "wt40.txt").read_text())
    known = map(int, (folder / "wtopt40.txt").read_text().split())
    for instance, best in list(zip(instances, known, strict=True))[::21]:
        assert_proved(instance, fjscore.solve(instance), best)
