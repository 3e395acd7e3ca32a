"""The planner's questions under travel, bases, breaks, capacity, needs and preferences."""

from dataclasses import replace

import pytest

import fjscore
from fjscore.charts.planning.explanations import sweep_in_words
from fjscore.explain.budget import Budget
from fjscore.explain.conflict import find_conflict
from fjscore.explain.overrides import Override, are_met, without_excluded
from fjscore.explain.peak import busiest, why_so_many
from fjscore.explain.quantities import quantities_of
from fjscore.explain.rejection import blockers, blockers_in_words
from fjscore.explain.review import review
from fjscore.explain.sensitivity import sweep, usual_settings
from fjscore.explain.serving import serving_all
from fjscore.explain.what_if import what_if
from fjscore.explain.words import effect, knock_on
from fjscore.formats.schedules.schedule_table import Claim
from fjscore.model import Row, Schedule
from fjscore.model.fixed import PREFERENCES
from fjscore.rules import with_only
from tests.support.answers import assert_proved
from tests.support.overrides import drawn, random_overrides, real_optimum_with
from tests.support.real_rules import best_and_preferred, real_instance, real_optimum


def ferried(problem, **machine):
    """Only the worthless job B gets a machine from where A ends to where C starts."""
    jobs = [("A", 0, 2, 5, "P", "P"), ("B", 2, 4, -1, "P", "Q"), ("C", 4, 6, 0.5, "Q", "Q")]
    keys = ("id", "start", "end", "weight", "from", "to")
    data = {"format": 1, "problem": problem, "machines": [{"id": "M", **machine}]}
    return fjscore.from_dict(data | {"jobs": [dict(zip(keys, job, strict=True)) for job in jobs]})


def ask(instance, *overrides):
    before = fjscore.solve(instance)
    outcome = what_if(instance, before, overrides, Budget(60))
    return outcome, f"{effect(instance, before, outcome)} {knock_on(instance, before, outcome)}"


def can_serve(instance, jobs, rules, pins=()):
    data = fjscore.to_dict(with_only(serving_all(instance), set(rules)))
    plenty = sum(job.get("needs", 1) for job in data["jobs"]) + 3
    data["machines"] = [{"count": plenty} | machine for machine in data["machines"]]
    asked = [*(Override("require", job) for job in jobs), *pins]
    return real_optimum_with(data | {"problem": "operational"}, asked) is not None


