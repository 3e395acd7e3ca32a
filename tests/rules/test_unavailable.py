"""Downtime of fixed-job machines, from file to chart."""

import random

import pytest

import fjscore
from dashboard.problems.fixed.draft import FixedDraft
from dashboard.state.links import link_of, open_link
from dashboard.state.workspace import Workspace
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.explain.budget import Budget
from fjscore.explain.conflict import find_conflict
from fjscore.explain.rejection import blockers, blockers_in_words
from fjscore.explain.words import conflict_in_words
from fjscore.formats.text.spells import parse_spells
from fjscore.model import Row, Schedule, TimeScale
from fjscore.study import Method, Solved, Study, read_study, study_bytes
from fjscore.study.report import run_report
from tests.formats.test_workbooks import saved
from tests.support.answers import assert_consistent, assert_proved
from tests.support.brute_force import optimum
from tests.support.instances import random_instance

HOUR = 3600
JOBS = "Job,Start,End\nA,08:00,10:00\nB,10:00,11:00\nC,11:00,12:00\n"


def van(problem="operational"):
    jobs = [
        {"id": name, "start": start * HOUR, "end": end * HOUR}
        for name, start, end in (("A", 8, 10), ("B", 10, 11), ("C", 11, 12))
    ]
    machines = [{"id": "Van", "unavailable": [[10 * HOUR, 11 * HOUR]]}]
    data = {"format": 1, "problem": problem, "machines": machines, "jobs": jobs}
    return fjscore.from_dict(data | {"time_scale": {"kind": "clock"}})


def test_every_algorithm_that_applies_agrees_with_brute_force():
    tried, changed = set(), 0
    for seed in range(90):
        rng, data = random.Random(seed), random_instance(seed, most_jobs=7)
        free, origin = optimum(data), rng.choice([0, 1_766_188_800])

        def spells(rng=rng):
            return [[b, b + rng.randint(0, 4)] for b in rng.sample(range(-2, 14), 2)]

        shared = spells()
        for machine in data["machines"]:
            own = shared if seed % 2 else spells()
            machine["unavailable"] = [[origin + time for time in spell] for spell in own]
            if "available" in machine:
                machine["available"] = [origin + time for time in machine["available"]]
        for job in data["jobs"]:
            job.update(start=origin + job["start"], end=origin + job["end"])
        instance, best = fjscore.from_dict(data), optimum(data)
        changed += best != free
        for algorithm in fjscore.algorithms(instance):
            expect = assert_proved if algorithm.exact else assert_consistent
            expect(instance, fjscore.solve(instance, algorithm.name), best)
            tried.add(algorithm.name)
    assert changed > 30
    assert {"auto", "mip", "cp-sat", "flow", "working-bb", "general-bb", "zhou-bp"} <= tried


def test_the_validator_names_the_job_and_the_spell_and_lets_jobs_touch_it():
    rows = (Row(job.id, "Van", 1, job.start, job.end) for job in van().jobs)
    (fault,) = fjscore.check(van(), Schedule.of(rows)).violations
    assert fault.message == "Job 'B' runs while 'Van' is unavailable, from 10:00 to 11:00."


def test_a_spell_that_ends_before_it_begins_is_refused():
    data = fjscore.to_dict(van())
    data["machines"][0]["unavailable"] = [[5, 4]]
    with pytest.raises(fjscore.InputError, match=r"Machine 'Van': the downtime \[5, 4\]"):
        fjscore.from_dict(data)


