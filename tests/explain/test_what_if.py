from dataclasses import replace

import pytest

import fjscore
from fjscore.explain.budget import Budget, solve_here
from fjscore.explain.overrides import Override, are_met, without_excluded
from fjscore.explain.what_if import what_if
from fjscore.explain.words import changes, effect, knock_on
from fjscore.model import Schedule
from tests.support.answers import assert_consistent, assert_proved
from tests.support.instances import random_instance
from tests.support.overrides import optimum_with, random_overrides


def fixed(jobs, machines=({"id": "M", "count": 2},), problem="operational", **more):
    entries = [dict(zip(("id", "start", "end", "weight"), job, strict=False)) for job in jobs]
    data = {"format": 1, "problem": problem, "machines": list(machines), "jobs": entries}
    return fjscore.from_dict(data | more)


def ask(instance, *overrides):
    before = fjscore.solve(instance)
    outcome = what_if(instance, before, overrides, Budget(60))
    return outcome, f"{effect(instance, before, outcome)} {knock_on(instance, before, outcome)}"


def test_what_ifs_match_brute_force():
    statuses = set()
    for seed in range(120):
        data = random_instance(seed, most_jobs=6)
        if seed % 4 == 0 and data["problem"] == "operational":
            data["jobs"][0]["weight"] = -2.5
        instance, overrides = fjscore.from_dict(data), random_overrides(data, seed)
        outcome, _ = ask(instance, *overrides)
        best = optimum_with(data, overrides)
        assert_proved(without_excluded(instance, overrides), outcome.result, best)
        statuses.add(outcome.result.status)
        if best is not None:
            assert are_met(overrides, outcome.result.schedule)
            continue
        jobs = [job for job in data["jobs"] if job["id"] in outcome.conflict.jobs]
        pins = {pin.job: pin for pin in outcome.conflict.pins}
        asked = [pins.get(job["id"], Override("require", job["id"])) for job in jobs]
        assert optimum_with(data | {"jobs": jobs}, asked) is None
    assert statuses == {"optimal", "infeasible"}


def test_a_search_cut_short_claims_no_more_than_it_proved():
    def hasty(instance, seconds, enough):
        """Settles whether the required jobs fit, but gives up on the rest."""
        result = solve_here(instance, seconds, enough)
        if not instance.maximise:
            return result
        nothing = {"status": "feasible", "objective": 0, "schedule": Schedule.of()}
        return replace(result, **nothing, bound=result.bound + 3, stopped_by="time_limit")

    statuses = set()
    for seed in range(25):
        data = random_instance(seed, "operational", most_jobs=6)
        instance, overrides = fjscore.from_dict(data), random_overrides(data, seed)
        result = what_if(instance, fjscore.solve(instance), overrides, Budget(60, hasty)).result
        assert_consistent(
            without_excluded(instance, overrides), result, optimum_with(data, overrides)
        )
        statuses.add(result.status)
    assert "feasible" in statuses


def test_with_no_time_nothing_is_claimed():
    instance = fixed([("A", 0, 5, 9), ("B", 0, 5, 8), ("C", 0, 5, 1)])
    before = fjscore.solve(instance)
    outcome = what_if(instance, before, [Override("require", "C")], Budget(0))
    assert outcome.result.status == "unknown"
    assert "though one may exist" in effect(instance, before, outcome)


def test_forcing_a_job_in_names_its_cost_and_what_it_displaces():
    instance = fixed([("A", 0, 5, 0.9), ("B", 0, 4, 0.3), ("C", 1, 3, 0.1), ("D", 6, 8, 1)])
    _, told = ask(instance, Override("require", "C"))
    assert told == "The value falls by 0.2, from 2.2 to 2. Proved best. It displaces B."


def test_ties_and_machines_are_settled_in_favour_of_the_plan_before():
    jobs = [(f"J{k}", 3 * (k // 4) + k % 2, 3 * (k // 4) + 3) for k in range(40)]
    instance = fixed(jobs, [{"id": "M", "count": 3, "working_time": 24}])
    before = fjscore.solve(instance)
    left_out = min(set(instance.jobs.id) - set(before.schedule.job))
    outcome = what_if(instance, before, [Override("require", left_out)], Budget(60))
    kinds = [change.kind for change in changes(instance, before.schedule, outcome.result.schedule)]
    assert (kinds.count("dropped"), kinds.count("added")) == (1, 1)


def test_a_pin_among_identical_machines_moves_only_what_it_must():
    instance = fixed([(f"{name}{k}", 5 * k, 5 * k + 4) for k in range(6) for name in "AB"])
    before = fjscore.solve(instance)
    other = next(row.unit for row in before.schedule if row.job == "B3")
    outcome = what_if(instance, before, [Override("pin", "A3", "M", other)], Budget(60))
    assert {c.job for c in changes(instance, before.schedule, outcome.result.schedule)} == {
        "A3",
        "B3",
    }


def test_pins_that_clash_are_named():
    instance = fixed([("A", 0, 5), ("B", 4, 9), ("C", 20, 22)])
    _, told = ask(instance, *(Override("pin", job, "M", 2) for job in "ABC"))
    assert "A and B cannot both be served, given that A is pinned to M 2 and that B is" in told


def test_any_problem_can_exclude_a_job():
    jobs = [{"id": "A", "duration": 4, "deadline": 4}, {"id": "B", "duration": 3, "deadline": 5}]
    links = [{"before": "A", "after": "B"}]
    data = {"format": 1, "problem": "one-machine", "jobs": jobs, "precedences": links}
    _, told = ask(fjscore.from_dict(data), Override("exclude", "A"))
    assert told.startswith("Now every deadline is met, with a finishing time of 3. Proved best.")
    jobs = [{"id": "A", "duration": 2}, {"id": "B", "duration": 2}]
    data = {
        "format": 1,
        "problem": "one-machine",
        "jobs": [*jobs, jobs[0] | {"id": "C", "release": 9}],
    }
    for name in "AB":
        _, told = ask(fjscore.from_dict(data), Override("exclude", name))
        assert told.endswith("stays at 11. Proved best. No other job is affected.")


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ([Override("require", "Z")], "not in the instance"),
        ([Override("require", "A"), Override("exclude", "A")], "two what-ifs"),
        ([Override("pin", "A", "N", 1)], "not a machine"),
        ([Override("pin", "A", "M", 3)], "no such machine"),
    ],
)
def test_bad_overrides_are_refused(overrides, message):
    with pytest.raises(fjscore.InputError, match=message):
        ask(fixed([("A", 0, 5)]), *overrides)


def test_weights_too_large_to_force_exactly_are_refused():
    instance = fixed([("A", 0, 5, 10**12), ("B", 0, 5, 10**12 - 1), ("C", 0, 5, 2)])
    outcome, _ = ask(instance, Override("exclude", "A"))
    assert outcome.result.objective == 10**12 + 1
    with pytest.raises(fjscore.InputError, match="too many digits"):
        ask(
            fixed([("A", 0, 5, 10**12), ("B", 0, 5, 10**12), ("C", 0, 5, 0.01)]),
            Override("require", "C"),
        )
