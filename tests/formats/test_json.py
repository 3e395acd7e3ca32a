import json

import pytest

import fjscore
from fjscore import InputError
from fjscore.formats import read_bytes
from fjscore.formats.json.instance import instance_text
from tests.support.instances import random_instance

JOB = {"id": "A", "start": 0, "end": 5}
BASE = {"format": 1, "problem": "operational", "machines": [{"id": "M"}], "jobs": [JOB]}


def read(changes=None, **options):
    return read_bytes(json.dumps(BASE | (changes or {})).encode(), "a.json", **options).instance


def test_round_trips():
    for seed in range(200):
        scale = [{"kind": "number", "decimals": 2}, {"kind": "clock"}, None][seed % 3]
        instance = fjscore.from_dict(random_instance(seed) | {"time_scale": scale, "name": "é"})
        assert fjscore.from_dict(fjscore.to_dict(instance)) == instance
        assert read_bytes(instance_text(instance).encode("utf-16"), "a").instance == instance


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"format": 2}, "format 2"),
        ({"format": None}, 'lacks "format"'),
        ({"problem": "strategic"}, "'problem' must be"),
        ({"turnround": 1}, "Did you mean 'turnaround'"),
        ({"machines": []}, "no machines"),
        ({"machines": [{"id": "M", "count": -1}]}, "Machine 'M'.*count"),
        ({"jobs": [JOB, JOB]}, "Two jobs have the id 'A'"),
        ({"jobs": [{"id": "A", "start": 0}]}, "Job 'A'.* lacks 'end'"),
        ({"jobs": [JOB | {"end": 0}]}, "Job 'A'.*after its start"),
        ({"jobs": [JOB | {"end": 1.5}]}, "'end' must be a whole number"),
        ({"jobs": [JOB | {"weight": float("nan")}]}, "'weight' must be a number"),
        ({"jobs": [JOB | {"eligible": ["N"]}]}, "unknown machine 'N'"),
        ({"time_scale": {"kind": "clock", "decimals": 1}}, "time_scale"),
    ],
)
def test_faults_name_the_place(changes, message):
    with pytest.raises(InputError, match=message):
        read(changes)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{\n"format": 1,}', "Line 2"),
        ("[]", "must be an object"),
        ("[" * 100_000, "nested too deeply"),
        ('{"format": 1, "format": 1}', "twice"),
    ],
    ids=["syntax", "list", "nesting", "repeat"],
)
def test_broken_json(text, message):
    with pytest.raises(InputError, match=message):
        read_bytes(text.encode(), "a.json")


def test_rule_options_apply():
    instance = read(machines=3, working_time=7, spread_time="9", turnaround=1)
    machine = instance.machines[0]
    assert (machine.count, machine.working_time, machine.spread_time) == (3, 7, 9)
    assert instance.turnaround == 1
    tactical = read({"machines": [{"id": "M", "count": 2}]}, problem="tactical")
    assert (tactical.problem, tactical.machines[0].count) == ("tactical", None)


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({}, {"weight": "w", "skip_bad_rows": True}, "--weight and --skip-bad-rows"),
        ({"machines": [{"id": "M"}, {"id": "N"}]}, {"machines": 2}, "2 types of machine"),
        ({"problem": "tactical"}, {"machines": 2}, "--problem operational"),
        ({"problem": "tactical"}, {"problem": "operational"}, "--machines"),
    ],
)
def test_options_that_cannot_apply_are_refused(changes, options, message):
    with pytest.raises(InputError, match=message):
        read(changes, **options)


def test_rules_are_refused_for_jobs_that_are_not_fixed():
    data = b'{"format": 1, "problem": "one-machine", "jobs": [{"id": "A", "duration": 1}]}'
    assert read_bytes(data, "a.json").instance.problem == "one-machine"
    with pytest.raises(InputError, match="--turnaround"):
        read_bytes(data, "a.json", turnaround=0)