def test_what_ifs_match_brute_force():
    seen = set()
    for seed in range(70):
        data = drawn(seed, most_jobs=5)
        if seed % 4 == 0 and data["problem"] == "operational":
            data["jobs"][0]["weight"] = -2.5
        if seed % 3 == 0:
            data["prefer"] = PREFERENCES[seed // 3 % 3]
        instance, overrides = fjscore.from_dict(data), random_overrides(data, seed)[: 1 + seed % 3]
        outcome, _ = ask(instance, *overrides)
        rest, best = without_excluded(instance, overrides), real_optimum_with(data, overrides)
        assert_proved(rest, outcome.result, best)
        seen.add((instance.problem, outcome.result.status))
        if conflict := outcome.conflict:
            assert not can_serve(rest, conflict.jobs, conflict.rules, conflict.pins), seed
            continue
        assert are_met(overrides, outcome.result.schedule)
        figure = outcome.result.preferred
        if figure and figure.proved and all(own.kind == "exclude" for own in overrides):
            assert figure.value == best_and_preferred(fjscore.to_dict(rest), figure.name)[1], seed
    assert len(seen) == 4


def test_a_required_job_may_bring_in_one_that_carries_the_machine():
    instance = ferried("operational")
    _, told = ask(instance, Override("require", "C"), Override("require", "A"))
    assert told == "The value falls by 0.5, from 5 to 4.5. Proved best. It makes room for B."


def test_leaving_a_job_out_may_cost_a_machine_or_the_plan():
    assert ask(ferried("tactical"), Override("exclude", "B"))[1].startswith("The cost rises by 1")
    _, told = ask(ferried("tactical", count=1), Override("exclude", "B"))
    assert "A and C cannot both be served, given the travel between places and the number" in told


def test_a_conflict_holds_whichever_other_jobs_are_served_and_nothing_in_it_is_spare():
    named = set()
    for seed in range(50):
        data = drawn(seed, "tactical", most_jobs=5)
        for machine in data["machines"]:
            machine.setdefault("count", 1 + seed % 3)
        if real_optimum(data) is not None:
            continue
        instance = fjscore.from_dict(data)
        conflict = find_conflict(instance, fjscore.solve(instance), Budget(60))
        jobs, rules = set(conflict.jobs), set(conflict.rules)
        assert conflict.minimal and not can_serve(instance, jobs, rules), seed
        real = rules | {"needs"}
        assert not can_serve(instance, jobs, real), seed
        assert all(can_serve(instance, jobs - {job}, real) for job in jobs), seed
        assert all(can_serve(instance, jobs, (real - {rule})) for rule in rules), seed
        named |= rules
    assert named >= {"travel", "base", "needs", "fleet"}


def test_a_best_plan_has_no_room_for_a_rejected_job_and_blockers_agree_with_the_validator():
    seen = set()
    for seed in range(90):
        instance = fjscore.from_dict(real_instance(seed, "operational"))
        instance = replace(instance, machines=tuple(replace(m, count=1) for m in instance.machines))
        result = fjscore.solve(instance)
        for job in (job for job in instance.jobs if job.id not in result.schedule.job):
            found = blockers(instance, result.schedule, job)
            assert "not yet found" not in blockers_in_words(found, job.needs), seed
            for blocker in found:
                row = Row(job.id, blocker.machine, 1, job.start, job.end)
                verdict = fjscore.check(instance, Schedule.of([*result.schedule, row]))
                broken = {fault.rule for fault in verdict.violations} - {"needs"}
                assert bool(broken) != (blocker.rule in ("free", "worthless", "unprofitable"))
                seen.add(blocker.rule)
    assert seen >= {"travel", "base", "capacity", "free", "unprofitable"}


def test_a_job_that_does_not_pay_for_its_legs_or_lacks_machines():
    job = {"id": "A", "start": 5, "end": 9, "weight": 3, "from": "P", "to": "Home", "needs": 2}
    data = {"format": 1, "problem": "operational", "jobs": [job]}
    data["travel"] = [{"from": "Home", "to": "P", "time": 1, "cost": 1.6}]

    def found(count):
        machines = [{"id": "M", "base": "Home", "count": count}]
        instance = fjscore.from_dict(data | {"machines": machines})
        return blockers(instance, Schedule.of(), instance.jobs[0])

    assert (
        found(5)[0].reason == "It is worth 3, and the travel for it would cost at least 3.2 in all."
    )
    assert blockers_in_words(found(1), 2) == (
        "It needs 2 machines at once. The one machine has room for it."
    )


def test_the_peak_counts_needs_and_separate_groups_and_empty_running():
    for seed in range(20):
        data = real_instance(seed, "tactical", ["needs"], [], most_jobs=5)
        data["machines"] = [{"id": "M"}]
        assert busiest(fjscore.from_dict(data)).machines == real_optimum(data)

    def told(jobs, machines, **more):
        data = {"format": 1, "problem": "tactical", "jobs": jobs, "machines": machines}
        instance = fjscore.from_dict(data | more)
        return why_so_many(instance, fjscore.solve(instance).schedule)

    a, b = {"id": "A", "start": 0, "end": 2}, {"id": "B", "start": 2, "end": 4}
    machines = [{"id": group, "groups": [group]} for group in "xy"]
    assert told([a | {"group": "x", "needs": 2}, b | {"group": "y"}], machines) == (
        "At 0, A needs 2 machines, so no plan can do with fewer than 2 machines. The groups share "
        "no machines, and their own peaks add up to 3."
    )
    ends, leg = {"from": "P", "to": "Q"}, {"from": "Q", "to": "P", "time": 1}
    assert told([a | ends, b | ends], [{"id": "M", "base": "P"}], travel=[leg]).endswith(
        "must also mind travel and the bases. At 2 it has 2 at work, 1 of them running empty."
    )


@pytest.mark.parametrize("quantity", ["count", "break_length", "break_after"])
def test_sweeps_match_brute_force(quantity):
    for seed in range(3):
        data = real_instance(seed, None, ["travel", "base", "breaks", "needs"], [], True, 4)
        data["machines"] = [data["machines"][0]]
        data["machines"][0]["breaks"] = [entry := {"length": 2, "working_time": 9}]
        instance = fjscore.from_dict(data)
        settings = usual_settings(instance, quantity, None)[::2]
        found = sweep(instance, quantity, None, settings, Budget(60))
        if found.measure == "jobs":
            data["problem"] = "operational"
            data["jobs"] = [job | {"weight": 1} for job in data["jobs"]]
            data["travel"] = [leg | {"cost": 0} for leg in data["travel"]]
        key = {"break_length": "length", "break_after": "working_time"}.get(quantity, quantity)
        for setting, status, objective, _ in found.points:
            (data["machines"][0] if quantity == "count" else entry)[key] = setting
            assert objective == real_optimum(data)
            assert status == ("infeasible" if objective is None else "optimal")


def test_more_speed_and_shorter_breaks_help():
    places = [{"id": "P", "lat": 0, "lon": 0}, {"id": "Q", "lat": 0, "lon": 0.2}]  # 22 km apart
    jobs = [
        {"id": name, "start": start, "end": start + 3600, "from": "P", "to": "Q"}
        for name, start in (("A", 0), ("B", 7200))
    ]
    machine = {"id": "M", "count": 1, "breaks": [{"length": 300, "working_time": 7200}]}
    data = {"format": 1, "problem": "tactical", "jobs": jobs, "machines": [machine], "speed": 30}
    instance = fjscore.from_dict(data | {"places": places, "time_scale": {"kind": "clock"}})
    assert quantities_of(instance)[3:] == ["break_length", "break_after", "speed"]

    def told(quantity, *settings):
        return sweep_in_words(instance, sweep(instance, quantity, None, settings, Budget(60)))

    assert told("speed", 20, 30).startswith("With 20 km/h or less, no plan serves every job.")
    assert told("break_length", 60, 600, 1200, 1800) == (
        "With 20 min or more, no plan serves every job. From 10 min to 1 min, less does not help."
    )
    with pytest.raises(fjscore.InputError, match="no 'rest' to vary"):
        told("rest", 5)


def test_ones_own_schedule_is_compared_in_the_preferred_figure_too():
    instance = replace(ferried("tactical"), prefer="even-work")
    rows = (Row(job.id, "M", 1 + (job.id == "C"), job.start, job.end) for job in instance.jobs)
    found = review(instance, Claim(Schedule.of(rows)), fjscore.solve(instance))
    assert found.standing.endswith("most and the least work is 2, against 0 in the answer.")
