import queue
import threading
from types import SimpleNamespace

from fjscore.model import InputError
from fjscore.workers import Background, Call, Run
from fjscore.workers.messages import Outcome
from tests.support.waiting import PATIENCE


def endless():
    """A run that ends only when it is stopped."""
    return Run(Call(int), None, lambda run: run.finish(Outcome(value="stopped")))


def ended(work):
    assert work.wait(PATIENCE) and work.done
    return work


def test_stop_reaches_the_run_under_way_and_any_later_one():
    runs = queue.Queue()

    def two_runs(work):
        runs.put(first := endless())
        return [work.wait_for(run).value for run in (first, endless())]

    work = Background(two_runs)
    assert not runs.get(timeout=PATIENCE).done and not work.done
    work.stop()
    assert (ended(work).value, work.error) == (["stopped", "stopped"], "")


def test_a_run_that_has_come_far_enough_is_stopped_alone():
    run, looked = endless(), threading.Event()
    run.progress = SimpleNamespace(incumbent=1)

    def enough(progress):
        looked.set()
        return progress.incumbent > 1

    work = Background(lambda work: work.wait_for(run, enough).value)
    assert looked.wait(PATIENCE) and not run.done
    run.progress = SimpleNamespace(incumbent=2)
    assert ended(work).value == "stopped" and not work.stopping


def test_an_error_in_one_thread_is_told_and_stops_the_others():
    runs = [endless(), endless(), None]
    left = list(runs)

    def part(work):
        if not (run := left.pop()):
            raise InputError("The server is full.")
        work.wait_for(run)

    work = ended(Background(lambda work: work.in_parallel(lambda: part(work), 3)))
    assert work.error == "The server is full." and runs[0].done and runs[1].done


def test_a_bug_is_told_and_logged(caplog):
    work = ended(Background(lambda _: 1 / 0))
    assert work.value is None and "ZeroDivisionError" in work.error
    assert "Traceback" in caplog.text
