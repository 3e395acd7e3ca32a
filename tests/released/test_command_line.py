"""Commands, flags, exit statuses, and the files that commands write and read."""

import io
import json
import os
import shutil
import subprocess
import sys
import tomllib
from unittest import mock

import pytest

from tests.released import internals
from tests.released.pinned import (
    FILES,
    ROOT,
    arguments,
    assert_keeps,
    lines_of,
    load,
    pins,
    required,
)

COMMANDS, RUNS = pins("commands"), pins("runs")
VARYING = ("seconds", "note", "reason", "nodes", "best_node")
TACTICAL = FILES / "tactical.instance.json"


def run(*words):
    return internals.run_command(list(map(str, words)))


def assert_same_shape(now, released, key=""):
    """Timings, wording and the choice among equal schedules are free. Their keys are not."""
    if key == "schedule":
        assert {name for row in released for name in row} <= {name for row in now for name in row}
    elif isinstance(released, dict):
        for name, value in released.items():
            assert_same_shape(now[name], value, name)
    elif isinstance(released, list):
        for pair in zip(now, released, strict=True):
            assert_same_shape(*pair)
    elif key in VARYING and released is not None:
        assert isinstance(now, str if isinstance(released, str) else int | float), key
    else:
        assert now == released, key


@pytest.mark.parametrize("name", COMMANDS)
def test_a_command_keeps_its_arguments(name):
    top = arguments(internals.command_parser(name))
    now, was = top["commands"][name], COMMANDS[name]
    assert "--version" in top
    for flag in ("--gantt", "--schedule", "--report") if name == "solve" else ():
        # These have become repeatable; given once, each means what it did.
        assert now[flag]["repeats"]
        now[flag] = now[flag] | {"repeats": False}
    assert_keeps(now, was, name)
    assert required(now) <= required(was)
    for inner, own in was.get("commands", {}).items():
        assert required(now["commands"][inner]) <= required(own)


def test_the_command_is_installed_by_its_name():
    assert "fjscore" in tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["scripts"]


@pytest.mark.parametrize("name", RUNS["json"])
def test_printed_json_keeps_its_shape(name, capsys, monkeypatch):
    monkeypatch.chdir(FILES)
    assert run(*RUNS["json"][name]) == 0
    assert_same_shape(json.loads(capsys.readouterr().out), load(FILES / name))


@pytest.mark.parametrize("path", sorted(FILES.glob("*.result.*")), ids=lambda path: path.name)
def test_a_saved_result_passes_check(path):
    assert run("check", FILES / f"{path.name.split('.')[0]}.instance.json", path) == 0


def test_a_broken_rule_is_status_1():
    assert run("check", TACTICAL, FILES / "tactical.result.json", "--working-time", "1m") == 1


def test_infeasible_is_status_0(capsys):
    assert run("solve", TACTICAL, "--working-time", "1m", "--json") == 0
    assert json.loads(capsys.readouterr().out)["status"] == "infeasible"


@pytest.mark.parametrize("words", [["solve", "missing.json"], ["solve"], ["no-such-command"]])
def test_bad_input_is_status_2(words, capsys):
    assert run(*words) == 2
    printed = capsys.readouterr()
    assert printed.err and not printed.out


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(TACTICAL.read_bytes())))
    assert run("check", "-") == 0


def test_an_interruption_is_status_130(monkeypatch):
    monkeypatch.setattr("sys.stdin", mock.Mock(**{"buffer.read.side_effect": KeyboardInterrupt}))
    assert run("solve", "-") == 130


def test_a_closed_pipe_is_status_141():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing, "wb") as closed:
        done = subprocess.run([sys.executable, "-m", "fjscore"], stdout=closed, cwd=ROOT)
    assert done.returncode == 141


def test_an_experiment_resumes(tmp_path):
    *kept, last = (FILES / RUNS["experiment"]["file"]).read_bytes().splitlines(keepends=True)
    (path := tmp_path / "cut.jsonl").write_bytes(b"".join(kept) + last[:20])
    assert run("experiment", "--resume", path, "--workers", 1) == 0
    *old, new = lines_of(path.read_bytes())
    assert_keeps(old, lines_of(b"".join(kept)))
    assert_same_shape(new, json.loads(last))


def test_the_same_command_finds_its_released_results(tmp_path, monkeypatch):
    name = RUNS["experiment"]["file"]
    monkeypatch.chdir(tmp_path)
    shutil.copy(FILES / name, name)
    assert run(*RUNS["experiment"]["command"]) == 0
    assert os.listdir() == [name]
    assert_keeps(lines_of((tmp_path / name).read_bytes()), lines_of((FILES / name).read_bytes()))
