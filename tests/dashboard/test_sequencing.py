"""Editing the early/tardy, one-machine and job-shop problems."""

import re
from dataclasses import replace
from types import SimpleNamespace

import pytest

from dashboard.problems.sequencing.days import DaysRequest, verdict
from dashboard.problems.sequencing.draft import RULES, SequencingDraft
from dashboard.problems.sequencing.tables import GRIDS, rows_of, with_rows
from fjscore.model import JobShopInstance, TimeScale
from fjscore.model.shop import Operation, ShopJob, ShopMachine
from sample_data import SAMPLES

AWKWARD = ' a, "b": 1:30'
ODD_SHOP = JobShopInstance(
    (ShopJob(AWKWARD, (Operation(AWKWARD, 0),), deadline=0),), (ShopMachine(AWKWARD),)
)
INSTANCES = [*(SAMPLES[key].load() for key in ("bakery", "kiln", "print-shop")), ODD_SHOP]


@pytest.mark.parametrize(
    "scale", [TimeScale(), TimeScale("number", 2), TimeScale("clock"), TimeScale("datetime")]
)
@pytest.mark.parametrize("instance", INSTANCES)
def test_the_grids_give_back_the_instance(instance, scale):
    instance = replace(instance, time_scale=scale)
    grids = {grid: [*rows_of(instance, grid), {}] for grid in GRIDS[instance.problem]}
    assert with_rows(instance, grids) == instance


@pytest.mark.parametrize(
    ("key", "grid", "row", "said"),
    [
        ("kiln", "Precedences", {"Before": "Jugs", "After": "Teapots"}, "cycle: .*'Jugs' before"),
        ("kiln", "Precedences", {"Before": "Mug", "After": "Jugs"}, "unknown job 'Mug'"),
        ("kiln", "Jobs", {"Job": "x", "Duration": "-5"}, r"row 9 \(x\), column Duration.*negative"),
        ("kiln", "Downtime", {"Down from": "9", "Down to": "3"}, "must not end before it begins"),
        ("bakery", "Jobs", {"Job": "x", "Duration": "5"}, r"row 13 \(x\): fill in Due"),
        ("print-shop", "Jobs", {"Job": "x", "Route": "Pres: 2"}, "unknown machine 'Pres'.*'Press'"),
        (
            "print-shop",
            "Jobs",
            {"Job": "x", "Route": "Press: 2, Cutter:-1"},
            "operation 2.*negative",
        ),
        ("print-shop", "Jobs", {"Job": "x", "Route": "Press"}, "as in 'M1: 5', not 'Press'"),
        ("print-shop", "Machines", {"Machine": "Press"}, "Two machines have the id 'Press'"),
        (
            "print-shop",
            "Downtime",
            {"Machine": "Oven", "Down from": "1", "Down to": "3"},
            "unknown machine 'Oven'",
        ),
    ],
)
def test_a_faulty_edit_is_named_and_loses_nothing(key, grid, row, said):
    draft = SequencingDraft(instance := SAMPLES[key].load())
    before = draft.rows(grid)
    draft.edit(grid, [*before, row])
    assert re.search(said, draft.error)
    assert (draft.instance, draft.rows(grid)[-1]) == (instance, row)
    draft.discard_edits()
    assert (draft.error, draft.rows(grid)) == ("", before)


def test_an_edit_in_one_grid_is_mended_in_another():
    draft = SequencingDraft(SAMPLES["print-shop"].load())
    draft.edit("Jobs", [*draft.rows("Jobs"), {"Job": "Mugs", "Route": "Kiln: 4"}])
    draft.edit("Machines", [*draft.rows("Machines"), {"Machine": "Kiln"}])
    assert not draft.error
    assert draft.instance.jobs[-1] == ShopJob("Mugs", (Operation("Kiln", 4),))


@pytest.mark.parametrize("instance", INSTANCES[:3])
def test_a_rule_that_is_off_keeps_its_data(instance):
    draft = SequencingDraft(instance)
    for rule in RULES[instance.problem]:
        draft.switch(rule, False)
        draft.edit("Jobs", draft.rows("Jobs"))
        assert SequencingDraft(draft.instance).present == draft.present - {rule} != draft.present
        draft.switch(rule, True)
        assert draft.instance == instance


@pytest.mark.parametrize(
    ("day_length", "makespans", "said"),
    [
        (43, [55, 57, 58, 58, 58, 58], "No backlog .* from day 3 on, .* is 58"),
        (43, [55, 60, 58, 60, 58, 60], "from day 2 on, .* is from 58 to 60"),
        (43, [55, 57, 59, 61], "has risen from 55 to as much as 61"),
        (43, [55, 55], "too few days"),
        (42, [55, 55, 55, 55], "piles up: M5 gets 43"),
    ],
)
def test_the_verdict_claims_no_more_than_the_days_show(day_length, makespans, said):
    days = [SimpleNamespace(number=n, makespan=value) for n, value in enumerate(makespans, 1)]
    plan = DaysRequest(SAMPLES["ft06"].load(), day_length, len(days), "auto")
    assert re.search(said, verdict(days, plan)[0])
