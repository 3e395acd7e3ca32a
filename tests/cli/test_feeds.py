"""A feed from the command line, and caveats wherever an answer goes."""

import json

import pytest

from fjscore.cli import main
from tests.support.feeds import FEED

SPEED = "Caveat: A feed gives no times for running empty"


@pytest.fixture
def run(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "town").mkdir()
    for name, text in FEED.items():
        (tmp_path / "town" / name).write_text(text, encoding="utf-8")
    return lambda *words: (main(list(words)), *capsys.readouterr())


def test_solve_gives_caveats_the_preferred_figure_and_the_feeds_own_blocks(run, tmp_path):
    files = ("--schedule", "trips.txt", "--gantt", "chart.html", "--report", "report.html")
    status, out, err = run("solve", "town", *files)
    assert status == 0 and out.splitlines()[1].startswith(SPEED) and "--speed 25" in out
    assert "There is no empty running." in out
    assert "3 blocks of its own" in out and "This plan has 2 vehicles" in out
    assert "Trips given a block_id: 4. Blocks: 2." in err
    for name in ("chart.html", "report.html"):
        assert SPEED in (tmp_path / name).read_text(encoding="utf-8")
    assert "3 blocks of its own" in (tmp_path / "report.html").read_text(encoding="utf-8")
    status, out, _ = run("check", "town", "trips.txt")
    assert status == 0 and "Its cost is 2." in out and SPEED in out
    assert "Its cost is 3." in run("check", "town", "--assignment", "block_id")[1]


def test_a_given_speed_needs_no_caveat(run):
    assert "Caveat" not in run("solve", "town", "--speed", "30", "--date", "2025-03-08")[1]


def test_compare_gives_caveats_in_every_form(run, tmp_path):
    asked = ("compare", "town", "--algorithm", "auto")
    assert SPEED in run(*asked, "--table", "table.csv", "--report", "report.html")[1]
    (caveat,) = json.loads(run(*asked, "--json")[1])["caveats"]
    assert json.loads(run("solve", "town", "--json")[1])["caveats"] == [caveat]
    for name in ("table.csv", "report.html"):
        assert caveat in (tmp_path / name).read_text(encoding="utf-8")


def test_the_feeds_own_files_are_never_overwritten(run, tmp_path):
    status, _, err = run("solve", "town", "--schedule", "town/trips.txt")
    assert status == 2 and "it is the input file" in err
    assert (tmp_path / "town" / "trips.txt").read_text(encoding="utf-8") == FEED["trips.txt"]
    status, _, err = run("solve", "town/stop_times.txt", "--schedule", "trips.txt")
    assert status == 2 and ".csv or .xlsx" in err


def test_blocks_are_read_back_as_the_types_of_vehicle_that_were_planned(run, tmp_path):
    (tmp_path / "fleet.csv").write_text("Type,Count,Cost\nHired,9,5\nOwn-2,9,2\n")
    assert run("solve", "town", "--extra", "fleet.csv", "--schedule", "trips.txt")[0] == 0
    assert "-Own-2-1" in (tmp_path / "trips.txt").read_text(encoding="utf-8")
    assert "Its cost is 2." in run("check", "town", "trips.txt", "--extra", "fleet.csv")[1]


def test_check_says_why_blocks_leave_repeated_trips_unserved(run, tmp_path):
    periods = "trip_id,start_time,end_time,headway_secs\na,06:00:00,07:00:00,1800\n"
    (tmp_path / "town" / "frequencies.txt").write_text(periods)
    run("solve", "town", "--schedule", "trips.txt", "--schedule", "plan.csv")
    assert "each departure of frequencies.txt" in run("check", "town", "trips.txt")[1]
    status, out, _ = run("check", "town", "plan.csv")
    assert status == 0 and "frequencies.txt" not in out
