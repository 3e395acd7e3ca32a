"""The path from a call to a checked result: arguments, progress, Stop, and the last defence."""

import threading

import pytest

import fjscore
from fjscore.model import Row, Schedule
from fjscore.search import registry
from fjscore.solve import WrongAnswerError
from tests.support.instances import packed_instance

TWO_JOBS = fjscore.from_dict(
    {
        "format": 1,
        "problem": "operational",
        "machines": [{"id": "M"}],
        "jobs": [{"id": "a", "start": 0, "end": 2}, {"id": "b", "start": 1, "end": 3, "weight": 2}],
    }
)
A, B = Row("a", "M", 1, 0, 2), Row("b", "M", 1, 1, 3)


def test_the_result_format():
    result = fjscore.solve(TWO_JOBS).to_dict()
    assert result["schedule"] == [{"job": "b", "machine": "M", "unit": 1, "start": 1, "end": 3}]
    keys = ("status", "objective_name", "objective", "bound", "algorithm")
    assert [result[key] for key in keys] == ["optimal", "weight", 2, 2, "flow"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"algorithm": "flwo"}, "Did you mean 'flow'"),
        ({"algorithm": "sweep"}, "tactical problems only"),
        ({"algorithm": "most-jobs"}, "weights to be equal"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"seed": 1.5}, "seed"),
        ({"node_limit": 0}, "node limit"),
        ({"algorithm": "mip", "parameters": {"pooled": 1}}, "true or false"),
        ({"algorithm": "cp-sat", "parameters": {"workers": 999}}, "from 0 to 64"),
        ({"algorithm": "cp-sat", "parameters": {"worker": 1}}, "Did you mean 'workers'"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises(fjscore.InputError, match=message):
        fjscore.solve(TWO_JOBS, **arguments)


@pytest.mark.parametrize(
    ("rows", "value", "bound", "message"),
    [([A, B], 3, 3, "overlap"), ([A], 2, 2, "claimed 2"), ([B], 2, 1, "cuts off")],
)
def test_a_wrong_answer_is_never_returned(monkeypatch, rows, value, bound, message):
    def run(instance, monitor):
        monitor.improve(value, lambda: Schedule.of(rows))
        monitor.tighten(bound)

    faulty = registry.Algorithm("faulty", "", True, ("operational",), "", "", lambda _: None, run)
    monkeypatch.setattr(registry, "all_algorithms", lambda: (faulty,))
    with pytest.raises(WrongAnswerError, match=message):
        fjscore.solve(TWO_JOBS, "faulty")


@pytest.mark.parametrize("algorithm", ["auto", "mip", "cp-sat"])
def test_stop_keeps_the_best_schedule_and_a_bound(algorithm):
    instance, stop, seen = fjscore.from_dict(packed_instance(1, jobs=1500)), threading.Event(), []

    def stop_once_under_way(progress):
        seen.append(progress)
        if progress.incumbent and progress.seconds > 0.3:
            stop.set()

    result = fjscore.solve(instance, algorithm, None, stop=stop, on_progress=stop_once_under_way)
    assert (result.status, result.stopped_by) == ("feasible", "stop")
    assert 0 < result.objective < result.bound
    assert (seen[-1].incumbent, seen[-1].bound) == (result.objective, result.bound)


def test_a_fault_in_the_progress_callback_reaches_the_caller():
    with pytest.raises(ZeroDivisionError):
        fjscore.solve(fjscore.from_dict(packed_instance(1, jobs=1500)), on_progress=lambda _: 1 / 0)
