from dataclasses import replace

import pytest

from fjscore.experiments.findings import Findings
from fjscore.experiments.overview import published_tables
from fjscore.experiments.presets import PRESETS, preset_of
from fjscore.experiments.record import Record
from fjscore.experiments.results_file import parse_results, results_bytes
from fjscore.experiments.runners import perform
from fjscore.search.registry import find_algorithm


def by_heading(table):
    headings = [column.heading for column in table.columns]
    return [dict(zip(headings, row, strict=True)) for row in table.rows]


def tables_of(name, answer, full=False):
    design = PRESETS[name].design(full).with_seeds(1)
    records = {key: record for key, task in design.tasks.items() if (record := answer(task))}
    return [by_heading(table) for table in published_tables(Findings(design, records))]


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_applies_survives_its_file_and_has_printed_figures(name):
    quick, full = PRESETS[name].design(), PRESETS[name].design(full=True)
    assert quick.size < full.size and quick.tasks.keys() <= full.tasks.keys()
    assert preset_of(parse_results(results_bytes(quick, {}))[0]) is PRESETS[name]
    assert preset_of(replace(quick, preset="other")) is None
    task = next(iter(quick.tasks.values()))
    instance = task.instance()
    for entry in quick.blocks[0].entries:
        assert find_algorithm(entry.algorithm, instance.problem).why_not(instance) is None

    assert tables_of(name, lambda task: None)
    same = Record("optimal", "any", 5.0, 5.0, 0.1, 7, machines_by_groups=(2, 1))
    for table in tables_of(name, lambda task: same, full=True):
        assert all(
            cell is not None
            for h, cell in table[0].items()
            if h.endswith("Print") and "Benefit" not in h
        )


def test_a_changed_grid_gets_no_printed_figures():
    design = PRESETS["flexibility"].design()
    block = design.blocks[0]._replace(grid={"jobs": (10,)})
    assert published_tables(Findings(replace(design, blocks=(block,)), {})) == []


def test_growth_is_measured_against_the_whole_algorithm():
    def answer(task):
        return Record("optimal", "weight", 1, 1, 1, 300 if "upper" in task.entry.label else 100)

    summary, cells = tables_of("thesis-working", answer)
    assert [row["Growth: Ours"] for row in summary] == pytest.approx([1, 3, 1, 1, 1, 1])
    assert [row["Nodes: Print"] for row in cells[:3]] == [61_905, 1_001_145, 81_603]


def test_early_tardy_deviations_are_from_the_bound_beyond_eight_jobs():
    def answer(task):
        value, bound = (100, 100) if task.entry.algorithm == "auto" else (120, 80)
        return Record("feasible", "cost", value, bound)

    (table,) = tables_of("early-tardy", answer)
    assert [(row["EDD: Ours"], row["EDD: Print"]) for row in table[0:12:4]] == [
        (20, 58.2), (50, 93.33), (50, 115.03),
    ]  # fmt: skip


def test_two_groups_a_machine_give_most_of_the_benefit():
    def answer(task):
        settings = dict(task.settings)
        if settings["extra_cost"]:  # the priced cases have no part in this
            return Record("unknown")
        return perform(task)

    summary, _ = tables_of("flexibility", answer)
    assert summary[1]["Benefit %: Print"] == pytest.approx(92.9, abs=0.05)
    assert 85 < summary[1]["Benefit %: Ours"] < 97 < summary[2]["Benefit %: Ours"]
    assert summary[0]["1 group %: Ours"] == 100 and summary[1]["3 groups %: Ours"] == 0
