"""Flow shops, set-up times, and shops that are another problem."""

import pytest

from fjscore import InputError
from fjscore.formats import NeedsOption
from tests.formats.tables import read, the_caveat


def routes(instance):
    return {job.id: [tuple(operation) for operation in job.operations] for job in instance.jobs}


def test_a_matrix_is_a_flow_shop():
    text = "Job,Machine 1 (min),Machine 2 (min),Machine 3 (min)\nA,4,1,2\nB,-,6,\n"
    assert "flow shop" in the_caveat(text)
    assert routes(read(text)) == {
        "A": [("Machine 1", 4), ("Machine 2", 1), ("Machine 3", 2)],
        "B": [("Machine 2", 6)],
    }
    with pytest.raises(NeedsOption, match="Row 4"):
        read(f"{text}C,,,")


def test_a_matrix_of_named_machines_is_offered():
    text = "Order,Cut,Sew,Pack\nA,4,1,2\nB,3,6,1"
    with pytest.raises(NeedsOption) as raised:
        read(text)
    instance = read(text, **raised.value.choices[-1].options)
    assert routes(instance)["B"] == [("Cut", 3), ("Sew", 6), ("Pack", 1)]
    assert not instance.caveats


@pytest.mark.parametrize(
    "text",
    [
        "Job,Step,Machine,Time\nA,1,Lathe | Drill,4\nA,2,Oven,1",
        "Job,Step,Machines,Time\nA,1,Lathe or Drill,4\nA,2,Oven,1",
        'Job,Step,Machine,Time\nA,1,"M1, M2",4\nA,2,M3,1',
        "Job,Step,Machine,Time\nA,1,Lathe/Drill,4\nA,2,Lathe,1\nB,1,Drill,1",
        "Job,Step,Machine,Time\nA,1,Lathe,4\nA,1,Drill,5",
        "Job,Step,Machine 1,Time 1,Machine 2,Time 2\nA,1,Lathe,4,Drill,5\nA,2,Oven,1,,",
        "Job,Step,M1,M2\nA,1,4,5\nA,2,,1",
    ],
)
@pytest.mark.parametrize("skip", [False, True])
def test_a_flexible_job_shop_is_named(text, skip):
    with pytest.raises(InputError, match="flexible job shop"):
        read(text, skip_bad_rows=skip)


def test_a_name_with_a_slash_is_one_machine_and_an_alternative_a_caveat():
    text = "Job,Step,Machine,Time\nA,1,Cut/Weld,4\nA,2,Paint,1"
    assert routes(read(text)) == {"A": [("Cut/Weld", 4), ("Paint", 1)]}
    text = "Job,Step,Machine,Alternative machine,Time\nA,1,Saw,Laser,4\nA,2,Paint,,1"
    assert "flexible job shop" in the_caveat(text)


@pytest.mark.parametrize(
    "text",
    [
        "Job,Step,Machine,Set-up (min),Run time (h)\nA,1,Saw,30,2\nB,1,Saw,,1",
        "Job,Rüstzeit,Duration,Due,Tardy cost\nA,0.5,2,4,1\nB,0,1,4,1",
        "Job,Changeover,Duration,Tail\nA,0.5,2,4\nB,0,1,4",
    ],
)
def test_a_set_up_time_is_part_of_the_duration(text):
    assert "added to each duration" in the_caveat(text)
    instance = read(text)
    jobs = [getattr(job, "operations", [job])[0] for job in instance.jobs]
    assert [instance.time_scale.length(job.duration) for job in jobs] == ["2.5", "1"]


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("Job,Ready,Duration,Due,Early cost,Tardy cost\nA,3,2,9,1,1\nB,0,1,4,1,1", "Ready"),
        ("Job,Step,Machine,Time,Due,Weight\nA,1,Saw,2,3,1\nB,1,Saw,2,3,9", "Weight"),
    ],
)
def test_what_the_problem_lacks_is_named(text, column):
    assert column in the_caveat(text)


def test_steps_with_no_machines_are_not_taken_for_separate_jobs():
    with pytest.raises(NeedsOption, match="recognised as the machine"):
        read("Job,Step,Machine,Duration,Deadline\nA,1,,2,9\nA,2,,1,9")


def test_due_dates_as_a_spreadsheet_counts_them():
    text = "Job,Duration (h),Due,Weight\nA,2,45419,1"
    with pytest.raises(NeedsOption) as raised:
        read(text)
    assert read(text, **raised.value.choices[0].options, origin="2024-05-06").jobs[0].due == 24
