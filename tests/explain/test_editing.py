import random
from itertools import permutations

import pytest

import fjscore
from fjscore.explain.budget import Budget, solve_here
from fjscore.explain.duties import units_by_job
from fjscore.explain.editing import (
    NEW_MACHINE,
    EditedPlan,
    Takers,
    judge,
    lock_job,
    lock_machine,
    move,
    reorder,
    repair,
    swap_tails,
)
from fjscore.explain.editing.sequencer import Sequencer
from fjscore.explain.overrides import Override, are_met
from fjscore.model import Schedule
from sample_data import SAMPLES
from tests.support.answers import assert_proved
from tests.support.overrides import drawn, real_optimum_with


def solved(instance):
    answer = fjscore.solve(instance)
    return instance, answer, EditedPlan(answer.schedule)


def fixed(jobs, problem="operational", count=2):
    entries = [dict(zip(("id", "start", "end", "weight"), job, strict=False)) for job in jobs]
    machines = [{"id": "Van", "count": count}]
    return solved(
        fjscore.from_dict({"format": 1, "problem": problem, "machines": machines, "jobs": entries})
    )


def unit_of(plan, job):
    return min(units_by_job(plan.schedule)[job])


def plans(seeds, most_jobs):
    for seed in range(seeds):
        data = drawn(seed, most_jobs=most_jobs)
        instance, answer, plan = solved(fjscore.from_dict(data))
        if answer.objective is not None:
            yield random.Random(seed), data, instance, answer, plan


def test_the_machines_that_are_marked_are_those_on_which_a_drop_is_valid():
    rules, left_behind = set(), 0
    for _, _, instance, answer, plan in plans(60, 7):
        takers, units = Takers(instance, plan), units_by_job(plan.schedule)
        for job in instance.jobs:
            source = min(units.get(job.id, [None]))
            choices = takers.of(job.id, source)
            left_behind += bool(choices.left_behind)
            for taker in (own for own in choices.takers if own.rule != "has_it"):
                moved = move(instance, plan, job.id, taker[:2], source)
                broken = {fault.rule for fault in judge(instance, moved, answer).faults}
                assert bool(broken - {"needs"}) == bool(taker.rule or choices.left_behind)
                rules.add(taker.rule)
    assert left_behind and rules >= {"", "overlap", "travel", "base", "capacity"}


def test_a_drop_is_answered_with_its_value_or_with_the_rule():
    instance, answer, plan = fixed([("A", 0, 5, 9), ("B", 0, 4, 3), ("C", 1, 3, 1)])
    assert judge(instance, plan, answer).sentence == "The value is 12. Proved best."
    clash = move(instance, plan, "C", van := unit_of(plan, "B"))
    assert judge(instance, clash, answer).sentence == f"Jobs 'B' and 'C' overlap on 'Van {van[1]}'."
    mended = judge(instance, move(instance, clash, "B", None), answer)
    assert mended.sentence == "The value is 10, which is 2 (16.67%) below the best possible, 12."
    repaired = repair(instance, clash, answer, Budget(60))
    assert repaired.sentence == (
        "2 of 3 jobs accepted, worth 10. Proved best with these locks. It displaces B."
    )
    both = repair(instance, lock_job(instance, clash, "B"), answer, Budget(60))
    assert "B and C cannot both be served, given that B is pinned" in both.sentence
    with pytest.raises(fjscore.InputError, match="is locked, but its duty breaks a rule"):
        repair(instance, lock_machine(instance, clash, van), answer, Budget(60))


def test_a_new_machine_and_a_swap_of_tails():
    jobs = [(f"{name}{k}", 5 * k, 5 * k + 4) for k in range(4) for name in "AB"]
    instance, answer, plan = fixed(jobs, "tactical", count=3)
    third = move(instance, plan, "A1", ("Van", NEW_MACHINE))
    assert unit_of(third, "A1") == ("Van", 3) and judge(instance, third, answer).objective == 3
    assert repair(instance, third, answer, Budget(60)).result.objective == 2
    with pytest.raises(fjscore.InputError, match="number 4: that type has 3"):
        move(instance, third, "A2", ("Van", NEW_MACHINE))
    swapped = swap_tails(instance, plan, ("Van", 1), ("Van", 2), 10)
    changed = {job for job, *_ in jobs if unit_of(plan, job) != unit_of(swapped, job)}
    assert changed == {"A2", "B2", "A3", "B3"} and judge(instance, swapped, answer).gap == 0
    assert swapped.locks.jobs == {"A1", "B1", "A2", "B2"}
    assert repair(instance, swapped, answer, Budget(60)).changes == ()


