"""Find a counterexample: draw small instances until a heuristic misses a proved optimum."""

import time
from collections.abc import Mapping
from random import Random
from typing import NamedTuple

from fjscore.charts.drawing.chart import Chart
from fjscore.charts.schedules.schedule import schedule_chart
from fjscore.explain.describe import counted, number
from fjscore.lessons.beam import BARE
from fjscore.lessons.catalogue import LESSONS, instance_of
from fjscore.lessons.lesson import Animation, Frame, Setup, optimum, run
from fjscore.lessons.pictures import gantt, left_out
from fjscore.lessons.tables import SPREAD, Rows, lettered
from fjscore.model import FixedInstance, InputError, Instance, Result
from fjscore.model.shop import MAX_TARDINESS

MOST_TRIES = 600
TRIES_A_SIZE = 12
SECONDS = 5.0


class Heuristic(NamedTuple):
    """A heuristic, and the lesson and settings whose instances it is tried on."""

    title: str
    lesson: str
    algorithm: str
    parameters: Mapping[str, object] = {}
    settings: Mapping[str, object] = {}


def _greedy(title: str, rule: str, lesson: str = "one-machine") -> Heuristic:
    settings = {"rule": rule} if lesson == "one-machine" else {}
    return Heuristic(title, lesson, "interval-greedy", {"rule": rule}, settings)


def _priority(rule: str) -> Heuristic:
    title, ahead = f"{rule.upper()}, with look-ahead 2", {"look_ahead": 2.0}
    return Heuristic(title, "early-tardy", rule, ahead, {"rule": rule, **ahead})


_WIDTHS = {"filter_width": 2, "beam_width": 1}
_NO_UNDO = {"flow_start": False, "exchange": False, "replacement": False}
HEURISTICS = {
    "earliest-start": _greedy("Earliest start", "earliest-start"),
    "shortest-job": _greedy("Shortest job", "shortest-job"),
    "fewest-conflicts": _greedy("Fewest conflicts", "fewest-conflicts"),
    "earliest-finish": _greedy("Earliest finish", "earliest-finish"),
    "weighted-finish": _greedy("Earliest finish, with weights", "earliest-finish", "weights"),
    "heaviest-job": _greedy("Heaviest job", "heaviest-job", "weights"),
    "one-by-one": Heuristic("Each machine its best, in turn", "flow", "spread-greedy", _NO_UNDO),
    "working-greedy": Heuristic("Quick rules for working time", "limits", "working-greedy"),
    "spread-greedy": Heuristic(
        "Quick rules for spread time", "limits", "spread-greedy", {}, {"limit_on": SPREAD}
    ),
    "beam": Heuristic(
        "Beam search, α = 2 and β = 1", "beam", "working-beam", {**BARE, **_WIDTHS}, _WIDTHS
    ),
    **{rule: _priority(rule) for rule in ("lin-et", "exp-et", "mrv")},
    "bottleneck": Heuristic(
        "Shifting bottleneck", "bottleneck", "shifting-bottleneck", {"local_search": False}
    ),
}


class Counterexample(NamedTuple):
    setup: Setup
    heuristic: Result
    best: Result


class Search(NamedTuple):
    tries: int
    found: Counterexample | None


def find_counterexample(key: str, seed: int) -> Search:
    """The sizes go round from two jobs up. What is found is shrunk until every job is needed."""
    heuristic, random, ends = HEURISTICS[key], Random(seed), time.process_time() + SECONDS
    lesson, tries = LESSONS[heuristic.lesson], 0
    largest = min(lesson.most_jobs, 12)
    while tries < MOST_TRIES and time.process_time() < ends:
        size = min(2 + tries // TRIES_A_SIZE, random.randint(largest - 3, largest))
        tries += 1
        if found := _failure(heuristic, lesson.table.random(random, size)):
            return Search(tries, _shrunk(heuristic, found))
    return Search(tries, None)


def _failure(heuristic: Heuristic, rows: Rows) -> Counterexample | None:
    setup = LESSONS[heuristic.lesson].setup(lettered(row[1:] for row in rows), heuristic.settings)
    instance = instance_of(setup)
    own = run(instance, heuristic.algorithm, **heuristic.parameters)
    if own.stopped_by:
        raise InputError("The server is too busy to finish the search. Try again.")
    if own.status == "optimal":
        return None
    best = optimum(instance)
    return Counterexample(setup, own, best) if _score(own) != _score(best) else None


def _shrunk(heuristic: Heuristic, found: Counterexample) -> Counterexample:
    rows = found.setup.rows
    fewer = (rows[:at] + rows[at + 1 :] for at in range(len(rows)) if len(rows) > 1)
    smaller = next(filter(None, (_failure(heuristic, rest) for rest in fewer)), None)
    return _shrunk(heuristic, smaller) if smaller else found


def _score(result: Result) -> str:
    if result.objective_name == MAX_TARDINESS:
        return f"a job {number(result.objective)} late"
    return f"a {result.objective_name} of {number(result.objective)}"


def side_by_side(key: str, tries: int, found: Counterexample) -> Animation:
    """The two schedules, one above the other."""
    instance, title = instance_of(found.setup), HEURISTICS[key].title
    counts = HEURISTICS[key].lesson == "one-machine"
    own, best = (
        counted(len(result.schedule), "job") if counts else _score(result)
        for result in (found.heuristic, found.best)
    )
    charts = [
        _chart(instance, found, found.heuristic, f"{title}: {own}"),
        _chart(instance, found, found.best, f"Optimum: {best}"),
    ]
    sentence = (
        f"Random instance {tries} gave a counterexample. The heuristic gets {own}, and the proved "
        f"optimum has {best}. With any one job fewer, the heuristic is right."
    )
    return Animation((), [Frame(sentence, 0, found.heuristic.schedule, charts, {})])


def _chart(instance: Instance, found: Counterexample, result: Result, title: str) -> Chart:
    if isinstance(instance, FixedInstance):
        return gantt(instance, result.schedule, title, rejected=left_out(instance, result.schedule))
    both = found.heuristic.schedule, found.best.schedule
    return schedule_chart(instance, result.schedule, title, alongside=both)
