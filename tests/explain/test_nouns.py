from dataclasses import replace

import pytest

import fjscore
from fjscore.explain.describe import answer, summary
from fjscore.formats import read_bytes
from fjscore.model import Nouns, Preferred, Result, Row, Schedule
from sample_data import SAMPLES

PLAIN = {"format": 1, "problem": "tactical", "machines": [{"id": "M"}]}
PLAIN["jobs"] = [{"id": name, "start": 0, "end": 5} for name in "AB"]


def test_stated_nouns_are_spoken_and_saved_but_are_no_part_of_the_problem():
    words = {"job": "child/children", "machine": "nanny", "verb": "look after"}
    instance = fjscore.from_dict(PLAIN | {"nouns": words})
    told = answer(instance, fjscore.solve(instance))
    assert told == "2 nannies look after all 2 children. Proved best."
    assert instance.nouns.verb.form(1) == "looks after"
    assert fjscore.to_dict(instance)["nouns"] == words
    assert instance == fjscore.from_dict(PLAIN)
    assert "nouns" not in fjscore.to_dict(fjscore.from_dict(PLAIN))


@pytest.mark.parametrize("words", [{"job": "x" * 41}, {"job": "/"}, {"jobs": "a"}, {"job": 3}, "a"])
def test_bad_nouns_are_refused(words):
    with pytest.raises(fjscore.InputError, match=r"word for jobs|'nouns'"):
        fjscore.from_dict(PLAIN | {"nouns": words})


@pytest.mark.parametrize(
    ("headers", "job", "machine"),
    [
        ("Booking,Room type", "bookings", "rooms"),
        ("trip_id,Driver", "trips", "drivers"),
        ("id,Bike number", "jobs", "bikes"),
        ("id,Train station", "jobs", "machines"),
    ],
)
def test_nouns_are_guessed_from_headers(headers, job, machine):
    instance = read_bytes(f"{headers},start,end\na,x,0,5\nb,x,3,8\n".encode(), "t.csv").instance
    assert (instance.nouns.job.many, instance.nouns.machine.many) == (job, machine)
    assert "nouns" not in fjscore.to_dict(instance)


@pytest.mark.parametrize(
    ("types", "noun"),
    [(["Bus", "Bus (700)"], "buses"), (["Bus", "Ferry"], "vehicles"), (["Van", "X"], "machines")],
)
def test_nouns_are_guessed_from_machines(types, noun):
    text = str(PLAIN | {"machines": [{"id": name} for name in types]}).replace("'", '"')
    assert read_bytes(text.encode(), "t.json").instance.nouns.machine.many == noun


def test_a_sample_has_its_nouns_and_people_may_change_them():
    guides = SAMPLES["tour-guides"].load()
    assert summary(guides) == "48 tours, 6 guides, operational"
    assert summary(replace(guides, nouns=Nouns.of("walk", "person"))).startswith("48 walks, 6 peo")


def test_the_answer_counts_a_job_once_and_gives_travel_and_the_preferred_figure():
    data = PLAIN | {"machines": [{"id": "M", "count": 2, "base": "Q"}]}
    data["jobs"] = [
        {"id": "A", "start": 0, "end": 5, "weight": 9, "needs": 2, "from": "P", "to": "Q"}
    ]
    data["travel"] = [{"from": "Q", "to": "P", "time": 3, "cost": 0.1}]
    schedule = Schedule.of(Row("A", "M", unit, 0, 5) for unit in (1, 2))

    def told(problem, proved):
        instance = fjscore.from_dict(data | {"problem": problem})
        value, figure = fjscore.check(instance, schedule).objective, ("least-travel", 6, proved)
        result = Result("optimal", instance.objective_name, value, value, "auto", 0, schedule)
        return answer(instance, replace(result, preferred=Preferred(*figure)))

    assert told("operational", True) == (
        "1 of 1 job accepted, worth 8.8 after 0.2 for travel. Proved best. "
        "The empty running is 6, proved the least for such a plan."
    )
    assert told("tactical", False) == (
        "2 machines serve 1 job, at a cost of 2.2, of which 0.2 is for travel. Proved best. "
        "The empty running is 6, not proved the least for such a plan."
    )
