from collections import Counter
from dataclasses import replace

import pytest

import fjscore
from fjscore.explain.describe import answer, number
from fjscore.model import EarlyTardyInstance, OneMachineInstance, TimeScale
from fjscore.model.early_tardy import DueJob
from fjscore.model.shop import TailJob
from fjscore.rules import caveats_of
from sample_data import FIRST_SCREEN, FOLDER, SAMPLES, TABLES
from tests.support.answers import assert_proved

LARGER = "maintenance-crews"
PUBLISHED_OPTIMA = {
    "ft06": 55,
    "thesis-example-2": 27,
    "thesis-example-3": 10,
    "thesis-example-4": 42,
}


def test_every_file_is_offered_and_credited():
    files = {*FOLDER.glob("*.json"), *FOLDER.glob("*.csv")}
    assert files == {sample.path for sample in SAMPLES.values()} | set(TABLES)
    for key, sample in SAMPLES.items():
        assert ("invented" in sample.load().name) == ("Invented" in sample.credit)
        assert ("Invented" in sample.credit) == (key not in PUBLISHED_OPTIMA)


@pytest.mark.parametrize("key", [key for key in SAMPLES if key != LARGER])
def test_samples_are_proved(key):
    instance = SAMPLES[key].load()
    result = fjscore.solve(instance)
    assert_proved(instance, result, PUBLISHED_OPTIMA.get(key, result.objective))
    assert len(result.schedule) > 0


def test_the_search_tree_sample_branches():
    result = fjscore.solve(SAMPLES["search-tree"].load(), "branch-and-price")
    assert result.trace.by_outcome()["branched"] >= 3


def test_the_first_screen_has_a_tree_and_a_gap_to_show():
    trace = fjscore.solve(SAMPLES[FIRST_SCREEN].load()).trace
    assert trace.by_outcome()["branched"] >= 3 and len(trace.steps) >= 6


def test_tables_need_no_options():
    assert [fjscore.solve(fjscore.read(path)).objective for path in TABLES] == [3, 12]


def test_answers_in_words():
    instance = SAMPLES["thesis-example-3"].load()
    result = fjscore.solve(instance)
    assert answer(instance, result) == "3 of 5 jobs accepted, worth 10. Proved best."
    unproved = replace(result, status="feasible", bound=12.5)
    assert answer(instance, unproved).endswith("Not proved best, but no schedule gets above 12.5.")
    stopped = replace(result, status="unknown", objective=None, stopped_by="time_limit")
    assert "time limit" in answer(instance, stopped)
    assert "impossible" in answer(instance, replace(stopped, status="infeasible"))
    assert list(map(number, [1469.0, 8239641.2, 0.1 + 0.2])) == ["1,469", "8,239,641.2", "0.3"]


def test_the_stories_hold():
    bakery, kiln = SAMPLES["bakery"].load(), SAMPLES["kiln"].load()
    assert fjscore.solve(bakery, "edd").objective > 1.5 * fjscore.solve(bakery).objective
    relaxed = replace(kiln, jobs=tuple(job._replace(deadline=None) for job in kiln.jobs))
    assert fjscore.solve(relaxed).objective < fjscore.solve(kiln).objective


def test_sequencing_answers_in_words():
    due = EarlyTardyInstance((DueJob("a", 2, 3, 1, 5), DueJob("b", 2, 4, 1, 5)))
    assert (
        answer(due, fjscore.solve(due)) == "2 jobs at a cost of 1: 1 early, 1 on time. Proved best."
    )

    jobs = TailJob("a", 3600, deadline=3600), TailJob("b", 1800, tail=60)
    met = OneMachineInstance(jobs, time_scale=TimeScale("clock"))
    result = fjscore.solve(met)
    assert answer(met, result) == "2 jobs done by 01:31, with every deadline met. Proved best."
    assert answer(met, replace(result, status="feasible", bound=5400)).endswith("before 01:30.")

    missed = replace(met, jobs=(jobs[0], jobs[1]._replace(deadline=4500)))
    result = fjscore.solve(missed)
    said = "Not every deadline can be met: 1 job is late, by 15 min. Proved best."
    assert answer(missed, result) == said
    said = "1 job is late, by 15 min. Not proved best: there may be a way to meet every deadline."
    assert answer(missed, replace(result, status="feasible", bound=0)) == said


def test_the_stories_of_travel_breaks_and_needs_hold():
    keys = ("town-buses", "meal-breaks", "week-of-shifts", "room-sizes", "festival-stewards")
    buses, drivers, carers, rooms, stewards = instances = [SAMPLES[key].load() for key in keys]
    assert not any(map(caveats_of, instances))
    assert set(fjscore.solve(buses).schedule.machine) == {"West bus", "East bus"}
    assert set(fjscore.solve(carers).schedule.machine) == {"Full-time", "Part-time"}
    tireless = replace(drivers, machines=(replace(drivers.machines[0], breaks=()),))
    assert fjscore.solve(tireless).objective < fjscore.solve(drivers).objective
    assert len(fjscore.solve(rooms).schedule) < len(rooms.jobs)
    crew = Counter(fjscore.solve(stewards).schedule.job)
    assert (crew["Parade"], crew["Headliner"]) == (4, 5)
