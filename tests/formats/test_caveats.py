"""Caveats and questions carry the options that settle them."""

import pickle
import shlex
from argparse import ArgumentParser

import pytest

import fjscore
from fjscore.cli.reading import add_instance_arguments, read_arguments
from fjscore.formats import NeedsOption, read_bytes
from fjscore.formats.errors import as_flags
from fjscore.formats.options import with_choice
from fjscore.model.caveat import Choice

DISAGREEING = "Job,Start,End,Minutes\nA,8:00,9:00,60\nB,8:30,9:30,10\nC,9:00,9:30,30\n"


def test_a_caveat_reaches_the_result_and_each_choice_settles_it():
    instance = read_bytes(DISAGREEING.encode(), "a.csv").instance
    (caveat,) = pickle.loads(pickle.dumps(fjscore.solve(instance))).caveats
    assert "'Minutes' disagrees in row 3" in caveat
    again = [read_bytes(DISAGREEING.encode(), "a.csv", **c.options) for c in caveat.choices]
    assert [own.instance.caveats for own in again] == [(), ()]
    assert [own.instance.jobs[1].end for own in again] == [34200, 31200]


def test_a_question_shows_each_reading_with_flags_that_can_be_pasted(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("start,end,Guest's price,-Net $ revenue\n1,2,30,20\n")
    with pytest.raises(NeedsOption) as raised:
        fjscore.read(path, machines=1)
    question = pickle.loads(pickle.dumps(raised.value))
    assert question.choices[0].rows == (("Guest's price",), ("30",))
    add_instance_arguments(parser := ArgumentParser())
    for choice, weight in zip(question.choices, (30, 20), strict=True):
        flags = as_flags(choice.options)
        assert flags in str(question)
        arguments = parser.parse_args([str(path), "--machines", "1", *shlex.split(flags)])
        assert read_arguments(arguments).instance.jobs[0].weight == weight


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("start,end\n1/2/24,3/2/24", [("1/2/24", "1 February 2024"), ("1/2/24", "2 January 2024")]),
        ('start,end\n1,"1,200"', [("1,200", "1200"), ("1,200", "1.200")]),
        ("start,duration\n9:00,8", [("8",)] * 4),
    ],
)
def test_questions_about_cells_show_how_each_choice_reads_them(text, shown):
    with pytest.raises(NeedsOption) as raised:
        read_bytes(text.encode(), "a.csv")
    choices = raised.value.choices
    assert [choice.rows[1] for choice in choices] == shown
    ends = {read_bytes(text.encode(), "a.csv", **c.options).instance.jobs[0].end for c in choices}
    assert len(ends) == len(choices)


def test_a_column_that_is_left_out_is_not_read_but_stays_in_the_table():
    reading = read_bytes(DISAGREEING.encode(), "a.csv", ignore=["end", "Not there"])
    assert reading.instance.jobs[1].end == 31200
    assert reading.table.headers == ("Job", "Start", "End", "Minutes")


def test_a_choice_adds_to_the_options_so_far():
    given = {"ignore": "A", "column": {"id": "B"}, "end": ["C"]}
    choice = Choice("", {"ignore": ["D"], "column": {"group": "E"}, "duration": "F"})
    assert with_choice(given, choice) == {
        "ignore": ["A", "D"],
        "column": {"id": "B", "group": "E"},
        "duration": "F",
    }