@pytest.mark.parametrize(
    "tables",
    [
        {"fleet": "Machine,Count,Unavailable\nVan,1,10:00-11:00\n"},
        {"fleet": "Machine,Count,Unavailable from,Unavailable to\nVan,1,10:00,11:00\n"},
        {"fleet": "Machine,Count,Not available from,Not available until\nVan,1,10:00,11:00\n"},
        {"fleet": "Machine,Unavailable from,Unavailable to\nVan,10:00,11:00\n"},
        {"fleet": "Machine,Count\nVan,1\n", "downtime": "Vehicle,From,To\nvan,10:00,11:00\n"},
        {"fleet": "Machine,Count\nVan,1\n", "x": "Down from,Down to\n10:00,11:00\n"},
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_tables_give_it_in_a_cell_in_two_columns_or_in_rows(tables, tmp_path):
    for name, text in {"jobs": JOBS, **tables}.items():
        (tmp_path / f"{name}.csv").write_text(text)
    extra = [tmp_path / f"{name}.csv" for name in tables]
    (machine,) = fjscore.read(tmp_path / "jobs.csv", extra=extra, problem="operational").machines
    assert (machine.id, machine.available) == ("Van", None)
    assert machine.unavailable == van().machines[0].unavailable


def test_a_sheet_of_downtime_is_found_and_an_unknown_machine_in_it_is_named(tmp_path):
    def read(name):
        sheets = {
            "Jobs": [line.split(",") for line in JOBS.split()],
            "Machines": [["Machine", "Count"], ["Van", 1]],
            "Maintenance": [["Machine", "From", "To"], [name, "10:00", "11:00"]],
        }
        (tmp_path / "plan.xlsx").write_bytes(saved(**sheets))
        return fjscore.read(tmp_path / "plan.xlsx")

    assert read("Van").machines[0].unavailable == van().machines[0].unavailable
    with pytest.raises(fjscore.InputError, match=r"(?s)'Maintenance'.*unknown machine 'Vna'"):
        read("Vna")


@pytest.mark.parametrize(
    ("sheets", "cause"),
    [
        ({"Maintenance": "Machine,From,To Van,10:00,11:00"}, "the plan has none of its machines"),
        ({"Absences": "Name,From,To Ann,2024-03-29,2024-04-01"}, "the jobs have no dates"),
        ({"Machines": "Machine,Count,Maintenance Van,2,2023-01-31"}, "the jobs have no dates"),
        (
            {"Machines": "Machine,Count,Down_from,Down_to Van,2,2023-01-30,2023-01-31"},
            "the jobs have no dates",
        ),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_downtime_that_is_not_about_the_plan_is_a_caveat_and_no_error(sheets, cause, tmp_path):
    texts = {"Jobs": JOBS, **sheets}
    rows = {name: [line.split(",") for line in text.split()] for name, text in texts.items()}
    (tmp_path / "plan.xlsx").write_bytes(saved(**rows))
    instance = fjscore.read(tmp_path / "plan.xlsx")
    assert instance.machines[0].unavailable == ()
    assert any(caveat.endswith(f"was not used, as {cause}.") for caveat in instance.caveats)


@pytest.mark.parametrize(
    ("kind", "text", "spells"),
    [
        ("number", "3-5, 8 to 9; -4--2", ((3, 5), (8, 9), (-4, -2))),
        ("clock", "9am–10:30", ((9 * HOUR, 37_800),)),
        ("datetime", "1970-01-02", ((24 * HOUR, 48 * HOUR),)),
        ("datetime", "1970-01-02 10:00-12:00", ((34 * HOUR, 36 * HOUR),)),
        ("datetime", "Jan 2, 1970 - Jan 3, 1970", ((24 * HOUR, 48 * HOUR),)),
    ],
)
def test_spells_as_people_type_them(kind, text, spells):
    assert parse_spells(text, TimeScale(kind)) == spells


@pytest.mark.parametrize(
    ("text", "cause"), [("22:00-06:00", "write 30:00"), ("10:00-11:00, noonish", "not a stretch")]
)
def test_a_spell_that_cannot_be_read_says_why(text, cause):
    with pytest.raises(fjscore.InputError, match=cause):
        parse_spells(text, TimeScale("clock"))


def test_explanations_name_it():
    instance = van()
    (blocker,) = found = blockers(instance, fjscore.solve(instance).schedule, instance.jobs[1])
    assert blocker.reason == "It is unavailable from 10:00 to 11:00."
    assert blockers_in_words(found) == "The one machine is unavailable then."
    instance = van("tactical")
    conflict = find_conflict(instance, fjscore.solve(instance), Budget(30))
    assert conflict_in_words(instance, conflict) == "B cannot be served, given the downtime."


def test_the_chart_the_report_and_the_study_carry_it():
    instance, method = van(), Method("auto", 1.0, 0, {})
    result = fjscore.solve(instance)
    layers = schedule_chart(instance, result.schedule).panels[0].layers
    (closed,) = (layer for layer in layers if layer.name == "Not available")
    assert (closed.left.tolist(), closed.right.tolist()) == ([10 * HOUR], [11 * HOUR])
    study = Study("Van", instance, method, answer=Solved(method, result))
    assert b"10:00 to 11:00" in run_report(study)
    assert read_study(study_bytes(study)).instance == instance


def test_the_grid_the_switch_and_the_link_carry_it():
    draft = FixedDraft(van())
    (row,) = draft.rows("Machines")
    draft.edit("Machines", [row | {"Unavailable": row["Unavailable"] + "; 13:00-14:00"}])
    assert draft.instance.machines[0].unavailable[1] == (13 * HOUR, 14 * HOUR)
    draft.switch("unavailable", False)
    assert draft.instance.machines[0].unavailable == ()

    work, query = Workspace(), {"sample": "thesis-example-2", "unavailable": "-3..2_5..6"}
    open_link(work, query)
    assert work.instance.machines[0].unavailable == ((-3, 2), (5, 6))
    assert link_of(work) == query
