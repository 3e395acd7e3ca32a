import pytest

import fjscore
from dashboard.problems.fixed.draft import FixedDraft
from dashboard.problems.fixed.tables import LISTS, TYPE, rows_of, with_rows
from dashboard.widgets.grid import edited
from fjscore.model import Break, FixedInstance, Job, Jobs, Machine
from fjscore.rules import rules_of
from fjscore.rules.variants import VARIANTS, variant_of
from sample_data import SAMPLES
from tests.support.instances import RULES, random_instance
from tests.support.real_rules import real_instance

GRIDS = ("Jobs", "Machines", *LISTS)
ODD_NAMES = ("a, b", ' "c"', "(none)", "d: 1", "007")
INSTANCES = [
    *(instance for s in SAMPLES.values() if isinstance(instance := s.load(), FixedInstance)),
    *(fjscore.from_dict(random_instance(seed, rules=RULES)) for seed in range(8)),
    *(fjscore.from_dict(real_instance(seed)) for seed in range(30)),
    FixedInstance(
        "operational",
        Jobs.of(
            [
                Job("NA", 0, 1, 0, eligible=ODD_NAMES, weights=dict.fromkeys(ODD_NAMES, 0.1)),
                Job("=1+1", -5, 0, eligible=(), weights={}),
            ]
        ),
        tuple(Machine(name, count=0, groups=()) for name in ODD_NAMES),
    ),
]


@pytest.fixture
def draft():
    return FixedDraft(SAMPLES["tour-guides"].load())


def changed(draft, grid, row, cells):
    edits = {"edited_rows": {row: cells}, "added_rows": [], "deleted_rows": []}
    draft.edit(grid, edited(draft.rows(grid), edits))


@pytest.mark.parametrize("instance", INSTANCES)
def test_the_grids_read_back_what_they_show(instance):
    grids = {grid: rows_of(instance, grid) for grid in GRIDS}
    assert with_rows(instance, grids) == instance
    for grid, rows in grids.items():
        assert with_rows(instance, {grid: rows}) == instance


@pytest.mark.parametrize("instance", INSTANCES)
def test_a_rule_switched_off_and_on_loses_nothing(instance):
    draft = FixedDraft(instance)
    for rule in rules_of(instance):
        draft.switch(rule, False)
        gone = {rule, "base"} if rule == "travel" else {rule}
        assert rules_of(draft.instance) == draft.on == rules_of(instance) - gone
        for grid in GRIDS:
            draft.edit(grid, draft.rows(grid))
        draft.switch(rule, True)
        assert draft.instance == instance


@pytest.mark.parametrize("name", VARIANTS)
def test_each_variant_is_recognised_once_chosen(name):
    draft = FixedDraft(fjscore.from_dict(random_instance(1, "operational", RULES)))
    draft.set_variant(name)
    assert variant_of(draft.instance.problem, rules_of(draft.instance)).name == name


def test_least_cost_lifts_the_count_and_most_value_restores_it(draft):
    before = draft.instance
    draft.set_goal("tactical")
    assert draft.instance.machines[0].count is None
    draft.set_goal("operational")
    assert draft.instance == before


def test_a_new_limit_fits_every_job():
    draft = FixedDraft(SAMPLES["hotel-rooms"].load())
    draft.switch("working_time", True)
    assert draft.common("working_time") >= (draft.full.jobs.end - draft.full.jobs.start).max()


def test_a_length_that_cannot_be_read_changes_nothing(draft):
    draft.type_length("working_time", "7.5h")
    draft.type_length("working_time", "long")
    assert draft.instance.machines[0].working_time == 27_000
    assert "long" in draft.complaints["working_time"]


def test_a_faulty_edit_is_kept_until_it_is_mended(draft):
    before = draft.instance
    changed(draft, "Jobs", 1, {"Start": "soon", "Weight": 77})
    assert draft.error.startswith("Jobs, row 2 (T2), column Start:")
    assert draft.instance == before
    changed(draft, "Jobs", 1, {"Start": "08:10"})
    assert (draft.error, draft.instance.jobs[1].start, draft.instance.jobs[1].weight) == (
        "",
        8 * 3600 + 600,
        77,
    )


def test_a_fault_in_one_grid_can_be_mended_in_the_other(draft):
    changed(draft, "Jobs", 0, {"May run on": "Ann"})
    assert "unknown machine 'Ann'" in draft.error
    changed(draft, "Machines", 0, {"Machine type": "Ann"})
    assert draft.instance.jobs[0].eligible == ("Ann",)


def test_rows_are_added_and_deleted(draft):
    added = [{"Job": "new", "Start": "23:00", "End": "25:10"}, {}]
    edits = {"edited_rows": {}, "added_rows": added, "deleted_rows": [0, 1]}
    draft.edit("Jobs", edited(draft.rows("Jobs"), edits))
    jobs = draft.instance.jobs
    assert (len(jobs), jobs[0].id, jobs[46]) == (47, "T3", Job("new", 82_800, 90_600))


def test_breaks_outlast_a_renaming_and_reach_a_new_type(draft):
    draft.switch("breaks", True)
    draft.edit("Machines", [draft.rows("Machines")[0] | {TYPE: "Ann"}, {TYPE: "Bo"}])
    usual = Break(1800, 16_200)
    assert [(m.id, m.breaks) for m in draft.instance.machines] == [
        ("Ann", (usual,)),
        ("Bo", (usual,)),
    ]
    draft.edit("Breaks", [*draft.rows("Breaks"), {TYPE: "Bob", "Length": "1h"}])
    assert draft.error.startswith("Breaks, row 2 (Bob), column Machine type: there is no type")
    changed(draft, "Breaks", 1, {TYPE: "Bo", "Spread time": "6h"})
    assert [m.breaks for m in draft.instance.machines] == [
        (usual,),
        (usual, Break(3600, None, 21_600)),
    ]


def test_travel_times_typed_before_the_places_wait_for_them(draft):
    draft.switch("base", True)
    assert {"base", "travel"} <= draft.on
    draft.edit("Travel times", [{"From": "Gate", "To": "Tower"}])
    assert draft.error == "Travel times, row 1: fill in Time."
    changed(draft, "Travel times", 0, {"Time": "5m"})
    assert "no job has a from and a to" in draft.error
    draft.edit("Jobs", [row | {"From": "Tower", "To": "Gate"} for row in draft.rows("Jobs")])
    assert draft.instance.travel == (("Gate", "Tower", 300, 0),)
