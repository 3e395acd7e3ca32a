"""Travel, bases, breaks, capacity and needs: the model, its flags and the validator."""

import json
import pickle
import random
from collections import Counter
from dataclasses import replace

import pytest

import fjscore
from fjscore.check.fixed import preferred_figure
from fjscore.explain.duties import DutyRules, by_start
from fjscore.formats import read_bytes
from fjscore.model import Break, Row, Schedule
from fjscore.rules import base, caveats_of, rules_of, with_only
from fjscore.rules.itinerary import leg_between
from tests.support.real_rules import duty_figures, real_instance, real_optimum
from tests.support.shared import reference

HOUR = 3600
TWO_DAYS = (
    b"Job,Start,End\nA,2024-03-01 08:00,2024-03-01 12:00\nB,2024-03-03 08:00,2024-03-03 12:00"
)


def build(jobs, machines=({"id": "M"},), **keys):
    jobs = [{"id": f"J{k}", "start": k, "end": k + 1} | job for k, job in enumerate(jobs)]
    data = {"format": 1, "problem": "tactical", "jobs": jobs, "machines": list(machines)}
    return fjscore.from_dict(data | keys)


def test_the_validator_and_the_declared_rules_judge_each_duty_as_brute_force_does():
    seen = Counter()
    for seed in range(250):
        rng, data = random.Random(seed), real_instance(seed, "operational")
        for job in data["jobs"]:
            job.pop("needs", None)
        instance = fjscore.from_dict(data)
        rules = DutyRules(instance)
        for _ in range(8):
            at = rng.randrange(len(instance.machines))
            machine, count = instance.machines[at], rng.randint(1, min(3, len(instance.jobs)))
            duty = sorted(rng.sample(list(instance.jobs), count), key=by_start)
            plain = [data["jobs"][int(job.id[1:]) - 1] for job in duty]
            figures = duty_figures(data, data["machines"][at], plain)
            schedule = Schedule.of(Row(job.id, machine.id, 1, job.start, job.end) for job in duty)
            verdict = fjscore.check(instance, schedule)
            obstacle = any(rules.bar(machine, job) for job in duty) or rules.fault(machine, duty)
            assert verdict.valid == (figures is not None) == (not obstacle)
            seen.update(violation.rule for violation in verdict.violations)
            if figures:
                assert verdict.objective == pytest.approx(float(figures[0]))
                assert figures[2:] == tuple(
                    preferred_figure(replace(instance, prefer=name), schedule)
                    for name in ("least-travel", "least-idle")
                )
    assert min(seen[rule] for rule in ("travel", "base", "breaks", "capacity")) > 10


def test_brute_force_agrees_with_the_reference():
    small = [case for case in reference("real-rules") if len(case[0]["jobs"]) <= 6]
    assert len(small) > 50
    for data, known in small:
        assert real_optimum(data) == known.get("best")


def test_a_job_gets_all_the_machines_it_needs_or_none_and_earns_once():
    instance = build([{"needs": 2, "weight": 5}], [{"id": "M", "count": 3}], problem="operational")

    def verdict(*units):
        return fjscore.check(instance, Schedule.of(Row("J0", "M", unit, 0, 1) for unit in units))

    assert (verdict().valid, verdict(1, 2).valid, verdict(1, 2).objective) == (True, True, 5)
    assert verdict(1).violations[0].message == "Job 'J0' needs 2 machines, and has 1."
    assert [verdict(*u).violations[0].rule for u in ((1, 1), (1, 2, 3))] == ["overlap", "needs"]


def test_a_leg_is_the_listed_one_or_none_or_the_great_circle():
    places = [("A", 0, 0), ("B", 0, 1), ("C", 0.002, 0)]
    instance = build(
        [{"from": "A", "to": "A"}, {"from": "B", "to": "X", "start": 16_012, "end": 16_020}],
        time_scale={"kind": "clock"},
        places=[{"id": name, "lat": lat, "lon": lon} for name, lat, lon in places],
        speed=25,
        travel=[{"from": "B", "to": "A", "time": 7}],
    )
    # A degree of the equator is 111.195 km, which takes 16,012.07 s.
    assert [leg_between(instance, *ends).time for ends in ("AB", "BA", "AC")] == [16_013, 7, 0]
    assert (leg_between(instance, *"XX").time, leg_between(instance, *"XA")) == (0, None)
    rows = (Row(job.id, "M", 1, job.start, job.end) for job in instance.jobs)
    (fault,) = fjscore.check(instance, Schedule.of(rows)).violations
    assert fault.message.endswith("the travel between them takes 4 h 26 min 53 s.")


