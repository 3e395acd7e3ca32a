"""Options that come from a saved reading, and tables that come as DataFrames."""

import json

import pandas as pd
import pytest

import fjscore
from fjscore import InputError
from fjscore.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

HEADER = "Ref,In,Out,Stage,Paid\n"


def test_a_saved_reading_applies_to_next_week_s_export(tmp_path, capsys):
    this, following, saved = (tmp_path / name for name in ("a.csv", "b.csv", "how.json"))
    this.write_text(HEADER + "A,5/13/24,5/15/24,Firm,€5\nB,5/13/24,5/14/24,Lead,$9")
    following.write_text(HEADER + "C,6/1/24,6/3/24,Firm,$8\nD,6/2/24,6/4/24,Lead,€1\nE,x,,Firm,")
    flags = ["--drop", "Stage=Lead", "--weight", "Paid", "--rate", "$=0.5", "--machines", "1"]
    flags += ["--turnaround", "2h", "--skip-bad-rows", "--save-reading", str(saved)]
    assert main(["check", str(this), *flags]) == 0
    instance = fjscore.read(following, reading=saved)
    (job,) = instance.jobs
    assert (job.id, job.end - job.start, job.weight, instance.turnaround) == ("C", 172800, 4, 7200)
    assert fjscore.read(following, reading=saved, machines=3).machines[0].count == 3
    capsys.readouterr()
    assert main(["solve", str(following), "--reading", str(saved), "--json"]) == 0
    assert json.loads(capsys.readouterr().out)["objective"] == 4


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("[1", "not a saved reading"),
        ('{"fjscore_reading": 2, "options": {}}', "has version 2"),
        ('{"fjscore_reading": 1, "options": {"extra": "b.csv"}}', "no option 'extra'"),
        ('{"fjscore_reading": 1, "options": {"rate": {"EUR": -1}}}', "above 0"),
        ('{"fjscore_reading": 1, "options": {"keep": {"a": {}}}}', "text of some cells"),
    ],
)
def test_a_bad_saved_reading(tmp_path, content, message):
    (tmp_path / "a.csv").write_text("start,end\n1,2")
    (tmp_path / "how.json").write_text(content)
    with pytest.raises(InputError, match=message):
        fjscore.read(tmp_path / "a.csv", reading=tmp_path / "how.json")


def test_a_data_frame_is_read_with_a_file_s_options():
    frame = pd.DataFrame(
        {
            "begin": pd.to_datetime(["2024-03-01 08:00", "2024-03-01 09:30", None]),
            "duration": pd.to_timedelta(["90min", "26h", "1h"]),
            "Guests": [12, None, 3],
            "Status": pd.Categorical(["ok", "ok", "cancelled"]),
            "value": [1.125, 2.5, 0],
        },
        index=pd.Index(["007", "a;b", "C"], name="id"),
    )
    before = frame.copy()
    rooms = pd.DataFrame({"Room": [101.0, 102.0], "Seats": [10, 20]})
    breaks = pd.DataFrame({"Length": ["30m"], "Working time": ["30h"]})
    instance = fjscore.read(frame, extra={"rooms": rooms, "breaks": breaks}, turnaround="5m")
    assert [(j.id, j.end - j.start, j.weight, j.size) for j in instance.jobs] == [
        ("007", 5400, 1.125, 12),
        ("a;b", 93600, 2.5, None),
    ]
    assert [(m.id, m.capacity, len(m.breaks)) for m in instance.machines] == [
        ("101", 10, 1),
        ("102", 20, 1),
    ]
    assert instance.turnaround == 300 and frame.equals(before)
    assert fjscore.read(pd.DataFrame([[1, 4], [2, 6]]), start="0", end="1").jobs[1].end == 6


@pytest.mark.parametrize("frame", [pd.DataFrame(), pd.DataFrame(columns=["start", "end"])])
def test_an_empty_data_frame(frame):
    with pytest.raises(InputError, match=r"no (columns|rows)"):
        fjscore.read(frame)
