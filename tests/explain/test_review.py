from dataclasses import replace

import pytest

import fjscore
from fjscore.charts.planning.explanations import own_chart
from fjscore.explain.review import review
from fjscore.formats import read_bytes
from fjscore.formats.schedules.machine_labels import units_for
from fjscore.formats.schedules.schedule_file import read_schedule
from fjscore.formats.schedules.schedule_table import schedule_in_column
from fjscore.model import FixedInstance, Jobs, Machine

TABLE = b"""id,start,end,weight,Mine,Theirs,Best
A,0,5,10,Room 101,Red,x
B,3,8,20,room  101,-,y
C,6,9,30,Room 202,Blue,x
"""


def reviewed(column, **options):
    instance, _, table = read_bytes(TABLE, "jobs.csv", **options)
    claim = schedule_in_column(table, column, instance)
    return review(instance, claim, fjscore.solve(instance)), own_chart(instance, claim)


def test_faults_and_lanes_use_the_planners_own_names():
    found, chart = reviewed("Mine", machines=2)
    assert found.sentence == "The schedule is not valid. It has 1 fault."
    assert found.marked == dict.fromkeys("AB", "Jobs 'A' and 'B' overlap on 'Room 101'.")
    assert list(chart.panels[0].y.ticks.values()) == ["Room 101", "Room 202"]


def test_how_far_from_the_best():
    assert reviewed("Theirs", machines=2)[0].standing == (
        "That is 20 (33.33%) below the best possible, 60."
    )
    assert reviewed("Best", machines=2)[0].standing == "No schedule is better."
    assert reviewed("id")[0].standing == "That is 1 (50.00%) above the best possible, 2."
    assert "does not exist: there are only 1" in reviewed("Best", machines=1)[0].faults[0].message


def test_an_unproved_plan_is_not_called_the_best_possible():
    instance, _, table = read_bytes(TABLE, "jobs.csv", machines=2)
    hasty = replace(fjscore.solve(instance), status="feasible", objective=50, bound=65)
    told = {
        name: review(instance, schedule_in_column(table, name, instance), hasty).standing
        for name in ("Theirs", "Best")
    }
    assert told["Theirs"].endswith("best plan found, 50. The best possible is at most 25 away.")
    assert told["Best"].endswith("Yours is the better.")


def test_labels_find_their_types_and_numbers():
    machines = (Machine("Bus", 3), Machine("M1", 2), Machine("M10"), Machine("Van", 2))
    instance = FixedInstance("operational", Jobs.of([]), machines)
    wanted = {
        "bus 3": ("Bus", 3),
        "Bus2": ("Bus", 2),
        "M1 #2": ("M1", 2),
        "M10": ("M10", 1),
        "Van 17": ("Van", 2),
        "Van 9": ("Van", 1),
        "Business": ("Business", 1),
    }
    assert units_for(instance, [*wanted, "", "n/a"]) == wanted


def test_a_file_of_ones_own_needs_only_ids_and_one_column():
    jobs = [{"id": "A", "duration": 4}, {"id": "B", "duration": 3, "release": 2}]
    instance = fjscore.from_dict({"format": 1, "problem": "one-machine", "jobs": jobs})
    data = b"Order,Begins\nB,1\nA,4\n"
    with pytest.raises(fjscore.InputError, match="--assignment"):
        read_schedule(data, "own.csv", instance)
    found = review(instance, read_schedule(data, "own.csv", instance, "Begins"))
    assert found.marked == {"B": "Job 'B' starts before its release."}
    with pytest.raises(fjscore.InputError, match="Row 3, column 'Begins'"):
        read_schedule(data.replace(b"4", b"soon"), "own.csv", instance, "Begins")
    with pytest.raises(fjscore.InputError, match="holds job ids"):
        read_schedule(b"Order,Begins\nX,1\n", "own.csv", instance, "Begins")
