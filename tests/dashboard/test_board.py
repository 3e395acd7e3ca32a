"""Changing a plan by hand, undo, scenarios, and what the browser is given to draw."""

import json
import pickle
import random
from dataclasses import replace

import numpy as np
import pytest

import fjscore
from dashboard.server import solvers
from dashboard.solve.board import events
from dashboard.solve.board.component import Link, board_data
from dashboard.solve.board.drawing import Drawing
from dashboard.solve.board.usage import MOST_STEPS, usage
from dashboard.solve.downloads import gantt_chart
from dashboard.state import editing, history
from dashboard.state.studies import study_of
from dashboard.state.workspace import Answer, Source, Workspace
from fjscore.charts.schedules.display import Display
from fjscore.check import check
from fjscore.explain.duties import units_by_job
from fjscore.model import Row, Schedule
from fjscore.study import read_study, study_bytes
from sample_data import SAMPLES
from tests.support.app import button, settled, words

JOBS = [("A", 0, 4, 5), ("B", 2, 6, 4), ("C", 7, 9, 3), ("D", 8, 12, 2), ("E", 3, 5, 1)]


def vans(jobs=JOBS, count=2):
    entries = [dict(zip(("id", "start", "end", "weight"), job, strict=True)) for job in jobs]
    machines = [{"id": "Van", "count": count}]
    return fjscore.from_dict(
        {"format": 1, "problem": "operational", "machines": machines, "jobs": entries}
    )


def solved(instance):
    work = Workspace()
    work.open(instance, Source("Vans"))
    work.answer = Answer(work.settings.request(work.instance), fjscore.solve(instance))
    history.note(work)
    return work


def tell(work, kind, **details):
    events.attempt(work, events.handle, Drawing(work.answer), {"type": kind, **details})


def van_of(work, job):
    return min(units_by_job(editing.edit_of(work.answer).plan.schedule)[job])


def test_whatever_is_done_the_answer_is_valid_and_proved_only_at_the_bound():
    work, draw = solved(vans()), random.Random(0)
    first, seen = work.answer, set()
    for _ in range(150):
        job, to = draw.choice("ABCDE"), draw.choice([None, ("Van", 1), ("Van", 2), ("Van", 3)])
        kind = draw.choice(["move", "move", "move", "swap", "keep", "undo", "redo"])
        tell(work, kind, job=job, to=to, source=("Van", 1) if kind == "swap" else None)
        result = work.answer.result
        verdict = check(work.instance, result.schedule)
        assert verdict.valid and verdict.objective == result.objective
        assert (result.status == "optimal") == (result.objective == 14)
        seen.add(work.board.message and work.board.message.lead)
    assert {"Refused.", "Moved.", "This plan breaks a rule.", "Not changed."} <= seen
    while history.can_undo(work):
        history.undo(work)
    assert work.answer is first


def test_two_jobs_change_places_by_way_of_a_plan_that_breaks_a_rule():
    work = solved(vans())
    one, other, before = van_of(work, "A"), van_of(work, "B"), work.answer.result
    tell(work, "move", job="A", to=other)
    assert work.board.message.jobs == ("A", "B") and van_of(work, "A") == one
    tell(work, "keep")
    assert van_of(work, "A") == other and work.answer.result is before
    tell(work, "move", job="B", to=one)
    assert units_by_job(work.answer.result.schedule)["A"] == {other}
    assert not work.answer.edit.fault


def test_tails_are_swapped_and_the_plan_survives_a_study_and_a_pickle():
    work = solved(vans())
    one, other = van_of(work, "C"), van_of(work, "D")
    tell(work, "swap", job="D", source=other, to=one)  # C starts before D, in the wait before it
    assert (van_of(work, "C"), van_of(work, "D")) == (other, one)
    tell(work, "move", job="A", to=None)
    saved = read_study(study_bytes(study_of(work))).answer.result
    assert (saved.status, saved.objective, saved.bound) == ("feasible", 9, 14)
    board, steps = pickle.loads(pickle.dumps((work.board, work.steps)))
    assert board == work.board and steps[-1].answer.edit == work.answer.edit


def test_a_refused_swap_locks_only_the_job_that_was_dragged():
    work = solved(vans([("A", 0, 6, 1), ("X", 1, 2, 1), ("B", 3, 8, 1)]))
    tell(work, "swap", job="B", source=van_of(work, "B"), to=van_of(work, "A"))
    assert work.board.refused.locks.rows == {("B", van_of(work, "A"))}


def test_undo_and_scenarios_cover_rules_grids_and_the_plan():
    work = solved(vans())
    original = work.instance
    history.keep_scenario(work, " First ")
    tell(work, "move", job="A", to=None)
    work.draft.set_for_all("count", 3)
    history.note(work)
    work.draft.edit("Jobs", work.draft.rows("Jobs")[1:])
    assert len(work.instance.jobs) == 4
    history.undo(work)
    assert (len(work.instance.jobs), work.instance.machines[0].count) == (5, 3)
    history.undo(work)
    assert work.instance == original and not work.out_of_date
    assert work.answer.result.objective == 9
    history.redo(work)
    assert work.out_of_date
    history.open_scenario(work, "First")
    assert (work.instance, work.answer.result.objective) == (original, 14)
    history.undo(work)
    assert (work.instance.machines[0].count, work.answer.result.objective) == (3, 9)


