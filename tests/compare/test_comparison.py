import csv
import io
import json
import math
from dataclasses import replace

import pytest

import fjscore
from fjscore.charts.comparisons.comparison import comparison_charts, differences
from fjscore.charts.comparisons.ladder import ladder_chart
from fjscore.charts.comparisons.race import race_chart
from fjscore.charts.drawing.with_plotly import plotly_figure
from fjscore.cli import main
from fjscore.compare import Attempt, Comparison, Entry, summary
from fjscore.compare.differences import differing_jobs
from fjscore.compare.entry import distinct, parse_entry, titled_entry
from fjscore.compare.ladder import rungs
from fjscore.compare.standing import Standing
from fjscore.compare.table import Column, Table
from fjscore.model import Estimate, InputError, Result, Row, Schedule, Step, Trace
from fjscore.workers import timing
from sample_data import SAMPLES

SMALL = SAMPLES["thesis-example-3"]


def answer(value, bound=None, name="weight", status="feasible", **trace):
    return Result(status, name, value, bound, "auto", 0.5, Schedule.of(), trace=Trace(**trace))


def compared(sample, **results):
    attempts = (Attempt(Entry(label, "auto"), "done", result) for label, result in results.items())
    return Comparison(SAMPLES[sample].load(), tuple(attempts))


def test_one_entrys_bound_proves_anothers_schedule():
    standing = Standing.of([answer(10, 14), answer(8, 10), answer(None, 12)], maximise=True)
    assert (standing.best, standing.bound, standing.proved) == (10, 10, True)
    assert standing.deviation(answer(8)) == 0.2
    assert not Standing.of([answer(10, 11)], maximise=True).proved
    assert not Standing.of([answer(None, status="unknown")], maximise=True).proved
    assert Standing.of([answer(0), answer(3)], maximise=False).deviation(answer(3)) == math.inf


@pytest.mark.parametrize(
    "answers",
    [
        [answer(10, 10, "makespan"), answer(9, 8, "makespan")],
        [answer(None, name="makespan", status="infeasible"), answer(9, 9, "makespan")],
        [answer(2, 1, "max_tardiness"), answer(9, 9, "makespan")],
    ],
)
def test_answers_that_contradict_each_other_prove_nothing(answers):
    standing = Standing.of(answers, maximise=False)
    assert standing.contradictory and not standing.proved


def test_meeting_the_deadlines_beats_a_small_tardiness():
    late, timely = answer(2, 0, "max_tardiness"), answer(60, 55, "makespan")
    comparison = compared("ft06", late=late, timely=timely)
    assert comparison.winners == ["timely"]
    table = summary.results_table(comparison)
    assert [row[2:5] for row in table.rows] == [(None, None, None), (60, 55, 0)]
    assert "late misses deadlines, by up to 2" in table.notes[0]
    assert [rung.value for rung in rungs(comparison)] == [60, 55]


def test_the_ladder_joins_what_entries_share_and_orders_it_around_the_optimum():
    shared = (Estimate("Relaxed", 13, True), Estimate("Greedy", 7, False))
    one, other = answer(10, 10, estimates=shared), answer(9, estimates=shared[:1])
    comparison = compared("thesis-example-3", A=one, B=other)
    assert [(rung.name, rung.sources) for rung in rungs(comparison)] == [
        ("Relaxed", ["A", "B"]),
        ("A, final bound", ["A"]),
        ("A", ["A"]),
        ("B", ["B"]),
        ("Greedy", ["A"]),
    ]
    assert [row[1] for row in summary.ladder_table(comparison).rows] == [
        *["Upper"] * 2,
        *["Lower"] * 3,
    ]
    assert "Optimum: 10" in [layer.name for layer in ladder_chart(comparison).panels[0].layers]
    unproved = ladder_chart(compared("thesis-example-3", B=answer(9, 12))).panels[0].layers
    assert unproved[0].name == "The optimum lies here" and set(unproved[0].x) == {9, 12}


def test_the_race_draws_each_step_and_keeps_far_values_off_the_scale():
    steps = (Step(0.001, 0, 500), Step(0.01, 98, 500), Step(0.1, 100, 101))
    chart = race_chart(compared("thesis-example-3", A=answer(100, 101, steps=steps)))
    panel = chart.panels[0]
    marks = [(round(x, 2), y) for p in panel.layers[-2:] for x, y in zip(p.x, p.y, strict=True)]
    assert marks == [(-3, 0), (-2, 98), (-1, 100), (-0.3, 100)]
    assert 90 < panel.y.first < 98 and 101 < panel.y.last < 110 and "off the scale" in chart.note


