import threading
from dataclasses import replace

import fjscore
from fjscore.explain.budget import Budget
from fjscore.explain.conflict import find_conflict
from fjscore.explain.overrides import with_jobs
from fjscore.explain.peak import busiest, why_so_many
from fjscore.explain.rejection import blockers, blockers_in_words
from fjscore.explain.sensitivity import sweep, usual_settings
from fjscore.explain.words import conflict_in_words
from fjscore.model import Row, Schedule
from fjscore.rules import with_only
from sample_data import SAMPLES, TABLES
from tests.support.brute_force import optimum
from tests.support.instances import random_instance


def test_a_conflict_is_impossible_and_nothing_in_it_is_spare():
    def possible(instance, jobs, rules):
        return optimum(fjscore.to_dict(with_only(with_jobs(instance, jobs), rules))) is not None

    sizes = set()
    for seed in range(150):
        data = random_instance(seed, "tactical", most_jobs=8)
        for machine in data["machines"]:
            machine.setdefault("count", 1)
        if optimum(data) is not None:
            continue
        instance = fjscore.from_dict(data)
        conflict = find_conflict(instance, fjscore.solve(instance), Budget(60))
        jobs, rules = set(conflict.jobs), set(conflict.rules)
        assert conflict.minimal and not possible(instance, jobs, rules)
        assert all(possible(instance, jobs - {job}, rules) for job in jobs)
        assert all(possible(instance, jobs, rules - {rule}) for rule in rules)
        sizes.add(len(jobs))
    assert sizes >= {1, 2, 3, 4}


def test_a_conflict_in_words_owns_up_when_time_ran_out():
    instance = fjscore.read(TABLES[0], problem="tactical", machines=2)
    result, stop = fjscore.solve(instance), threading.Event()
    told = conflict_in_words(instance, find_conflict(instance, result, Budget(60)))
    assert "cannot all be served, given the number of machines (2). Take away any one" in told
    stop.set()
    conflict = find_conflict(instance, result, Budget(60, stop=stop))
    assert len(conflict.jobs) == len(instance.jobs)
    assert "Time ran out" in conflict_in_words(instance, conflict)
    assert find_conflict(instance, replace(result, status="unknown"), Budget(60)) is None


def test_deadlines_that_cannot_all_be_met():
    jobs = [
        {"id": "A", "duration": 4, "release": 2, "deadline": 7},
        {"id": "B", "duration": 3, "release": 2, "deadline": 8},
        {"id": "C", "duration": 2, "deadline": 30},
    ]
    data = {"format": 1, "problem": "one-machine", "jobs": jobs, "unavailable": [[20, 22]]}
    instance = fjscore.from_dict(data)
    conflict = find_conflict(instance, fjscore.solve(instance), Budget(60))
    assert conflict == (("A", "B"), ("deadline", "release"), (), True)


def test_each_blocker_is_what_the_validator_finds():
    seen = set()
    for seed in range(80):
        instance = fjscore.from_dict(random_instance(seed, "operational"))
        instance = replace(instance, machines=tuple(replace(m, count=1) for m in instance.machines))
        schedule = fjscore.solve(instance).schedule
        for job in (job for job in instance.jobs if job.id not in schedule.job):
            for blocker in blockers(instance, schedule, job):
                forced = Schedule.of(
                    [*schedule, Row(job.id, blocker.machine, 1, job.start, job.end)]
                )
                verdict = fjscore.check(instance, forced)
                broken = {v.rule.replace("availability", "available") for v in verdict.violations}
                assert blocker.rule.replace("weights", "eligibility") in broken | {"worthless"}
                seen.add(blocker.rule)
    assert len(seen) == 8


def test_blockers_in_words_count_idle_machines_without_listing_them():
    machines = [{"id": "Van", "count": 10**9, "groups": ["small"]}, {"id": "Bus", "count": 2}]
    jobs = [{"id": name, "start": 0, "end": 5, "group": "big"} for name in "ABC"]
    data = {"format": 1, "problem": "operational", "machines": machines, "jobs": jobs}
    instance = fjscore.from_dict(data)
    schedule = Schedule.of([Row("A", "Bus", 1, 0, 5), Row("B", "Bus", 2, 0, 5)])
    found = blockers(instance, schedule, instance.jobs[2])
    assert [(b.machine, b.jobs) for b in found] == [
        ("Every Van", ()),
        ("Bus 1", ("A",)),
        ("Bus 2", ("B",)),
    ]
    assert blockers_in_words(found).endswith("1,000,000,000 may not take it and 2 are busy then.")


def test_the_busiest_instant_forces_the_number_of_machines():
    for seed in range(30):
        data = random_instance(seed, "tactical", ["turnaround"] * (seed % 2))
        data["machines"] = [{"id": "M"}]
        assert len(busiest(fjscore.from_dict(data)).jobs) == optimum(data)

    def told(**rules):
        instance = fjscore.read(TABLES[0], **rules)
        return why_so_many(instance, fjscore.solve(instance).schedule)

    assert told().endswith("3 trips run at once, so no plan can do with fewer than 3 machines.")
    assert "a machine can work 3 h at most, which calls for" in told(working_time="3h")


def test_sweeps_match_brute_force():
    for seed in range(9):
        data = random_instance(seed, rules=["spread_time"], most_jobs=6)
        instance, quantity = (
            fjscore.from_dict(data),
            ("count", "working_time", "spread_time")[seed % 3],
        )
        found = sweep(
            instance, quantity, "M1", usual_settings(instance, quantity, "M1"), Budget(60)
        )
        if found.measure == "jobs":
            data["problem"] = "operational"
        for setting, status, objective, _ in found.points:
            data["machines"][0][quantity] = setting
            assert objective == optimum(data)
            assert status == ("infeasible" if objective is None else "optimal")


def test_usual_settings_are_round_and_hold_the_present_one():
    guides = SAMPLES["tour-guides"].load()
    assert usual_settings(guides, "count", None) == list(range(2, 11))
    assert usual_settings(guides, "working_time", None) == [3600 * h for h in range(3, 10)]
    shuttles = fjscore.read(TABLES[0])
    served = sweep(shuttles, "count", None, [2, 3], Budget(60))
    assert (
        served.measure == "jobs" and served.points[0].objective < served.points[1].objective == 35
    )