def test_json_and_pickles_keep_every_key_and_travel_takes_bases_with_it():
    for seed in range(40):
        instance = fjscore.from_dict(real_instance(seed) | {"prefer": "least-idle"})
        assert fjscore.from_dict(json.loads(json.dumps(fjscore.to_dict(instance)))) == instance
        assert pickle.loads(pickle.dumps(instance)) == instance
        rest = rules_of(instance) - {"travel"}
        assert rules_of(with_only(instance, rest)) == rest - {"base"}


@pytest.mark.parametrize(
    ("jobs", "keys", "message"),
    [
        ([{"from": "A", "to": "B"}, {}], {}, "Job 'J1': it needs both a from and a to"),
        ([{"from": "A"}], {}, "Job 'J0': it needs both a from and a to"),
        ([{"needs": 0}], {}, "Job 'J0': the machines it needs must be from 1"),
        ([{"needs": 2, "weights": {"M": 1}}], {}, "cannot have weights by machine"),
        ([{"size": -1}], {}, "Job 'J0': its size must be from 0"),
        ([{}], {"machines": [{"id": "M", "base": "A"}]}, "'M' has a base, but no job"),
        ([{}], {"machines": [{"id": "M", "breaks": [{"length": 1}]}]}, "'M', break 1: give a"),
        ([{}], {"travel": [{"from": "A", "to": "B"}]}, "Travel entry 1 lacks 'time'"),
        ([{}], {"travel": [{"from": "A", "to": "B", "time": -1}]}, "'A' to 'B': time must be"),
        ([{}], {"travel": [{"from": "A", "to": "B", "time": t} for t in (1, 2)]}, "listed twice"),
        ([{}], {"places": [{"id": "A", "lat": 91, "lon": 0}]}, "Place 'A': lat must be"),
        ([{"from": "A", "to": "A"}], {"speed": 25}, "need clock times or dates"),
        ([{}], {"prefer": "even"}, "'prefer' must be 'least-travel' or"),
    ],
)
def test_bad_input_names_the_place_and_the_cause(jobs, keys, message):
    with pytest.raises(fjscore.InputError, match=message):
        build(jobs, **keys)


def test_flags_add_a_break_and_turn_the_limits_into_those_of_a_shift():
    flags = {"working_time": "8h", "break_length": "30m", "break_after": "4.5h"}
    whole = read_bytes(TWO_DAYS, "t.csv", **flags).instance
    assert (whole.machines[0].working_time, whole.machines[0].breaks) == (
        8 * HOUR,
        (Break(1800, 16_200),),
    )
    assert "holds for the whole plan of 3 days" in caveats_of(whole)[0]
    daily = read_bytes(TWO_DAYS, "t.csv", rest="11h", **flags).instance
    assert daily.machines[0].working_time is None
    assert daily.machines[0].breaks[1] == Break(11 * HOUR, 8 * HOUR)
    assert caveats_of(daily) == []
    for lone, message in (({"rest": "11h"}, "A rest needs"), ({"break_after": "4h"}, "both")):
        with pytest.raises(fjscore.InputError, match=message):
            read_bytes(TWO_DAYS, "t.csv", **lone)


def test_a_missing_way_is_told_by_the_names_of_its_places():
    names = {"0": "Yard", "1": "Quay"}
    places = [{"id": code, "lat": 0, "lon": 0, "name": name} for code, name in names.items()]
    instance = build([{"from": "1", "to": "1"}], [{"id": "M", "base": "0"}], places=places)
    faults = fjscore.check(instance, Schedule.of([Row("J0", "M", 1, 0, 1)])).violations
    assert "no way from 'Yard' to 'Quay'" in faults[0].message
    told = base.RULE.breaks(instance, instance.machines[0], list(instance.jobs))
    assert told == "There is no way from its base, Yard, to Quay for J0."


def test_a_caveat_leaves_its_flags_to_its_choices():
    places = [{"id": "A", "lat": 0, "lon": 0}]
    no_speed = build([{"from": "A", "to": "A"}], places=places, time_scale={"kind": "clock"})
    for instance in (no_speed, read_bytes(TWO_DAYS, "t.csv", working_time="8h").instance):
        (caveat,) = caveats_of(instance)
        assert "--" not in caveat and caveat.choices
