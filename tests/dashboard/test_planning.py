"""Questions, studies and links on the Solve page, without a browser or worker processes."""

import json
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from streamlit.testing.v1 import AppTest

import dashboard
import fjscore
from dashboard.server import solvers
from dashboard.solve.planning.own import take_file
from dashboard.state.links import link_of, open_link
from dashboard.state.studies import open_study, study_of
from dashboard.state.workspace import Workspace
from fjscore.explain.overrides import Override
from fjscore.study import read_study, study_bytes
from fjscore.workers import Run
from fjscore.workers.messages import Outcome
from tests.support.waiting import PATIENCE

STUDIES = Path(__file__).parents[1] / "study"


class PoolOfOneThread:
    warming_up = compiling = crashing = False

    def submit(self, request, owner):
        run = Run(request, owner, lambda run: None)
        if self.crashing:
            run.finish(Outcome(error="The solver's process ended unexpectedly."))
        else:
            run.finish(Outcome(fjscore.solve(request.instance, time_limit=request.time_limit)))
        return run


@pytest.fixture
def pool(monkeypatch):
    monkeypatch.setattr(solvers, "_pool", pool := PoolOfOneThread())
    monkeypatch.setitem(sys.modules, "__main__", sys.modules["__main__"])  # AppTest replaces it
    return pool


def visit(**query):
    app = AppTest.from_file(
        str(Path(dashboard.__file__).with_name("app.py")), default_timeout=PATIENCE
    )
    app.query_params.update(query)
    return app.run(), app.session_state["workspace"]


def words(app, tab="Schedule"):
    """What the tab says, once every question has been answered."""
    for _ in range(2):
        app.session_state["view"] = tab
        app.run()
        for question in app.session_state["workspace"].planning.findings.questions:
            if question.work:
                question.work.wait(PATIENCE)
    assert not app.exception
    return " ".join(element.proto.body for element in app.get("html"))


def test_a_crashed_worker_loses_nothing(pool):
    app, work = visit(sample="thesis-example-3")
    work.planning.add(Override("exclude", "1"))
    assert "Proved best." in words(app, "What if")
    answer, found = work.answer, work.planning.findings.what_if.found
    pool.crashing = True
    work.planning.add(Override("exclude", "2"))
    work.planning.add(Override("exclude", "3"))
    assert "ended unexpectedly" in words(app, "What if")
    work.wants_solving = True
    assert "ended unexpectedly" in words(app)
    assert work.answer is answer and study_of(work).answer.what_if is found
    assert len(work.planning.overrides) == 3
    pool.crashing = False
    work.planning.findings.what_if.again()
    assert "The value falls by" in words(app, "What if")


def test_an_impossible_instance_names_its_conflict_and_can_be_varied(pool):
    app, work = visit(sample="thesis-example-3", problem="tactical", count="1")
    assert "cannot both be served, given the number of machines (1)" in words(app)
    assert "every job is served" in words(app, "Sensitivity")
    work.planning.forms["sweep"] = {"typed": "2, many"}
    assert "is not a number of machines" in words(app, "Sensitivity")


def test_a_schedule_that_cannot_be_read_leaves_the_one_before(pool):
    app, work = visit(sample="thesis-example-3")
    take_file(work.planning, work.instance, None, b"Job,Machine\n3,<b>x</b>\n5,<b>x</b>\n", "a.csv")
    take_file(work.planning, work.instance, None, b"\x00\xff", "b.csv")
    told = words(app, "My schedule")
    assert "the one from before" in told and "overlap on &#x27;&lt;b&gt;x&lt;/b&gt;" in told


