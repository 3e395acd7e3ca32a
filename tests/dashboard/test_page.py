"""The Solve page's logic, run without a browser."""

from dataclasses import replace

import pytest

from dashboard.panels.results import why_no_tree
from dashboard.panels.upload import Upload
from fjscore.model import Node, Result, Schedule, Trace
from sample_data import SAMPLES
from tests.support.app import button, rule_field, settled, words


def test_no_field_of_one_sample_is_a_field_of_the_next(app):
    """Or a late message with the first one's values would change the second."""

    def keys(sample):
        app.selectbox(key="sample").set_value(sample)
        side = settled(app).sidebar
        return {field.key for field in (*side.toggle, *side.text_input) if "--" in str(field.key)}

    first = keys("thesis-example-2")
    assert len(first) > 10
    assert first.isdisjoint(keys("thesis-example-3"))


def test_every_sample_is_solved_as_it_is_chosen(app):
    for key, sample in SAMPLES.items():
        app.selectbox(key="sample").set_value(key)
        assert "Proved best." in words(settled(app))
        assert app.session_state["workspace"].answer.request.instance == sample.load()


def test_an_answer_is_out_of_date_exactly_while_its_inputs_differ(app):
    rule_field(app.toggle, "working_time").set_value(False)
    assert "Out of date" in words(settled(app))
    rule_field(app.toggle, "working_time").set_value(True)
    assert "Out of date" not in words(settled(app))
    app.number_input(key="algorithm-seed").set_value(5)
    assert "Out of date" in words(settled(app))
    button(app, "Solve").click()
    assert "Out of date" not in words(settled(app))


def test_an_algorithm_that_ceases_to_apply_says_why(app):
    rule_field(app.selectbox, "variant").set_value("OFJS")
    settled(app).selectbox(key="algorithm").set_value("flow")
    rule_field(settled(app).toggle, "spread_time").set_value(True)
    assert "does not apply here" in words(settled(app))
    assert button(app, "Solve").disabled


@pytest.mark.parametrize("data", [b"", b"\x00\xff", b'{"format": 2}', b"id,start,end\na,5,x\n"])
def test_a_failed_upload_loses_nothing(app, data):
    work = app.session_state["workspace"]
    before, upload = (work.draft, work.answer), Upload("jobs.csv", data)
    upload.read_into(work)
    assert upload.error
    assert "--" not in upload.error
    assert (work.draft, work.answer) == before


def test_a_name_stays_text(app):
    Upload("<i>.csv", b"id,start,end\na,1,2\n").read_into(app.session_state["workspace"])
    assert "&lt;i&gt;" in words(settled(app))


ROOT = Node(0, None, 0, "", 1, "solution")
PROVED = Result("optimal", "weight", 1, 1, "any", 0, Schedule.of())


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({}, "needed no search"),
        ({"trace": Trace(nodes=(ROOT,), node_count=1)}, "The root was enough"),
        ({"trace": Trace(node_count=1200)}, "searched 1,200 nodes. It reports only this count"),
        ({"status": "feasible"}, "without a search tree"),
        (
            {"status": "feasible", "stopped_by": "stop", "trace": Trace(nodes=(ROOT,))},
            "ended before any branching",
        ),
    ],
)
def test_a_missing_tree_is_explained(changes, said):
    assert said in why_no_tree(replace(PROVED, **changes), "It")
