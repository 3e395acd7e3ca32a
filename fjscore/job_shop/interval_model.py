"""The CP-SAT model of both problems: intervals that do not overlap, and precedences.

The least tardiness is one model, and the least makespan on time a second: each has tighter
domains than one model with both objectives would.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from fjscore.job_shop import tuning
from fjscore.job_shop.search import FAR, Search
from fjscore.model.arrays import IntArray
from fjscore.search.cp_sat import load_cp_model, run_cp_sat

CITATION = "Perron and Didier, OR-Tools CP-SAT"
LARGEST_HORIZON = 2**50  # CP-SAT compares objectives, and reports bounds, in floating point
TOO_LARGE = "The numbers are too large for CP-SAT."
# The linear relaxation of a disjunction proves nothing, and slows every node.
TUNING = "linearization_level: 0"
# This about halves the proof of a 10 × 10 shop, but grows with the square of a machine's tasks.
PROOF_TUNING = f"{TUNING} use_strong_propagation_in_disjunctive: true"


class Tasks(NamedTuple):
    """``machines`` pairs each machine's tasks with its downtime. ``left_shift`` removes slack."""

    duration: IntArray
    head: IntArray
    tail: IntArray
    deadline: IntArray
    arcs: IntArray
    machines: Sequence[tuple[IntArray, IntArray]]
    left_shift: Callable[[IntArray], IntArray]


class _OnTime(Exception):
    """Ends the search for the least tardiness."""


def improve_by_cp_sat(search: Search[Any], tasks: Tasks, workers: int, to_prove: bool) -> None:
    """Go on from the best schedule: as a hint, or ``to_prove`` that there is no better one."""
    if search.score.tardiness and not search.done:
        with suppress(_OnTime):
            _minimise(search, tasks, workers, to_prove, late=True)
    if not search.score.tardiness and not search.done:
        _minimise(search, tasks, workers, to_prove, late=False)


def _minimise(search: Search[Any], tasks: Tasks, workers: int, to_prove: bool, late: bool) -> None:
    side = 0 if late else 1
    with search.lock:
        known, low, hint = search.score[side], search.bound[side], search.starts
    high, horizon = known - to_prove, _horizon(tasks)
    if max(horizon, known) > LARGEST_HORIZON:
        search.monitor.note = TOO_LARGE
        return
    tail = -tasks.deadline if late else tasks.tail
    last_end = np.minimum(high - tail, horizon if late else tasks.deadline.clip(max=horizon))

    def on_solution(values: Sequence[int]) -> None:
        search.offer(tasks.left_shift(np.array(values[: len(tail)], dtype=np.int64)))
        if late and not search.score.tardiness:
            raise _OnTime

    def on_bound(bound: float) -> None:
        proved = known if bound >= known else math.ceil(max(bound, 0) - 1e-6)
        search.tighten(*((proved, 0) if late else (0, proved)))

    if high < low or (last_end - tasks.duration < tasks.head).any():
        on_bound(math.inf)
    elif model := _model(search, tasks, tail, last_end, (low, high)):
        if not to_prove and (hint + tasks.duration <= last_end).all():
            model.proto.solution_hint.vars.extend(range(len(hint) + 1))
            model.proto.solution_hint.values.extend([*hint.tolist(), known])
        busiest = max((len(own) + len(down) for own, down in tasks.machines), default=0)
        strong = to_prove and busiest <= tuning.MOST_TASKS_FOR_STRONG_PROPAGATION
        settings = PROOF_TUNING if strong else TUNING
        run_cp_sat(model, search.monitor, workers, on_solution, on_bound, settings)


def _model(
    search: Search[Any], tasks: Tasks, tail: IntArray, last_end: IntArray, span: tuple[int, int]
) -> Any | None:
    """The starts are the first variables, and the objective the next. None if stopped."""
    model, stop = load_cp_model(search.monitor).CpModel(), search.monitor.stop_flag
    duration, starts = tasks.duration.tolist(), []
    for window in zip(tasks.head.tolist(), (last_end - tasks.duration).tolist(), strict=True):
        if stop[0]:
            return None
        starts.append(model.new_int_var(*window, ""))
    objective = model.new_int_var(*span, "")
    model.minimize(objective)
    implied = tail < -FAR // 2
    before, after, delay = tasks.arcs.T
    implied[before[tail[before] <= delay + tasks.duration[after] + tail[after]]] = True
    for task in np.flatnonzero(~implied).tolist():
        if stop[0]:
            return None
        model.add(objective >= starts[task] + duration[task] + int(tail[task]))
    for first, second, gap in tasks.arcs.tolist():
        if stop[0]:
            return None
        model.add(starts[second] >= starts[first] + duration[first] + gap)
    interval, latest = model.new_fixed_size_interval_var, int(last_end.max(initial=0))
    for members, downtime in tasks.machines:
        if stop[0]:
            return None
        busy = [interval(starts[t], duration[t], "") for t in members.tolist() if duration[t]]
        down = [interval(a, min(b, latest) - a, "") for a, b in downtime.tolist() if a < latest]
        model.add_no_overlap(busy + down)
    return model


def _horizon(tasks: Tasks) -> int:
    """No schedule without slack ends later: a downtime costs at most itself and one task."""
    horizon = int(tasks.head.max(initial=0) + tasks.duration.sum() + tasks.arcs[:, 2].sum())
    longest = int(tasks.duration.max(initial=0))
    for begin, end in sorted(span for _, downtime in tasks.machines for span in downtime.tolist()):
        if begin < horizon:
            horizon += end - begin + longest
    return min(horizon, FAR)