def test_repair_matches_brute_force():
    statuses = set()
    for rng, data, instance, answer, plan in plans(70, 5):
        for _ in range(rng.randint(1, 2)):
            job = rng.choice(data["jobs"])["id"]
            source = min(units_by_job(plan.schedule).get(job, [None]))
            takers = Takers(instance, plan).of(job, source).takers
            to = rng.choice([None, *(own[:2] for own in takers if own.rule != "has_it")])
            plan = move(instance, plan, job, to, source)
        plan = lock_job(instance, plan, rng.choice(data["jobs"])["id"], rng.random() < 0.4)
        duties = {}
        for row in plan.schedule:
            duties.setdefault(row[1:3], []).append(row)
        for unit, rows in duties.items():
            faults = {fault.rule for fault in fjscore.check(instance, Schedule.of(rows)).violations}
            if faults <= {"needs", "unserved_job"} and rng.random() < 0.3:
                plan = lock_machine(instance, plan, unit)
        held = {unit: {row.job for row in duties[unit]} for unit in plan.locks.machines}
        locks = [Override("pin", job, *unit) for job, unit in plan.locks.rows]
        locks += [Override("exclude", job) for job in plan.locks.rejected]
        locks += [Override("pin", job, *unit) for unit, jobs in held.items() for job in jobs]
        repaired = repair(instance, plan, answer, Budget(60))
        assert_proved(instance, repaired.result, real_optimum_with(data, set(locks), held))
        assert are_met(locks, repaired.plan.schedule)
        statuses.add((repaired.result.status, bool(held)))
    assert len(statuses) == 4


def test_on_a_large_plan_repair_solves_only_a_few_duties():
    rng, sizes = random.Random(1), []
    starts = [rng.randint(0, 200) for _ in range(300)]
    jobs = [(f"J{k}", start, start + rng.randint(10, 30)) for k, start in enumerate(starts)]
    instance, answer, plan = fixed(jobs, "tactical", count=100)
    busy = next(own for own in Takers(instance, plan).of("J0").takers if own.rule == "overlap")

    def counting(part, seconds, enough):
        sizes.append(len(part.jobs))
        return solve_here(part, seconds, enough)

    repaired = repair(instance, move(instance, plan, "J0", busy[:2]), answer, Budget(60, counting))
    assert (repaired.result.status, repaired.result.objective) == ("optimal", answer.objective)
    assert unit_of(repaired.plan, "J0") == busy[:2]
    assert max(sizes) < 100 and len(repaired.changes) < 20


@pytest.mark.parametrize("key", ["bakery", "kiln", "print-shop"])
def test_a_reordered_operation_keeps_its_place_through_repair(key):
    instance, answer, plan = solved(SAMPLES[key].load())
    sequencer, rng, blocked = Sequencer(instance, plan.schedule), random.Random(key), 0
    orders = sequencer.orders_of(plan.schedule)
    assert judge(instance, EditedPlan(sequencer.timed(orders).schedule), answer).gap == 0
    for _ in range(6):
        machine = rng.choice(sorted(orders))
        (job, step), place = rng.choice(orders[machine]), rng.randrange(len(orders[machine]))
        moved = reorder(instance, plan, job, place, step)
        verdict, repaired = (
            judge(instance, moved, answer),
            repair(instance, moved, answer, Budget(9)),
        )
        assert verdict.valid == (moved.blocked is None)
        blocked += not verdict.valid
        if repaired.result.objective is None:
            assert moved.blocked
            continue
        after = judge(instance, repaired.plan, answer)
        assert sequencer.orders_of(repaired.plan.schedule)[machine][place] == (job, step)
        assert after.valid and (repaired.result.status == "optimal") == (after.gap == 0)
        if verdict.valid and verdict.objective_name == after.objective_name:
            assert after.objective <= verdict.objective
    assert blocked or key != "print-shop"


def test_repair_makes_way_for_a_job_that_was_dropped_ahead_of_those_it_follows():
    jobs = [{"id": name, "duration": 2, "tail": 10 - 2 * k} for k, name in enumerate("VWXYZ")]
    links = [{"before": name, "after": "Z"} for name in "XY"]
    data = {"format": 1, "problem": "one-machine", "jobs": jobs, "precedences": links}
    instance, answer, plan = solved(fjscore.from_dict(data))
    moved = reorder(instance, plan, "Z", 2)
    assert moved.schedule == plan.schedule
    assert "'Z' would start before" in judge(instance, moved, answer).sentence
    repaired = repair(instance, moved, answer, Budget(9))
    tails = {job["id"]: job["tail"] for job in jobs}
    orders = (own for own in permutations("VWXYZ") if own[2] == "Z" and set(own[:2]) == set("XY"))
    best = min(max(2 * at + tails[job] for at, job in enumerate(own, 1)) for own in orders)
    assert (repaired.result.objective, repaired.result.status) == (best, "feasible")
    first = reorder(instance, plan, "Z", 0)
    assert repair(instance, first, answer, Budget(9)).plan == first


def test_changes_that_name_nothing_real_are_refused():
    instance, _, plan = fixed([("A", 0, 5)])
    kiln, _, firings = solved(SAMPLES["kiln"].load())
    for change, message in (
        (lambda: move(instance, plan, "Z", None), "no job 'Z'"),
        (lambda: move(instance, plan, "A", ("Bus", 1)), "no machine type 'Bus'"),
        (lambda: move(instance, plan, "A", ("Van", 1), ("Van", 2)), "is not on"),
        (lambda: swap_tails(instance, plan, ("Van", 1), ("Van", 1), 0), "two different"),
        (lambda: reorder(kiln, firings, kiln.jobs[0].id, 8), "no place 9"),
        (lambda: reorder(kiln, firings, kiln.jobs[0].id, 0, step=1), "no operation 2"),
    ):
        with pytest.raises(fjscore.InputError, match=message):
            change()