def test_exchanging_identical_machines_is_no_difference():
    def schedule(*duties):
        return Schedule.of(
            Row(job, "M", unit, at, at + 1)
            for unit, duty in enumerate(duties, 1)
            for at, job in enumerate(duty)
        )

    selecting, covering = SMALL.load(), SAMPLES["bus-drivers"].load()
    base = schedule("ab", "cd")
    assert differing_jobs(covering, base, schedule("cd", "ab")) == set()
    assert differing_jobs(covering, base, schedule("ad", "cb")) == {"b", "d"}
    assert differing_jobs(selecting, base, schedule("ad", "ce")) == {"b", "e"}


@pytest.mark.parametrize(
    ("sample", "names"),
    [
        ("search-tree", ["working-beam", "working-greedy"]),
        ("bakery", ["filtered-beam", "edd"]),
        ("kiln", ["carlier", "schrage"]),
        ("ft06", ["dispatch", "dispatch:rule=longest-operation"]),
    ],
)
def test_every_table_and_chart_can_be_made(sample, names):
    instance = SAMPLES[sample].load()
    entries = [parse_entry(name, instance.problem) for name in names]
    results = {
        e.label: fjscore.solve(instance, e.algorithm, parameters=e.parameters) for e in entries
    }
    comparison = compared(sample, **results)
    charts = comparison_charts(comparison)
    assert {"Convergence", "Ladder of bounds", *(f"Schedule: {n}" for n in names)} <= set(charts)
    assert all(plotly_figure(chart()).data for chart in charts.values())
    assert len({charts[f"Schedule: {name}"]().panels[0].x.last for name in names}) == 1
    marked = [set(differences(comparison, name, names)) for name in names]
    assert (
        marked[0] == marked[1] == differing_jobs(instance, *(r.schedule for r in results.values()))
    )
    assert all(table.csv() and table.text() for table in summary.tables(comparison))


def test_entries_are_read_labelled_and_refused():
    entry = parse_entry("filtered-beam:beam-width=5, assignment_bound=on", "early-tardy")
    assert entry.parameters == {"beam_width": 5, "assignment_bound": True}
    titled = titled_entry("filtered-beam", {"beam_width": 5, "filter_width": 3}, "early-tardy")
    assert [e.label for e in distinct([titled, titled])] == [
        "Filtered beam search: beam width 5",
        "Filtered beam search: beam width 5 #2",
    ]
    for text, cause in [("eed", "'edd'"), ("mrv:k", "NAME=VALUE"), ("mrv:look_ahead=x", "number")]:
        with pytest.raises(InputError, match=cause):
            parse_entry(text, "early-tardy")


def test_a_table_keeps_text_as_text_and_figures_unrounded():
    columns = [Column("Name"), *(Column(n, "hundredths", "A long heading") for n in "xy")]
    table = Table("T", columns, [("=1+1", 1 / 3, None)])
    rows = list(csv.reader(io.StringIO(table.csv().decode("utf-8-sig"))))
    assert rows == [["Name", "A long heading: x", "A long heading: y"], ["'=1+1", str(1 / 3), ""]]
    lines = table.text().splitlines()
    assert lines[-1].split() == ["=1+1", "0.33", "–"] and len(set(map(len, lines))) == 1


def test_the_command_prints_the_table_and_says_why_one_does_not_apply(capsys, tmp_path):
    words = ["compare", str(SMALL.path), "--algorithm", "auto", "--algorithm", "edd"]
    assert main([*words, "--table", str(tmp_path / "t.csv")]) == 0
    out = capsys.readouterr().out
    assert "Best weight 10, proved optimal. 1 of 1 reached it." in out
    assert "edd does not apply. It solves early-tardy problems only." in out
    assert "auto,Proved best,10" in (tmp_path / "t.csv").read_text()
    assert main([*words, "--json"]) == 0
    entries = json.loads(capsys.readouterr().out)["entries"]
    assert [entry["state"] for entry in entries] == ["done", "inapplicable"]
    assert main([*words, "--table", str(tmp_path / "t.png")]) == 2
    assert main([*words, "--time-limit", "-1"]) == 2


def test_a_short_first_run_is_made_again_unless_it_is_stopped(monkeypatch):
    def timed(algorithm, *runs):
        results = [replace(answer(1), seconds=s, stopped_by=by) for s, by in runs]
        monkeypatch.setattr(timing, "solve", lambda *_, **__: results.pop(0))
        return timing.timed_solve(SMALL.load(), algorithm, 9, 0, parameters={}).seconds

    monkeypatch.setattr(timing, "_run_before", set())
    assert timed("a", (0.2, None), (0.01, None)) == 0.01
    assert timed("a", (0.3, None)) == 0.3
    assert timed("b", (5, None)) == 5
    assert timed("c", (0.2, "stop")) == 0.2
    assert timed("d", (0.2, None), (0.01, "stop")) == 0.2
