"""The Python interface, and all that the README and the docs show of it."""

import json
import threading

import pytest

import fjscore
from tests.released.pinned import FILES, ROOT, assert_keeps, load, pins, signature

PINS = pins("python")
BY_PLACE = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


def assert_has(thing, names):
    assert [name for name in names.split() if not hasattr(thing, name)] == []


@pytest.fixture(scope="module")
def drivers():
    jobs = [{"id": f"J{k}", "start": 3 * k, "end": 3 * k + 4} for k in range(8)]
    machines = [{"id": "Driver", "spread_time": 10}]
    return fjscore.from_dict(
        {"format": 1, "problem": "tactical", "machines": machines, "jobs": jobs}
    )


def test_public_names():
    assert set(PINS["names"]) <= set(fjscore.__all__)
    assert_has(fjscore, " ".join(PINS["names"]))
    assert issubclass(fjscore.InputError, ValueError)
    with pytest.raises(fjscore.InputError):
        fjscore.from_dict({"format": 1})


@pytest.mark.parametrize("name", PINS["signatures"])
def test_every_released_call_still_binds(name):
    now = signature(getattr(fjscore, name))
    added = {p["name"]: p for p in now}
    for place, was in enumerate(PINS["signatures"][name]):
        if was["kind"] == "VAR_KEYWORD":  # the keywords of read are tried one by one below
            continue
        own = added.pop(was["name"])
        if was["kind"] in BY_PLACE:
            assert now[place] is own and own["kind"] in (was["kind"], "POSITIONAL_OR_KEYWORD")
        else:
            assert own["kind"] in ("KEYWORD_ONLY", "POSITIONAL_OR_KEYWORD")
        assert "default" not in was or own["default"] == was["default"], was["name"]
    assert all("default" in p or p["kind"].startswith("VAR_") for p in added.values())


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("case", PINS["read"], ids=lambda case: "+".join(case["options"]))
def test_each_keyword_of_read(case, monkeypatch):
    monkeypatch.chdir(FILES / "tables")
    instance = fjscore.read(case["file"], **case["options"])
    assert_keeps(fjscore.to_dict(instance), case["instance"])


def test_skipped_rows_are_a_user_warning():
    with pytest.warns(UserWarning):
        fjscore.read(FILES / "tables" / "bad_row.csv", skip_bad_rows=True)


def test_a_result_its_rows_and_its_progress(drivers):
    seen = []
    result = fjscore.solve(
        drivers,
        algorithm="zhou-greedy",
        time_limit=None,
        seed=1,
        parameters={},
        node_limit=100,
        stop=threading.Event(),
        on_progress=seen.append,
    )
    assert isinstance(result, fjscore.Result)
    assert_has(result, "status objective_name objective bound gap algorithm seconds note")
    assert_has(result, "stopped_by schedule trace")
    assert_has(result.trace, "steps nodes counts node_count best_node estimates stages moves")
    assert_has(seen[-1], "seconds incumbent bound node_count activity steps objective_name")
    assert (result.algorithm, result.objective_name, result.objective) == ("zhou-greedy", "cost", 4)
    assert len(result.schedule) == 8
    for row in result.schedule:
        job, machine, unit, start, end = row
        assert (row.job, row.machine, row.unit, row.start, row.end) == tuple(row)
        assert (machine, start, end) == ("Driver", 3 * int(job[1:]), start + 4) and unit >= 1
    assert json.loads(json.dumps(result.to_dict()))["objective"] == 4


def test_a_verdict_and_its_violations(drivers):
    schedule = fjscore.solve(drivers, "zhou-greedy").schedule
    verdict = fjscore.check(drivers, schedule)
    assert (verdict.valid, verdict.objective, verdict.objective_name) == (True, 4, "cost")
    assert not verdict.violations
    tighter = fjscore.to_dict(drivers) | {"machines": [{"id": "Driver", "spread_time": 5}]}
    verdict = fjscore.check(fjscore.from_dict(tighter), schedule)
    violation = verdict.violations[0]
    assert not verdict.valid and violation.rule == "spread_time"
    assert isinstance(violation.message, str) and violation.jobs[0].startswith("J")


def test_an_algorithm_and_its_parameters(drivers):
    found = fjscore.algorithms(drivers)
    for algorithm in found:
        assert_has(algorithm, "name title exact parameters problems citation explanation")
        assert algorithm.why_not(drivers) is None
    parameter = next(p for algorithm in found for p in algorithm.parameters)
    assert_has(parameter, "name title default help low high choices")


def test_the_first_example_of_the_docs():
    instance = fjscore.read(ROOT / "sample_data" / "cabin_bookings.csv", machines=5)
    result = fjscore.solve(instance, time_limit=10)
    assert [result.status, result.objective, result.bound] == PINS["cabins"]["answer"]
    assert instance.problem == "operational"
    assert instance.time_scale.instant(1754006400) == PINS["cabins"]["instant"]
    assert all(instance.time_scale.instant(row.start)[:4] == "2025" for row in result.schedule)


@pytest.mark.parametrize(
    ("sample", "algorithm", "parameters"),
    [
        ("thesis_example_3", "spread-bb", {"idle_gap": False, "flow_bound": True}),
        ("thesis_example_4", "general-bb", {"exchange": False, "flow_bound": True}),
        ("bakery", "filtered-beam", {"filter_width": 5, "beam_width": 5}),
    ],
)
def test_the_traces_that_the_docs_show(sample, algorithm, parameters):
    instance = fjscore.read(ROOT / "sample_data" / f"{sample}.json")
    trace = fjscore.solve(instance, algorithm, parameters=parameters).trace
    assert sum(trace.by_outcome().values()) == trace.node_count > 0
    assert_has(trace.steps[0], "seconds incumbent bound")
    assert_has(trace.nodes[0], "id parent depth decision bound outcome incumbent rows rows_replace")
    trace.partial_schedule(0)
    if algorithm.endswith("-bb"):
        assert_has(trace.estimates[0], "name value is_bound pieces")


def test_planning_day_by_day():
    # The docs show these two paths, so they stay importable wherever the code moves.
    from fjscore.generate.fisher_thompson import ft06
    from fjscore.job_shop.day_by_day import plan_days

    assert_keeps(fjscore.to_dict(ft06()), PINS["ft06"])
    job = {"id": "A", "operations": [{"machine": "M", "duration": 5}]}
    orders = fjscore.from_dict(
        {"format": 1, "problem": "job-shop", "machines": [{"id": "M"}], "jobs": [job]}
    )
    days = plan_days([orders] * 2, day_length=3)
    assert [(day.number, day.makespan, day.backlog) for day in days] == [(1, 5, 0), (2, 7, 2)]


@pytest.mark.parametrize("path", sorted(FILES.glob("*.instance.json")), ids=lambda path: path.name)
def test_an_instance_opens_whole(path):
    for instance in (fjscore.read(path), fjscore.from_dict(load(path))):
        assert_keeps(fjscore.to_dict(instance), load(path))