@pytest.mark.parametrize("name", ["rooms", "shop"])
def test_a_study_is_shown_and_saved_again_whole_with_no_solving(pool, name):
    app, work = visit(sample="thesis-example-3")
    saved = read_study((STUDIES / f"version_1_{name}.study.json").read_bytes())
    pool.crashing = True
    open_study(work, saved)
    told = words(app)
    if name == "rooms":
        told += "".join(words(app, tab) for tab in ("What if", "Sensitivity", "My schedule"))
        for said in ("Out of date", "=1+1 is pinned to M 2", "Going from 2 to 3", "not valid"):
            assert said in told
    else:
        assert "A and B cannot both be on time" in told
    assert "unexpectedly" not in told and "<b>x" not in told
    again = study_of(work, saved.comparison)
    assert (again.method.seed, again.answer.result) == (saved.method.seed, saved.answer.result)
    answer = replace(again.answer, method=saved.answer.method)  # defaults are now spelt out
    again = replace(again, method=saved.method, answer=answer)
    assert json.loads(study_bytes(again)) == json.loads(study_bytes(saved))
    work.open_sample("bakery")
    assert study_of(work, saved.comparison).comparison is None


def edit_guides(work):
    work.draft.set_for_all("count", 4)
    work.draft.switch("spread_time", False)
    work.draft.switch("turnaround", True)
    work.settings.algorithm, work.settings.time_limit = "branch-and-price", 2.5
    work.settings.parameters["branch-and-price"] = {"diving": False}


@pytest.mark.parametrize(
    ("query", "edit"),
    [
        ({"sample": "tour-guides"}, edit_guides),
        ({"sample": "hotel-rooms"}, lambda work: work.draft.set_variant("TFJSS")),
        ({"sample": "bus-drivers"}, lambda work: work.draft.set_goal("operational")),
        ({"sample": "print-shop"}, lambda work: work.draft.switch("deadline", False)),
        (
            {"scheme": "zhou", "instance_seed": "7", "gen.jobs": "12", "gen.extra_cost": "0.2"},
            lambda work: work.draft.switch("eligibility", False),
        ),
    ],
)
def test_a_link_restores_the_instance_with_its_rules_and_settings(query, edit):
    work, other = Workspace(), Workspace()
    open_link(work, query)
    edit(work)
    assert work.instance != work.original
    open_link(other, link_of(work))
    assert other.settings.request(other.instance) == work.settings.request(work.instance)
    assert link_of(other) == link_of(work)


def test_there_is_no_link_to_edited_jobs():
    work = Workspace()
    work.draft.edit("Jobs", work.draft.rows("Jobs")[1:])
    assert link_of(work) is None


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"sample": "../tour-guide"}, "Did you mean 'tour-guides'"),
        ({"scheme": "zhou", "gen.jobs": "1000000000"}, "'jobs' must be"),
        ({"scheme": "zhou", "gen.seed": "1"}, "no parameter 'seed'"),
        ({"scheme": "zhou", "gen.scheme": "1"}, "no parameter 'scheme'"),
        ({"scheme": "zhou", "instance_seed": "-1"}, "whole number"),
        ({"sample": "kiln", "count": "2"}, "Only fixed jobs"),
        ({"sample": "kiln", "algorithm": "flow"}, "does not solve"),
        ({"sample": "bus-drivers", "count": "1,2,3,4,5"}, "one for each"),
        ({"sample": "bus-drivers", "count": "9" * 15}, "count must be from"),
        ({"sample": "bus-drivers", "off": "rules"}, "no rule"),
        ({"sample": "bus-drivers", "problem": "job-shop"}, "problem must be"),
        ({"sample": "bus-drivers", "time_limit": "nan"}, "number of seconds"),
        ({"sample": "bus-drivers", "time_limit": "-1"}, "negative"),
        ({"sample": "bus-drivers", "set.diving": "on"}, "no parameter"),
    ],
)
def test_a_bad_link_changes_nothing(query, message):
    work = Workspace()
    before = work.draft, work.settings
    with pytest.raises(fjscore.InputError, match=message):
        open_link(work, query)
    assert (work.draft, work.settings) == before


def test_a_bad_link_is_told_as_text_beside_the_first_sample(pool):
    app, work = visit(sample="<b>x</b>")
    assert "not followed. There is no sample &#x27;&lt;b&gt;x" in words(app)
    assert work.answer.result.status == "optimal"