def test_a_reorder_that_misses_a_deadline_is_refused_and_cannot_be_repaired(pool, monkeypatch):
    monkeypatch.setattr(solvers, "_pool", pool)
    jobs = [{"id": "A", "duration": 2, "deadline": 2}, {"id": "B", "duration": 3}]
    work = solved(fjscore.from_dict({"format": 1, "problem": "one-machine", "jobs": jobs}))
    tell(work, "reorder", job="A", start=0, time=4)
    assert "deadline" in work.board.message.detail and work.board.refused
    tell(work, "repair")
    while work.board.repairing:
        editing.follow_repair(work, 5)
    assert work.board.message.lead == "Not repaired." and work.answer.edit is None


def test_a_change_sends_only_the_rows_that_it_touches():
    work = solved(vans([(f"J{n}", n % 2 * 5, n % 2 * 5 + 3, 1) for n in range(199)], 100))
    drawing, link = Drawing(work.answer), Link()

    def sent():
        scene = drawing.scene(work.answer.result.schedule, work.board.display)
        parts = board_data(work, work.answer, drawing, scene, link)["parts"]
        link.held |= set(parts)
        return scene, parts

    scene, parts = sent()
    assert len(parts) == len(scene.parts) == 10 and not sent()[1]
    tell(work, "swap", job="J1", source=van_of(work, "J1"), to=van_of(work, "J101"))
    scene, parts = sent()
    assert 0 < len(parts) <= 2 and set(parts) <= {part.name for part in scene.rows}


@pytest.mark.parametrize("sample", ["tour-guides", "bakery", "kiln", "print-shop"])
def test_the_scene_has_a_bar_for_all_work_in_the_row_of_its_machine(sample):
    answer = solved(SAMPLES[sample].load()).answer
    scene = Drawing(answer).scene(answer.result.schedule, Display())
    items = json.loads(scene.items.text)
    rows = [row for part in scene.rows for row in json.loads(part.text)]
    drawn = [
        (items["id"][item], items["start"][item], items["end"][item])
        for row in rows
        if row["kind"] in ("machine", "order")
        for item in row["items"]
    ]
    assert sorted(drawn) == sorted((r.job, r.start, r.end) for r in answer.result.schedule)
    assert all(row["label"] for row in rows if row["kind"] != "out")


def test_the_machines_in_use_keep_their_peak_when_thinned():
    starts = np.random.default_rng(1).integers(0, 10**6, 3000).tolist()
    schedule = Schedule.of(Row(f"J{n}", "Van", 1, at, at + 900) for n, at in enumerate(starts))
    instance = vans()
    closed = replace(instance.machines[0], unavailable=((10, 20),))
    found = usage(replace(instance, machines=(closed,)), schedule, (0, 10**6 + 900))
    busy = ((schedule.start[:, None] <= starts) & (starts < schedule.end[:, None])).sum(axis=0)
    assert max(found["used"][1]) == found["peak"][1] == busy.max()
    assert len(found["used"][0]) <= MOST_STEPS + 2
    assert dict(zip(*found["available"], strict=True)).items() >= {(10, 0), (20, 2)}


def test_a_download_follows_the_view_and_a_view_that_cannot_be_drawn_is_refused():
    work = solved(vans())
    tell(work, "view", time=[7, 12], rows=[1, 2], height=None)
    tell(work, "display", change={"fold": "day"})
    assert "dates or clock times" in work.board.message.detail
    panel = gantt_chart(work, work.answer, only_rows_in_view=True).panels[0]
    assert list(panel.y.ticks.values()) == ["Van 2"] and 6 < panel.x.first < 7


def test_a_plan_is_not_called_best_under_the_chart_once_the_rules_have_changed():
    def message():
        drawing = Drawing(work.answer)
        scene = drawing.scene(work.answer.result.schedule, work.board.display)
        return board_data(work, work.answer, drawing, scene, Link())["message"]

    work = solved(vans())
    editing.move(work, "C", van_of(work, "C"))
    assert "Proved best" in message()["detail"]
    work.draft.set_for_all("count", 1)
    assert message()["tone"] == "warning" and "best" not in message()["detail"]


def test_two_scenarios_stand_side_by_side(app):
    work = app.session_state["workspace"]
    app.session_state["view"] = "Scenarios"
    app.run().text_input(key="scenario-name").set_value("<b>Plan</b>")
    app.session_state["view"] = "Scenarios"
    button(app, "Keep as a scenario").click().run()
    tell(work, "move", job=work.answer.result.schedule.job[0], to=None)
    app.session_state["view"] = "Scenarios"
    told = words(settled(app))
    assert "&lt;b&gt;Plan&lt;/b&gt;: " in told and "Not proved best" in told
    assert len(charts := app.get("plotly_chart")) == 2 and "Differs" in charts[0].proto.spec
