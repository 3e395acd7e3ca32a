from random import Random

import pytest

import fjscore
from fjscore.check import check
from fjscore.lessons import counterexample, sheets
from fjscore.lessons.catalogue import LESSONS, animation_of, instance_of
from fjscore.lessons.counterexample import HEURISTICS, find_counterexample, side_by_side
from fjscore.lessons.game import game_for
from fjscore.lessons.lesson import optimum
from fjscore.lessons.link import Link, link_in, query_of
from fjscore.lessons.playback import packed
from fjscore.model import InputError, Schedule
from tests.lessons.cases import edited, true_optimum


@pytest.mark.parametrize("key", [key for key in HEURISTICS if key != "earliest-finish"])
def test_a_counterexample_really_is_one(key, monkeypatch):
    monkeypatch.setattr(counterexample, "SECONDS", 600)
    tries, found = find_counterexample(key, 0)
    instance, heuristic = instance_of(found.setup), HEURISTICS[key]
    again = fjscore.solve(instance, heuristic.algorithm, parameters=heuristic.parameters)
    verdict, best = check(instance, again.schedule), true_optimum(instance)
    assert verdict.valid and again.schedule == found.heuristic.schedule
    assert verdict.objective != best == found.best.objective
    assert packed(side_by_side(key, tries, found)).steps == 1


def test_earliest_finish_has_no_counterexample(monkeypatch):
    monkeypatch.setattr(counterexample, "MOST_TRIES", 150)
    monkeypatch.setattr(counterexample, "SECONDS", 600)
    assert find_counterexample("earliest-finish", 0) == (150, None)


def game_of(setup):
    instance = instance_of(setup)
    return game_for(instance, optimum(instance))


@pytest.mark.parametrize("key", ["weights", "machines", "limits", "early-tardy", "bottleneck"])
def test_hints_lead_from_any_play_to_the_optimum(key):
    for seed in range(8):
        setup, random = edited(key, seed), Random(seed)
        game = game_of(setup)
        for _ in range(6):
            game.click(random.choice(setup.rows)[0])
            broken = {
                fault.rule for fault in check(game.instance, Schedule.of(game.rows)).violations
            }
            assert not broken & {"overlap", "working_time", "spread_time", "count"}
        for _ in range(40):
            if not game.won:
                job, unit, words = game.advice()
                if "Undo" in words:
                    game.restart()
                else:
                    game.click(job, unit)
                assert not game.refused
        yours, best = game.frame().figures.values()
        assert game.won and yours == best


def test_a_broken_rule_is_named_and_the_move_refused():
    game = game_of(LESSONS["limits"].example())
    for job in "EF":
        game.click(job)
    before = game.rows
    game.click("G")
    assert game.refused and "'E' and 'G' overlap on Machine 1" in game.said
    game.click("I", 2)
    assert "Machine 2 would have a working time of 14; its limit is 12" in game.said
    assert game.rows == before
    game.give_up()
    assert game.won
    game.undo()
    assert game.rows == before


def test_first_fit_in_another_order_wastes_a_machine():
    game = game_of(LESSONS["machines"].example("Order matters"))
    for job in "ADBC":
        game.click(job)
    assert list(game.frame().figures.values()) == ["3", "2"] and "does better" in game.said


@pytest.mark.parametrize("key", LESSONS)
def test_sheets_are_seeded(key):
    like = LESSONS[key].example()
    drawn = sheets.exercises(like, 7, 3)
    assert len(set(drawn)) == 3 and drawn[:2] == sheets.exercises(like, 7, 2)
    assert drawn != sheets.exercises(like, 8, 3)
    assert "{" not in sheets.task(like)


@pytest.mark.parametrize("key", ["weights", "bottleneck"])
def test_only_the_key_has_the_answers(key):
    like = LESSONS[key].example()
    answer = animation_of(sheets.exercises(like, 7, 1)[0]).frames[-1].sentence.encode()
    assert answer in sheets.sheet(like, 7, 1, True)
    assert answer not in sheets.sheet(like, 7, 1, False)


@pytest.mark.parametrize("key", LESSONS)
def test_a_link_brings_back_the_instance_and_the_step(key):
    for seed in range(12):
        link = Link(edited(key, seed), seed + 1, "beat", seed % 2 == 0)
        assert link_in(query_of(link)) == link


@pytest.mark.parametrize(
    ("query", "message"),
    [
        ({"lesson": "wieghts"}, "no lesson 'wieghts'.*weights"),
        ({"step": "-1"}, "step must be a whole number"),
        ({"view": "x"}, "no view 'x'"),
        ({"present": "yes"}, "present must be 0 or 1"),
        ({"jobs": ""}, "takes 1 to 16 jobs, not 0"),
        ({"jobs": "A:0:1," * 17}, "takes 1 to 16 jobs, not 17"),
        ({"jobs": "A" * 5000}, "longer than"),
        ({"jobs": "A:0:3,B:1"}, "row 2: it needs 3 values"),
        ({"jobs": "A:0:1e9"}, "row 1: End must be a whole number from 1 to 100"),
        ({"jobs": "A:5:3"}, "'A': its end must come after its start"),
        ({"jobs": "A:0:3,A:4:5"}, "'A'"),
        ({"jobs": "%00:0:3"}, "row 1: the job needs a name"),
        ({"set.rule": "best"}, "'rule' must be one of"),
        ({"set.speed": "1"}, "no setting 'speed'"),
        ({"lesson": "flow", "set.machines": "9999"}, "from 1 to 4"),
        ({"lesson": "early-tardy", "set.look_ahead": "nan"}, "look_ahead"),
        ({"lesson": "bottleneck", "jobs": "A:Saw:"}, "row 1: Route must list"),
        ({"lesson": "bottleneck", "jobs": "A:a1 b1 c1:,B:d1 e1 f1:"}, "name 6 machines"),
    ],
)
def test_a_bad_link_is_refused_with_its_cause(query, message):
    with pytest.raises(InputError, match=message):
        link_in(query)
